package comove

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// normal is two normal factors that are seen through noise of known variance, with
// data that fit the estimate exactly. Each observed series has a variance of 1.
type normal struct {
	first, second float64 // reliabilities
	estimate      float64
	firstProfiled bool
}

func (d Design) normal(estimate float64) normal {
	// A little noise keeps the likelihood finite at a correlation of ±1, and a little signal keeps it from being flat.
	bounded := func(m Margin) float64 { return numeric.Clamp(m.Reliability, 1e-3, 1-1e-6) }
	return normal{first: bounded(d.First), second: bounded(d.Second), estimate: estimate, firstProfiled: d.FirstProfiled}
}

// unexplained is 1 less the squared correlation of the observed series.
func (n normal) unexplained() float64 { return 1 - n.estimate*n.estimate*n.first*n.second }

// nearby is a correlation close enough to the estimate for the likelihood to be a parabola.
func (n normal) nearby() float64 {
	return n.estimate - math.Copysign(0.004*n.unexplained(), n.estimate)
}

// drop is one period's loss of log-likelihood at a correlation, with the factors' spreads multiplied by eˣ and eʸ.
func (n normal) drop(correlation, x, y float64) float64 {
	x, y = math.Exp(x), math.Exp(y)
	attenuation := math.Sqrt(n.first * n.second)
	a, b, c := 1+n.first*(x*x-1), 1+n.second*(y*y-1), correlation*attenuation*x*y
	determinant := a*b - c*c
	return max(0, (math.Log(determinant/n.unexplained())+(a+b-2*c*n.estimate*attenuation)/determinant)/2-1)
}

// profile is the least drop over so many of the spreads, from the first.
func (n normal) profile(correlation float64, free int) float64 {
	const h, reach = 1e-4, 10
	variables := []numeric.Variable{{Index: 0, Lower: -reach, Upper: reach}, {Index: 1, Lower: -reach, Upper: reach}}
	jet, start := numeric.NewJet(2), n.drop(correlation, 0, 0)
	if free == 0 || start == 0 {
		return start
	}
	least := start
	numeric.Newton(func(x []float64) *numeric.Jet {
		// Measured against the start, the tolerance of the search is a relative one.
		at := func(dx, dy float64) float64 { return -n.drop(correlation, x[0]+dx, x[1]+dy) / min(start, 1) }
		here, east, west, north, south := at(0, 0), at(h, 0), at(-h, 0), at(0, h), at(0, -h)
		jet.Value, jet.Grad[0], jet.Grad[1] = here, (east-west)/(2*h), (north-south)/(2*h)
		jet.Hess[0], jet.Hess[3] = (east+west-2*here)/(h*h), (north+south-2*here)/(h*h)
		jet.Hess[1] = ((at(h, h)+at(-h, -h)-2*here)/(h*h) - jet.Hess[0] - jet.Hess[3]) / 2
		jet.Hess[2] = jet.Hess[1]
		if found := -here * min(start, 1); found < least {
			least = found
		}
		return &jet
	}, []float64{0, 0}, variables[:free])
	return least
}

// held is the drop with the margins held as the real likelihood holds them.
func (n normal) held(correlation float64) float64 {
	if n.firstProfiled {
		return n.profile(correlation, 1)
	}
	return n.profile(correlation, 0)
}

// share is how much of that is left when both margins are free.
func (n normal) share(correlation float64) float64 {
	held := n.held(correlation)
	if held < 1e-14 {
		return 1
	}
	return numeric.Clamp(n.profile(correlation, 2)/held, 1e-12, 1)
}
