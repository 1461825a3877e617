package returndata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// compareWithReturns asks which to use where a column of returns mostly follows the prices but sometimes
// parts from them, as at a split or dividend. The rows are numbered from 1, by firm and then by date.
func compareWithReturns(f *table.Frame, price int, rows []int32, dates int) {
	other := slices.IndexFunc(f.Columns, func(c table.Column) bool { return c.Values && fieldOf(c.Title) == returnField })
	if kind := fieldOf(f.Columns[price].Title); other < 0 || kind != priceField && kind != closeField || f.Overridden(roles.Key(price)) {
		return
	}
	number := func(row int32, c int) float64 {
		n, err := f.Number(f.Body[row-1], c, "")
		if err != nil || n.Missing() {
			return math.NaN()
		}
		return n.Value
	}
	var agreed, parted int
	var example table.Row
	for i, row := range rows {
		if i%dates == 0 || row == 0 || rows[i-1] == 0 {
			continue
		}
		before, after, stated := number(rows[i-1], price), number(row, price), number(row, other)
		switch {
		case !(before > 0 && after > 0) || math.IsNaN(stated):
		case statesMove(stated, before, after):
			agreed++
		default:
			parted, example = parted+1, f.Body[row-1]
		}
	}
	if parted > 0 && agreed > parted {
		f.Ask("The prices in "+f.Name(price)+" were used, but the returns in "+f.Name(other)+" differ from them in "+
			table.Several(parted, "row")+", such as "+f.Place(example)+". The prices may not be adjusted for splits or dividends.",
			table.Set(f.Name(price), roles.Key(price), roleValue), table.Set(f.Name(other), roles.Key(other), roleValue))
	}
}

// statesMove reports whether a number is the return between two rounded prices: log or simple, as a fraction or in percent.
func statesMove(stated, before, after float64) bool {
	slack := 0.002 + 0.01/min(before, after)
	return slices.ContainsFunc([]float64{stated, stated / 100}, func(r float64) bool {
		return math.Abs(r-math.Log(after/before)) < slack || math.Abs(r-(after/before-1)) < slack
	})
}
