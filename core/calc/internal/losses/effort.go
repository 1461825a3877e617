package losses

import (
	"math"

	"github.com/rhoscope/rhoscope/core/stress"
)

// effort bounds the paths of one simulation, and the time that they should take, in a browser's microseconds.
type effort struct {
	least, most int
	time        float64
}

// Links depend on these, and on the costs below, for their numbers of paths.
var (
	mainEffort      = effort{5000, 100_000, 4e6}
	uncertainEffort = effort{2000, 60_000, 2e6}
	granularEffort  = effort{2000, 60_000, 1e6}
	variantEffort   = effort{1000, 10_000, 2e5}
)

// affordable is the number of paths, in thousands, that the effort allows. It depends on the model alone.
func affordable(m stress.Model, sampled bool, e effort) int {
	const crowd = 48 // from which alike obligors cost as one
	n := float64(len(m.Sectors))
	cost := 1 + 0.004*n*n + 0.5*n
	for _, b := range m.Bonds {
		cost += min(3, 0.06*float64(b.Count))
	}
	for _, l := range m.Loans {
		switch {
		case l.Count >= crowd:
			cost += 0.8
		case sampled: // about 1.2·√PD of the loans default on a bad path
			cost += 0.07 * float64(l.Count) * min(1, 1.2*math.Sqrt(l.PD))
		default:
			cost += 0.015 * float64(l.Count)
		}
	}
	if sampled {
		cost += 0.12 * min(float64(len(m.Loans)), 25*n) // for the bands of PD
	}
	return e.paths(cost * float64(m.Horizon))
}

func (e effort) paths(cost float64) int { return max(e.least, min(e.most, int(e.time/cost/1000)*1000)) }

// affordableGranular is that for infinitely many small obligors.
func affordableGranular(m stress.Model) int {
	n, classes := float64(len(m.Sectors)), 0.0
	if len(m.Bonds) > 0 {
		grades := float64(len(m.Spreads))
		classes = min(float64(len(m.Bonds)), n*grades) * grades * min(grades, float64(m.Horizon))
	}
	classes += min(float64(len(m.Loans)), max(300, 25*n))
	return granularEffort.paths((1 + 0.004*n*n + 0.5*n + 0.15*classes) * float64(m.Horizon))
}
