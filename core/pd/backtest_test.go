package pd

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/stress"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// With ρ above 0, the critical values are those of BCBS (2005), Working Paper 14, for a PD of 1%, 1,000 obligors and 99%.
func TestOnePeriodAgainstPublishedValues(t *testing.T) {
	for rho, want := range map[float64][2]float64{0: {19, 1.558665053e-05}, 0.05: {35, 0.03709349934}, 0.2: {77, 0.09969914311}} {
		got := testenv.Must(Model{Rho: rho}.Test(0.01, Cohort{1000, 26}, 0.99))
		near(t, "the critical count", got.Critical, want[0], 0)
		near(t, "the p-value", got.Correlated, want[1], 1e-6*want[1])
		near(t, "the binomial one", got.Binomial, 1.558665053e-05, 1e-12)
		near(t, "Jeffreys'", got.Jeffreys, 9.360517277e-06, 1e-12)
	}
}

func TestHugeCohortsKeepTheirPValues(t *testing.T) {
	for _, n := range []float64{9e5, 1.1e6, 1e9} { // on both sides of the switch to the normal law
		for _, z := range []float64{-1, 0, 2, 4} {
			d := math.Round(0.01*n + z*math.Sqrt(0.0099*n))
			want := 1 - stress.DefaultRate{PD: 0.01, Obligors: n}.CDF((d-1)/n)
			near(t, "the p-value", testenv.Must(Model{}.Test(0.01, Cohort{n, d}, 0.95)).Binomial, want, 0.005*min(want, 1-want))
		}
	}
}

func TestAllPeriodsAgainstTheExactLaw(t *testing.T) {
	sizes := []int{300, 40, 0, 500, 450, 200}
	for _, m := range []Model{{}, {Rho: 0.1}, {Rho: 0.2, Phi: 0.6}, {Rho: 0.4, Phi: 0.3}} {
		for _, defaults := range []int{3, 12, 25} {
			want := 1 - filter(m, 0.005, sizes, defaults-1, false)
			got := testenv.Must(m.TestAll(numeric.Filled(len(sizes), 0.005), historyOf(defaults, sizes...)))
			t.Logf("%+v, %d defaults: %.5f for %.5f", m, defaults, got, want)
			near(t, "the p-value", got, want, 0.01*want)
		}
	}
}

func simulate(m Model, pd, obligors float64, periods, trial int) []Cohort {
	rng, l := numeric.Stream(1, "sizes", trial), m.line(pd)
	h, f := make([]Cohort, periods), rng.NormFloat64()
	for t := range h {
		f = m.Phi*f + math.Sqrt(1-m.Phi*m.Phi)*rng.NormFloat64()
		h[t] = Cohort{obligors, numeric.Binomial(rng, obligors, l.at(f))}
	}
	return h
}

// With equal cohorts each result depends on a count alone, so it is computed once for
// each. docs/validation.md has the table that -v prints.
func TestSizesAndCoverageBySimulation(t *testing.T) {
	const trials, periods = 4000, 10
	for _, c := range []struct {
		m            Model
		pd, obligors float64
	}{{Model{}, 0.01, 1000}, {Model{Rho: 0.12}, 0.01, 1000}, {Model{Rho: 0.12, Phi: 0.6}, 0.01, 1000}, {Model{Rho: 0.2, Phi: 0.6},
		0.001, 300}} {
		var binomial, jeffreys, correlated, all, covered float64
		singles, sums := map[Cohort]Backtest{}, map[float64][2]float64{}
		for trial := range trials {
			h, defaults := simulate(c.m, c.pd, c.obligors, periods, trial), 0.0
			for _, cohort := range h {
				defaults += cohort.Defaults
			}
			if _, known := singles[h[0]]; !known {
				singles[h[0]] = testenv.Must(c.m.Test(c.pd, h[0], 0.95))
			}
			if _, known := sums[defaults]; !known { // the interval covers where the true PD is in neither tail
				sum, l := newTotal(h, c.m.Phi, func(c Cohort) float64 { return 1 / c.Obligors }), c.m.line(c.pd)
				sums[defaults] = [2]float64{testenv.Must(c.m.TestAll(numeric.Filled(periods, c.pd), h)),
					sum.reaches(func(int) line { return l }, 1)}
			}
			count := func(share *float64, happened bool) {
				if happened {
					*share += 1.0 / trials
				}
			}
			b, s := singles[h[0]], sums[defaults]
			count(&binomial, b.Binomial <= 0.05)
			count(&jeffreys, b.Jeffreys <= 0.05)
			count(&correlated, b.Correlated <= 0.05)
			count(&all, s[0] <= 0.05)
			count(&covered, s[0] > 0.025 && s[1] < 0.975)
			if b.Correlated <= 0.05 != (h[0].Defaults >= b.Critical) {
				t.Fatalf("%+v against %+v", b, h[0])
			}
		}
		t.Logf("| %v | %v | %v | %v | %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.1f%% |", c.m.Rho, c.m.Phi, c.pd, c.obligors,
			100*binomial, 100*jeffreys, 100*correlated, 100*all, 100*covered)
		const error3 = 0.0104 // three errors of a share of 5%
		if correlated > 0.05+error3 || all > 0.05+error3 || all < 0.03 || covered < 0.95-error3 {
			t.Error("a size or the coverage is off")
		}
	}
}
