// Package resample gives any estimator a bias-adjusted value, a standard error
// and an approximate interval. The work is cut into tasks that can run in any
// order, anywhere, with the same result.
package resample

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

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
	// the estimates had to be repaired first.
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
	if p.Block > 0 {
		return max(1, min(p.Block, periods/2))
	}
	return int(math.Ceil(math.Cbrt(float64(periods)) - 1e-9))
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

// Summary is what resampling says about one estimate. What it cannot say is NaN.
type Summary struct {
	Adjusted, SE, Lower, Upper float64
	Replicates                 []float64 // the defined ones, sorted
	Undefined                  int
}

// Summarise reduces all tasks' results for Values[k], which lies in [lo, hi].
func (p Plan) Summarise(s Sample, results [][]float64, k int, lo, hi float64) Summary {
	column := func(tasks [][]float64, k int) []float64 {
		values := make([]float64, len(tasks))
		for i, task := range tasks {
			values[i] = task[k]
		}
		return numeric.Sorted(values)
	}
	value, draws, folds := s.Values[k], results[:p.draws()], column(results[p.draws():], k)
	out := Summary{Adjusted: math.NaN(), SE: math.NaN(), Lower: math.NaN(), Upper: math.NaN(), Replicates: column(draws, k)}
	if out.Undefined = len(draws) - len(out.Replicates); p.Scheme == Jackknife {
		out.Replicates, out.Undefined = folds, len(results)-len(folds)
	}
	if len(out.Replicates) < 2 || math.IsNaN(value) {
		return out
	}
	mean, sd := stat.MeanStdDev(out.Replicates, nil)
	if p.Scheme == Jackknife {
		g := float64(len(folds))
		out.SE = sd * (g - 1) / math.Sqrt(g)
		half := numeric.TwoSided(p.Level) * out.SE
		out.Adjusted, out.Lower, out.Upper = numeric.Clamp(g*value-(g-1)*mean, lo, hi), max(lo, value-half), min(hi, value+half)
		return out
	}
	truth := value
	if s.Truth != nil && p.simulates(s) {
		truth = s.Truth()[k]
	}
	bias := mean - truth
	if p.Scheme == Double {
		bias = 2*bias - (stat.Mean(column(draws, len(s.Values)+k), nil) - mean)
	}
	out.SE, out.Adjusted = sd, numeric.Clamp(value-bias, lo, hi)
	if p.Intervals && len(out.Replicates) >= MinForInterval {
		lower, upper := bca(out.Replicates, truth, folds, p.Level, value > lo && value < hi)
		out.Lower, out.Upper = numeric.Clamp(lower+value-truth, lo, hi), numeric.Clamp(upper+value-truth, lo, hi)
		// An estimate on a boundary cannot rule that boundary out.
		if value == lo {
			out.Lower = lo
		} else if value == hi {
			out.Upper = hi
		}
	}
	return out
}

// MinForInterval is the fewest replicates from which an interval is read.
const MinForInterval = 40

// bca is Efron's (1987) bias-corrected and accelerated interval. On a
// boundary, where the replicates pile up at the estimate, the corrections mean
// nothing and the plain percentiles are used.
func bca(sorted []float64, centre float64, folds []float64, level float64, interior bool) (lower, upper float64) {
	var shift, acceleration float64
	if n := float64(len(sorted)); interior {
		below, _ := slices.BinarySearch(sorted, centre)
		through, _ := slices.BinarySearch(sorted, math.Nextafter(centre, math.Inf(1)))
		shift = numeric.Quantile(numeric.Clamp(float64(below+through)/2, 0.5, n-0.5) / n)
		var squares, cubes float64
		mean := stat.Mean(folds, nil)
		for _, v := range folds {
			squares, cubes = squares+(mean-v)*(mean-v), cubes+math.Pow(mean-v, 3)
		}
		if squares > 1e-24 {
			acceleration = cubes / (6 * math.Pow(squares, 1.5))
		}
	}
	end := func(z float64) float64 {
		return numeric.Percentile(sorted, numeric.CDF(shift+(shift+z)/max(1e-9, 1-acceleration*(shift+z))))
	}
	z := numeric.TwoSided(level)
	return end(-z), end(z)
}

// All runs every task in turn.
func (p Plan) All(s Sample) [][]float64 {
	results := make([][]float64, p.Tasks(s))
	for i := range results {
		results[i] = p.Task(s, i)
	}
	return results
}
