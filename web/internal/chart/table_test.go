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
	var got strings.Builder
	if err := Table(c).WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	want := "γ,A,B\nA,1,0.4\nB,0.4,1\n" +
		",,\n\"γ, lower bound\",A,B\nA,,-0.1\nB,-0.1,\n" +
		",,\n\"γ, upper bound\",A,B\nA,,0.7\nB,0.7,\n"
	if got.String() != want {
		t.Errorf("got %s", &got)
	}
	if Table(&report.Chart{Kind: report.Lines}) != nil {
		t.Error("a line chart has a table")
	}
}
