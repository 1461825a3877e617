package defaults

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

func simulated(index, periods int, n, gamma float64) (a, b Series) {
	rng, shape := numeric.Stream(1, "defaults", index), slices.Repeat(Series{Count(n, 0)}, periods)
	f, g := numeric.Normals(rng, periods), numeric.Normals(rng, periods)
	for t := range g {
		g[t] = gamma*f[t] + math.Sqrt(1-gamma*gamma)*g[t]
	}
	return shape.Simulate(0.03, 0.12, f, rng), shape.Simulate(0.05, 0.2, g, rng)
}

func rhoBy(name string, s Series, o Options) Margin {
	methods := RhoMethods()
	return testenv.Must(methods[slices.IndexFunc(methods, func(m RhoMethod) bool { return m.Name == name })].Estimate(s, o))
}

func gammaBy(name string, a, b Series) float64 {
	return testenv.Must(GammaMethod{Name: name}.Estimate(a, b, numeric.Stream(1, name, 0)))
}

func TestEveryMethodIsConsistent(t *testing.T) {
	a, b := simulated(0, 1500, 20000, 0.6)
	for _, m := range RhoMethods() {
		want := 0.12
		if m.Name == "beta" {
			want = 0.10 // a beta law has the thinner tail; TestBeta checks its definition
		}
		near(t, m.Name, rhoBy(m.Name, a, Options{Lags: 1}).Rho, want, 0.015)
	}
	for _, m := range GammaMethods() {
		near(t, m.Name, gammaBy(m.Name, a, b), 0.6, 0.06)
	}
}

func TestDefaultCorrelation(t *testing.T) {
	near(t, "at p = 1%", Correlation(0.01, 0.31452), 0.05, 2e-6)
}

func TestJointDefaultsFromSquaredRates(t *testing.T) {
	s, _ := simulated(1, 20, 400, 0)
	m, r := rhoBy("jdp-biased", s, Options{}), s.Rates()
	z := numeric.Quantile(stat.Mean(r, nil))
	near(t, "Φ₂(z,z;ρ)", numeric.BivariateCDF(z, z, m.Rho), stat.MomentAbout(2, r, 0, nil), 1e-13)
}

func TestBeta(t *testing.T) {
	for i, s := range []Series{{Rate(0.01), Rate(0.03), Rate(0.015), Rate(0.06)}, {Rate(0.3), Rate(0.301), Rate(0.2985)}} {
		m := rhoBy("beta", s, Options{})
		p, v := stat.MeanVariance(s.Rates(), nil)
		law := distuv.Beta{Alpha: p * (p*(1-p)/v - 1), Beta: (1 - p) * (p*(1-p)/v - 1)}
		vasicek := numeric.CDF((numeric.Quantile(p) + math.Sqrt(m.Rho)*numeric.Quantile(0.999)) / math.Sqrt(1-m.Rho))
		near(t, "the beta law's probability below Vasicek's quantile", law.CDF(vasicek), 0.999, []float64{1e-10, 1e-6}[i])
	}
}

// The derivatives of G are taken by differences here.
func TestFreiWunsch(t *testing.T) {
	s, _ := simulated(2, 20, 900, 0)
	jdp := rhoBy("jdp", s, Options{})
	z, h := numeric.Quantile(jdp.PD), 1e-4
	G := func(d float64) float64 { return numeric.BivariateCDF(z, z, jdp.Rho+d) }
	slope, bend := (G(h)-G(-h))/(2*h), (G(h)-2*G(0)+G(-h))/(h*h)
	mean := stat.MomentAbout(2, s.Rates(), 0, nil)
	alpha := func(lag int) (sum float64) {
		for i := lag; i < 20; i++ {
			sum += (s[i].Rate*s[i].Rate - mean) * (s[i-lag].Rate*s[i-lag].Rate - mean) / 20
		}
		return sum
	}
	near(t, "ρ", rhoBy("frei-wunsch", s, Options{Lags: 2}).Rho,
		jdp.Rho+bend/(20*math.Pow(slope, 3))*(alpha(0)/2+0.95*alpha(1)+0.9*alpha(2)), 1e-7)
}

