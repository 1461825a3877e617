package stress

import (
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/tilt"
)

// Scenario is the baseline or the stress.
type Scenario int

// The two scenarios, which share their random numbers.
const (
	Baseline Scenario = iota
	Stressed
)

// BatchPaths is the number of paths that share a random stream.
const BatchPaths = 1000

// These seed the paths. Links depend on their texts, so they must not change.
const pathStream, granularStream = "stress", "granular"

// crowd is the count from which alike obligors are drawn as a multinomial and
// not one by one.
const crowd = 48

// maxSingles bounds the memory spent on listing alike obligors one by one.
const maxSingles = 1 << 20

// Sampling says how paths are drawn.
type Sampling struct {
	Paths int
	Seed  uint64
	// Tail draws bad years more often and weights them back, which makes the far quantiles
	// many times as precise. Its cost for loans goes with the defaults, not with the loans.
	Tail bool
	// Granular cuts every position into infinitely many small ones, which leaves only the systematic risk.
	// Its tally counts no defaults and gives no contributions.
	Granular bool
	// Brief saves the time that it takes to keep what Contributions needs.
	Brief bool
}

// Simulation is a model ready to draw paths. It is safe for concurrent use.
type Simulation struct {
	sampling Sampling
	traced   bool // its batches hold its paths' weights and years

	holdings []holding
	crowds   []*holding
	singles  []single
	bands    []band
	classes  []holding // see merge

	common  *factors.Model
	doubter *factors.Doubter // nil where the parameters are known
	dof     float64
	normals int          // that a path's obligors share
	mixture tilt.Mixture // from which those come; nil for their own law

	sectors, horizon int
	unchanged        []float64 // by sector, the value at the horizon if no grade changes
	carry            []float64 // by year, what that value falls by
}

// New prepares a simulation of so many plain paths, or names what is wrong with the model.
// Its tally has no Year and no Contributions; Sampling.Prepare draws the same paths with them.
func New(m Model, paths int, seed uint64) (*Simulation, error) {
	s, err := Sampling{Paths: paths, Seed: seed}.Prepare(m)
	if err == nil {
		s.traced = false
	}
	return s, err
}

