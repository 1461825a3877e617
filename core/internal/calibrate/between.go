package calibrate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/probit"
)

// PairMethod estimates γ of two groups. Between fills in which groups they are.
type PairMethod func(a, b *Group, rng *rand.Rand) Number

// PairLikelihood is the maximum-likelihood γ with both groups' fits held. Its interval allows for them.
func PairLikelihood(a, b *Group, _ *rand.Rand) Number {
	if !a.Series.HasCounts() || !b.Series.HasCounts() {
		return number(Gamma, 0, 1, 0, defaults.ErrNeedCounts)
	}
	first, errA := a.Fit()
	second, errB := b.Fit()
	return correlated(Gamma, 0, 1, side{Group: a, fit: first}, side{Group: b, fit: second}, cmp.Or(errA, errB))
}

func correlated(q Quantity, a, b int, first, second side, err error) Number {
	var pair *probit.Pair
	if err == nil {
		pair, err = probit.Correlate(first.fit, second.fit)
	}
	n := number(q, a, b, 0, err)
	if err == nil {
		n.Value, n.Exact = pair.Gamma, pairInterval(pair, first, second)
	}
	return n
}

// PairOfDefaults adapts a moment or rank estimator.
func PairOfDefaults(method defaults.GammaMethod) PairMethod {
	return func(a, b *Group, rng *rand.Rand) Number {
		gamma, err := method.Estimate(a.Series, b.Series, rng)
		return number(Gamma, 0, 1, gamma, err)
	}
}

// PairOfRanks is Kendall's γ of two migration groups.
func PairOfRanks(a, b *Group, _ *rand.Rand) Number {
	gamma, err := migrations.KendallGamma(a.Panel, b.Panel)
	return number(Gamma, 0, 1, gamma, err)
}

// Between estimates γ for every pair. It simulates all groups together, from
// their likelihood fits and the nearest valid matrix.
func Between(method PairMethod, groups []*Group, rng *rand.Rand) Result {
	r := newResult(groups[0].periods(), pairs(len(groups), func(a, b int) Number {
		n := method(groups[a], groups[b], rng)
		n.Group, n.Other = a, b
		return n
	})...)
	law := newGroupLaw(groups, func() corrmatrix.Matrix { return r.Matrix(Gamma, len(groups)) })
	r.Sample.Truth = sync.OnceValue(func() (truth []float64) {
		for _, n := range r.Numbers {
			gamma := law.matrix()[n.Group][n.Other]
			if !groups[n.Group].hasFactor() || !groups[n.Other].hasFactor() {
				gamma = math.NaN()
			}
			truth = append(truth, gamma)
		}
		return truth
	})
	r.Sample.Select = func(periods []int, rng *rand.Rand) resample.Sample {
		return Between(method, pickAll(groups, periods), rng).Sample
	}
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		drawn := make([]*Group, len(groups))
		for i, factors := range law.paths(r.Sample.Periods, rng) {
			fit, _ := groups[i].Fit()
			drawn[i] = groups[i].draw(fit, factors, rng)
		}
		return Between(method, drawn, rng).Sample
	}
	return r
}

// Conditional estimates each group's loading on a standardised macro series
// and, for each pair, the residual and the implied γ. With jointly, ρ is
// refitted with the loading. Simulation keeps the macro series as observed.
func Conditional(groups []*Group, series []float64, jointly bool) Result {
	n := len(groups)
	fits, errs := make([]*probit.Fit, n), make([]error, n)
	given := func(i int) side { return side{Group: groups[i], fit: fits[i], residual: true} }
	var numbers []Number
	for i, g := range groups {
		fits[i], errs[i] = g.Fit()
		if errs[i] == nil {
			fits[i], errs[i] = fits[i].Condition(series, jointly)
		}
		loading := number(Loading, i, None, 0, errs[i])
		if errs[i] == nil {
			loading.Value, loading.Exact = fits[i].Loading, loadingInterval(given(i), series, jointly)
		}
		numbers = append(numbers, loading)
		if jointly {
			numbers = append(numbers, fitted(RhoGivenMacro, i, fits[i], errs[i]))
		}
	}
	for _, residual := range pairs(n, func(a, b int) Number {
		if !groups[a].Series.HasCounts() {
			return number(GammaResidual, a, b, 0, defaults.ErrNeedCounts)
		}
		return correlated(GammaResidual, a, b, given(a), given(b), cmp.Or(errs[a], errs[b]))
	}) {
		numbers = append(numbers, residual, implied(residual, given(residual.Group), given(residual.Other)))
	}
	r := newResult(len(series), numbers...)
	law := newGroupLaw(groups, func() corrmatrix.Matrix { return r.Matrix(GammaResidual, n) })
	r.Sample.Truth = sync.OnceValue(func() (truth []float64) {
		for _, x := range numbers {
			if x.Other != None && x.Err == nil {
				residual := law.matrix()[x.Group][x.Other]
				x.Value = residual
				if x.Quantity == GammaImplied {
					x.Value = macro.Implied(fits[x.Group].Loading, fits[x.Other].Loading, residual)
				}
			}
			truth = append(truth, x.Value)
		}
		return truth
	})
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample {
		return Conditional(pickAll(groups, periods), numeric.Pick(series, periods), jointly).Sample
	}
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		drawn := make([]*Group, n)
		for i, factors := range law.paths(len(series), rng) {
			for t := 0; fits[i] != nil && t < len(factors); t++ {
				b := fits[i].Loading
				factors[t] = b*series[t] + math.Sqrt(1-b*b)*factors[t]
			}
			drawn[i] = groups[i].draw(fits[i], factors, rng)
		}
		return Conditional(drawn, series, jointly).Sample
	}
	return r
}

// implied is b₁b₂ + √((1−b₁²)(1−b₂²))·residual. A loading of ±1 leaves no
// residual, and needs none.
func implied(residual Number, first, second side) Number {
	a, b := first.fit, second.fit
	n := number(GammaImplied, residual.Group, residual.Other, 0, residual.Err)
	switch {
	case a != nil && b != nil && max(math.Abs(a.Loading), math.Abs(b.Loading)) == 1:
		n.Value, n.Err = a.Loading*b.Loading, nil
	case n.Err == nil:
		n.Value = macro.Implied(a.Loading, b.Loading, residual.Value)
	}
	if n.Err == nil {
		n.Exact = impliedInterval(n.Value, first, second)
	}
	return n
}
