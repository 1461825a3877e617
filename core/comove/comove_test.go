package comove

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

var usual = estimate.Inference{Level: 0.95}

func TestExactSeriesGetStudentsIntervalOnFishersScale(t *testing.T) {
	for _, periods := range []int{5, 20, 200} {
		n, exact := float64(periods-2), Margin{Reliability: 1}
		half := math.Asinh(distuv.StudentsT{Sigma: 1, Nu: n}.Quantile(0.975) / math.Sqrt(n))
		for _, r := range []float64{-0.95, 0, 0.3, 0.8} {
			for _, profiled := range []bool{false, true} {
				e := Design{First: exact, Second: exact, Steps: numeric.Indices(0, periods), FirstProfiled: profiled}.Around(r, usual)
				miss := math.Abs(math.Atanh(e.Lower)-math.Atanh(r)+half) + math.Abs(math.Atanh(e.Upper)-math.Atanh(r)-half)
				if se := (1 - r*r) / math.Sqrt(float64(periods)); !(miss < 2e-3 && math.Abs(e.SE/se-1) < 0.01) {
					t.Errorf("%d periods at %v: %+v", periods, r, e)
				}
			}
		}
	}
}

func TestEffectivePeriodsAreDutilleuls(t *testing.T) {
	d := Design{First: Margin{Reliability: 0.9, Phi: 0.8}, Second: Margin{Reliability: 0.6, Phi: 0.5}}
	d.Steps = []int{0, 1, 2, 5, 6, 7, 8, 10}
	n := len(d.Steps)
	centred := func(m Margin) *mat.Dense {
		sigma, centre := mat.NewDense(n, n, nil), mat.NewDense(n, n, numeric.Filled(n*n, -1/float64(n)))
		for i, s := range d.Steps {
			for j, u := range d.Steps {
				sigma.Set(i, j, m.Reliability*math.Pow(m.Phi, math.Abs(float64(s-u))))
			}
			sigma.Set(i, i, 1)
			centre.Set(i, i, 1-1/float64(n))
		}
		var out mat.Dense
		out.Mul(centre, sigma)
		return &out
	}
	a, b, product := centred(d.First), centred(d.Second), &mat.Dense{}
	product.Mul(a, b)
	if got, want := d.EffectivePeriods(), 1+a.Trace()*b.Trace()/product.Trace(); !(math.Abs(got-want) < 1e-10) {
		t.Errorf("%v, not %v", got, want)
	}
}

// cohorts draws a history of default counts with a PD of 2%.
func cohorts(obligors, rho float64, factors []float64, seed int) probit.Panel {
	p := probit.Panel{Cohorts: make([][]probit.Cohort, len(factors))}
	for t := range factors {
		p.Cohorts[t] = []probit.Cohort{{Stay: obligors}}
	}
	return p.Simulate([]probit.Cutoffs{{Down: numeric.Quantile(0.02), Up: math.Inf(1)}}, rho, factors, numeric.Stream(1, "counts", seed))
}

func TestIntervalsOfAStrongGammaAndOfTheObligorsCover(t *testing.T) {
	const trials, periods, gamma, rho = 600, 20, 0.85, 0.12
	var gammas, obligors float64
	for trial := range trials {
		rng := numeric.Stream(1, "factors", trial)
		f, g := numeric.Normals(rng, periods), numeric.Normals(rng, periods)
		for i := range g {
			g[i] = gamma*f[i] + math.Sqrt(1-gamma*gamma)*g[i]
		}
		a, _ := probit.Maximise(cohorts(20_000, rho, f, 2*trial))
		b, _ := probit.Maximise(cohorts(20_000, rho, g, 2*trial+1))
		pair, err := probit.Correlate(a, b)
		if err != nil {
			t.Fatal(err)
		}
		d := Design{First: Margin{Reliability: a.Reliability()}, Second: Margin{Reliability: b.Reliability()}}
		d.Steps = numeric.Indices(0, periods)
		e := d.Widen(pair.Estimate(estimate.Inference{}), pair.Drop, usual)
		if e.Lower < gamma && gamma < e.Upper {
			gammas += 1.0 / trials
		}
		if e := Obligors(e, a.RhoEstimate(usual), b.RhoEstimate(usual)); e.Lower < gamma*rho && gamma*rho < e.Upper {
			obligors += 1.0 / trials
		}
	}
	if min(gammas, obligors) < 0.92 || max(gammas, obligors) > 0.98 {
		t.Errorf("γ is covered %v of the time, and the obligors' correlation %v", gammas, obligors)
	}
}

func TestKnownRhosOnlyScaleGamma(t *testing.T) {
	known := func(v float64) estimate.Estimate { return estimate.Estimate{Value: v, Lower: v, Upper: v} }
	e := Obligors(estimate.Estimate{Value: 0.5, SE: 0.2, Lower: -0.1, Upper: 0.8}, known(0.04), known(0.25))
	if miss := math.Abs(e.Value-0.05) + math.Abs(e.SE-0.02) + math.Abs(e.Lower+0.01) + math.Abs(e.Upper-0.08); !(miss < 1e-12) {
		t.Errorf("%+v", e)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	steps, nan := []int{0, 1, 2}, estimate.Point(math.NaN())
	for i, e := range []estimate.Estimate{
		Design{}.Around(0.5, usual), Design{Steps: []int{1, 1}}.Around(0.5, usual), Design{Steps: steps}.Around(2, usual),
		Design{First: Margin{Phi: 1}, Steps: steps}.Around(0.5, usual), Design{Steps: steps}.Around(0.5, estimate.Inference{Level: 95}),
		Design{Steps: steps}.Widen(estimate.Point(0), nil, usual), Obligors(nan, nan, nan),
	} {
		if e.Defined() || e.Note == "" {
			t.Errorf("case %d gives %+v", i, e)
		}
	}
}
