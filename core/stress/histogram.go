package stress

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Histogram returns up to about so many equal bins of the portfolio's value
// between from and to: their edges, and each scenario's share of paths in them.
// Where one default is a visible step, a bin spans a whole number of them, so
// that no bin holds more of the possible values than the next. There are no
// bins for an empty tally, or a range that is reversed or far from every path.
func (t *Tally) Histogram(from, to float64, bins int) (edges []float64, shares [2][]float64) {
	if t.histogram == nil || t.err != nil || bins < 1 || !numeric.NonNegative(to-from) {
		return nil, shares
	}
	h := t.histogram
	width := math.Ceil(max(1, (to-from)/float64(bins)/h.width)) * h.width
	start := h.start + float64(h.bin(from))*h.width
	if t.step > max(width/12, 8*h.width) && t.step < (to-from)/8 {
		width = math.Ceil(width/t.step-0.2) * t.step
		width, start = max(width, t.step), t.unchanged+t.step/2
		start -= math.Ceil((start-from)/width) * width
	}
	if !((to-start)/width > -1 && (to-start)/width < maxBins) {
		return nil, shares
	}
	count := int((to-start)/width) + 1
	for i := range count + 1 {
		edges = append(edges, start+float64(i)*width)
	}
	for scenario, counts := range h.counts {
		shares[scenario] = make([]float64, count)
		for fine, paths := range counts {
			if at := (h.start + (float64(fine)+0.5)*h.width - start) / width; at >= 0 && at < float64(count) {
				shares[scenario][int(at)] += paths / t.Portfolio(Baseline).mass
			}
		}
	}
	return edges, shares
}

// meanStep returns the mean loss from one default.
func meanStep(holdings []holding) float64 {
	var lost, expected float64
	for i := range holdings {
		h := &holdings[i]
		defaults := float64(h.count) * h.pd
		lost, expected = lost+defaults*h.severity(), expected+defaults
	}
	return lost / max(expected, 1e-300)
}

// histogram has fine bins over several times the range of the first batch.
type histogram struct {
	start, width float64
	counts       [2][]float64
}

const (
	fineBins = 1 << 14
	maxBins  = 1 << 24 // reached only by a range far from every path
)

func newHistogram(pilot []float64) *histogram {
	lo, hi := slices.Min(pilot), slices.Max(pilot)
	span := max(hi-lo, 1e-3*math.Abs(hi), 1e-9)
	return &histogram{lo - 6*span, 8 * span / fineBins, [2][]float64{make([]float64, fineBins), make([]float64, fineBins)}}
}

func (h *histogram) bin(value float64) int {
	return int(numeric.Clamp((value-h.start)/h.width, 0, fineBins-1))
}

func (h *histogram) add(totals [2][]float64, weights []float64) {
	for scenario, values := range totals {
		for i, v := range values {
			h.counts[scenario][h.bin(v)] += weights[i]
		}
	}
}
