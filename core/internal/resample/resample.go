// Package resample gives any estimator a bias-adjusted value, a standard error
// and an approximate interval. The work is cut into tasks that can run in any
// order, anywhere, with the same result.
package resample

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Sample is a data set with an estimator applied to it.
type Sample struct {
	Values  []float64 // the estimates, NaN where undefined
	Periods int
	// Select applies the estimator to the given periods.
	Select func(periods []int, rng *rand.Rand) Sample
	// Simulate applies it to data drawn from the fitted model; nil if there is none.
	Simulate func(rng *rand.Rand) Sample
	// Truth, if set, gives the parameters that Simulate really draws from, where
	// the estimates had to be repaired first. NaN marks one that the simulated
	// data do not depend on.
	Truth func() []float64
}

// Scheme is a way of resampling.
type Scheme string

// The schemes.
const (
	Parametric Scheme = "parametric"
	Periods    Scheme = "periods"
	Blocks     Scheme = "blocks"
	Jackknife  Scheme = "jackknife"
	Double     Scheme = "double"
)

// Plan says how to resample one Sample.
type Plan struct {
	Scheme     Scheme
	Replicates int
	Block      int  // periods in a block; zero means the cube root of their number
	Intervals  bool // BCa intervals are wanted, which costs a jackknife
	Level      float64
	Seed       uint64
	Purpose    string // keeps different samples' random streams apart
}

// BlockLength is the number of consecutive periods that are drawn together.
func (p Plan) BlockLength(periods int) int {
	length := p.Block
	if length == 0 {
		length = int(math.Ceil(math.Cbrt(float64(periods)) - 1e-9))
	}
	return max(1, min(length, periods/2))
}

// folds is the number of runs of periods that the jackknife leaves out in turn.
func (p Plan) folds(s Sample) int {
	switch {
	case p.Scheme == Jackknife:
		return min(s.Periods, 500)
	case p.Intervals:
		return min(s.Periods, 40)
	}
	return 0
}

func (p Plan) draws() int {
	if p.Scheme == Jackknife {
		return 0
	}
	return p.Replicates
}

// Tasks is the number of tasks.
func (p Plan) Tasks(s Sample) int { return p.draws() + p.folds(s) }

// Task runs one task.
func (p Plan) Task(s Sample, i int) []float64 {
	rng := numeric.Stream(p.Seed, p.Purpose, i)
	if fold := i - p.draws(); fold >= 0 {
		from, to := fold*s.Periods/p.folds(s), (fold+1)*s.Periods/p.folds(s)
		return s.Select(slices.Delete(numeric.Indices(0, s.Periods), from, to), rng).Values
	}
	first := p.draw(s, rng)
	if p.Scheme == Double {
		// One second-level draw from each first-level one estimates their mean.
		return slices.Concat(first.Values, p.draw(first, rng).Values)
	}
	return first.Values
}

func (p Plan) simulates(s Sample) bool {
	return s.Simulate != nil && (p.Scheme == Parametric || p.Scheme == Double)
}

func (p Plan) draw(s Sample, rng *rand.Rand) Sample {
	if p.simulates(s) {
		return s.Simulate(rng)
	}
	length := p.BlockLength(s.Periods)
	if p.Scheme == Periods {
		length = 1
	}
	// Blocks wrap round the end, so that every period is equally likely.
	periods := make([]int, s.Periods)
	for t := range periods {
		if t%length == 0 {
			periods[t] = rng.IntN(s.Periods)
		} else {
			periods[t] = (periods[t-1] + 1) % s.Periods
		}
	}
	return s.Select(periods, rng)
}

// All runs every task in turn.
func (p Plan) All(s Sample) [][]float64 {
	results := make([][]float64, p.Tasks(s))
	for i := range results {
		results[i] = p.Task(s, i)
	}
	return results
}
