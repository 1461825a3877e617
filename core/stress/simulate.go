package stress

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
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

// pathStream seeds the paths. Links depend on its text, so it must not change.
const pathStream = "stress"

// crowd is the count from which alike obligors are drawn as a multinomial and
// not one by one.
const crowd = 48

// maxSingles bounds the memory spent on listing alike obligors one by one.
const maxSingles = 1 << 20

// Simulation is a model ready to draw paths. It is safe for concurrent use.
type Simulation struct {
	crowds           []holding
	singles          []single
	factors          *factorModel
	sectors, horizon int
	paths            int
	seed             uint64
	unchanged, step  float64 // see lattice
}

// New prepares a simulation of so many paths, or names what is wrong with the model.
func New(m Model, paths int, seed uint64) (*Simulation, error) {
	if m.Horizon < 1 || paths < 2 {
		return nil, errors.New("a simulation needs a horizon of a year or more and at least two paths")
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	holdings, err := m.holdings()
	if err != nil {
		return nil, err
	}
	factors, err := newFactorModel(m)
	if err != nil {
		return nil, err
	}
	s := &Simulation{factors: factors, sectors: len(m.Sectors), horizon: m.Horizon, paths: paths, seed: seed}
	s.unchanged, s.step = lattice(holdings)
	for i, h := range holdings {
		if h.count >= crowd || h.count > 1 && len(s.singles) > maxSingles {
			s.crowds = append(s.crowds, h)
			continue
		}
		for range h.count {
			s.singles = append(s.singles, newSingle(&holdings[i]))
		}
	}
	return s, nil
}

// Gamma returns the correlations that are drawn. They differ from the model's
// where those are not a valid matrix or cannot go with the loadings.
func (s *Simulation) Gamma() corrmatrix.Matrix {
	if s.factors == nil {
		return nil
	}
	return s.factors.actual
}

// Batches is the number of batches that make up the paths.
func (s *Simulation) Batches() int { return (s.paths + BatchPaths - 1) / BatchPaths }

// Run draws every batch in turn.
func (s *Simulation) Run() *Tally {
	tally := s.NewTally()
	for i := range s.Batches() {
		tally.Add(s.Batch(i))
	}
	return tally
}

// path is the working storage of one path.
type path struct {
	rng      *rand.Rand
	factors  [2][]float64 // by scenario, then by year and sector
	values   [2][]float64 // by scenario, then by sector
	defaults [2][]float64 // by scenario, then by year; summed over the batch
	cells    [2][]float64 // of a crowd, before and after a year
	own      []float64    // each single obligor's ε in the first year
}

// Batch draws one batch, for Tally.Add: each scenario's defaults by year, then
// for each path each scenario's value by sector. It is nil unless 0 ≤ index < Batches.
func (s *Simulation) Batch(index int) []float64 {
	if index < 0 || index >= s.Batches() {
		return nil
	}
	n := min(BatchPaths, s.paths-index*BatchPaths)
	out := make([]float64, 2*s.horizon+2*n*s.sectors)
	p := path{rng: numeric.Stream(s.seed, pathStream, index), defaults: [2][]float64{out[:s.horizon], out[s.horizon : 2*s.horizon]}}
	p.factors = [2][]float64{make([]float64, s.horizon*s.sectors), make([]float64, s.horizon*s.sectors)}
	p.own = make([]float64, len(s.singles))
	for rest := out[2*s.horizon:]; len(rest) > 0; rest = rest[2*s.sectors:] {
		p.values = [2][]float64{rest[:s.sectors], rest[s.sectors : 2*s.sectors]}
		s.factors.drawYears(p.rng, p.factors[Baseline], p.factors[Stressed])
		p.moveSingles(s.singles, s.sectors)
		for i := range s.crowds {
			p.moveCrowd(&s.crowds[i], s.sectors)
		}
	}
	return out
}

// next returns the grade in which an obligor ends the year.
func (s *state) next(grade int, f, epsilon float64) int {
	x := s.load*f + s.own*epsilon
	for grade > 0 && x >= s.cutoffs[grade-1] {
		grade--
	}
	for grade < len(s.cutoffs) && x < s.cutoffs[grade] {
		grade++
	}
	return grade
}

// single is an obligor that is drawn by itself. It keeps its grade in the first
// year while floor ≤ x < ceiling.
type single struct {
	*holding
	load, own, floor, ceiling float64
}

func newSingle(h *holding) single {
	s := h.states[h.start]
	one := single{h, s.load, s.own, s.cutoffs[h.start], math.Inf(1)}
	if h.start > 0 {
		one.ceiling = s.cutoffs[h.start-1]
	}
	return one
}

func (p *path) moveSingles(singles []single, sectors int) {
	numeric.FillNormal(p.rng, p.own)
	for i, epsilon := range p.own {
		h := &singles[i]
		base, stress := h.load*p.factors[Baseline][h.sector]+h.own*epsilon, h.load*p.factors[Stressed][h.sector]+h.own*epsilon
		if h.years == 1 && base >= h.floor && stress >= h.floor && base < h.ceiling && stress < h.ceiling {
			p.values[Baseline][h.sector] += h.values[h.start]
			p.values[Stressed][h.sector] += h.values[h.start]
		} else {
			p.move(h.holding, epsilon, sectors)
		}
	}
}

// move follows one obligor to the horizon, given its first year's ε.
func (p *path) move(h *holding, epsilon float64, sectors int) {
	gone, grades := len(h.states), [2]int{h.start, h.start}
	for year := range h.years {
		if year > 0 {
			epsilon = p.rng.NormFloat64()
		}
		for scenario, grade := range grades {
			if grade < gone {
				grades[scenario] = h.states[grade].next(grade, p.factors[scenario][year*sectors+h.sector], epsilon)
				if grades[scenario] == gone {
					p.defaults[scenario][year]++
					p.values[scenario][h.sector] += h.paid[year]
				}
			}
		}
	}
	p.values[Baseline][h.sector] += h.values[grades[Baseline]]
	p.values[Stressed][h.sector] += h.values[grades[Stressed]]
}

// moveCrowd follows how many obligors hold each pair of grades, one a
// scenario. Both scenarios' cutoffs divide the line of ε into stretches, and a
// multinomial over those is exactly what drawing each obligor would give.
func (p *path) moveCrowd(h *holding, sectors int) {
	gone := len(h.states)
	size := (gone + 1) * (gone + 1)
	if cap(p.cells[0]) < size {
		p.cells = [2][]float64{make([]float64, size), make([]float64, size)}
	}
	now, next := p.cells[0][:size], p.cells[1][:size]
	clear(now)
	now[h.start*(gone+1)+h.start] = float64(h.count)
	for year := range h.years {
		clear(next)
		for cell, left := range now {
			from := [2]int{cell / (gone + 1), cell % (gone + 1)}
			// floor is the probability that ε takes the obligor below grade g.
			floor := func(scenario, g int) float64 {
				if g == gone {
					return 0
				}
				s := &h.states[from[scenario]]
				return numeric.CDF((s.cutoffs[g] - s.load*p.factors[scenario][year*sectors+h.sector]) / s.own)
			}
			var to [2]int
			var edge [2]float64
			for scenario := 0; left > 0 && scenario < 2; scenario++ {
				if from[scenario] == gone {
					to[scenario] = gone
				}
				edge[scenario] = floor(scenario, to[scenario])
			}
			for top := 1.0; left > 0; {
				scenario := 0
				if edge[1] > edge[0] {
					scenario = 1
				}
				moved := left - numeric.Binomial(p.rng, left, math.Min(1, edge[scenario]/top))
				next[to[0]*(gone+1)+to[1]] += moved
				for k := range to {
					if to[k] == gone && from[k] != gone {
						p.defaults[k][year] += moved
						p.values[k][h.sector] += moved * h.paid[year]
					}
				}
				left -= moved
				if left > 0 {
					top = edge[scenario]
					to[scenario]++
					edge[scenario] = floor(scenario, to[scenario])
				}
			}
		}
		now, next = next, now
	}
	for cell, count := range now {
		p.values[Baseline][h.sector] += count * h.values[cell/(gone+1)]
		p.values[Stressed][h.sector] += count * h.values[cell%(gone+1)]
	}
}
