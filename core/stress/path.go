package stress

import (
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// path is the working storage of one path. Losses are counted from the value of a book in which no grade changes.
type path struct {
	*Simulation
	source *numeric.Source
	rng    *rand.Rand

	u         []float64    // the normal values that all obligors share
	factors   [2][]float64 // by scenario, then by year and sector
	scales    []float64    // of the cutoffs, by year
	weight    float64
	scenarios int // that bands are drawn for: 1 where there is no stress

	lost     [2][]float64 // by scenario, then by sector
	yearly   [2][]float64 // the same by year
	defaults [2][]float64 // by scenario, then by year
	hits     [2][]hit     // the same losses by position
	listed   int          // scenarios that need those

	cells    [2][]float64 // of a crowd, before and after a year
	own      []float64    // each single obligor's ε in the first year
	epsilons []float64    // one obligor's, by year
	gone     [2][]bool    // by scenario, then by member of one band
	doubts   [2][]float64 // what the doubter drew
}

// hit is a loss on one position.
type hit struct {
	position int
	loss     float64
}

func (s *Simulation) newPath(source *numeric.Source) *path {
	pair := func(n int) [2][]float64 { return [2][]float64{make([]float64, n), make([]float64, n)} }
	p := &path{Simulation: s, source: source, rng: rand.New(source), u: make([]float64, s.normals),
		factors: pair(s.horizon * s.sectors), scales: numeric.Filled(s.horizon, 1), weight: 1,
		lost: pair(s.sectors), yearly: pair(s.horizon), defaults: pair(s.horizon), doubts: pair(s.sectors),
		own: make([]float64, len(s.singles)), scenarios: 1}
	if s.common.Stresses() {
		p.scenarios = 2
	}
	return p
}

// draw makes the next path.
func (p *path) draw() {
	for i := range p.u {
		p.u[i] = p.rng.NormFloat64()
	}
	if p.mixture != nil {
		p.weight = p.mixture.Move(p.rng, p.u)
	}
	p.begin(p.u)
	if p.sampling.Granular {
		p.spread(p.classes, 0)
		return
	}
	for i := range p.bands {
		p.moveBand(&p.bands[i])
	}
	if p.scenarios == 1 {
		copy(p.lost[Stressed], p.lost[Baseline])
		copy(p.yearly[Stressed], p.yearly[Baseline])
		copy(p.defaults[Stressed], p.defaults[Baseline])
		p.hits[Stressed] = append(p.hits[Stressed], p.hits[Baseline]...)
	}
	p.moveSingles(p.singles)
	for _, crowd := range p.crowds {
		p.moveCrowd(crowd)
	}
}

// begin sets what all obligors share from the normal values, and forgets the last path's losses.
// Those that bear on every year come first, since only the leading ones can be shifted.
func (p *path) begin(u factors.Normals) {
	p.doubter.Draw(&u, p.doubts)
	for year := 0; p.dof > 0 && year < p.horizon; year++ {
		p.scales[year] = factors.ChiScale(p.dof, u.Next())
	}
	p.common.DrawYears(&u, p.factors[Baseline], p.factors[Stressed])
	for scenario, drawn := range p.factors {
		p.doubter.Apply(p.doubts, drawn)
		clear(p.lost[scenario])
		clear(p.yearly[scenario])
		clear(p.defaults[scenario])
		p.hits[scenario] = p.hits[scenario][:0]
	}
}

func (p *path) factor(scenario, year int, h *holding) float64 {
	return p.factors[scenario][year*p.sectors+h.driver]
}

// shift records that so many of a holding's obligors go from one grade to another in a year.
func (p *path) shift(h *holding, scenario, year, from, to int, count float64) {
	if from == h.start && to == h.start {
		return
	}
	loss := count * (h.drop(year, from, to) - h.drop(year, h.start, h.start))
	p.yearly[scenario][year] += loss
	if to == len(h.states) {
		if !h.follower {
			p.defaults[scenario][year] += count
		}
		for later := year + 1; h.worth != nil && later < p.horizon; later++ {
			forgone := -count * h.drop(later, h.start, h.start)
			p.yearly[scenario][later] += forgone
			loss += forgone
		}
	}
	p.lost[scenario][h.sector] += loss
	if scenario < p.listed {
		p.hits[scenario] = append(p.hits[scenario], hit{h.position, loss})
	}
}
