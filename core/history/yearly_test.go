package history

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// yearOnGrid carries the chance of surviving, and its square, over a fine even grid of the factor.
func yearOnGrid(pd, rho, phi float64, periods int) (yearlyPD, yearlyRho float64) {
	const n, step = 321, 0.05
	at := func(i int) float64 { return step * float64(i-n/2) }
	moment := func(power float64) (sum float64) {
		density := make([]float64, n)
		for i := range density {
			density[i] = numeric.PDF(at(i))
		}
		for range periods {
			next, sd := make([]float64, n), math.Sqrt(1-phi*phi)
			sum = 0
			for i, d := range density {
				mass := step * d * math.Pow(numeric.CDF((math.Sqrt(rho)*at(i)-numeric.Quantile(pd))/math.Sqrt(1-rho)), power)
				sum += mass
				for j := range next {
					next[j] += mass * numeric.PDF((at(j)-phi*at(i))/sd) / sd
				}
			}
			density = next
		}
		return sum
	}
	survives := moment(1)
	z := numeric.Quantile(1 - survives)
	return 1 - survives, numeric.SolveExcess(z, z, moment(2)-survives*survives)
}

func TestYearlyMatchesAGrid(t *testing.T) {
	for _, c := range []struct {
		pd, rho, phi float64
		periods      int
		tolerance    float64
	}{
		{0.0025, 0.12, 0, 4, 1e-6}, {0.0025, 0.12, 0.9, 4, 1e-6}, {0.001, 0.3, 0.99, 12, 1e-6}, {0.2, 0.05, 0.5, 3, 1e-6},
		{0.01, 0.8, 0.6, 2, 1e-6}, {0.01, MaxRho, 0.6, 4, 0.02},
	} {
		pd, rho := Yearly(c.pd, c.rho, c.phi, c.periods)
		wantPD, wantRho := yearOnGrid(c.pd, c.rho, c.phi, c.periods)
		if !(math.Abs(pd/wantPD-1) < c.tolerance && math.Abs(rho/wantRho-1) < c.tolerance) {
			t.Errorf("%+v: PD %v and ρ %v, want %v and %v", c, pd, rho, wantPD, wantRho)
		}
	}
}

func TestYearlyAtTheEdges(t *testing.T) {
	if pd, rho := Yearly(0.02, 0.1, 0.5, 1); pd != 0.02 || rho != 0.1 {
		t.Errorf("a year of one period has PD %v and ρ %v", pd, rho)
	}
	if pd, rho := Yearly(0.1, 0, 0.5, 2); math.Abs(pd-0.19) > 1e-15 || rho != 0 {
		t.Errorf("with no factor the PD is %v and ρ %v", pd, rho)
	}
	for _, bad := range []Parameters{{PD: -1}, {Rho: 2}, {Phi: math.NaN()}} {
		if pd, rho := Yearly(bad.PD, bad.Rho, bad.Phi, 4); !math.IsNaN(pd) || !math.IsNaN(rho) {
			t.Errorf("%+v gives %v and %v", bad, pd, rho)
		}
	}
}

func BenchmarkYearly(b *testing.B) {
	for range b.N {
		Yearly(0.0025, 0.12, 0.9, 4)
	}
}
