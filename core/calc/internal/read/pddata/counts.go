// Package pddata reads what the PDs workspace takes: default counts with
// their assigned PDs, PDs and parameters by grade, and weighted paths of the factor.
package pddata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Counts is default data, of which one period is enough.
type Counts struct {
	defaultdata.Data
	Assigned [][]float64 // the PDs of a column, by group and period, with NaN for none; nil without such a column
}

const rolePD = "assigned PD"

var pdTitle = roles.Title{Names: "pd|probability|probability of default|default probability|ausfallwahrsch*|probabilit*|probabilidad*",
	Better: "assigned|model|rating|master*|estimated|predicted|forecast|expected", Worse: "lifetime|cumul*|prior|previous|stress*|floor",
	Never: "observed|realised|realized|actual|surviv*|grade|band|class|bucket"}

// ReadCounts reads any layout of default data. A table with a row for each
// group and period may have a column of assigned PDs, and one without periods is one period.
func ReadCounts(t *table.Table, selection panel.Range) (Counts, error) {
	addPeriod(t)
	type place struct {
		group  string
		period int
	}
	var found records.Records
	lines := map[place]int{}
	data, err := defaultdata.Reader{
		Extra: []roles.Role{records.ByTitle(rolePD, pdTitle)},
		Each: func(f *table.Frame, m roles.Mapping, row table.Row, group string, period int) {
			found, lines[place{group, period}] = records.Records{Frame: f, Mapping: m}, row.Line
		},
	}.Read(t, selection)
	counts := Counts{Data: data}
	if err != nil || found.Frame == nil || !found.Has(rolePD) {
		return counts, err
	}
	byLine := map[int]float64{}
	for i, pd := range readPDs(found, rolePD, meanRate(data)) {
		byLine[found.Body[i].Line] = pd
	}
	for _, group := range data.Groups {
		pds := numeric.Filled(len(data.Periods), math.NaN())
		for period := range pds {
			if line, given := lines[place{group, period}]; given {
				pds[period] = byLine[line]
			}
		}
		counts.Assigned = append(counts.Assigned, pds)
	}
	return counts, t.BadCells()
}

// meanRate is that of all cohorts, plus five defaults so that it is not too low by chance.
func meanRate(data defaultdata.Data) float64 {
	rates := 0.0
	for _, series := range data.Series {
		_, obligors, defaults := series.Totals()
		rates += min(1, (defaults+5)/obligors)
	}
	return rates / float64(len(data.Series))
}

// readPDs reads a column of PDs. Unmarked fractions may be percent where one is high, and probably are where they dwarf the observed rate.
func readPDs(r records.Records, role string, observed float64) []float64 {
	const high, dwarfs = 0.35, 8
	units := func(c table.Column, shared string) []string {
		switch {
		case shared == records.Fractions && c.Typical > dwarfs*observed:
			return []string{records.Percent, records.Fractions}
		case shared == records.Fractions && c.Most > high && c.Most < 1:
			return []string{records.Fractions, records.Percent}
		}
		return records.PDUnits(c, shared)
	}
	return r.Numbers(records.Field{Role: role, Hi: 1, Absent: math.NaN(), Optional: true, Convert: r.Rate(role, r.SharedUnit(role), units)})
}

// addPeriod gives a column of periods to a headed table of counts that has none.
func addPeriod(t *table.Table) {
	restore := pivot.Checkpoint(t)
	f, err := t.Frame(false)
	restore()
	dated := func(c table.Column) bool { return c.Periods || records.Titled(roles.PeriodRole().Title, c) }
	counted := func(c table.Column) bool { return terms.MeasureOf(c.Title).Kind == terms.RoleDefaults }
	if err != nil || len(f.Head) != 1 || slices.ContainsFunc(f.Columns, dated) || !slices.ContainsFunc(f.Columns, counted) ||
		pivot.HasMatrixHeader(t.Rows) {
		return
	}
	for i, row := range t.Rows {
		if cells := make([]string, len(f.Columns)+1); row.Line >= f.Head[0].Line && len(row.Cells) < len(cells) && row.Filled() > 1 {
			copy(cells, row.Cells)
			if cells[len(f.Columns)] = "1"; row.Line == f.Head[0].Line {
				cells[len(f.Columns)] = "period"
			}
			t.Rows[i].Cells = cells
		}
	}
	t.Note("No column of periods was found, so all rows were taken as one period.")
}
