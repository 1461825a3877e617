package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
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
	room             int     // the paths still to come
	err              error   // of the first batch that did not fit
}

// NewTally returns an empty tally for the simulation's batches.
func (s *Simulation) NewTally() *Tally {
	t := &Tally{sectors: s.sectors, horizon: s.horizon, unchanged: s.unchanged, step: s.step, room: s.paths}
	n := float64(s.paths)
	empty := Distribution{keep: int(MaxTail*n+math.Sqrt(n)) + 2, threshold: math.Inf(1)}
	for scenario := range t.series {
		t.series[scenario] = slices.Repeat([]Distribution{empty}, s.sectors+1)
		t.defaults[scenario] = make([]float64, s.horizon)
	}
	return t
}

// Add takes in one batch. One that cannot be the simulation's, or goes beyond
// its paths, leaves every result undefined.
func (t *Tally) Add(batch []float64) {
	values := len(batch) - 2*t.horizon
	if t.sectors == 0 || values <= 0 || values%(2*t.sectors) != 0 || values > 2*t.sectors*t.room || !numeric.AllFinite(batch) {
		t.err = errors.New("a batch was added that is not one of the simulation's, or was added twice")
		return
	}
	t.room -= values / (2 * t.sectors)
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
func (t *Tally) Portfolio(s Scenario) *Distribution { return t.distribution(s, t.sectors) }

// Sector is the distribution of one sector's value.
func (t *Tally) Sector(s Scenario, sector int) *Distribution {
	if sector < 0 || sector >= t.sectors {
		return &Distribution{err: fmt.Errorf("there is no sector %d among the model's %d, counted from 0", sector, t.sectors)}
	}
	return t.distribution(s, sector)
}

func (t *Tally) distribution(s Scenario, at int) *Distribution {
	switch {
	case t.err != nil:
		return &Distribution{err: t.err}
	case s != Baseline && s != Stressed:
		return &Distribution{err: fmt.Errorf("the scenario %d is neither Baseline nor Stressed", s)}
	case t.sectors == 0:
		return &Distribution{}
	}
	return &t.series[s][at]
}

// Defaults is the expected number of defaults in each year.
func (t *Tally) Defaults(s Scenario) []float64 {
	if t.Portfolio(s).Err() != nil {
		return numeric.Filled(t.horizon, math.NaN())
	}
	expected := slices.Clone(t.defaults[s])
	for year := range expected {
		expected[year] /= t.Portfolio(s).n
	}
	return expected
}
