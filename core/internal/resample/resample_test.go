package resample

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// variance is the estimator with divisor n, whose bias is exactly −σ²/n.
func variance(x []float64) Sample {
	_, v := stat.PopMeanVariance(x, nil)
	return Sample{Values: []float64{v}, Periods: len(x),
		Select: func(periods []int, _ *rand.Rand) Sample { return variance(numeric.Pick(x, periods)) },
		Simulate: func(rng *rand.Rand) Sample {
			drawn := numeric.Normals(rng, len(x))
			for i := range drawn {
				drawn[i] *= math.Sqrt(v)
			}
			return variance(drawn)
		}}
}

func summarise(p Plan, s Sample) Summary { return p.Summarise(s, p.All(s), 0, 0, math.Inf(1)) }

func TestAdjustmentMatchesTheory(t *testing.T) {
	const n = 5.0
	s := variance([]float64{1, 4, 2, 8, 5})
	factors := map[Scheme]float64{Parametric: 1 + 1/n, Periods: 1 + 1/n, Double: 1 + 1/n + 1/(n*n), Jackknife: n / (n - 1)}
	for scheme, factor := range factors {
		tolerance := 0.012
		if scheme == Jackknife {
			tolerance = 1e-12
		}
		plan := Plan{Scheme: scheme, Replicates: 100_000, Level: 0.95}
		testenv.Near(t, string(scheme), summarise(plan, s).Adjusted/s.Values[0], factor, tolerance)
	}
}

// For a normal variance the exact interval is n·v/χ², and BCa comes close to
// it where the plain percentiles do not.
func TestBCaApproachesTheExactInterval(t *testing.T) {
	x := make([]float64, 40)
	for i := range x {
		x[i] = numeric.Quantile((float64(i) + 0.5) / 40)
	}
	s := variance(x)
	got := summarise(Plan{Scheme: Parametric, Replicates: 50_000, Level: 0.9, Intervals: true}, s)
	testenv.Near(t, "lower", got.Lower/s.Values[0], 40/54.572, 0.03)
	testenv.Near(t, "upper", got.Upper/s.Values[0], 40/25.695, 0.07)
}

func TestBlocksKeepNeighboursTogether(t *testing.T) {
	s := Sample{Periods: 27, Select: func(periods []int, _ *rand.Rand) Sample {
		for i, p := range periods {
			if i%3 > 0 && p != (periods[i-1]+1)%27 {
				t.Fatalf("%v is not in blocks of three", periods)
			}
		}
		return Sample{}
	}}
	Plan{Scheme: Blocks, Replicates: 20}.All(s)
}

func TestUndefinedReplicatesAreCounted(t *testing.T) {
	results := [][]float64{{0.4}, {math.NaN()}, {0.2}, {0.3}}
	got := Plan{Scheme: Parametric, Replicates: 4}.Summarise(Sample{Values: []float64{0.1}}, results, 0, 0, 1)
	if got.Undefined != 1 || got.Adjusted != 0 {
		t.Errorf("want one undefined and an adjusted value held at 0, got %+v", got)
	}
}

func TestLopsidedOrConstantReplicatesGiveNoNarrowInterval(t *testing.T) {
	around := func(centre, spread float64) Summary {
		draw := func(rng *rand.Rand) Sample { return Sample{Values: []float64{centre + spread*rng.NormFloat64()}} }
		return summarise(Plan{Scheme: Parametric, Replicates: 400, Intervals: true, Level: 0.95},
			Sample{Values: []float64{10}, Periods: 5, Simulate: draw, Select: func(_ []int, rng *rand.Rand) Sample { return draw(rng) }})
	}
	if s := around(6, 1); !s.Rough || s.Lower > 8.5 || s.Upper < 15.5 {
		t.Errorf("a bias of −4 gives %v to %v", s.Lower, s.Upper)
	}
	if s := around(10, 0); !math.IsNaN(s.Lower) || !math.IsNaN(s.SE) {
		t.Errorf("constant replicates give %v to %v", s.Lower, s.Upper)
	}
}
