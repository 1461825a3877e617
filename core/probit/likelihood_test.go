package probit

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var ninetyFive = estimate.Inference{Level: 0.95}

var near = testenv.Near

var threeGrades = []Cutoffs{{-1.4, math.Inf(1)}, {-1.6, 1.7}, {-0.7, 1.1}}

func defaultCutoffs(pd float64) []Cutoffs { return []Cutoffs{{numeric.Quantile(pd), math.Inf(1)}} }

func draw(rng *rand.Rand, cutoffs []Cutoffs, n, rho float64, factors []float64) Panel {
	shape := Panel{Cohorts: make([][]Cohort, len(factors))}
	for t := range factors {
		for range cutoffs {
			shape.Cohorts[t] = append(shape.Cohorts[t], Cohort{Stay: n})
		}
	}
	return shape.Simulate(cutoffs, rho, factors, rng)
}

func mix(gamma float64, a, b []float64) []float64 {
	mixed := make([]float64, len(a))
	for t := range a {
		mixed[t] = gamma*a[t] + math.Sqrt(1-gamma*gamma)*b[t]
	}
	return mixed
}

// given is the oracle's log-likelihood of a period given its factor, straight
// from the model's definition and the math library.
func given(period []Cohort, cutoffs []Cutoffs, rho, f float64) (sum float64) {
	for g, c := range period {
		lo, hi := (cutoffs[g].Down-math.Sqrt(rho)*f)/math.Sqrt(1-rho), (cutoffs[g].Up-math.Sqrt(rho)*f)/math.Sqrt(1-rho)
		logStay := math.Log1p(-min(1, numeric.CDF(lo)+numeric.CDF(-hi)))
		if lo > 0 {
			logStay = math.Log(numeric.CDF(-lo) - numeric.CDF(-hi))
		}
		for _, o := range [][2]float64{{c.Down, math.Log(numeric.CDF(lo))}, {c.Stay, logStay}, {c.Up, math.Log(numeric.CDF(-hi))}} {
			if o[0] > 0 {
				sum += o[0] * o[1]
			}
		}
	}
	return sum
}

// dense is ln ∫ e^h φ on a fixed grid.
func dense(nodes int, h func(f float64) float64) float64 {
	logs, peak, step := make([]float64, nodes), math.Inf(-1), 16/float64(nodes)
	for i := range logs {
		f := -8 + step*(float64(i)+0.5)
		logs[i] = h(f) - f*f/2
		peak = max(peak, logs[i])
	}
	sum := 0.0
	for _, l := range logs {
		sum += math.Exp(l - peak)
	}
	return peak + math.Log(sum*step/math.Sqrt(2*math.Pi))
}

func oracle(p Panel, cutoffs []Cutoffs, rho float64, nodes int) (sum float64) {
	for _, period := range p.Cohorts {
		sum += dense(nodes, func(f float64) float64 { return given(period, cutoffs, rho, f) })
	}
	return sum
}

