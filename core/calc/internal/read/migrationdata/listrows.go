package migrationdata

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// readList gathers a list's moves into cohorts.
func readList(f *table.Frame, m roles.Mapping, selection panel.Range) (Data, error) {
	from, to, count, size := m.Column(moves.From), m.Column(moves.To), m.Column(roles.Count), m.Column(roleSize)
	for _, c := range append(keyColumns(m), from) {
		roles.FillMerged(f, c)
	}
	over, err := addedOver(f, f.Body, m, from, to)
	if err != nil {
		return Data{}, err
	}
	numeric := m.Columns(roles.Count, roleSize)
	f.DecideDecimal(f.Body, numeric, numeric)
	s := sheet{frame: f, mapping: m, adds: over != nil}
	s.counted = f.Columns[count].Whole && size < 0 && !shareWords.In(f.Columns[count].Title)
	s.warnOfMoney(f.Columns[count].Title, titleOf(f, size))
	required := requiredLabels(m.Roles)
	required[to] = "final grade"
	index := map[string]int{}
	for i, key := range keysOf(f.Body, slices.Concat(keyColumns(m), over, []int{from})) {
		r := f.Body[i]
		n, err := readAmount(f.Table, r, count)
		if err == nil && n.Missing() && !n.Dash {
			err = f.Fault(r, count, "the count is missing; enter 0 for none")
		}
		if f.Bad(cmp.Or(moves.FilledIn(f.Table, r, required), err)) {
			continue
		}
		if n.Missing() {
			n.Value = 0
		}
		at, seen := index[key]
		if !seen {
			at = len(s.rows)
			index[key] = at
			s.rows = append(s.rows, newCohort(f.Table, r, m.Roles, place{}))
		}
		s.rows[at].cells = append(s.rows[at].cells, cell{Number: n, to: r.Cell(to), line: r.Line})
	}
	if err := f.BadCells(); err != nil {
		return Data{}, err
	}
	if s.rows, err = keepOneHorizon(f.Table, s.rows); err != nil {
		return Data{}, err
	}
	return s.data(selection)
}
