package macro

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// The expected values are worked by hand.
func TestAFactorAlongAPath(t *testing.T) {
	e := math.Exp
	for name, c := range map[string]struct {
		factor        Factor
		history, path []float64
		start         int
		want          []float64
	}{
		"a rate":      {Factor{Untransformed, nil, 5, 2, 0}, []float64{4, 6}, []float64{9, 4}, 2, []float64{2, -0.5}},
		"a lag":       {Factor{Untransformed, nil, 5, 2, 1}, []float64{4, 6}, []float64{9, 4}, 2, []float64{0.5, 2, -0.5}},
		"a lead":      {Factor{Untransformed, nil, 5, 2, -1}, []float64{4, 6}, []float64{9, 4}, 2, []float64{-0.5}},
		"lag, gap":    {Factor{Untransformed, nil, 5, 2, 1}, []float64{4, 6}, []float64{9}, 3, []float64{0, 2}},
		"a trend":     {Factor{Logarithm, []float64{0, 1, 3}, 0, 0.5, 0}, []float64{1, 1, 1}, []float64{e(4), e(8)}, 3, []float64{-2, 2}},
		"an overlap":  {Factor{Logarithm, []float64{0, 1, 3}, 0, 0.5, 0}, []float64{1, 1, 1}, []float64{e(4), e(4)}, 2, []float64{2, -2}},
		"growth":      {Factor{Growth, nil, 1, 2, 0}, []float64{1, e(2)}, []float64{e(1), e(4)}, 2, []float64{-1, 1}},
		"growth, gap": {Factor{Growth, nil, 1, 2, 0}, []float64{1, e(2)}, []float64{e(1)}, 4, []float64{-2}},
	} {
		got := testenv.Must(c.factor.Along(c.history, c.start, c.path))
		if len(got) != len(c.want) {
			t.Fatalf("%s: %v, want %v", name, got, c.want)
		}
		for i := range got {
			testenv.Near(t, name, got[i], c.want[i], 1e-12)
		}
	}
	testenv.Refused(t, testenv.ErrorOf(Factor{Growth, nil, 0, 1, 1}.Along([]float64{1, 2}, 1, []float64{1})), "far enough back")
	testenv.Refused(t, testenv.ErrorOf(Factor{Logarithm, nil, 0, 1, 0}.Along([]float64{1}, 1, []float64{-1})), "no logarithm")
	testenv.Refused(t, testenv.ErrorOf(Factor{}.Along(nil, 0, nil)), "positive deviation")
}

func TestTheDeviationOfAMeanAgreesWithASimulation(t *testing.T) {
	for _, phi := range []float64{0, 0.6, 0.9} {
		x := numeric.Normals(numeric.Stream(1, "autoregression", 0), 200_000)
		for i := 1; i < len(x); i++ {
			x[i] = phi*x[i-1] + math.Sqrt(1-phi*phi)*x[i]
		}
		testenv.Near(t, "the deviation", ObservedMeanSD(x, 4), MeanSD(phi, 4), 0.005)
	}
}
