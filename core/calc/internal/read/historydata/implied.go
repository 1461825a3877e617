package historydata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// What a flag's date means.
const (
	flagKey  = "flag"
	flagNow  = "at the date"
	flagNext = "in the next period"
	flagLast = "in the last row"
	flagIdle = "not used"
)

// addFlags turns the rows that a flag or status marks into defaults or exits.
func (h *history) addFlags(f *table.Frame, m roles.Mapping) error {
	c := m.Column(roleFlag)
	if c < 0 {
		return nil
	}
	marks, meaning := make([]int16, len(f.Body)), map[string]int16{}
	var all, atStart, first int
	seen := make([]int32, h.series) // rows, by series
	clean := make([]bool, h.series) // whether any is not flagged
	for i, r := range f.Body {
		mark, known := meaning[r.Cell(c)]
		if !known {
			mark = flagMeaning(r.Cell(c))
			meaning[r.Cell(c)] = mark
		}
		a := h.actions[i]
		marks[i], seen[a.series], clean[a.series] = mark, seen[a.series]+1, clean[a.series] || mark != flagged
		if mark == flagged {
			if all++; a.date == h.first {
				atStart++
			}
		}
	}
	for s, rows := range seen {
		if rows > 1 && !clean[s] {
			first += int(rows)
		}
	}
	if 2*first > all {
		if !m.Has(roleDefaultDate) && f.Guess(flagKey, "A flag means default", flagIdle, flagIdle, flagLast) == flagLast {
			h.flagLastRows(marks)
		} else if !m.Has(roleDefaultDate) {
			f.Warn(UndatedDefaults, f.Name(c)+" marks every row of the obligors that default, so it does not say when they did, and was not used. "+
				"Give the date of default, or flag only the rows from that date on.",
				table.Set("They default in their last row", flagKey, flagLast))
		}
		return nil
	}
	const ahead table.Vocabulary = "next|within|forward|fwd|ahead|future|following|12|1 y|1 yr|one year|" +
		"folgejahr|suivant*|siguiente|successiv*"
	guess, other := flagNow, flagNext
	if ahead.In(f.Columns[c].Title) {
		guess, other = other, guess
	}
	if guess == flagNext || atStart > 0 {
		f.Doubt("A mark in "+f.Name(c)+" was taken as a default "+guess+", but it could be one "+other+".", flagKey, guess, other)
	}
	later := f.Guess(flagKey, "A flag means default", guess, flagNow, flagNext) == flagNext
	dates := h.dates()
	for i, mark := range marks {
		a := h.actions[i]
		switch {
		case mark == flagged && later:
			if at, _ := slices.BinarySearch(dates, a.date); at+1 < len(dates) {
				h.actions = append(h.actions, action{series: a.series, date: h.periodAfter(dates, at), label: flagged, sector: a.sector})
			}
		case mark == flagged && !h.says(a.label, scale.MeansDefault), mark == gone && !h.says(a.label, scale.MeansDefault):
			h.actions[i].label = mark
		}
	}
	return nil
}

// flagLastRows makes a default of the latest flagged row of each series.
func (h *history) flagLastRows(marks []int16) {
	last := map[int32]int{}
	for i, mark := range marks {
		a := h.actions[i]
		if at, seen := last[a.series]; mark == flagged && (!seen || a.date >= h.actions[at].date) {
			last[a.series] = i
		}
	}
	for _, i := range last {
		h.actions[i].label = flagged
	}
}

// periodAfter returns the next date of regular snapshots, and otherwise the date a year on.
func (h *history) periodAfter(dates []int32, at int) int32 {
	if h.clock.unit != table.Day || dates[at+1]-dates[at] >= 25 {
		return dates[at+1]
	}
	return dates[at] + 365
}

func (h *history) says(label int16, test func(string) bool) bool {
	// A plain D may be an ordinary grade.
	return label >= 0 && len(h.labels[label]) > 1 && test(h.labels[label])
}

func flagMeaning(cell string) int16 {
	switch {
	case yes.Is(cell) || scale.MeansDefault(cell):
		return flagged
	case scale.MeansExit(cell):
		return gone
	}
	return 0
}

