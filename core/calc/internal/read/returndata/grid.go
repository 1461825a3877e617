package returndata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// grid is the cells of a table of prices by firm and date, NaN where there is none.
type grid struct {
	selection panel.Range
	axis      panel.Axis
	firms     panel.Names
	labels    []Label
	values    [][]float64
	// place finds the cell behind a value.
	place  func(firm, date int) (table.Row, int)
	marked bool   // some carry a % sign
	hint   string // the titles, which may say what the values are
	field  field
	kind   string // what the values were taken for

	crspPrice, crspReturn bool
	lettered              bool // some cells hold a letter for a missing value
}

func errTooManyFirms() error {
	return panel.OverLimit("the data have more than the limit of 10,000 firms")
}

// setField records what the title of the values says about them.
func (g *grid) setField(kind field, title string) {
	g.field, g.hint = kind, g.hint+" "+title
	g.crspPrice, g.crspReturn = crspPrices.Is(title), crspReturns.Is(title)
}

// allocate makes room for the firms that have been named.
func (g *grid) allocate() error {
	if len(g.labels)*len(g.axis.Periods) > panel.MaxCells {
		return panel.OverLimit("firms × dates is more than the limit of 25,000,000")
	}
	g.values = make([][]float64, len(g.labels))
	for firm := range g.values {
		g.values[firm] = numeric.Filled(len(g.axis.Periods), math.NaN())
	}
	return nil
}

// dropLetteredStart says that letters were met, and starts at the first date with a number:
// CRSP marks each firm's first return with a letter.
func (g *grid) dropLetteredStart(t *table.Table) {
	t.Say("letter codes as missing")
	first := len(g.axis.Periods) - 1
	for _, values := range g.values {
		if at := slices.IndexFunc(values, func(v float64) bool { return !math.IsNaN(v) }); at >= 0 {
			first = min(first, at)
		}
	}
	place := g.place
	g.place = func(firm, date int) (table.Row, int) { return place(firm, first+date) }
	g.axis = panel.Axis{Periods: g.axis.Periods[first:]}
	for firm, values := range g.values {
		g.values[firm] = values[first:]
	}
}

// readCell returns a cell's number. A bad cell is recorded, and counts as missing until the refusal.
func (g *grid) readCell(f *table.Frame, r table.Row, c int) float64 {
	n, err := f.Number(r, c, "a price or a return")
	switch {
	case err != nil && (g.crspPrice || g.crspReturn) && isLetterCode(r.Cell(c)):
		g.lettered = true
		return math.NaN()
	case err != nil && isVendorGap(r.Cell(c)), f.Bad(err):
		return math.NaN()
	case g.crspPrice && n.Value == 0:
		f.Say("prices of 0 as missing")
		return math.NaN()
	}
	g.marked = g.marked || n.Percent
	return n.Value
}
