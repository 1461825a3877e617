package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/tilt"
)

// MaxTail is the largest lower-tail probability that a Distribution resolves.
const MaxTail = 0.05

// Tally summarises paths as they arrive, keeping only their moments and worst
// values. Batches must be added in order for the digits to be reproducible.
type Tally struct {
	simulation       *Simulation
	sectors, horizon int
	series           [2][]Distribution // by scenario; the sectors, the portfolio, and then the years if there are several
	defaults         [2][]float64
	histogram        *histogram
	unchanged, step  float64 // the value if no grade changes, and the mean loss from one default
	room             int     // the paths still to come
	err              error   // of the first batch that did not fit

	positions []float64      // see batch
	trails    [2]tilt.Lowest // by scenario, the portfolio's worst paths
	grid      float64        // on which their values lie
}

// NewTally returns an empty tally for the simulation's batches.
func (s *Simulation) NewTally() *Tally {
	t := &Tally{simulation: s, sectors: s.sectors, horizon: s.horizon, room: s.sampling.Paths}
	t.unchanged, t.step = floats.Sum(s.unchanged), meanStep(s.holdings)
	once, _ := s.sizes()
	t.positions, t.grid = make([]float64, once-2*s.horizon), max(1e-300, 1e-12*floats.Norm(s.unchanged, 1))
	n, series := float64(s.sampling.Paths), s.sectors+1
	empty := Distribution{keep: int(MaxTail*n+math.Sqrt(n)) + 2, threshold: math.Inf(1)}
	if s.sampling.Tail {
		empty.weighted, empty.heavy = true, tilt.NewLowest(MaxTail*n+2*math.Sqrt(n))
	}
	if s.traced && s.horizon > 1 {
		series += s.horizon
	}
	for scenario := range t.series {
		t.series[scenario] = slices.Repeat([]Distribution{empty}, series)
		t.defaults[scenario], t.trails[scenario] = make([]float64, s.horizon), tilt.NewLowest(MaxContributionTail*n+1)
	}
	return t
}

// Add takes in one batch. One that cannot be the simulation's, or goes beyond
// its paths, leaves every result undefined.
func (t *Tally) Add(numbers []float64) {
	n, trace := t.count(numbers)
	if n <= 0 || n > t.room || !numeric.AllFinite(numbers) {
		t.err = errors.New("a batch was added that is not one of the simulation's, or was added twice")
		return
	}
	t.room -= n
	b, weights := t.simulation.cut(numbers, n), numeric.Filled(n, 1)
	floats.Add(t.positions, b.positions)
	totals := [2][]float64{make([]float64, n), make([]float64, n)}
	for scenario, series := range t.series {
		floats.Add(t.defaults[scenario], b.defaults[scenario*t.horizon:][:t.horizon])
		for i := range n {
			own, total := b.traces[i*trace:][:trace], 0.0
			if trace > 0 {
				weights[i] = own[0]
			}
			for sector, value := range b.values[(2*i+scenario)*t.sectors:][:t.sectors] {
				series[sector].add(value, weights[i])
				total += value
			}
			series[t.sectors].add(total, weights[i])
			totals[scenario][i] = total
			for year := range series[t.sectors+1:] {
				series[t.sectors+1+year].add(-t.simulation.carry[year]-own[traceHead+scenario*t.horizon+year], weights[i])
			}
			if len(t.positions) > 0 {
				// The grid keeps rounding from ordering the paths that lose the same.
				start := numeric.Source(own[1])<<32 | numeric.Source(own[2])
				t.trails[scenario].Add(tilt.Sample{Value: math.Round(total/t.grid) * t.grid, Weight: weights[i], Start: start})
			}
		}
	}
	if t.histogram == nil {
		t.histogram = newHistogram(slices.Concat(totals[:]...))
	}
	t.histogram.add(totals, weights)
}

// count returns the paths in a batch, or 0 if its length fits none, and the length of each one's trace.
func (t *Tally) count(numbers []float64) (paths, trace int) {
	if t.sectors == 0 {
		return 0, 0
	}
	once, trace := t.simulation.sizes()
	if each := 2*t.sectors + trace; (len(numbers)-once)%each == 0 {
		paths = (len(numbers) - once) / each
	}
	return paths, trace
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

// Year is the distribution of the change in the portfolio's value within one of several years, counted from 0.
func (t *Tally) Year(s Scenario, year int) *Distribution {
	if year < 0 || t.sectors+1+year >= len(t.series[Baseline]) {
		return &Distribution{err: fmt.Errorf("the tally has no year %d; it needs Sampling.Prepare and a horizon of several years", year)}
	}
	return t.distribution(s, t.sectors+1+year)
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

// Defaults is the expected number of borrowers that default in each year.
func (t *Tally) Defaults(s Scenario) []float64 {
	if t.Portfolio(s).Err() != nil {
		return numeric.Filled(t.horizon, math.NaN())
	}
	expected := slices.Clone(t.defaults[s])
	for year := range expected {
		expected[year] /= t.Portfolio(s).mass
	}
	return expected
}
