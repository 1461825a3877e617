package calibrate

import (
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/probit"
)

// JointMethod is an estimator that fits all groups of default data at once.
type JointMethod struct {
	Name          string
	asymptotic    bool
	unconstrained bool
}

// JointMethods lists them.
func JointMethods() []JointMethod {
	return []JointMethod{{Name: "two-factor"}, {Name: "two-factor-asymptotic", asymptotic: true}, {Name: "joint", unconstrained: true}}
}

// HeldPDs says how a two-factor fit treats the PDs.
type HeldPDs struct {
	Hold   bool
	Values []float64 // by group; zero or missing means the mean default rate
}

// Joint applies the method to the groups that have an estimate of their own;
// the others keep their reason. Its numbers are each group's ρ and PD, then ρ₀
// or every γ.
func Joint(method JointMethod, all []defaults.Series, held HeldPDs) Result {
	var usable []defaults.Series
	var pds []float64
	position, errs := make([]int, len(all)), make([]error, len(all))
	for g, s := range all {
		single := defaults.MLE
		if method.asymptotic {
			single = defaults.Asymptotic
		}
		_, errs[g] = single(s)
		if errs[g] != nil {
			continue
		}
		position[g], usable = len(usable), append(usable, s)
		if held.Hold && g < len(held.Values) && held.Values[g] > 0 {
			pds = append(pds, held.Values[g])
		} else if held.Hold {
			pds = append(pds, stat.Mean(s.Rates(), nil))
		}
	}
	var fit *probit.Joint
	var err error
	switch {
	case slices.ContainsFunc(errs, func(err error) bool { return errors.Is(err, defaults.ErrNeedCounts) }):
		err = defaults.ErrNeedCounts
	case method.unconstrained:
		fit, err = defaults.Unconstrained(usable)
	default:
		fit, err = defaults.TwoFactor(usable, method.asymptotic, pds)
	}
	r := newResult(len(all[0]), jointNumbers(method, fit, err, position, errs)...)
	law := newFactorLaw(func() corrmatrix.Matrix {
		return corrmatrix.Matrix(fit.Gamma).Filled(corrmatrix.Uniform(len(usable), 0))
	})
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample {
		picked := make([]defaults.Series, len(all))
		for g, s := range all {
			picked[g] = numeric.Pick(s, periods)
		}
		return Joint(method, picked, held).Sample
	}
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		if err != nil {
			return r.Sample
		}
		drawn, paths := slices.Clone(all), law.paths(len(all[0]), rng)
		for g, c := range position {
			if errs[g] == nil {
				drawn[g] = all[g].Simulate(fit.PD[c], fit.Rho[c], paths[c], rng)
			}
		}
		return Joint(method, drawn, held).Sample
	}
	return r
}

func jointNumbers(method JointMethod, fit *probit.Joint, err error, position []int, errs []error) (numbers []Number) {
	reason := func(groups ...int) error {
		for _, g := range groups {
			if errs[g] != nil {
				return errs[g]
			}
		}
		return err
	}
	for g, c := range position {
		rho, pd := number(Rho, g, None, 0, reason(g)), number(PD, g, None, 0, reason(g))
		if rho.Err == nil {
			rho.Value, pd.Value = fit.Rho[c], fit.PD[c]
			rho.Exact = func(inf estimate.Inference) estimate.Estimate { return fit.RhoEstimate(c, inf) }
			pd.Exact = func(inf estimate.Inference) estimate.Estimate { return estimate.Point(fit.PD[c]) }
		}
		numbers = append(numbers, rho, pd)
	}
	if !method.unconstrained {
		between := number(RhoBetween, None, None, 0, err)
		if err == nil {
			between.Value, between.Exact = fit.Between, fit.BetweenEstimate
		}
		return append(numbers, between)
	}
	if len(position) > 10 && err != nil {
		return numbers // thousands of pairs need not repeat one reason
	}
	return append(numbers, pairs(len(position), func(a, b int) Number {
		first, second := position[a], position[b]
		if err := reason(a, b); err != nil {
			return number(Gamma, a, b, 0, err)
		} else if fit.Rho[first] == 0 || fit.Rho[second] == 0 {
			return number(Gamma, a, b, 0, probit.ErrZeroRho)
		}
		n := number(Gamma, a, b, fit.Gamma[first][second], nil)
		n.Exact = func(inf estimate.Inference) estimate.Estimate { return fit.GammaEstimate(first, second, inf) }
		return n
	})...)
}
