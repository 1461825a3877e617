package stress

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// next returns the grade in which an obligor ends the year.
func (s *state) next(grade int, f, epsilon, scale float64) int {
	x := s.load*f + s.own*epsilon
	for grade > 0 && x >= s.cutoffs[grade-1]*scale {
		grade--
	}
	for grade < len(s.cutoffs) && x < s.cutoffs[grade]*scale {
		grade++
	}
	return grade
}

// single is an obligor that is drawn by itself. It keeps its grade in the first
// year while floor ≤ x < ceiling.
type single struct {
	*holding
	load, own, floor, ceiling float64
	plain                     bool // that settles it, as it has one position and one year
}

func newSingle(h *holding) single {
	s := h.states[h.start]
	one := single{h, s.load, s.own, s.cutoffs[h.start], math.Inf(1), h.years == 1 && h.mate == nil}
	if h.start > 0 {
		one.ceiling = s.cutoffs[h.start-1]
	}
	return one
}

func (p *path) moveSingles(singles []single) {
	numeric.FillNormal(p.rng, p.own)
	scale := p.scales[0]
	for i, epsilon := range p.own {
		h := &singles[i]
		base, stress := h.load*p.factors[Baseline][h.driver]+h.own*epsilon, h.load*p.factors[Stressed][h.driver]+h.own*epsilon
		if floor, ceiling := h.floor*scale, h.ceiling*scale; h.plain && base >= floor && stress >= floor && base < ceiling &&
			stress < ceiling {
			continue
		}
		p.epsilons = append(p.epsilons[:0], epsilon)
		for position := h.holding; position != nil; position = position.mate {
			p.move(position)
		}
	}
}

// move follows one position to the horizon. It draws those of its borrower's εs that no other has drawn.
func (p *path) move(h *holding) {
	gone, grades := len(h.states), [2]int{h.start, h.start}
	for year := range h.years {
		if year == len(p.epsilons) {
			p.epsilons = append(p.epsilons, p.rng.NormFloat64())
		}
		for scenario, grade := range grades {
			if grade < gone {
				grades[scenario] = h.states[grade].next(grade, p.factor(scenario, year, h), p.epsilons[year], p.scales[year])
				p.shift(h, scenario, year, grade, grades[scenario], 1)
			}
		}
	}
}

// moveCrowd follows how many obligors hold each pair of grades, one a
// scenario. Both scenarios' cutoffs divide the line of ε into stretches, and a
// multinomial over those is exactly what drawing each obligor would give.
func (p *path) moveCrowd(h *holding) {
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
				return numeric.CDF((s.cutoffs[g]*p.scales[year] - s.load*p.factor(scenario, year, h)) / s.own)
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
					if moved > 0 && from[k] != gone {
						p.shift(h, k, year, from[k], to[k], moved)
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
}
