package returndata

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// splitRatios are the usual numbers of new shares for an old one, or the reverse.
var splitRatios = []float64{2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100}

// isSplit reports whether return i is a usual ratio of shares, give or take the firm's ordinary
// move. A crash can have such a size too, but it seldom has calm dates on both sides.
func isSplit(series []float64, i int) bool {
	const reach = 10
	var squares, n float64
	for k := max(0, i-reach); k < min(len(series), i+reach+1); k++ {
		if k != i && !math.IsNaN(series[k]) {
			squares, n = squares+series[k]*series[k], n+1
		}
	}
	size, usual := math.Abs(series[i]), math.Sqrt(squares/n)
	return n >= 5 && size > 8*usual && slices.ContainsFunc(splitRatios, func(ratio float64) bool {
		return math.Abs(size-math.Log(ratio)) < max(2.5*usual, 0.01)
	})
}

// checkSplits warns of prices that jump like an unadjusted split, and leaves those returns out if the user says so.
func checkSplits(t *table.Table, data Data) {
	const key, kept, leftOut = "splits", "kept", "left out"
	var places []string
	var jumps []*float64
	leaps, largest := 0, 0.0
	for _, f := range data.Firms {
		for i, r := range f.Returns {
			if !(math.Abs(r) > 0.5) {
				continue
			}
			leaps++
			if isSplit(f.Returns, i) {
				places = append(places, fmt.Sprintf("%s on %s (×%.2g)", f.Name, data.Dates[i], math.Exp(r)))
				jumps, largest = append(jumps, &f.Returns[i]), max(largest, math.Abs(r))
			}
		}
	}
	switch {
	case jumps == nil:
	case t.Guess(key, "Jumps like a split", kept, kept, leftOut) == leftOut:
		for _, r := range jumps {
			*r = math.NaN()
		}
		t.Say(table.Several(len(jumps), "jump") + " like a split left out")
	case t.Overridden(key):
	case 3*len(jumps) < leaps && largest < 1:
		// Among many crashes, a few halve the price by chance.
		t.Note("Some jumps have the size of a share split, and were kept as real: " + table.List(places) + ".")
	default:
		t.Warn(SplitJump, "Prices jump as at a share split that was not adjusted for: "+table.List(places)+
			". A split is no return, and distorts correlations. Use adjusted prices, or leave these returns out.",
			table.Set("Leave them out", key, leftOut), table.Set("They are real", key, kept))
	}
}
