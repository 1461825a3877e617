package defaultstab

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
)

// drawn is a history with a PD of 2% and a ρ of 10%.
func drawn(rng *rand.Rand, periods int, obligors, phi float64) (s defaults.Series) {
	normal, f := distuv.UnitNormal, rng.NormFloat64()
	for range periods {
		f = phi*f + math.Sqrt(1-phi*phi)*rng.NormFloat64()
		p := normal.CDF((normal.Quantile(0.02) - math.Sqrt(0.1)*f) / math.Sqrt(0.9))
		s = append(s, defaults.Count(obligors, distuv.Binomial{N: obligors, P: p, Src: rng}.Rand()))
	}
	return s
}

// Each cause is named where it is at work and seldom elsewhere, and moves the method the way that it says.
func TestTheCausesOfDisagreementAreTrue(t *testing.T) {
	const trials = 200
	for name, c := range map[string]struct {
		periods       int
		obligors, phi float64
		named         []cause
		method        string
		direction     float64
	}{
		"ample":      {periods: 100, obligors: 1e5},
		"sparse":     {100, 50, 0, []cause{samplingNoise, zeroPeriods}, "amm", 1},
		"short":      {6, 1e5, 0, []cause{shortHistory}, "mle", -1},
		"persistent": {40, 1e5, 0.9, []cause{persistent}, "mle", -1},
	} {
		rng, count, mean := rand.New(rand.NewPCG(1, 2)), map[cause]int{}, 0.0
		for range trials {
			series := drawn(rng, c.periods, c.obligors, c.phi)
			for _, e := range causes(series, 1) {
				count[e.cause]++
			}
			for _, m := range defaults.RhoMethods() {
				if m.Name == c.method {
					mean += calibrate.DefaultRho(m, series, defaults.Options{}).Numbers[0].Value / trials
				}
			}
		}
		for _, k := range []cause{samplingNoise, zeroPeriods, persistent, shortHistory} {
			if share := float64(count[k]) / trials; slices.Contains(c.named, k) && share < 0.9 || !slices.Contains(c.named, k) &&
				share > 0.1 {
				t.Errorf("%s: cause %d is named in %v of the trials", name, k, share)
			}
		}
		if c.method != "" && !((mean-0.1)*c.direction > 0.005) {
			t.Errorf("%s: %s averages %v", name, c.method, mean)
		}
	}
}

func TestOneBadPeriodIsNamed(t *testing.T) {
	series := drawn(rand.New(rand.NewPCG(1, 2)), 40, 1e5, 0)
	named := func() bool {
		return slices.ContainsFunc(causes(series, 1), func(e explanation) bool { return e.cause == onePeriod })
	}
	before := named()
	if series[7] = defaults.Count(1e5, 3e4); before || !named() {
		t.Errorf("named without it: %v; with it: %v", before, named())
	}
}
