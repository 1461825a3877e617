package tilt

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Sample is one path's value, with the state of the generator from which it can be drawn again.
type Sample struct {
	Value, Weight float64
	Start         numeric.Source
}

// Lowest keeps the lowest samples, up to a sum of weights.
type Lowest struct {
	samples   []Sample
	keep      float64
	threshold float64 // values from here up are not among them
	sorted    int     // samples at the last trim
}

// NewLowest returns an empty one that keeps so much weight.
func NewLowest(keep float64) Lowest { return Lowest{keep: keep, threshold: math.Inf(1)} }

// Add takes in a sample. Of equal values, the later ones are dropped.
func (l *Lowest) Add(s Sample) {
	if s.Value < l.threshold {
		if l.samples = append(l.samples, s); len(l.samples) > 3*l.sorted+4*int(l.keep) {
			l.trim()
		}
	}
}

func (l *Lowest) trim() {
	if l.sorted == len(l.samples) {
		return
	}
	slices.SortFunc(l.samples, func(a, b Sample) int {
		if a.Value < b.Value {
			return -1
		} else if a.Value > b.Value {
			return 1
		}
		return cmp.Compare(a.Start, b.Start)
	})
	if n, reached := l.reach(l.keep); reached {
		l.samples, l.threshold = l.samples[:n], l.samples[n-1].Value
	}
	l.sorted = len(l.samples)
}

// reach returns how many of the sorted samples it takes for their weights to add up to mass, or else all.
func (l *Lowest) reach(mass float64) (n int, reached bool) {
	for i, s := range l.samples {
		if mass -= s.Weight; mass < 1e-9 {
			return i + 1, true
		}
	}
	return len(l.samples), false
}

// UpTo returns the lowest samples whose weights add up to mass, or else all.
func (l *Lowest) UpTo(mass float64) []Sample {
	l.trim()
	n, _ := l.reach(mass)
	return l.samples[:n]
}

// Quantile is that at p of so many paths. The weights are not scaled to their sum, whose error
// comes from the paths outside the tail. Two errors of the tail's mass either side span four of its own.
func (l *Lowest) Quantile(p, paths float64) (value, se float64) {
	at := func(mass float64) float64 {
		tail := l.UpTo(mass)
		return tail[len(tail)-1].Value
	}
	var sum, squares float64
	for _, s := range l.UpTo(p * paths) {
		sum, squares = sum+s.Weight, squares+s.Weight*s.Weight
	}
	reach := 2 * math.Sqrt(max(0, squares-sum*sum/paths))
	return at(p * paths), (at(p*paths+reach) - at(p*paths-reach)) / 4
}

// TailMean is the mean of the share p of so many paths.
func (l *Lowest) TailMean(p, paths float64) (value, se float64) {
	tail := l.UpTo(p * paths)
	var sum, squares float64
	edge := tail[len(tail)-1].Value
	for _, s := range tail {
		beyond := s.Weight * (edge - s.Value)
		sum, squares = sum+beyond, squares+beyond*beyond
	}
	return edge - sum/(p*paths), math.Sqrt(max(0, squares-sum*sum/paths)) / (p * paths)
}
