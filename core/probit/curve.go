package probit

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Given the factor, an obligor falls below cutoff j with probability
// Φ(w + offset[j]). Here w is the first cutoff less the factor's push, in units
// of ε, so offset[0] is 0 and the offsets do not involve the factor.

// curve is one period's log-likelihood ℓ(w) given the factor. It is concave.
type curve struct {
	terms   []likelihood.Term
	offsets []float64
	table   *spline // stands in for terms once the offsets are final

	// The asymptotic likelihood observes w itself, or a bound on it.
	known  Censoring
	probit float64

	// steepness bounds k where e^ℓ falls off like exp(−e^(kw)), as it does on
	// one side in a period with few events.
	steepness float64

	// The last expansion of ℓ, from which the next search for a mode starts.
	at, slope, information float64
}

func (c *curve) absent() bool { return len(c.terms) == 0 && c.known == Absent }

// cutoffs returns the term's two cutoffs at w = 0; they coincide for two outcomes.
func (c *curve) cutoffs(t *likelihood.Term) (lo, hi float64) {
	if t.Three {
		return c.offsets[t.Cut], c.offsets[t.Cut+1]
	}
	return c.offsets[t.Cut], c.offsets[t.Cut]
}

// slopes returns ℓ, ℓ′ and −ℓ″ at w.
func (c *curve) slopes(w float64) (value, slope, information float64) {
	if c.table != nil {
		return c.table.slopes(w)
	}
	var e likelihood.Expansion
	for i := range c.terms {
		t := &c.terms[i]
		lo, hi := c.cutoffs(t)
		t.Expand(&e, w+lo, w+hi)
		value += e.Value
		slope += e.Lo + e.Hi
		information -= e.LoLo + 2*e.LoHi + e.HiHi
	}
	return value, slope, information
}

// fill sets out[i] to ℓ(w + i·step).
func (c *curve) fill(out []float64, w, step float64) {
	last := w + step*float64(len(out)-1)
	switch {
	case c.table != nil:
		c.table.fill(out, w, step)
	case len(c.offsets) == 1 && math.Abs(w) < numeric.NormalReach && math.Abs(last) < numeric.NormalReach:
		below, above := c.terms[0].Below, c.terms[0].Above
		for i := range out {
			p, d := numeric.NormalAt(w + step*float64(i))
			out[i] = below*p.LogCDF.At(d) + above*p.LogTail.At(d)
		}
	default:
		for i := range out {
			out[i], _, _ = c.slopes(w + step*float64(i))
		}
	}
}
