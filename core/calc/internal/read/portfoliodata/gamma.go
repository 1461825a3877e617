package portfoliodata

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
)

// ReadGamma reads a square matrix of factor correlations with the sectors'
// names above and beside it. One triangle is enough.
func ReadGamma(t *table.Table) ([]string, corrmatrix.Matrix, error) {
	first := slices.IndexFunc(t.Rows, func(r table.Row) bool {
		return r.Filled() > 1 && slices.ContainsFunc(r.Cells[1:], table.IsNumber) && r.Line > t.Rows[0].Line
	})
	if first < 1 {
		return nil, nil, errors.New("the γ matrix needs a header of sectors and a row for each")
	}
	f := &table.Frame{Table: t, Head: t.Rows[first-1 : first], Body: t.Rows[first:]}
	// R and pandas may leave out the corner above the names.
	if head := f.Head[0]; head.Cell(0) == f.Body[0].Cell(0) && len(head.Cells) == len(f.Body) && head.Cell(1) != head.Cell(0) {
		f.Head = []table.Row{{Line: head.Line, Cells: append([]string{""}, head.Cells...)}}
	}
	var sectors panel.Names
	for _, r := range f.Body {
		sectors.Add(r.Cell(0))
	}
	if len(sectors.List) > panel.MaxGroups {
		return nil, nil, panel.TooManyGroups()
	}
	f.Describe(min(len(f.Head[0].Cells), panel.MaxGroups+1))
	var columns []int
	for c := 1; c < len(f.Columns); c++ {
		if _, known := sectors.Find(f.Columns[c].Title); known {
			columns = append(columns, c)
		} else if !f.Columns[c].Empty {
			t.Bad(t.Fault(f.Head[0], c, "the sector "+f.Name(c)+" has a column but no row"))
		}
	}
	t.DecideDecimal(f.Body, columns, nil)
	fraction := roles.RateUnit(t, "rates", "γ in", roles.GuessUnit(f, columns))
	m := corrmatrix.Uniform(len(sectors.List), math.NaN())
	for _, r := range f.Body {
		i, _ := sectors.Find(r.Cell(0))
		for _, c := range columns {
			j, _ := sectors.Find(f.Columns[c].Title)
			n, err := t.Number(r, c, "a correlation")
			switch v, _ := fraction(n); {
			case t.Bad(err), n.Missing():
			case math.Abs(v) > 1 || math.Abs(v-m[i][j]) > 1e-6:
				t.Bad(t.Fault(r, c, table.Quote(r.Cell(c))+
					" does not fit a correlation matrix, which is symmetric, has 1 on its diagonal and nothing beyond ±1"))
			default:
				m.Set(i, j, v)
			}
		}
	}
	t.Lead(table.Several(len(m), "sector"))
	return sectors.List, m, t.BadCells()
}
