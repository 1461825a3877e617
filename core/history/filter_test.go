package history

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// design is a simulated history. A grade with an Up share is one of migrations.
type design struct {
	periods  int
	obligors float64
	rho, phi float64
	down, up []float64
}

func (d design) draw(seed uint64) probit.Panel {
	var cutoffs []probit.Cutoffs
	for g, pd := range d.down {
		cutoffs = append(cutoffs, probit.Cutoffs{Down: numeric.Quantile(pd), Up: math.Inf(1)})
		if d.up != nil {
			cutoffs[g].Up = -numeric.Quantile(d.up[g])
		}
	}
	period := slices.Repeat([]probit.Cohort{{Stay: d.obligors}}, len(cutoffs))
	rng := numeric.Stream(seed, "history test", 0)
	return probit.Panel{Cohorts: slices.Repeat([][]probit.Cohort{period}, d.periods)}.Simulate(cutoffs, d.rho,
		Factors(d.periods, d.phi, rng), rng)
}

// asRates keeps the first grade's rates, censored below floor.
func asRates(p probit.Panel, floor float64) (out probit.Panel) {
	for _, period := range p.Cohorts {
		rate := probit.Rate{Value: period[0].Down / period[0].Size(), Known: probit.Exact}
		if rate.Value < floor {
			rate = probit.Rate{Value: floor, Known: probit.Below}
		}
		out.Rates = append(out.Rates, rate)
	}
	return out
}

// dense is the forward filter on one fixed, fine grid of f, written from the model's definition.
func dense(p probit.Panel, cutoffs []probit.Cutoffs, rho, phi float64) (logLik float64) {
	const nodes, step = 701, 0.025
	at := func(i int) float64 { return step * float64(i-nodes/2) }
	belief, own := make([]float64, nodes), math.Sqrt(1-phi*phi)
	for t, period := range p.Cohorts {
		next := make([]float64, nodes)
		for j := range next {
			if t == 0 {
				next[j] = step * numeric.PDF(at(j))
			}
			for i := 0; t > 0 && i < nodes; i++ {
				if z := (at(j) - phi*at(i)) / own; math.Abs(z) < 10 {
					next[j] += belief[i] * step * numeric.PDF(z) / own
				}
			}
			for g, c := range period {
				down := numeric.CDF((cutoffs[g].Down - math.Sqrt(rho)*at(j)) / math.Sqrt(1-rho))
				up := numeric.CDF((math.Sqrt(rho)*at(j) - cutoffs[g].Up) / math.Sqrt(1-rho))
				next[j] *= math.Pow(down, c.Down) * math.Pow(up, c.Up) * math.Pow(max(0, 1-down-up), c.Stay)
			}
		}
		total := floats.Sum(next)
		floats.Scale(1/total, next)
		belief, logLik = next, logLik+math.Log(total)
	}
	return logLik
}

func awkwardPanels() map[string]probit.Panel {
	gaps := design{14, 300, 0.15, 0.6, []float64{0.02}, nil}.draw(2)
	gaps.Cohorts[0], gaps.Cohorts[5], gaps.Cohorts[6], gaps.Cohorts[13] = nil, nil, nil, nil
	return map[string]probit.Panel{
		"sparse":     design{16, 150, 0.3, 0.8, []float64{0.004}, nil}.draw(1),
		"gaps":       gaps,
		"grades":     design{10, 200, 0.1, 0.5, []float64{0.01, 0.03, 0.1}, nil}.draw(3),
		"migrations": design{10, 60, 0.1, 0.5, []float64{0.1, 0.08, 0.2}, []float64{0, 0.05, 0.1}}.draw(4),
	}
}

func TestTheFilterAgreesWithADenseGrid(t *testing.T) {
	for name, p := range awkwardPanels() {
		f := testenv.Must(Maximise(p, Model{MaxPhi: 0.99}))
		for _, at := range [][2]float64{{f.Rho, f.Phi}, {0.5, 0.97}, {0.03, 0.3}} {
			got := f.objective.clone().plain(f.point(f.Cutoffs, spreadOf(at[0]), at[1])).Value
			testenv.Near(t, fmt.Sprint(name, at), got, dense(p, f.Cutoffs, at[0], at[1]), 2e-5)
		}
	}
}

