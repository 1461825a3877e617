package resample

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Summary is what resampling says about one estimate. What it cannot say is NaN.
type Summary struct {
	Adjusted, SE, Lower, Upper float64
	Replicates                 []float64 // the defined ones, sorted
	Undefined                  int
	// Rough says that the replicates are too far to one side for a BCa interval.
	// The interval is then the normal one about the estimate, stretched to hold
	// that about the adjusted value.
	Rough bool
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
	out.Undefined = len(draws) - len(out.Replicates)
	if p.Scheme == Jackknife {
		out.Replicates, out.Undefined = folds, len(results)-len(folds)
	}
	if len(out.Replicates) < 2 || math.IsNaN(value) {
		return out
	}
	mean, sd := stat.MeanStdDev(out.Replicates, nil)
	if out.Replicates[0] == out.Replicates[len(out.Replicates)-1] {
		sd = math.NaN() // replicates that cannot vary are no evidence of certainty
	}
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
	if !p.Intervals || len(out.Replicates) < MinForInterval || math.IsNaN(sd) {
		return out
	}
	lower, upper, sound := bca(out.Replicates, truth, folds, p.Level, value > lo && value < hi)
	lower, upper = lower+value-truth, upper+value-truth
	out.Rough = !sound || math.IsNaN(truth)
	if out.Rough {
		half := numeric.TwoSided(p.Level) * sd
		lower, upper = value-half, value+half
		if !math.IsNaN(truth) {
			lower, upper = min(lower, lower-bias), max(upper, upper-bias)
		}
	}
	// No interval rules out its own estimate, which matters on a boundary.
	out.Lower, out.Upper = numeric.Clamp(lower, lo, value), numeric.Clamp(upper, value, hi)
	return out
}

// MinForInterval is the fewest replicates from which an interval is read.
const MinForInterval = 40

// bca is Efron's (1987) bias-corrected and accelerated interval. On a
// boundary, where the replicates pile up at the estimate, the corrections mean
// nothing and the plain percentiles are used. It is not sound where five in six
// replicates lie on one side of the centre: both ends then crowd into one tail.
func bca(sorted []float64, centre float64, folds []float64, level float64, interior bool) (lower, upper float64, sound bool) {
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
	return end(-z), end(z), math.Abs(shift) <= 1
}
