package draw

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestAHistogramHoldsItsWholeSample(t *testing.T) {
	s := Binned("", []float64{-5, 0.1, 0.6, 1}, 0, 1, 2)
	if !slices.Equal(s.X, []float64{0, 0.5, 1}) || !slices.Equal(s.Y, []float64{0.5, 0.5}) {
		t.Errorf("the bins are %+v", s)
	}
	if s := Binned("", []float64{0.2, 0.2}, 0.2, 0.2, 3); s.Y[0] != 1 || s.X[3] <= s.X[0] {
		t.Errorf("equal values give %+v", s)
	}
}

func TestAFiguresCellsStandUnderTheirRoles(t *testing.T) {
	f := figure.New(figure.Key{Quantity: figure.Rho}, estimate.Estimate{Value: 0.2, SE: 0.05, Lower: 0.1, Upper: 0.4})
	f.Adjusted = 0.22
	table := NewTable("id", "", Titles("Group"), Level(0.9).Columns("ρ"))
	table.Row("A", f.Cells()...)
	for role, want := range map[report.ColumnRole]float64{
		report.PointEstimate: 0.2, report.StandardError: 0.05, report.LowerBound: 0.1, report.UpperBound: 0.4, report.BiasAdjusted: 0.22,
	} {
		if got := table.Rows[0][slices.Index(table.Roles, role)].Value; got != want {
			t.Errorf("the role %v has %v, want %v", role, got, want)
		}
	}
}

func TestExactReadsBackToEightDigits(t *testing.T) {
	for _, v := range []float64{math.Pi, -1e-9 / 3, 1e12 / 7} {
		if got, err := strconv.ParseFloat(Exact(v), 64); err != nil || math.Abs(got/v-1) > 5e-8 {
			t.Errorf("%v comes back as %v, %v", v, got, err)
		}
	}
	if text := Exact(math.NaN()) + Exact(math.Inf(1)); text != "" {
		t.Errorf("undefined numbers are written %q", text)
	}
}