// addDefaultDates adds a default at each date in their column. Ratings after it are no cure while their rows repeat that date.
func (h *history) addDefaultDates(f *table.Frame, m roles.Mapping) error {
	c := m.Column(roleDefaultDate)
	if c < 0 {
		return nil
	}
	dates, err := readFurtherDates(f, c, h.clock)
	for i, date := range dates {
		if a := h.actions[i]; date != never {
			if a.date >= date {
				h.actions[i].label = flagged
			}
			h.actions = append(h.actions, action{series: a.series, date: date, label: flagged, sector: a.sector})
		}
	}
	return err
}

// addEnds adds an exit after each spell that no other covers or follows within a few days.
func (h *history) addEnds(f *table.Frame, m roles.Mapping) error {
	c := m.Column(roleEnd)
	if c < 0 {
		return nil
	}
	ends, err := readFurtherDates(f, c, h.clock)
	if err != nil {
		return err
	}
	// If no spell is open, the last end is where the data stop.
	stop, grace := slices.Max(ends), int32(1)
	if h.clock.unit == table.Day {
		grace = 4
	}
	spells := history{series: h.series, actions: slices.Clone(h.actions[:len(ends)])}
	until := map[[2]int32]int32{} // by series and start
	for i, a := range spells.actions {
		if ends[i] < a.date-1 {
			f.Bad(f.Fault(f.Body[i], c, "the spell ends on "+table.Quote(f.Body[i].Cell(c))+", before it starts"))
		}
		until[[2]int32{a.series, a.date}] = ends[i]
	}
	spells.sort()
	for series := range spells.each {
		for i, a := range series {
			end := until[[2]int32{a.series, a.date}]
			if end != stop && (i+1 == len(series) || series[i+1].date-grace > end) {
				h.actions = append(h.actions, action{series: a.series, date: max(end, a.date) + 1, label: gone, sector: a.sector})
			}
		}
	}
	return f.BadCells()
}

// Since when an obligor held the rating that its first row moves it from.
const (
	beforeKey     = "before"
	beforeUnknown = "unknown"
	beforeStart   = "held from the start"
)

// addPrevious asks about the ratings that a log names as the starts of obligors' first moves, but does not date.
func (h *history) addPrevious(f *table.Frame, m roles.Mapping) error {
	c := m.Column(rolePrevious)
	if c < 0 {
		return nil
	}
	firsts := slices.Repeat([]int{-1}, h.series)
	for i, a := range h.actions[:len(f.Body)] {
		if k := firsts[a.series]; k < 0 || a.date < h.actions[k].date {
			firsts[a.series] = i
		}
	}
	opening := h.clock.in(table.Year, h.first)
	firsts = slices.DeleteFunc(firsts, func(i int) bool {
		if i < 0 || h.clock.in(table.Year, h.actions[i].date) == opening {
			return true
		}
		cell := f.Body[i].Cell(c)
		_, used := h.labelOf[cell]
		return cell == f.Body[i].Cell(m.Column(roles.Rating)) || table.IsMissing(cell) || scale.MeansExit(cell) ||
			!used && !scale.Known(cell)
	})
	if len(firsts) == 0 {
		return nil
	}
	f.Doubt("For "+table.Several(len(firsts), "obligor")+" the log starts with a move and does not say since when the rating in "+f.Name(c)+
		" was held. They were counted from that move on, but they could have held it from the start of the log.",
		beforeKey, beforeUnknown, beforeStart)
	if f.Guess(beforeKey, "Rating before the first move", beforeUnknown, beforeUnknown, beforeStart) == beforeUnknown {
		return nil
	}
	for _, i := range firsts {
		label, ok := h.label(f.Body[i].Cell(c))
		if !ok {
			return roles.AskMapping(f.Name(c) + " holds too many different values to be ratings")
		}
		h.actions = append(h.actions, action{series: h.actions[i].series, date: h.first, label: label, sector: h.actions[i].sector})
	}
	return nil
}
