package stress

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// fewLoans is the number of loans up to which none are merged.
const fewLoans = 300

// merge sums the holdings that move alike, for calculations on expected values. Bonds of one grade and
// life lose nothing by that. Many loans go by band, at the mean PD that keeps their expected loss.
func (m Model) merge(holdings []holding) (classes []holding) {
	type key struct {
		bandKey
		grade, years int
	}
	index := map[key]int{}
	for i := range holdings {
		h, k := &holdings[i], key{bandKey{holdings[i].driver, holdings[i].sector, 0}, -1, 0}
		switch {
		case h.worth != nil:
			k.grade, k.years = h.start, h.years
		case len(m.Loans) > fewLoans:
			k.stretch = stretchOf(h.pd)
		default:
			k.stretch = i
		}
		if _, found := index[k]; !found {
			index[k] = len(classes)
			class := holding{sector: h.sector, driver: h.driver, start: h.start, count: 1, years: h.years, states: h.states}
			for range h.worth {
				class.worth, class.salvage = append(class.worth, make([]float64, len(h.states))), append(class.salvage, 0)
			}
			classes = append(classes, class)
		}
		class, count := &classes[index[k]], float64(h.count)
		class.loss, class.pd = class.loss+count*h.loss, class.pd+count*h.loss*h.pd
		for year, worth := range h.worth {
			class.salvage[year] += count * h.salvage[year]
			for g, v := range worth {
				class.worth[year][g] += count * v
			}
		}
	}
	law := factors.NewCopula(m.Dof)
	for i := range classes {
		if c := &classes[i]; c.worth == nil && c.loss != 0 {
			pd := numeric.Clamp(c.pd/c.loss, 0, 1)
			c.states = []state{m.state(c.driver, []float64{1 - pd, pd}, law)}
		}
	}
	return classes
}

// below gives the chance that an obligor in some state ends a year below a grade.
type below func(year int, s *state, grade int) float64

// follow records the expected moves of a holding's obligors.
func (p *path) follow(h *holding, scenario int, chance below) {
	gone := len(h.states)
	now, next := append(p.cells[0][:0], make([]float64, gone)...), append(p.cells[1][:0], make([]float64, gone)...)
	p.cells, now[h.start] = [2][]float64{now, next}, float64(h.count)
	for year := range h.years {
		clear(next)
		for from, count := range now {
			for to, top := 0, 1.0; count > 0 && top > 0; to++ {
				edge := 0.0
				if to < gone {
					edge = chance(year, &h.states[from], to)
					next[to] += count * (top - edge)
				}
				p.shift(h, scenario, year, from, to, count*(top-edge))
				top = edge
			}
		}
		now, next = next, now
	}
}

// spread gives each class its expected loss on the path, which is what infinitely many small
// obligors would lose. An obligor's own part counts as at least blur, which smooths a step.
func (p *path) spread(classes []holding, blur float64) {
	for scenario := range p.factors {
		if scenario > 0 && slices.Equal(p.factors[0], p.factors[scenario]) {
			copy(p.lost[scenario], p.lost[0])
			copy(p.yearly[scenario], p.yearly[0])
			continue
		}
		for i := range classes {
			h := &classes[i]
			p.follow(h, scenario, func(year int, s *state, grade int) float64 {
				return numeric.QuickCDF((s.cutoffs[grade]*p.scales[year] - s.load*p.factor(scenario, year, h)) / max(s.own, blur))
			})
		}
	}
}
