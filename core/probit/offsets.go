package probit

import (
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// offsetScores gathers the derivatives of one period's marginal likelihood in
// the cutoffs' offsets, by Louis's (1982) identity: the gradient is the
// expected score, and the Hessian is the expected Hessian plus the score's
// covariance.
type offsetScores struct {
	cuts  int
	nodes []nodeScore // of the nodes last evaluated, by cutoff and then by node

	// Weighted sums over the nodes.
	sums  []scoreSums
	outer []float64

	// What finish leaves for each cutoff.
	grad, withMu, withSigma []float64
	hess                    []float64 // lower triangle, row-major
}

// nodeScore holds ∂ℓ, ∂²ℓ, and the mixed derivative with the cutoff before.
type nodeScore struct{ score, bend, cross, weighted float64 }

// spill is the room that add needs past the last cutoff.
const spill = 3

type scoreSums struct{ score, scoreG, scoreGG, bend, cross float64 }

func newOffsetScores(cuts int) *offsetScores {
	vector := func(n int) []float64 { return make([]float64, n) }
	return &offsetScores{cuts: cuts, sums: make([]scoreSums, cuts), outer: vector(cuts * (cuts + spill)),
		grad: vector(cuts), withMu: vector(cuts), withSigma: vector(cuts), hess: vector(cuts * cuts)}
}

// fill is curve.fill that also keeps each node's derivatives.
func (o *offsetScores) fill(c *curve, out []float64, w, step float64) {
	if n := len(out) * (o.cuts + spill); cap(o.nodes) < n {
		o.nodes = make([]nodeScore, 2*n)
	} else {
		clear(o.nodes[:n])
	}
	clear(out)
	var e likelihood.Expansion
	for k := range c.terms {
		t := &c.terms[k]
		lo, hi := c.cutoffs(t)
		for i := range out {
			x := w + step*float64(i)
			t.Expand(&e, x+lo, x+hi)
			out[i] += e.Value
			if node := &o.nodes[t.Cut*len(out)+i]; t.Three {
				upper := &o.nodes[(t.Cut+1)*len(out)+i]
				node.score, node.bend, upper.score, upper.bend, upper.cross = e.Lo, e.LoLo, e.Hi, e.HiHi, e.LoHi
			} else {
				node.score, node.bend = e.Lo+e.Hi, e.LoLo+e.HiHi
			}
		}
	}
}

// add accumulates the nodes last filled, at g = first, first+step, ….
func (o *offsetScores) add(weights []float64, first, step float64) {
	n := len(weights)
	for j := 1; j < o.cuts; j++ {
		s, nodes := o.sums[j], o.nodes[j*n:][:n]
		for i, w := range weights {
			node, g := &nodes[i], first+step*float64(i)
			if w == 0 {
				*node = nodeScore{} // far out, the scores may be infinite
			}
			node.weighted = w * node.score
			s = scoreSums{s.score + node.weighted, s.scoreG + node.weighted*g, s.scoreGG + node.weighted*g*g,
				s.bend + w*node.bend, s.cross + w*node.cross}
		}
		o.sums[j] = s
		// Four cutoffs a pass, since a loop's own cost dominates in WebAssembly.
		// What spills past the diagonal is never read.
		for k := 1; k <= j; k += 4 {
			a, b, c, d := o.nodes[k*n:][:n], o.nodes[(k+1)*n:][:n], o.nodes[(k+2)*n:][:n], o.nodes[(k+3)*n:][:n]
			var sa, sb, sc, sd float64
			for i := range nodes {
				w := nodes[i].weighted
				sa, sb, sc, sd = sa+w*a[i].score, sb+w*b[i].score, sc+w*c[i].score, sd+w*d[i].score
			}
			row := (*[4]float64)(o.outer[j*(o.cuts+spill)+k:])
			*row = [4]float64{row[0] + sa, row[1] + sb, row[2] + sc, row[3] + sd}
		}
	}
}

// finish turns the sums into derivatives and clears them.
func (o *offsetScores) finish(m *moments, sigma, scale float64) {
	share := 1 / m[0]
	for j := 1; j < o.cuts; j++ {
		s := o.sums[j]
		o.grad[j] = s.score * share
		o.withMu[j] = (s.scoreG - o.grad[j]*m[1]) * share / sigma
		o.withSigma[j] = scale * (s.scoreGG - o.grad[j]*m[2]) * share / sigma
		row := o.hess[j*o.cuts:]
		for k := 1; k <= j; k++ {
			row[k] = o.outer[j*(o.cuts+spill)+k]*share - o.grad[j]*o.grad[k]
		}
		row[j] += s.bend * share
		row[j-1] += s.cross * share
	}
	clear(o.sums)
	clear(o.outer)
}

// addTo adds the period to a jet in (first cutoff, offsets…, β, σ), where
// μ = first cutoff − β·macro.
func (o *offsetScores) addTo(jet *numeric.Jet, macro float64) {
	for j := 1; j < o.cuts; j++ {
		jet.Grad[j] += o.grad[j]
		jet.AddPair(j, 0, o.withMu[j])
		jet.AddPair(j, o.cuts, -macro*o.withMu[j])
		jet.AddPair(j, o.cuts+1, o.withSigma[j])
		for k := 1; k <= j; k++ {
			jet.AddPair(j, k, o.hess[j*o.cuts+k])
		}
	}
}