// The oracle's own Newton step from the fit must be negligible, for cohorts
// from 10 to 10⁷, sparse or not, and ρ up to 80%.
func TestMaximumMatchesADenseGrid(t *testing.T) {
	for i, n := range []float64{10, 30, 100, 300, 1e3, 1e4, 1e5, 1e7} {
		for j, rho := range []float64{0.002, 0.05, 0.3, 0.8} {
			rng := numeric.Stream(1, "dense", i*10+j)
			p := draw(rng, defaultCutoffs(min(0.2, math.Exp(2*rng.Float64())/math.Pow(n, 0.8))), n, rho, numeric.Normals(rng, 12))
			p.Cohorts[0][0].Down++ // so that no draw is without an event
			fit, err := Maximise(p)
			if err != nil {
				t.Errorf("n=%g ρ=%g: %v", n, rho, err)
				continue
			}
			at := func(dc, dRho float64) float64 {
				return oracle(p, []Cutoffs{{fit.Cutoffs[0].Down + dc, math.Inf(1)}}, fit.Rho+dRho, 1500+int(12*math.Sqrt(n*(0.05+fit.Rho))))
			}
			centre := at(0, 0)
			near(t, "log-likelihood", fit.LogLik, centre, 2e-6)
			if fit.Rho < 1e-3 || fit.Rho == MaxRho {
				if fit.Rho == 0 && at(0, 1e-5) > centre {
					t.Errorf("n=%g ρ=%g: 0 is not the maximum", n, rho)
				}
				continue
			}
			h, k := 1e-3, 1e-3*min(fit.Rho, 1-fit.Rho)
			gc, gr := (at(h, 0)-at(-h, 0))/(2*h), (at(0, k)-at(0, -k))/(2*k)
			cc, rr := (at(h, 0)+at(-h, 0)-2*centre)/(h*h), (at(0, k)+at(0, -k)-2*centre)/(k*k)
			cr := (at(h, k) - at(h, -k) - at(-h, k) + at(-h, -k)) / (4 * h * k)
			near(t, "distance to the oracle's ρ", (cc*gr-cr*gc)/(cc*rr-cr*cr), 0, 2e-6)
			se := math.Sqrt(-cc / (cc*rr - cr*cr))
			near(t, "standard error", fit.RhoEstimate(estimate.Inference{}).SE, se, 2e-3*se)
		}
	}
}

func checkDerivatives(t *testing.T, s *likelihood.Surface, x []float64) {
	t.Helper()
	const h = 1e-4
	at := func(i int, d float64) (float64, []float64) {
		y := append([]float64(nil), x...)
		y[i] += d
		jet := s.Whole(y)
		return jet.Value, append([]float64(nil), jet.Grad...)
	}
	for _, a := range s.Free {
		up, gradUp := at(a.Index, h)
		down, gradDown := at(a.Index, -h)
		jet := s.Whole(x)
		near(t, "gradient", jet.Grad[a.Index], (up-down)/(2*h), 2e-3*(1+math.Abs(jet.Grad[a.Index])))
		for _, b := range s.Free {
			want := (gradUp[b.Index] - gradDown[b.Index]) / (2 * h)
			near(t, "Hessian", jet.Hess[a.Index*len(x)+b.Index], want, 0.02+2e-3*math.Abs(want))
		}
	}
}

func nudged(x []float64) []float64 {
	y := append([]float64(nil), x...)
	for i := range y {
		y[i] += 0.03 * float64(i%3-1)
	}
	return y
}

func TestDerivativesMatchDifferences(t *testing.T) {
	rng := numeric.Stream(1, "derivatives", 0)
	macro := numeric.Normals(rng, 15)
	grades := draw(rng, threeGrades, 80, 0.2, mix(0.6, macro, numeric.Normals(rng, 15)))
	counts := draw(rng, defaultCutoffs(0.02), 300, 0.15, mix(0.7, macro, numeric.Normals(rng, 15)))
	other := draw(rng, defaultCutoffs(0.04), 200, 0.2, mix(0.5, macro, numeric.Normals(rng, 15)))
	third := draw(rng, defaultCutoffs(0.1), 100, 0.1, mix(0.5, macro, numeric.Normals(rng, 15)))
	rates := Panel{Rates: []Rate{{0.01, Exact}, {0.002, Below}, {0.05, Exact}, {0.9, Above}, {}, {0.02, Exact}}}
	free := testenv.Must(Maximise(grades))
	for name, s := range map[string]*likelihood.Surface{
		"grades":        &free.surface,
		"held cutoffs":  &testenv.Must(MaximiseHeld(grades, grades.PooledCutoffs())).surface,
		"macro":         &testenv.Must(free.Condition(macro, false)).surface,
		"macro jointly": &testenv.Must(free.Condition(macro, true)).surface,
		"asymptotic":    &testenv.Must(Maximise(rates)).surface,
		"pair":          &testenv.Must(Correlate(free, testenv.Must(Maximise(counts)))).surface,
		"two-factor":    testenv.Must(testenv.Must(TwoFactor([]Panel{counts, other, third}, nil)).surface()),
		"unconstrained": testenv.Must(testenv.Must(Unconstrained([]Panel{counts, other, third})).surface()),
	} {
		t.Run(name, func(t *testing.T) { checkDerivatives(t, s, nudged(s.X)) })
	}
	near(t, "log-likelihood of three grades", free.LogLik, oracle(grades, free.Cutoffs, free.Rho, 2000), 2e-6)
}

