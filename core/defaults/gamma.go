package defaults

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/choice"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// GammaMethod is a named estimator of the correlation of two groups' factors.
// The name is enough: GammaMethod{Name: "kendall"} estimates as the method of
// that name does.
type GammaMethod struct {
	Name        string
	NeedsCounts bool
	estimate    func(a, b Series, rng *rand.Rand) (float64, error)
}

// GammaMethods lists the moment and rank estimators of γ, mostly Meyer's
// (2021). For the maximum-likelihood one, give two results of MLE to
// probit.Correlate.
func GammaMethods() []GammaMethod {
	return []GammaMethod{
		{"imm", true, indirectGamma},
		{"im2", true, correctedGamma(1)},
		{"im3", true, correctedGamma(2)},
		{"mad", true, medianGamma},
		{"dmm", true, directGamma},
		{"max", true, largerGamma},
		{"covariance", true, covarianceGamma},
		{"kendall", false, kendallGamma},
		{"kendall-bayes", true, kendallBayesGamma},
		{"spearman", false, spearmanGamma},
		{"copula", false, copulaGamma},
	}
}

// GammaMethodNamed finds one of GammaMethods by its name, in any case.
func GammaMethodNamed(name string) (GammaMethod, error) {
	return choice.Find("estimator of γ", name, GammaMethods(), func(m GammaMethod) string { return m.Name })
}

var errConstant = errors.New("one group's default rate does not vary over the shared periods")

// Estimate applies the method on the periods that both groups have. The series
// must have one length. Only im2 and im3 draw from rng; for the rest it may be nil.
func (m GammaMethod) Estimate(a, b Series, rng *rand.Rand) (float64, error) {
	if m.estimate == nil {
		named, err := GammaMethodNamed(m.Name)
		if err != nil {
			return math.NaN(), err
		}
		m = named
	}
	if err := checkTogether(a, b); err != nil {
		return math.NaN(), err
	}
	sharedA, sharedB := make(Series, 0, len(a)), make(Series, 0, len(a))
	for t := range a {
		if a[t].Observed && b[t].Observed {
			sharedA, sharedB = append(sharedA, a[t]), append(sharedB, b[t])
		}
	}
	if len(sharedA) < 3 {
		return math.NaN(), probit.ErrFewShared
	}
	for _, s := range []Series{sharedA, sharedB} {
		if err := s.check(m.NeedsCounts); err != nil {
			return math.NaN(), err
		}
	}
	gamma, err := m.estimate(sharedA, sharedB, rng)
	if err == nil && math.IsNaN(gamma) {
		err = errConstant
	}
	if err != nil {
		return math.NaN(), err
	}
	return numeric.Clamp(gamma, -1, 1), nil
}

func indirectGamma(a, b Series, _ *rand.Rand) (float64, error) {
	return numeric.Correlation(a.probits(), b.probits()), nil
}

// correctedGamma repeats γ ← 2γ − m(γ), where m is what imm averages over
// 100 simulations from γ and each group's own imm estimates.
func correctedGamma(steps int) func(a, b Series, rng *rand.Rand) (float64, error) {
	return func(a, b Series, rng *rand.Rand) (float64, error) {
		if rng == nil {
			return 0, errors.New("this method simulates, so it needs a random generator")
		}
		gamma, _ := indirectGamma(a, b, nil)
		marginA, _ := indirectMoments(a, Options{})
		marginB, _ := indirectMoments(b, Options{})
		simulated := make([]float64, 100)
		for step := 0; step < steps && !math.IsNaN(gamma); step++ {
			for i := range simulated {
				f, g := numeric.Normals(rng, len(a)), numeric.Normals(rng, len(a))
				floats.Scale(math.Sqrt(1-gamma*gamma), g)
				floats.AddScaled(g, gamma, f)
				drawnA := a.Simulate(marginA.PD, marginA.Rho, f, rng)
				drawnB := b.Simulate(marginB.PD, marginB.Rho, g, rng)
				simulated[i], _ = indirectGamma(drawnA, drawnB, nil)
			}
			gamma = numeric.Clamp(2*gamma-stat.Mean(numeric.Defined(simulated), nil), -1, 1)
		}
		return gamma, nil
	}
}

// deviations returns x less its median, and the median of their sizes.
func deviations(x []float64) (centred []float64, mad float64) {
	median, sizes := numeric.Median(x), make([]float64, len(x))
	centred = make([]float64, len(x))
	for i, v := range x {
		centred[i], sizes[i] = v-median, math.Abs(v-median)
	}
	return centred, numeric.Median(sizes)
}

func medianGamma(a, b Series, _ *rand.Rand) (float64, error) {
	x, madX := deviations(a.probits())
	y, madY := deviations(b.probits())
	errTies := errors.New("over half of a group's periods have the same default rate, so its median deviation is 0")
	if madX == 0 || madY == 0 {
		return 0, errTies
	}
	for t := range x {
		x[t], y[t] = x[t]/madX+y[t]/madY, x[t]/madX-y[t]/madY
	}
	_, u := deviations(x)
	_, v := deviations(y)
	if u+v == 0 {
		return 0, errTies
	}
	return (u*u - v*v) / (u*u + v*v), nil
}

