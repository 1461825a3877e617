package history

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// laplace finds a chain's centres, and how far about them each period's nodes must reach.
type laplace struct {
	information     []float64 // of each period's own data about its g, at the centre
	step            []float64
	forward, behind []float64 // the pivots of the posterior's precision, from each end
}

// findMode moves the centres to the posterior mode by Newton's method; the
// Hessian is tridiagonal. slopes gives a period's ℓ′ and −ℓ″ at g, and no step is longer than longest.
func (l *laplace) findMode(c *chain, longest float64, slopes func(t int, g float64) (slope, information float64)) {
	n, link := c.periods(), -c.phi/c.innovation()
	l.information, l.step, l.forward = sized(l.information, n), sized(l.step, n), sized(l.forward, n)
	const patience = 100
	for round := range 10 * patience {
		if round == patience {
			clear(c.centres) // those of a much smaller spread can be too many steps away
		}
		gain := 0.0
		for t, g := range c.centres {
			slope, information := slopes(t, g)
			l.information[t] = max(0, information)
			l.step[t], l.forward[t] = slope-c.pull(t), c.precision(t)+l.information[t]
			if t > 0 {
				l.step[t] -= link / l.forward[t-1] * l.step[t-1]
				l.forward[t] -= link * link / l.forward[t-1]
			}
			gain = max(gain, l.step[t]*l.step[t]/l.forward[t])
		}
		l.step[n-1] /= l.forward[n-1]
		for t := n - 2; t >= 0; t-- {
			l.step[t] = (l.step[t] - link*l.step[t+1]) / l.forward[t]
		}
		if !numeric.Finite(gain) {
			clear(c.centres)
			return
		}
		floats.AddScaled(c.centres, min(1, longest/floats.Norm(l.step, math.Inf(1))), l.step)
		if gain < 0.1 {
			return
		}
	}
}

// cavities returns the precision of each period's g given all other periods' data.
// trust is the share of a period's information to count on: that of a period with
// few events fades on its good side, where the posterior reaches further than its curvature says.
func (l *laplace) cavities(c *chain, trust func(t int) float64) []float64 {
	n, link := c.periods(), c.phi/c.innovation()
	l.behind = sized(l.behind, n)
	own := func(t int) float64 { return c.precision(t) + trust(t)*l.information[t] }
	lost := 0.0
	for t := range n {
		l.forward[t], lost = lost, link*link/(own(t)-lost)
	}
	lost = 0
	for t := n - 1; t >= 0; t-- {
		l.behind[t], lost = c.precision(t)-l.forward[t]-lost, link*link/(own(t)-lost)
	}
	return l.behind
}
