// Package calibrate applies the estimators in one common form, a Result, so
// that reports, studies and resampling treat them all alike.
package calibrate

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// Quantity names what a number measures, as reports do.
type Quantity string

// The quantities that estimators give.
const (
	Rho           Quantity = "rho"
	PD            Quantity = "pd"
	Gamma         Quantity = "gamma"
	RhoBetween    Quantity = "rho-between"
	Loading       Quantity = "loading"
	RhoGivenMacro Quantity = "rho-conditional"
	GammaResidual Quantity = "gamma-residual"
	GammaImplied  Quantity = "gamma-implied"
	Mass          Quantity = "mass"
)

// Range returns the values that the quantity can take.
func (q Quantity) Range() (lo, hi float64) {
	switch q {
	case Gamma, Loading, GammaResidual, GammaImplied:
		return -1, 1
	}
	return 0, 1
}

// None is the Group or Other of a number that has none.
const None = -1

// Number is one estimate of a Result.
type Number struct {
	Quantity     Quantity
	Group, Other int
	Value        float64
	Err          error // why Value is NaN
	// Exact gives the likelihood's own standard error and interval. Where it is
	// nil they come from resampling.
	Exact func(estimate.Inference) estimate.Estimate
}

func number(q Quantity, group, other int, value float64, err error) Number {
	if err != nil {
		value = math.NaN()
	}
	return Number{Quantity: q, Group: group, Other: other, Value: value, Err: err}
}

// Result is an estimator applied to data. Sample.Values follows Numbers.
type Result struct {
	Numbers []Number
	Sample  resample.Sample
}

func newResult(periods int, numbers ...Number) Result {
	r := Result{Numbers: numbers, Sample: resample.Sample{Periods: periods, Values: make([]float64, len(numbers))}}
	for i, n := range numbers {
		r.Sample.Values[i] = n.Value
	}
	return r
}

// Matrix collects the pairs of one quantity among n groups.
func (r Result) Matrix(q Quantity, n int) corrmatrix.Matrix {
	m := corrmatrix.Uniform(n, math.NaN())
	for _, x := range r.Numbers {
		if x.Quantity == q {
			m.Set(x.Group, x.Other, x.Value)
		}
	}
	return m
}

// pairs calls of for each pair of n groups, in the order of reports.
func pairs(n int, of func(a, b int) Number) []Number {
	numbers := make([]Number, 0, n*(n-1)/2)
	for a := range n {
		for b := a + 1; b < n; b++ {
			numbers = append(numbers, of(a, b))
		}
	}
	return numbers
}

// factorLaw draws groups' factor paths with an estimated correlation matrix,
// repaired if need be. The repair waits until it is first needed.
type factorLaw struct {
	matrix  func() corrmatrix.Matrix
	sampler func() func(*rand.Rand, []float64)
}

func newFactorLaw(estimated func() corrmatrix.Matrix) factorLaw {
	matrix := sync.OnceValue(func() corrmatrix.Matrix { return estimated().Nearest() })
	return factorLaw{matrix, sync.OnceValue(func() func(*rand.Rand, []float64) { return matrix().Sampler() })}
}

// paths returns a factor for each group and period.
func (l factorLaw) paths(periods int, rng *rand.Rand) [][]float64 {
	draw, paths := l.sampler(), make([][]float64, len(l.matrix()))
	for g := range paths {
		paths[g] = make([]float64, periods)
	}
	factors := make([]float64, len(paths))
	for t := range periods {
		draw(rng, factors)
		for g, f := range factors {
			paths[g][t] = f
		}
	}
	return paths
}
