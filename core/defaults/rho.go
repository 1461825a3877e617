package defaults

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/choice"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Margin is one group's estimated parameters.
type Margin struct {
	PD, Rho float64
	// Likelihood gives standard errors, profile intervals and the factor path.
	// It is nil for a moment estimator.
	Likelihood *probit.Fit
}

// Options are the settings that some estimators of ρ take.
type Options struct {
	PD   float64 // for the fixed-PD methods; zero means the mean default rate
	Lags int     // autocovariances in Frei and Wunsch's correction
}

// RhoMethod is a named estimator of ρ. The name is enough: RhoMethod{Name: "jdp"}
// estimates as the method of that name does.
type RhoMethod struct {
	Name        string
	NeedsCounts bool
	estimate    func(Series, Options) (Margin, error)
}

// RhoMethods lists the estimators of one group's ρ. docs/methods.md defines them.
func RhoMethods() []RhoMethod {
	return []RhoMethod{
		{"mle", true, binomialMLE},
		{"mle-fixed-pd", true, binomialFixedPD},
		{"asymptotic", false, asymptoticMLE},
		{"asymptotic-fixed-pd", false, asymptoticFixedPD},
		{"jdp", true, jointDefaults},
		{"jdp-biased", false, jointDefaultsBiased},
		{"amm", false, asymptoticMoments},
		{"fmm", true, finiteMoments},
		{"imm", true, indirectMoments},
		{"beta", false, betaQuantile},
		{"frei-wunsch", true, freiWunsch},
	}
}

// RhoMethodNamed finds one of RhoMethods by its name, in any case.
func RhoMethodNamed(name string) (RhoMethod, error) {
	return choice.Find("estimator of ρ", name, RhoMethods(), func(m RhoMethod) string { return m.Name })
}

// Estimate applies the method, or says why the series allows no estimate.
func (m RhoMethod) Estimate(s Series, o Options) (Margin, error) {
	if m.estimate == nil {
		named, err := RhoMethodNamed(m.Name)
		if err != nil {
			return Margin{}, err
		}
		m = named
	}
	if err := cmp.Or(o.Check(), s.check(m.NeedsCounts)); err != nil {
		return Margin{}, err
	}
	return m.estimate(s, o)
}

// MLE maximises the binomial likelihood over PD and ρ (Demey et al. 2004, MLE2).
func MLE(s Series) (Margin, error) { return RhoMethod{"mle", true, binomialMLE}.Estimate(s, Options{}) }

// Asymptotic maximises the likelihood of an infinite cohort, under which
// Φ⁻¹(rate) is normal. It is the choice where cohort sizes are unknown.
func Asymptotic(s Series) (Margin, error) {
	return RhoMethod{"asymptotic", false, asymptoticMLE}.Estimate(s, Options{})
}

func margin(fit *probit.Fit, err error) (Margin, error) {
	if err != nil {
		return Margin{}, err
	}
	return Margin{numeric.CDF(fit.Cutoffs[0].Down), fit.Rho, fit}, nil
}

func (o Options) pd(s Series) float64 {
	if o.PD > 0 {
		return o.PD
	}
	return stat.Mean(s.Rates(), nil)
}

func (o Options) cutoffs(s Series) []probit.Cutoffs {
	return []probit.Cutoffs{{Down: numeric.Quantile(o.pd(s)), Up: math.Inf(1)}}
}

func binomialMLE(s Series, _ Options) (Margin, error) { return margin(probit.Maximise(s.Panel())) }

func binomialFixedPD(s Series, o Options) (Margin, error) {
	return margin(probit.MaximiseHeld(s.Panel(), o.cutoffs(s)))
}

func asymptoticMLE(s Series, _ Options) (Margin, error) {
	return margin(probit.Maximise(s.limitPanel()))
}

func asymptoticFixedPD(s Series, o Options) (Margin, error) {
	return margin(probit.MaximiseHeld(s.limitPanel(), o.cutoffs(s)))
}

// matchVariance solves Φ₂(z,z;ρ) − p² = variance, and gives 0 where there is
// no positive root.
func matchVariance(p, variance float64) (Margin, error) {
	if math.IsNaN(variance) {
		return Margin{}, probit.ErrNoPairs
	}
	if variance <= 1e-14*p*p { // rounding in a constant series
		return Margin{PD: p}, nil
	}
	z := numeric.Quantile(p)
	return Margin{PD: p, Rho: numeric.SolveExcess(z, z, variance)}, nil
}

func jointDefaults(s Series, _ Options) (Margin, error) {
	var sum, count float64
	for _, o := range s {
		if o.Obligors > 1 {
			sum, count = sum+o.Rate*(o.Defaults-1)/(o.Obligors-1), count+1
		}
	}
	p := stat.Mean(s.Rates(), nil)
	return matchVariance(p, sum/count-p*p)
}

func jointDefaultsBiased(s Series, _ Options) (Margin, error) {
	return matchVariance(stat.PopMeanVariance(s.Rates(), nil))
}