// Prepare returns a simulation of the model, or names what is wrong with it.
func (how Sampling) Prepare(m Model) (s *Simulation, err error) {
	if m.Horizon < 1 || how.Paths < 2 {
		return nil, errors.New("a simulation needs a horizon of a year or more and at least two paths")
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	s = &Simulation{sampling: how, traced: true, sectors: len(m.Sectors), horizon: m.Horizon, dof: m.Dof}
	if s.holdings, err = m.holdings(); err != nil {
		return nil, err
	}
	if s.common, err = s.factorModel(m); err != nil {
		return nil, err
	}
	s.doubter = m.doubter(s.common.Gamma)
	s.normals = s.doubter.Needs() + s.common.Needs(m.Horizon)
	if m.Dof > 0 {
		s.normals += m.Horizon
	}
	s.value()
	if !how.Granular {
		s.deal()
	}
	if how.Tail || how.Granular {
		s.classes = m.merge(s.holdings)
	}
	if how.Tail {
		s.mixture = s.aim()
	}
	return s, nil
}

func (s *Simulation) factorModel(m Model) (*factors.Model, error) {
	if err := checkGamma(m.Gamma, len(m.Sectors)); err != nil {
		return nil, err
	}
	return factors.New(factors.Spec{Gamma: m.Gamma, Loadings: m.loadings(), Phi: m.Phi, Weights: s.tailWeights(m.WeightedTail),
		Shocks: m.Shocks, OneIn: m.OneIn, Horizon: m.Horizon})
}

func (m Model) loadings() (loadings []float64) {
	for _, sector := range m.Sectors {
		loadings = append(loadings, sector.Loading)
	}
	return loadings
}

// tailWeights are those of the sectors in the average whose tail is the stress.
func (s *Simulation) tailWeights(byLoss bool) []float64 {
	weights := make([]float64, s.sectors)
	for i := 0; byLoss && i < len(s.holdings); i++ {
		h := &s.holdings[i]
		weights[h.driver] += float64(h.count) * h.pd * max(0, h.severity())
	}
	if total := floats.Sum(weights); total > 0 {
		floats.Scale(float64(s.sectors)/total, weights)
		return weights
	}
	return numeric.Filled(s.sectors, 1)
}

// value follows the book in which no grade changes.
func (s *Simulation) value() {
	s.unchanged, s.carry = make([]float64, s.sectors), make([]float64, s.horizon)
	for i := range s.holdings {
		h := &s.holdings[i]
		s.unchanged[h.sector] += float64(h.count) * h.unchanged()
		for year := range s.carry {
			s.carry[year] += float64(h.count) * h.drop(year, h.start, h.start)
		}
	}
}

// deal gives each borrower to the way of drawing that suits it.
func (s *Simulation) deal() {
	loans, listed := banding{index: map[bandKey]int{}}, 0
	for i := range s.holdings {
		h := &s.holdings[i]
		if h.count >= crowd || h.count > 1 && listed > maxSingles {
			s.crowds = append(s.crowds, h)
			continue
		}
		for n := 0; n < h.count && !h.follower; n, listed = n+1, listed+1 {
			if s.sampling.Tail && h.bandable() {
				loans.add(h)
			} else {
				s.singles = append(s.singles, newSingle(h))
			}
		}
	}
	s.bands = loans.bands
}

// Gamma returns the correlations that are drawn. They differ from the model's
// where those are not a valid matrix or cannot go with the loadings.
func (s *Simulation) Gamma() corrmatrix.Matrix {
	if s.common == nil {
		return nil
	}
	return s.common.Gamma
}

// Persistence returns the φ that each sector's factor is drawn with. They lie nearer to their mean than
// the model's where those cannot go with γ. All are 0 over a horizon of one year.
func (s *Simulation) Persistence() []float64 {
	if s.common == nil || s.common.Phi() == nil {
		return numeric.Filled(s.sectors, 0)
	}
	return s.common.Phi()
}

// Batches is the number of batches that make up the paths.
func (s *Simulation) Batches() int { return (s.sampling.Paths + BatchPaths - 1) / BatchPaths }

// Run draws every batch in turn.
func (s *Simulation) Run() *Tally {
	tally := s.NewTally()
	for i := range s.Batches() {
		tally.Add(s.Batch(i))
	}
	return tally
}

// batch names the parts of a batch's numbers.
type batch struct {
	defaults  []float64 // by scenario and year
	values    []float64 // by path, scenario and sector
	traces    []float64 // by path: its weight, the two halves of its generator's state, and its losses by scenario and year
	positions []float64 // the baseline's losses, weighted and summed
}

const traceHead = 3

// sizes returns the numbers in a batch: those that it has once, and in each path's trace.
func (s *Simulation) sizes() (once, trace int) {
	switch {
	case !s.traced:
		return 2 * s.horizon, 0
	case s.sampling.Granular, s.sampling.Brief:
		return 2 * s.horizon, traceHead + 2*s.horizon
	}
	return 2*s.horizon + len(s.holdings), traceHead + 2*s.horizon
}

func (s *Simulation) cut(numbers []float64, paths int) batch {
	_, trace := s.sizes()
	values := 2*s.horizon + 2*s.sectors*paths
	return batch{numbers[:2*s.horizon], numbers[2*s.horizon : values], numbers[values:][:trace*paths], numbers[values+trace*paths:]}
}

// Batch draws one batch, for Tally.Add. From New it is each scenario's defaults by year, then
// for each path each scenario's value by sector. It is nil unless 0 ≤ index < Batches.
func (s *Simulation) Batch(index int) []float64 {
	if index < 0 || index >= s.Batches() {
		return nil
	}
	n, stream := min(BatchPaths, s.sampling.Paths-index*BatchPaths), pathStream
	if s.sampling.Granular {
		stream = granularStream
	}
	once, trace := s.sizes()
	numbers := make([]float64, once+n*(2*s.sectors+trace))
	out, p := s.cut(numbers, n), s.newPath(numeric.NewSource(s.sampling.Seed, stream, index))
	if len(out.positions) > 0 {
		p.listed = 1
	}
	for i := range n {
		start := *p.source
		p.draw()
		for scenario := range p.lost {
			floats.SubTo(out.values[(2*i+scenario)*s.sectors:][:s.sectors], s.unchanged, p.lost[scenario])
			if !s.sampling.Granular {
				floats.AddScaled(out.defaults[scenario*s.horizon:][:s.horizon], p.weight, p.defaults[scenario])
			}
		}
		if s.traced {
			own := out.traces[i*trace:]
			own[0], own[1], own[2] = p.weight, float64(start>>32), float64(uint32(start))
			copy(own[traceHead:], p.yearly[Baseline])
			copy(own[traceHead+s.horizon:], p.yearly[Stressed])
		}
		for _, h := range p.hits[Baseline] {
			out.positions[h.position] += p.weight * h.loss
		}
	}
	return numbers
}
