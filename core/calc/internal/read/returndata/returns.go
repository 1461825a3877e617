// Package returndata reads prices and returns, and the tables of the firms' sectors and holdings.
package returndata

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Data is log returns by firm, on one axis of dates.
type Data struct {
	Dates  []table.Period // at which each return ends
	Firms  []returns.Firm
	Labels []Label // by firm
	Step   float64 // years between dates
	// WholePrices says that every price is a whole number, as counts would be.
	WholePrices bool
}

// Label is a firm's sector and second grouping, each empty if it has none.
type Label struct{ Sector, Bucket string }

// The roles of this package's own.
const (
	roleValue  = "price or return"
	roleBucket = "bucket"
	roleAmount = "amount"
)

// Read reads the firms' prices or returns: wide with a column a firm, in pairs of date and value, or long.
// The firms' Levels double the memory, and are kept only if asked for.
func Read(t *table.Table, selection panel.Range, levels bool) (Data, error) {
	g, err := readGrid(t, selection)
	if err != nil {
		return Data{}, err
	}
	data, err := g.finish(t, levels)
	if err != nil {
		return Data{}, err
	}
	g.checkSense(t, data)
	if len(data.Firms) == 1 && g.field != noField {
		t.Warn(OneFirm, "The table holds the prices or returns of one firm. A correlation needs at least two firms.")
	}
	return withoutIndices(t, withoutStrays(t, data)), nil
}

// ReadIndex reads the levels or returns of one index or several, in any layout that Read takes.
func ReadIndex(t *table.Table, selection panel.Range) (Data, error) {
	g, err := readGrid(t, selection)
	if err != nil {
		return Data{}, err
	}
	data, err := g.finish(t, false)
	if err == nil {
		g.checkSense(t, data)
	}
	return data, err
}

func readGrid(t *table.Table, selection panel.Range) (*grid, error) {
	chooseTable(t)
	foldDateLine(t)
	f, err := t.Frame(true)
	if err != nil {
		return nil, err
	}
	g := &grid{selection: selection}
	for _, rows := range [][]table.Row{f.Titles, f.Head} {
		for _, r := range rows {
			if r.Filled() < 6 {
				g.hint += " " + r.Text()
			}
		}
	}
	if dates := findDates(f); dates.long(f) {
		g.setField(keepBestField(f))
		err = g.readLong(f, dates)
	} else {
		err = g.readWide(f, dates)
	}
	if err != nil {
		return nil, err
	}
	if g.lettered {
		g.dropLetteredStart(t)
	}
	return g, t.BadCells()
}