func TestPairMatchesADenseGrid(t *testing.T) {
	rng := numeric.Stream(1, "pair", 0)
	f := numeric.Normals(rng, 10)
	a := testenv.Must(Maximise(draw(rng, threeGrades, 40, 0.2, f)))
	b := testenv.Must(Maximise(draw(rng, defaultCutoffs(0.02), 150, 0.3, mix(0.6, f, numeric.Normals(rng, 10)))))
	at := func(gamma float64) (sum float64) {
		for t := range f {
			sum += dense(120, func(z float64) float64 {
				return given(a.panel.Cohorts[t], a.Cutoffs, a.Rho, z) + dense(120, func(g float64) float64 {
					return given(b.panel.Cohorts[t], b.Cutoffs, b.Rho, gamma*z+math.Sqrt(1-gamma*gamma)*g)
				})
			})
		}
		return sum
	}
	e := testenv.Must(Correlate(a, b)).Estimate(ninetyFive)
	near(t, "γ", e.Value, numeric.Peak(at, -1, 1, 1e-6), 5e-5)
	near(t, "twice the drop at the lower end", 2*(at(e.Value)-at(e.Lower)), 3.841459, 1e-3)
	near(t, "γ with the groups swapped", testenv.Must(Correlate(b, a)).Gamma, e.Value, 1e-6)
}

// With two groups and γ > 0 small enough to leave the constraint slack, the
// two-factor and unconstrained models are one model in two parametrisations.
func TestTwoFactorEqualsUnconstrainedForTwoGroups(t *testing.T) {
	rng := numeric.Stream(1, "joint", 0)
	f := numeric.Normals(rng, 40)
	panels := []Panel{
		draw(rng, defaultCutoffs(0.03), 500, 0.2, f),
		draw(rng, defaultCutoffs(0.05), 400, 0.15, mix(0.5, f, numeric.Normals(rng, 40))),
	}
	two, free := testenv.Must(TwoFactor(panels, nil)), testenv.Must(Unconstrained(panels))
	near(t, "log-likelihood", two.LogLik, free.LogLik, 1e-5)
	near(t, "γ", two.Gamma[0][1], free.Gamma[0][1], 1e-5)
	for c := range 2 {
		a, b := two.RhoEstimate(c, ninetyFive), free.RhoEstimate(c, ninetyFive)
		near(t, "ρ", a.Value, b.Value, 1e-5)
		near(t, "PD", two.PD[c], free.PD[c], 1e-6)
		near(t, "se", a.SE, b.SE, 1e-4)
		near(t, "upper end", a.Upper, b.Upper, 2e-3)
	}
}

func TestPenaltyProfileEqualsHeldProfile(t *testing.T) {
	for i, rho := range []float64{0.003, 0.15} {
		rng := numeric.Stream(1, "penalty", i)
		fit := testenv.Must(Maximise(draw(rng, defaultCutoffs(0.02), 400, rho, numeric.Normals(rng, 20))))
		want := fit.RhoEstimate(ninetyFive)
		got := fit.surface.Function(likelihood.Derived{Of: func(x []float64) float64 {
			return rhoOf(x[1])
		}, Uses: []int{1}, Lo: 0, Hi: 1}, ninetyFive)
		near(t, "lower", got.Lower, want.Lower, 1e-5)
		near(t, "upper", got.Upper, want.Upper, 1e-5)
	}
}

