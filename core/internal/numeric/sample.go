package numeric

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Defined returns the finite values of x, in a new slice.
func Defined(x []float64) []float64 {
	kept := make([]float64, 0, len(x))
	for _, v := range x {
		if Finite(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// Sorted returns the finite values of x in ascending order, in a new slice.
func Sorted(x []float64) []float64 {
	kept := Defined(x)
	slices.Sort(kept)
	return kept
}

// Percentile interpolates linearly between the order statistics of a sorted
// sample (R's type 7). It is NaN for an empty one.
func Percentile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 || math.IsNaN(p) {
		return math.NaN()
	}
	at := Clamp(p, 0, 1) * float64(len(sorted)-1)
	i := int(at)
	return sorted[i] + (at-float64(i))*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}

// Median is the middle value, or the mean of the middle two.
func Median(x []float64) float64 { return Percentile(Sorted(x), 0.5) }

// Constant reports whether all values of x are equal.
func Constant(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
}

// Correlation is Pearson's, and NaN where either series is constant.
func Correlation(x, y []float64) float64 {
	if Constant(x) || Constant(y) {
		return math.NaN()
	}
	return Clamp(stat.Correlation(x, y, nil), -1, 1)
}

// Ranks returns the ranks from 1, ties sharing their mean rank.
func Ranks(x []float64) []float64 {
	order := Indices(0, len(x))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	ranks := make([]float64, len(x))
	for from := 0; from < len(x); {
		to := from + 1
		for to < len(x) && x[order[to]] == x[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = float64(from+to+1) / 2
		}
		from = to
	}
	return ranks
}

// Concordance is Kendall's tau-b for n observations, given the sign of each
// series' change between two of them. It is NaN where a series never changes.
func Concordance(n int, signX, signY func(s, t int) float64) float64 {
	var xy, xx, yy float64
	for t := range n {
		for s := range t {
			a, b := signX(s, t), signY(s, t)
			xy, xx, yy = xy+a*b, xx+a*a, yy+b*b
		}
	}
	return xy / math.Sqrt(xx*yy)
}

// KendallTau is tau-b.
func KendallTau(x, y []float64) float64 {
	sign := func(v []float64) func(s, t int) float64 {
		return func(s, t int) float64 { return float64(cmp.Compare(v[s], v[t])) }
	}
	return Concordance(len(x), sign(x), sign(y))
}

// Autocovariance is the covariance of x with itself lag steps earlier, about
// the overall mean and with divisor len(x).
func Autocovariance(x []float64, lag int) float64 {
	mean, sum := stat.Mean(x, nil), 0.0
	for t := lag; t < len(x); t++ {
		sum += (x[t] - mean) * (x[t-lag] - mean)
	}
	return sum / float64(len(x))
}

// Indices returns from, from+1, …, to−1.
func Indices(from, to int) []int {
	list := make([]int, max(0, to-from))
	for i := range list {
		list[i] = from + i
	}
	return list
}

// Pick returns the elements of x at the given positions; nil stays nil.
func Pick[S ~[]E, E any](x S, positions []int) S {
	if x == nil {
		return nil
	}
	picked := make(S, len(positions))
	for i, at := range positions {
		picked[i] = x[at]
	}
	return picked
}

// Filled returns n copies of v.
func Filled(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }
