package chart

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// Table gives the numbers of a heat map, and nil for any other chart. The estimates come first, as a square matrix with
// its name in the corner. The squares of the intervals' ends follow below it, each after an empty row and under its own header.
func Table(c *report.Chart) *report.Table {
	if c == nil || c.Kind != report.HeatMap {
		return nil
	}
	t := &report.Table{ID: c.ID, Title: c.Title, Columns: slices.Concat([]string{c.X.Title}, c.Labels)}
	square := func(of func(report.Series) []float64) {
		for i, s := range c.Series {
			row := []report.Cell{{Text: c.Labels[i]}}
			for j := range c.Labels {
				row = append(row, report.Cell{Value: valueAt(of(s), j), Format: c.X.Format})
			}
			t.Rows = append(t.Rows, row)
		}
	}
	bounds := func(end string, of func(report.Series) []float64) {
		header := []report.Cell{{Text: c.X.Title + ", " + end + " bound"}}
		for _, label := range c.Labels {
			header = append(header, report.Cell{Text: label})
		}
		t.Rows = append(t.Rows, make([]report.Cell, len(header)), header)
		square(of)
	}
	square(func(s report.Series) []float64 { return s.Y })
	if hasIntervals(c) {
		bounds("lower", func(s report.Series) []float64 { return s.Lower })
		bounds("upper", func(s report.Series) []float64 { return s.Upper })
	}
	return t
}

func hasIntervals(c *report.Chart) bool {
	return slices.ContainsFunc(c.Series, func(s report.Series) bool { return slices.ContainsFunc(s.Lower, defined) })
}

// valueAt is NaN beyond the values.
func valueAt(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}