// matchCovariance solves Φ₂(z₁,z₂;δ) − p₁p₂ = covariance and returns
// δ/√(ρ₁ρ₂) with the jdp margins.
func matchCovariance(a, b Series, covariance float64) (float64, error) {
	first, errA := jointDefaults(a, Options{})
	second, errB := jointDefaults(b, Options{})
	if errA != nil || errB != nil {
		return 0, probit.ErrNoPairs
	}
	if first.Rho == 0 || second.Rho == 0 {
		return 0, errors.New("the jdp estimate of one group's ρ is 0, so it has no factor to correlate")
	}
	delta := numeric.SolveExcess(numeric.Quantile(first.PD), numeric.Quantile(second.PD), covariance)
	return numeric.Clamp(delta/math.Sqrt(first.Rho*second.Rho), -1, 1), nil
}

func directGamma(a, b Series, _ *rand.Rand) (float64, error) {
	T := float64(len(a))
	return matchCovariance(a, b, stat.Covariance(a.Rates(), b.Rates(), nil)*(T-1)/T)
}

func covarianceGamma(a, b Series, _ *rand.Rand) (float64, error) {
	return matchCovariance(a, b, stat.Covariance(a.Rates(), b.Rates(), nil))
}

func largerGamma(a, b Series, _ *rand.Rand) (float64, error) {
	indirect, _ := indirectGamma(a, b, nil)
	if direct, err := directGamma(a, b, nil); err == nil && math.Abs(direct) >= math.Abs(indirect) {
		return direct, nil
	}
	return indirect, nil
}

func kendallGamma(a, b Series, _ *rand.Rand) (float64, error) {
	return math.Sin(math.Pi / 2 * numeric.KendallTau(a.Rates(), b.Rates())), nil
}

func spearmanGamma(a, b Series, _ *rand.Rand) (float64, error) {
	return 2 * math.Sin(math.Pi/6*numeric.Correlation(numeric.Ranks(a.Rates()), numeric.Ranks(b.Rates()))), nil
}

func kendallBayesGamma(a, b Series, _ *rand.Rand) (float64, error) {
	sign := func(s Series) func(i, j int) float64 {
		return func(i, j int) float64 { return softSign(s[i], s[j]) }
	}
	return math.Sin(math.Pi / 2 * numeric.Concordance(len(a), sign(a), sign(b))), nil
}

// softSign is P(X > Y) − P(X < Y) for the two periods' default probabilities,
// each Beta(d+1, n−d+1) (Meyer 2021, B). The sum is exact for a whole count up
// to 100; otherwise the arcsines of the roots are taken as normal.
func softSign(x, y Observation) float64 {
	switch {
	case x == y:
		return 0
	case x.Defaults > y.Defaults:
		return -softSign(y, x)
	case x.Defaults > 100 || x.Defaults != math.Floor(x.Defaults):
		angle := func(o Observation) float64 { return math.Asin(math.Sqrt((o.Defaults + 0.75) / (o.Obligors + 1.5))) }
		return 2*numeric.CDF((angle(x)-angle(y))/math.Sqrt(0.25/(x.Obligors+1.5)+0.25/(y.Obligors+1.5))) - 1
	}
	n1, n2, d2 := x.Obligors, y.Obligors, y.Defaults
	term, sum := math.Exp(mathext.Lbeta(d2+1, n1+n2+2-d2)-mathext.Lbeta(d2+1, n2-d2+1)), 0.0
	for i := 0.0; i <= x.Defaults; i++ {
		sum += term
		term *= (d2 + i + 1) / (i + 1) * (n1 + 1 - i) / (n1 + n2 + 1 - d2 - i)
	}
	return 2*sum - 1
}

// copulaGamma maximises the Gaussian copula's likelihood on the ranks/(T+1).
func copulaGamma(a, b Series, _ *rand.Rand) (float64, error) {
	x, y, T := numeric.Ranks(a.Rates()), numeric.Ranks(b.Rates()), float64(len(a))
	if r := numeric.Correlation(x, y); !(math.Abs(r) < 1-1e-12) {
		return math.Round(r), nil
	}
	var squares, cross float64
	for t := range x {
		u, v := numeric.Quantile(x[t]/(T+1)), numeric.Quantile(y[t]/(T+1))
		squares, cross = squares+u*u+v*v, cross+u*v
	}
	// The likelihood can have a peak of each sign; the higher has the sign of cross.
	size := numeric.Peak(func(g float64) float64 {
		return -T*math.Log(1-g*g) - (g*g*squares-2*g*math.Abs(cross))/(1-g*g)
	}, 0, 1-1e-12, 1e-10)
	return math.Copysign(size, cross), nil
}
