package stress

import (
	"math"
	"slices"
)

// MaxTail is the largest lower-tail probability that a Distribution resolves.
const MaxTail = 0.05

// Tally summarises paths as they arrive, keeping only their moments and worst
// values. Batches must be added in order for the digits to be reproducible.
type Tally struct {
	sectors, horizon int
	series           [2][]Distribution // by scenario; the sectors, then the portfolio
	defaults         [2][]float64
	histogram        *histogram
	unchanged, step  float64 // see lattice
}

// NewTally returns an empty tally for the simulation's batches.
func (s *Simulation) NewTally() *Tally {
	t := &Tally{sectors: s.sectors, horizon: s.horizon, unchanged: s.unchanged, step: s.step}
	n := float64(s.paths)
	for scenario := range t.series {
		t.series[scenario] = slices.Repeat([]Distribution{{keep: int(MaxTail*n+math.Sqrt(n)) + 2, threshold: math.Inf(1)}}, s.sectors+1)
		t.defaults[scenario] = make([]float64, s.horizon)
	}
	return t
}

// Add takes in one batch.
func (t *Tally) Add(batch []float64) {
	var totals [2][]float64
	for i, count := range batch[:2*t.horizon] {
		t.defaults[i/t.horizon][i%t.horizon] += count
	}
	for i, rest := 0, batch[2*t.horizon:]; len(rest) > 0; i, rest = i+1, rest[t.sectors:] {
		series, total := t.series[i%2], 0.0
		for sector, value := range rest[:t.sectors] {
			series[sector].add(value)
			total += value
		}
		series[t.sectors].add(total)
		totals[i%2] = append(totals[i%2], total)
	}
	if t.histogram == nil {
		t.histogram = newHistogram(slices.Concat(totals[:]...))
	}
	t.histogram.add(totals)
}

// Portfolio is the distribution of the whole portfolio's value.
func (t *Tally) Portfolio(s Scenario) *Distribution { return &t.series[s][t.sectors] }

// Sector is the distribution of one sector's value.
func (t *Tally) Sector(s Scenario, sector int) *Distribution { return &t.series[s][sector] }

// Defaults is the expected number of defaults in each year.
func (t *Tally) Defaults(s Scenario) []float64 {
	expected := slices.Clone(t.defaults[s])
	for year := range expected {
		expected[year] /= t.Portfolio(s).n
	}
	return expected
}
