package chart

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// Table gives the numbers of a heat map, and nil for any other chart. The estimates come first, as a
// square matrix that can be pasted on its own; the matrices of the intervals' ends follow to its right.
func Table(c *report.Chart) *report.Table {
	if c == nil || c.Kind != report.HeatMap {
		return nil
	}
	t := &report.Table{ID: c.ID, Title: c.Title, Columns: []string{c.X.Title}}
	for _, label := range c.Labels {
		t.Rows = append(t.Rows, []report.Cell{{Text: label}})
	}
	matrix := func(suffix string, of func(report.Series) []float64) {
		for j, label := range c.Labels {
			t.Columns = append(t.Columns, label+suffix)
			for i, s := range c.Series {
				t.Rows[i] = append(t.Rows[i], report.Cell{Value: valueAt(of(s), j), Format: c.X.Format})
			}
		}
	}
	matrix("", func(s report.Series) []float64 { return s.Y })
	if hasIntervals(c) {
		matrix(", lower", func(s report.Series) []float64 { return s.Lower })
		matrix(", upper", func(s report.Series) []float64 { return s.Upper })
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
