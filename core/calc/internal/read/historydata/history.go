package historydata

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// maxLabels leaves room for each grade to be spelt in several ways.
const maxLabels = 4 * panel.MaxGrades

// The labels of what the layout implies and no rating says. The file's own count from 0.
const (
	flagged = -1 - iota // a default that a flag or date gives
	gone                // an exit
	unrated
)

// action is a rating that holds from a date on.
type action struct {
	series, date  int32
	label, sector int16
}

// history is the actions of all obligors. An obligor that several agencies rate has a series for each.
type history struct {
	*table.Table
	clock       clock
	actions     []action
	series      int
	obligors    int
	first, last int32 // of the ratings' dates
	labels      []string
	labelOf     map[string]int16 // by cell
	sectors     panel.Names
	title       string // of the ratings
}

// label numbers a rating. Marks of outlook are left for the scale to pass over, unless they make too many labels.
func (h *history) label(cell string) (label int16, ok bool) {
	if label, known := h.labelOf[cell]; known {
		return label, true
	}
	name := cell
	if plain := scale.Plain(cell); !h.Overridden("grades") && plain != cell {
		name = plain
		if !table.IsNumber(cell) {
			h.Say("outlook and watch marks ignored")
		}
	}
	at := slices.Index(h.labels, name)
	switch {
	case table.IsMissing(cell):
		at = unrated
	case at < 0 && len(h.labels) == maxLabels:
		return 0, false
	case at < 0:
		at, h.labels = len(h.labels), append(h.labels, name)
	}
	if h.labelOf == nil {
		h.labelOf = map[string]int16{}
	}
	h.labelOf[cell] = int16(at)
	return int16(at), true
}

// sector numbers a sector.
func (h *history) sector(name string) (int16, error) {
	g := h.sectors.Add(cmp.Or(name, panel.Ungrouped))
	if g >= panel.MaxGroups {
		return 0, panel.TooManyGroups()
	}
	return int16(g), nil
}

// sort puts the actions in order of series and date, and keeps the order of those on one date.
func (h *history) sort() {
	byDate := func(a, b action) int { return cmp.Compare(a.date, b.date) }
	if !slices.IsSortedFunc(h.actions, func(a, b action) int { return cmp.Compare(a.series, b.series) }) {
		next := make([]int32, h.series+1)
		for _, a := range h.actions {
			next[a.series+1]++
		}
		for s := range h.series {
			next[s+1] += next[s]
		}
		sorted := make([]action, len(h.actions))
		for _, a := range h.actions {
			sorted[next[a.series]] = a
			next[a.series]++
		}
		h.actions = sorted
	}
	for series := range h.each {
		slices.SortStableFunc(series, byDate)
	}
}

// each yields the sorted actions, a series at a time.
func (h *history) each(yield func([]action) bool) {
	for rest := h.actions; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].series == rest[0].series {
			n++
		}
		if !yield(rest[:n]) {
			return
		}
		rest = rest[n:]
	}
}

// scale orders the labels, in the light of how each action follows the last.
func (h *history) scale() (*scale.Scale, error) {
	labels := slices.Clone(h.labels)
	n := len(labels)
	counts := make([]float64, n*(n+1))
	hints := scale.Hints{Merge: true, Title: h.title}
	for series := range h.each {
		for i, a := range series[1:] {
			switch from := int(series[i].label); {
			case from >= 0 && a.label >= 0:
				counts[from*(n+1)+int(a.label)]++
			case from >= 0 && a.label == flagged:
				counts[from*(n+1)+n]++
				hints.Flagged = true
			}
		}
	}
	labels = append(labels, scale.Flag)
	for at, count := range counts {
		if count > 0 {
			hints.Flows = append(hints.Flows, scale.Flow{From: labels[at/(n+1)], To: labels[at%(n+1)], Count: count})
		}
	}
	s, err := scale.New(h.Table, h.labels, hints)
	if err != nil {
		return nil, scale.Locate(h.Table, err, h.Rows)
	}
	return s, nil
}
