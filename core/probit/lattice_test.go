package probit

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// A lattice that was laid for one normal law must be right for the next, or refuse it.
func TestLatticesMatchADenseGridAsTheLawWanders(t *testing.T) {
	reused := 0
	for i := range 300 {
		rng := numeric.Stream(1, "lattice", i)
		n := math.Round(math.Pow(10, 0.5+5*rng.Float64()))
		events := math.Floor(math.Pow(n+1, rng.Float64()*rng.Float64())-1) + float64(i%2)*0.3
		period := []Cohort{{Down: events, Stay: n - events}}
		if i%7 == 0 {
			period = []Cohort{{Down: n - events, Stay: events}}
		}
		m, pooled, _ := newModel(Panel{Cohorts: [][]Cohort{period, {{Down: 1, Stay: 9}}}})
		ls, mu, sigma := borrowLattices(1), pooled[0], 0.1+1.5*rng.Float64()
		for range 6 {
			mu, sigma = mu+0.3*sigma*rng.NormFloat64(), -sigma*math.Exp(0.25*rng.NormFloat64())
			var got marginal
			if len(ls.periods[0].weights) > 0 && ls.periods[0].integrate(&got, mu, sigma) {
				reused++
			} else if !ls.integrate(&got, 0, &m.curves[0], mu, sigma) {
				continue
			}
			want := (&integrator{digits: 30}).integrate(&m.curves[0], mu, sigma)
			near(t, "value", got.value, want.value, 2e-7)
			near(t, "∂μ", got.mu*sigma, want.mu*sigma, 2e-6)
			near(t, "∂σ", got.sigma*sigma, want.sigma*sigma, 1e-5)
			for _, pair := range [][2]float64{{got.muMu, want.muMu}, {got.muSigma, want.muSigma}, {got.sigmaSigma, want.sigmaSigma}} {
				near(t, "second derivative", pair[0]*sigma*sigma, pair[1]*sigma*sigma, 1e-3)
			}
			if scale := math.Hypot(1, sigma); math.Abs(got.mu*sigma) < 2 && n < 3000 {
				cutoffs := []Cutoffs{{mu / scale, math.Inf(1)}}
				direct := dense(4000, func(f float64) float64 { return given(period, cutoffs, rhoOf(sigma), f) })
				near(t, "value by the definition", got.value, direct, 2e-7)
			}
		}
	}
	if reused < 500 {
		t.Errorf("only %d of 1500 integrals used the last one's lattice", reused)
	}
}

func TestAFitDoesNotDependOnEarlierFits(t *testing.T) {
	var panels []Panel
	var first []*Fit
	for i := range 40 {
		rng := numeric.Stream(1, "order", i/2) // neighbours are alike, so that a stale lattice would pass its checks
		panels = append(panels, draw(rng, defaultCutoffs(0.03), float64(500+i), 0.2, numeric.Normals(rng, 10+i/2)))
		first = append(first, testenv.Must(Maximise(panels[i])))
	}
	for i := len(panels) - 1; i >= 0; i-- {
		if again := testenv.Must(Maximise(panels[i])); again.Rho != first[i].Rho || again.LogLik != first[i].LogLik {
			t.Errorf("panel %d: ρ is %v, then %v", i, first[i].Rho, again.Rho)
		}
	}
}
