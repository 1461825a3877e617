package historydata

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func tooManyRows() error {
	return panel.OverLimit("the history has more than the limit of 1,000,000 rows")
}

// Read reads a table under a mapping of one of the Layouts.
func Read(f *table.Frame, m roles.Mapping, selection panel.Range) (moves.Data, error) {
	if len(f.Body) > panel.MaxHistoryRows {
		return moves.Data{}, tooManyRows()
	}
	settleUnapproved(f, m)
	h, err := readRows(f, m)
	if err != nil {
		return moves.Data{}, err
	}
	// Until it is sorted, the history starts with an action for each row. Those that other columns imply follow.
	for _, add := range []func(*table.Frame, roles.Mapping) error{h.addFlags, h.addDefaultDates, h.addEnds, h.addPrevious} {
		if err := add(f, m); err != nil {
			return moves.Data{}, err
		}
	}
	if err := h.dropUnrated(); err != nil {
		return moves.Data{}, err
	}
	h.sort()
	h.checkSeries(f, m)
	var shots snapshots
	if !m.Has(roleEnd) {
		shots = h.findSnapshots()
		h.addAbsences(shots)
	}
	return h.count(shots, selection)
}

// readRows makes an action of each row.
func readRows(f *table.Frame, m roles.Mapping) (*history, error) {
	id, rating, sector, agencies := m.Column(moves.Obligor), m.Column(roles.Rating), m.Column(roles.Sector), m.Columns(roleAgency)
	dates, on, err := readDates(f, m)
	if err != nil {
		return nil, err
	}
	h := &history{Table: f.Table, clock: on, title: f.Columns[rating].Title, first: slices.Min(dates), last: slices.Max(dates)}
	h.actions = make([]action, len(f.Body))
	obligors, parted := numbering[string]{}, numbering[part]{}
	var obligor int32
	for i, r := range f.Body {
		if r.Cell(id) == "" || sector >= 0 && r.Cell(sector) == "" {
			f.Bad(moves.FilledIn(f.Table, r, map[int]string{id: "obligor", sector: "sector"}))
			continue
		}
		if i == 0 || r.Cell(id) != f.Body[i-1].Cell(id) {
			obligor = obligors.of(r.Cell(id))
		}
		a := action{series: obligor, date: dates[i]}
		for _, c := range agencies {
			a.series = parted.of(part{whole: a.series, column: int32(c), name: r.Cell(c)})
		}
		var ok bool
		if a.label, ok = h.label(r.Cell(rating)); !ok {
			return nil, roles.AskMapping(f.Name(rating) + " holds too many different values to be ratings")
		}
		if a.sector, err = h.sector(r.Cell(sector)); err != nil {
			return nil, err
		}
		h.actions[i] = a
	}
	h.obligors, h.series = len(obligors), max(len(obligors), len(parted))
	return h, f.BadCells()
}

// part is the rows of a series that have one name in a column.
type part struct {
	whole, column int32
	name          string
}

// numbering numbers keys in the order of their first appearance.
type numbering[K comparable] map[K]int32

func (n numbering[K]) of(key K) int32 {
	number, known := n[key]
	if !known {
		number = int32(len(n))
		n[key] = number
	}
	return number
}

func (h *history) dropUnrated() error {
	before := len(h.actions)
	h.actions = slices.DeleteFunc(h.actions, func(a action) bool { return a.label == unrated })
	if len(h.actions) == 0 {
		return errors.New("no row has a rating")
	}
	if dropped := before - len(h.actions); dropped > 0 {
		h.Say(table.Several(dropped, "row") + " without a rating ignored")
	}
	return nil
}

// checkSeries asks or warns where the rows of one series contradict each other, or those of several agencies look like one series.
func (h *history) checkSeries(f *table.Frame, m roles.Mapping) {
	conflicts := 0
	for i, a := range h.actions[1:] {
		if b := h.actions[i]; a.series == b.series && a.date == b.date && a.label != b.label && min(a.label, b.label) >= 0 {
			conflicts++
		}
	}
	e, id, when := newEvidence(f), m.Column(moves.Obligor), m.Columns(roles.Period, roles.Quarter)
	if agencies := m.Columns(roleAgency); h.series > h.obligors && agencies != nil {
		h.Say("agencies followed apart")
		c := agencies[0]
		if len(agencies) == 1 && varying(e.grouped(id), c) > 0 && clashes(e.grouped(id), when) == 0 && h.findGrid().unit != table.Day {
			f.Ask("Each agency in "+f.Name(c)+" was followed apart. But no two rate an obligor on one date, so their ratings could be one series.",
				table.Set("Follow them apart", roles.Key(c), roleAgency), table.Set("One series", roles.Key(c), roles.Ignore))
		}
	}
	if conflicts < 5 || 20*conflicts < len(h.actions) {
		return
	}
	text := "In " + strconv.Itoa(conflicts) + " cases an obligor has different ratings on one date, and the later row was taken."
	when = append(when, m.Columns(roleAgency)...)
	for c, column := range f.Columns {
		if m.Roles[c] == "" && column.Distinct <= 20 && !alike(column, f.Columns[m.Column(roles.Rating)]) &&
			clashes(e.grouped(id), append(when, c)) < 0.2*clashes(e.grouped(id), when) {
			f.Ask(text+" The rows could be separate series, told apart by "+f.Name(c)+".",
				table.Set("The later row holds", roles.Key(c), roles.Ignore), table.Set("Follow them apart", roles.Key(c), roleAgency))
			return
		}
	}
	f.Warn(ConflictingRatings, text+" Check that "+f.Name(id)+" names one obligor.")
}