// Every fit of awkward simulated data must end in a reason or a sound interval.
func TestAwkwardDataNeverMisleads(t *testing.T) {
	for i := range 600 {
		rng := numeric.Stream(2, "awkward", i)
		n, rho := math.Round(math.Pow(10, 0.4+8.6*math.Pow(rng.Float64(), 2))), 0.95*math.Pow(rng.Float64(), 3)
		cutoffs := defaultCutoffs(math.Pow(10, -0.1-3*rng.Float64()))
		if i%5 == 0 {
			cutoffs = threeGrades
		}
		p := draw(rng, cutoffs, n, rho, numeric.Normals(rng, 2+rng.IntN(20)))
		fit, err := Maximise(p)
		if err == ErrNoEvents {
			continue
		} else if err != nil {
			t.Errorf("case %d (n=%g ρ=%g): %v", i, n, rho, err)
			continue
		}
		estimates := []estimate.Estimate{fit.RhoEstimate(ninetyFive)}
		if len(cutoffs) == 1 {
			estimates = append(estimates, fit.DownEstimate(ninetyFive))
		}
		for _, e := range estimates {
			if !(e.Lower >= 0 && e.Lower <= e.Value && e.Value <= e.Upper && e.Upper <= 1) {
				t.Errorf("case %d (n=%g ρ=%g): %+v", i, n, rho, e)
			}
		}
		for k, drop := range scan(&fit.surface, 0.001, 0.02, 0.1, 0.3, 0.7) {
			if drop > 1e-4 {
				t.Errorf("case %d (n=%g ρ=%g): trial %d beats ρ = %g by %g", i, n, rho, k, fit.Rho, drop)
			}
		}
	}
}

// scan returns the profile log-likelihood above the claimed maximum.
func scan(s *likelihood.Surface, rhos ...float64) (above []float64) {
	profile := s.Profile(len(s.X) - 2)
	for _, rho := range rhos {
		above = append(above, profile(spreadOf(rho))-s.Value)
	}
	return above
}

// One huge, quiet pair of periods makes ρ = 0 a local maximum; the small,
// wild ones make a higher one further out.
func TestSecondMaximumIsFound(t *testing.T) {
	var p Panel
	for _, c := range [][2]float64{{1e5, 5000}, {1e5, 5000}, {60, 0}, {60, 25}, {60, 0}, {60, 30}, {60, 1}, {60, 18}, {60, 0}} {
		p.Cohorts = append(p.Cohorts, []Cohort{{Down: c[1], Stay: c[0] - c[1]}})
	}
	if fit := testenv.Must(Maximise(p)); fit.Rho < 0.2 || fit.LogLik < oracle(p, p.PooledCutoffs(), 0, 100) {
		t.Errorf("ρ = %g", fit.Rho)
	}
}

func TestSandwichIsCloseToInformationUnderTheModel(t *testing.T) {
	rng := numeric.Stream(1, "sandwich", 0)
	fit := testenv.Must(Maximise(draw(rng, defaultCutoffs(0.03), 500, 0.12, numeric.Normals(rng, 4000))))
	plain := fit.RhoEstimate(estimate.Inference{}).SE
	near(t, "sandwich se", fit.RhoEstimate(estimate.Inference{Sandwich: true}).SE, plain, 0.08*plain)
}

func BenchmarkRefit(b *testing.B) {
	rng := numeric.Stream(1, "bench", 0)
	seven := []Cutoffs{{-1.3, math.Inf(1)}, {-1.3, 2.4}, {-1.5, 2}, {-1.6, 1.7}, {-1.3, 1.5}, {-1.3, 1.5}, {-0.6, 1}}
	f := numeric.Normals(rng, 20)
	for name, cutoffs := range map[string][]Cutoffs{"defaults": defaultCutoffs(0.02), "migrations": seven} {
		p, q := draw(rng, cutoffs, 200, 0.12, f), draw(rng, cutoffs, 200, 0.12, mix(0.6, f, numeric.Normals(rng, 20)))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testenv.Must(Maximise(p))
			}
		})
		b.Run(name+"-pair", func(b *testing.B) {
			x, y := testenv.Must(Maximise(p)), testenv.Must(Maximise(q))
			for b.Loop() {
				testenv.Must(Correlate(x, y))
			}
		})
	}
}
