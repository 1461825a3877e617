package chart

import (
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

func TestAHeatMapGivesItsEstimatesAndIntervalsAsATable(t *testing.T) {
	none := math.NaN()
	c := &report.Chart{Kind: report.HeatMap, X: report.Axis{Title: "γ", Format: report.Percent}, Labels: []string{"A", "B"},
		Series: []report.Series{
			{Y: []float64{1, 0.4}, Lower: []float64{none, -0.1}, Upper: []float64{none, 0.7}},
			{Y: []float64{0.4, 1}, Lower: []float64{-0.1, none}, Upper: []float64{0.7, none}}}}
	table := Table(c)
	got := strings.Join(table.Columns, "|")
	for _, cell := range table.Rows[0] {
		got += "|" + cell.String()
	}
	if want := "γ|A|B|A, lower|B, lower|A, upper|B, upper|A|100.00%|40.00%|–|−10.00%|–|70.00%"; got != want {
		t.Errorf("got %s", got)
	}
	if Table(&report.Chart{Kind: report.Lines}) != nil {
		t.Error("a line chart has a table")
	}
}