func TestDerivativesAreThoseOfTheValue(t *testing.T) {
	panels := awkwardPanels()
	panels["rates"] = asRates(design{20, 1e5, 0.2, 0.6, []float64{0.01}, nil}.draw(5), 0.004)
	panels["rates"].Rates[7] = probit.Rate{}
	panels["huge"] = design{12, 1e6, 0.1, 0.5, []float64{0.02}, nil}.draw(6)
	for name, p := range panels {
		f := testenv.Must(Maximise(p, Model{MaxPhi: 0.9}))
		x, o := f.point(f.Cutoffs, 0.45, 0.55), f.objective.clone()
		want := numeric.NewJet(len(x))
		difference(&want, x, numeric.Filled(len(x), 4e-3), func(x []float64) float64 { return o.plain(x).Value })
		got := o.plain(x)
		for i, v := range want.Grad {
			testenv.Near(t, fmt.Sprint(name, " gradient ", i), got.Grad[i], v, 5e-3+1e-3*math.Abs(v))
		}
		for i, v := range want.Hess {
			testenv.Near(t, fmt.Sprint(name, " Hessian ", i), got.Hess[i], v, 0.1+2e-3*math.Abs(v))
		}
	}
}

func TestIndependentPeriodsGiveTheClassicalFit(t *testing.T) {
	panels := awkwardPanels()
	panels["rates"] = asRates(design{20, 1e5, 0.2, 0, []float64{0.01}, nil}.draw(5), 0.004)
	for name, p := range panels {
		got, want := testenv.Must(Maximise(p, Model{})), testenv.Must(probit.Maximise(p))
		testenv.Near(t, name, got.Rho, want.Rho, 1e-5)
		testenv.Near(t, name+" upper", got.RhoEstimate(ninetyFive).Upper, want.RhoEstimate(ninetyFive).Upper, 5e-4)
		pd := want.DownEstimate(ninetyFive)
		testenv.Near(t, name+" PD upper", got.PDEstimate(0, ninetyFive).Upper, pd.Upper, 3e-3*pd.Upper)
	}
}

// As cohorts grow, each period's likelihood becomes a spike at its rate.
func TestHugeCohortsApproachTheirRates(t *testing.T) {
	model := Model{MaxPhi: MaxPhi(4), Restricted: true}
	for _, obligors := range []float64{1e6, 1e9} {
		p := design{60, obligors, 0.12, 0.9, []float64{0.02}, nil}.draw(7)
		got, want := testenv.Must(Maximise(p, model)), testenv.Must(Maximise(asRates(p, 0), model))
		testenv.Near(t, "ρ", got.Rho, want.Rho, 2e-5+100/obligors)
		testenv.Near(t, "φ", got.Phi, want.Phi, 2e-4+1000/obligors)
		testenv.Near(t, "upper", got.RhoEstimate(ninetyFive).Upper, want.RhoEstimate(ninetyFive).Upper, 1e-3)
	}
}

// For independent rates the restricted variance has the divisor T−1, and the predictive law is Student's.
func TestRatesHaveClosedForms(t *testing.T) {
	p := asRates(design{12, 1e7, 0.1, 0, []float64{0.02}, nil}.draw(8), 0)
	var y []float64
	for _, r := range p.Rates {
		y = append(y, numeric.Quantile(r.Value))
	}
	mean, variance := stat.MeanVariance(y, nil)
	f := testenv.Must(Maximise(p, Model{Restricted: true}))
	testenv.Near(t, "ρ", f.Rho, variance/(1+variance), 1e-6)
	quantile, beyond := mean+math.Sqrt(variance*(1+1.0/12))*distuv.StudentsT{Sigma: 1, Nu: 11}.Quantile(0.999), 0.0
	for _, point := range testenv.Must(f.Law()) {
		pd, rho := point.Predictive(0)
		beyond += point.Weight * numeric.CDF((numeric.Quantile(pd)-math.Sqrt(1-rho)*quantile)/math.Sqrt(rho))
	}
	testenv.Near(t, "tail", beyond, 0.001, 2e-6)
}