func asymptoticMoments(s Series, _ Options) (Margin, error) {
	return matchVariance(stat.MeanVariance(s.Rates(), nil))
}

func finiteMoments(s Series, _ Options) (Margin, error) {
	p, variance := stat.MeanVariance(s.Rates(), nil)
	k := stat.Mean(s.each(func(o Observation) float64 { return 1 / o.Obligors }), nil)
	if k >= 1 {
		return Margin{}, probit.ErrNoPairs
	}
	return matchVariance(p, (variance-k*p*(1-p))/(1-k))
}

func indirectMoments(s Series, _ Options) (Margin, error) {
	mean, v := stat.MeanVariance(s.probits(), nil)
	return Margin{PD: numeric.CDF(mean / math.Sqrt(1+v)), Rho: v / (1 + v)}, nil
}

// betaQuantile matches the 99.9% quantile of a beta law with the rates' mean
// and variance to Vasicek's (Botha and van Vuuren 2010).
func betaQuantile(s Series, _ Options) (Margin, error) {
	p, variance := stat.MeanVariance(s.Rates(), nil)
	if variance <= 1e-14*p*p {
		return Margin{PD: p}, nil
	}
	size, c := p*(1-p)/variance-1, numeric.Quantile(0.999)
	if size <= 0 {
		return Margin{}, errors.New("the rates vary more than any beta law can")
	}
	var quantile float64
	if min(p, 1-p)*size > 1e4 { // Cornish–Fisher, where the incomplete beta function is slow
		quantile = p + math.Sqrt(variance)*c + (1-2*p)/(size+2)*(c*c-1)/3
	} else {
		quantile = numeric.Root(func(x float64) float64 { return mathext.RegIncBeta(p*size, (1-p)*size, x) - 0.999 }, 0, 1, 1e-13*p)
	}
	if quantile <= p {
		return Margin{PD: p}, nil
	}
	// With √ρ = sin θ the match is y·cos θ − c·sin θ = z.
	y, z := numeric.Quantile(quantile), numeric.Quantile(p)
	theta := math.Acos(z/math.Hypot(y, c)) - math.Atan2(c, y)
	if !(theta >= 0) {
		return Margin{}, errors.New("no ρ gives a 99.9% quantile as high as the beta law's")
	}
	return Margin{PD: p, Rho: math.Pow(math.Sin(min(theta, math.Pi/2)), 2)}, nil
}

// freiWunsch adds to jdp the second-order term G″/(T·G′³)·(α₀/2 + Σₗ(1−l/T)·αₗ),
// G(ρ) = Φ₂(z,z;ρ) and αₗ the autocovariances of r² (Frei and Wunsch 2018).
// Where jdp is on its boundary there is no root to expand about.
func freiWunsch(s Series, o Options) (Margin, error) {
	m, err := jointDefaults(s, o)
	if err != nil || m.Rho == 0 || m.Rho == 1 {
		return m, err
	}
	squares := s.each(func(o Observation) float64 { return o.Rate * o.Rate })
	T, z, rho := float64(len(squares)), numeric.Quantile(m.PD), m.Rho
	alpha := numeric.Autocovariance(squares, 0) / 2
	for l := 1; l <= o.Lags && l < len(squares); l++ {
		alpha += (1 - float64(l)/T) * numeric.Autocovariance(squares, l)
	}
	slope := math.Exp(-z*z/(1+rho)) / (2 * math.Pi * math.Sqrt(1-rho*rho))
	bend := slope * (z*z/((1+rho)*(1+rho)) + rho/(1-rho*rho))
	m.Rho = numeric.Clamp(rho+bend/(T*slope*slope*slope)*alpha, 0, 1)
	return m, nil
}

// TwoFactor fits Demey et al.'s (2004) two-factor model to all groups at once,
// by the binomial likelihood or the asymptotic one. With pds the PDs are held.
func TwoFactor(groups []Series, asymptotic bool, pds []float64) (*probit.Joint, error) {
	panels, err := panelsOf(groups, asymptotic)
	if err != nil {
		return nil, err
	}
	return probit.TwoFactor(panels, pds)
}

// Unconstrained fits the PDs, each ρ and each γ of two or three groups at once.
func Unconstrained(groups []Series) (*probit.Joint, error) {
	panels, err := panelsOf(groups, false)
	if err != nil {
		return nil, err
	}
	return probit.Unconstrained(panels)
}

func panelsOf(groups []Series, asymptotic bool) ([]probit.Panel, error) {
	if err := checkTogether(groups...); err != nil {
		return nil, err
	}
	panels := make([]probit.Panel, len(groups))
	for i, s := range groups {
		if err := s.check(!asymptotic); err != nil {
			return nil, err
		}
		panels[i] = s.Panel()
		if asymptotic {
			panels[i] = s.limitPanel()
		}
	}
	return panels, nil
}