func TestAsymptoticWithoutCensoringIsNormalTheory(t *testing.T) {
	s := Series{Rate(0.01), Rate(0.03), Rate(0.015), Rate(0.06), Rate(0.004)}
	probits := s.each(func(o Observation) float64 { return numeric.Quantile(o.Rate) })
	_, v := stat.PopMeanVariance(probits, nil)
	near(t, "ρ", rhoBy("asymptotic", s, Options{}).Rho, v/(1+v), 1e-7)
	want := numeric.Peak(func(rho float64) (sum float64) {
		for _, x := range probits {
			sum += distuv.Normal{Mu: numeric.Quantile(0.03) / math.Sqrt(1-rho), Sigma: math.Sqrt(rho / (1 - rho))}.LogProb(x)
		}
		return sum
	}, 1e-4, 0.9, 1e-9)
	near(t, "ρ with the PD given", rhoBy("asymptotic-fixed-pd", s, Options{PD: 0.03}).Rho, want, 1e-6)
}

func TestCovariance(t *testing.T) {
	a, b := simulated(3, 25, 2000, 0.4)
	x, y := rhoBy("jdp", a, Options{}), rhoBy("jdp", b, Options{})
	delta := gammaBy("covariance", a, b) * math.Sqrt(x.Rho*y.Rho)
	near(t, "joint probability", numeric.BivariateCDF(numeric.Quantile(x.PD), numeric.Quantile(y.PD), delta),
		x.PD*y.PD+stat.Covariance(a.Rates(), b.Rates(), nil), 1e-13)
}

// The copula's score is a cubic in γ.
func TestCopula(t *testing.T) {
	a, b := simulated(4, 25, 2000, -0.5)
	g, u, v := gammaBy("copula", a, b), numeric.Ranks(a.Rates()), numeric.Ranks(b.Rates())
	score := 25 * g * (1 - g*g)
	for i := range u {
		x, y := numeric.Quantile(u[i]/26), numeric.Quantile(v[i]/26)
		score += (1+g*g)*x*y - g*(x*x+y*y)
	}
	near(t, "score", score, 0, 1e-5)
	near(t, "equal ranks", gammaBy("copula", a, a), 1, 0)
}

func TestSoftSignAgainstDirectIntegration(t *testing.T) {
	for _, c := range [][5]float64{
		{50, 0, 80, 3, 1e-7}, {200, 7, 150, 4, 1e-7}, {30, 30, 40, 38, 1e-7}, {5000, 130, 6000, 170, 2e-3}, {100.5, 2.5, 90, 4.25, 1e-2},
	} {
		x, y := distuv.Beta{Alpha: c[1] + 1, Beta: c[0] - c[1] + 1}, distuv.Beta{Alpha: c[3] + 1, Beta: c[2] - c[3] + 1}
		above := 0.0
		numeric.Legendre(400).Each(0, 1, func(p, weight float64) { above += weight * x.Prob(p) * y.CDF(p) })
		near(t, "P(X > Y) − P(X < Y)", softSign(Count(c[0], c[1]), Count(c[2], c[3])), 2*above-1, c[4])
	}
}

func TestPoolAddsTheGroupsThatAPeriodHas(t *testing.T) {
	got := testenv.Must(Pool([]Series{{Count(10, 1), {}, Count(30, 0)}, {Count(5, 2), {}, {}}}))
	if want := (Series{Count(15, 3), {}, Count(30, 0)}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWhatCannotBeEstimatedSaysWhy(t *testing.T) {
	for _, m := range RhoMethods() {
		if _, err := m.Estimate(Series{Count(100, 0), Count(120, 0)}, Options{}); err != ErrNoDefaults {
			t.Errorf("%s without defaults: %v", m.Name, err)
		}
		if _, err := m.Estimate(Series{Rate(0.1), Rate(0.2)}, Options{}); (err == ErrNeedCounts) != m.NeedsCounts {
			t.Errorf("%s on rates: %v", m.Name, err)
		}
	}
}