// With exact rates the path is known, and the forecast is that of an autoregression.
func TestThePathAndItsForecast(t *testing.T) {
	p := asRates(design{30, 1e7, 0.1, 0.7, []float64{0.02}, nil}.draw(9), 0)
	f := testenv.Must(Maximise(p, Model{MaxPhi: 0.9}))
	last := (f.Cutoffs[0].Down - math.Sqrt(1-f.Rho)*numeric.Quantile(p.Rates[29].Value)) / math.Sqrt(f.Rho)
	path := f.Path(2)
	testenv.Near(t, "last", path[29].Mean, last, 1e-9)
	testenv.Near(t, "forecast", path[31].Mean, f.Phi*f.Phi*last, 1e-9)
	testenv.Near(t, "its spread", path[31].SD, math.Sqrt(1-math.Pow(f.Phi, 4)), 1e-9)
	want := numeric.CDF((f.Cutoffs[0].Down - math.Sqrt(f.Rho)*f.Phi*last) / math.Sqrt(1-f.Rho*f.Phi*f.Phi))
	testenv.Near(t, "next PD", testenv.Must(f.NextPD(0)), want, 1e-9)
}

func TestACurveThroughTheFreeFitIsNotRejected(t *testing.T) {
	f := testenv.Must(Maximise(graded("Industry"), Model{MaxPhi: 0.9}))
	g := testenv.Must(f.ByGrade())
	flat := testenv.Must(g.TestCurve(func(_, _ float64) float64 { return f.Rho }))
	testenv.Near(t, "a flat curve at the shared ρ", flat.Statistic, g.Equal.Statistic, 1e-4)
	if far := testenv.Must(g.TestCurve(func(pd, _ float64) float64 { return 0.02 + 8*pd })); flat.Degrees != 3 || far.PValue > 0.001 {
		t.Errorf("%+v and %+v", flat, far)
	}
}

// Whatever the history, the fit is the highest point, and every interval holds its estimate.
func TestFitsAreMaxima(t *testing.T) {
	for seed := range uint64(40) {
		rng := numeric.Stream(seed, "designs", 0)
		d := design{periods: 4 + rng.IntN(30), obligors: math.Round(math.Pow(10, 1.5+3*rng.Float64())),
			rho: 0.4 * rng.Float64() * rng.Float64()}
		d.phi, d.down = 0.9*rng.Float64(), []float64{math.Pow(10, -3+2*rng.Float64()), 0.02}[:1+rng.IntN(2)]
		f, err := Maximise(d.draw(seed), Model{MaxPhi: 0.9, Restricted: seed%3 > 0})
		if errors.Is(err, probit.ErrNoEvents) {
			continue
		} else if err != nil {
			t.Fatalf("%d %+v: %v", seed, d, err)
		}
		for _, start := range [][2]float64{{0.1, 0}, {0.15, 0.85}, {0.8, 0.1}, {0.8, 0.85}} {
			s := f.surface(f.objective.clone())
			s.Climb(f.point(f.Cutoffs, start[0], start[1]))
			if s.X != nil && s.Value > f.LogLik+1e-3 {
				t.Errorf("%d %+v: %v is higher than %v by %g", seed, d, s.X, f.x, s.Value-f.LogLik)
			}
		}
		last := len(d.down) - 1
		tail := f.FunctionEstimate(last, func(p Parameters) float64 {
			return basel.Exposure{Class: basel.Mortgage, LGD: 1}.Capital(p.PD, p.Rho)
		}, ninetyFive)
		for i, e := range []estimate.Estimate{f.RhoEstimate(ninetyFive), f.PDEstimate(last, ninetyFive), tail} {
			if e.Defined() && !(e.Lower <= e.Value+1e-9 && e.Value < e.Upper) {
				t.Errorf("%d %+v: estimate %d is %+v", seed, d, i, e)
			}
		}
		if _, err := f.Law(); err != nil {
			t.Errorf("%d %+v: %v", seed, d, err)
		}
	}
}
