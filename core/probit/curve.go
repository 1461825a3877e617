package probit

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Given the factor, an obligor falls below cutoff j with probability
// Φ(w + offset[j]). Here w is the first cutoff less the factor's push, in units
// of ε, so offset[0] is 0 and the offsets do not involve the factor.

// term is one grade's counts in one period. With two outcomes it has the one
// cutoff cut; with three, cut and cut+1.
type term struct {
	cut                  int
	three                bool
	below, middle, above float64
}

// curve is one period's log-likelihood ℓ(w) given the factor. It is concave.
type curve struct {
	terms   []term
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

// expansion is a term's log-likelihood with its derivatives in the two
// cutoffs, lo and hi.
type expansion struct{ value, lo, hi, loLo, loHi, hiHi float64 }

// expand evaluates the term with its cutoffs at lo and hi.
func (t *term) expand(e *expansion, lo, hi float64) {
	var logDown, hazardDown, logUp, hazardUp, stay, down, up float64
	if lo > -numeric.NormalReach && hi < numeric.NormalReach && lo <= hi {
		p, d := numeric.NormalAt(lo)
		logDown, hazardDown, down = p.LogCDF.At(d), p.Hazard.At(d), p.CDF.At(d)
		p, d = numeric.NormalAt(-hi)
		logUp, hazardUp, up = p.LogCDF.At(d), p.Hazard.At(d), p.CDF.At(d)
		stay = 1 - down - up
	} else {
		logDown, hazardDown = numeric.LogCDF(lo)
		logUp, hazardUp = numeric.LogCDF(-hi)
	}
	e.value = t.below*logDown + t.above*logUp
	e.lo, e.hi = t.below*hazardDown, -t.above*hazardUp
	e.loLo, e.loHi, e.hiHi = -e.lo*(lo+hazardDown), 0, e.hi*(hazardUp-hi)
	if t.middle == 0 {
		return
	}
	// atLo and atHi are the densities at the cutoffs over the probability between.
	var logStay, atLo, atHi float64
	switch {
	case stay >= 0.505:
		logStay, atLo, atHi = numeric.LogAboveHalf(stay), hazardDown*down/stay, hazardUp*up/stay
	case stay > 1e-3:
		logStay, atLo, atHi = math.Log(stay), hazardDown*down/stay, hazardUp*up/stay
	default:
		logStay, atLo, atHi = narrowBand(lo, hi)
	}
	e.value += t.middle * logStay
	e.lo -= t.middle * atLo
	e.hi += t.middle * atHi
	e.loLo += t.middle * atLo * (lo - atLo)
	e.loHi = t.middle * atLo * atHi
	e.hiHi -= t.middle * atHi * (hi + atHi)
}

// narrowBand returns ln(Φ(hi) − Φ(lo)) and each end's density over that
// probability, where subtracting from 1 would lose the digits.
func narrowBand(lo, hi float64) (logP, atLo, atHi float64) {
	if lo+hi > 0 {
		logP, atHi, atLo = narrowBand(-hi, -lo)
		return logP, atLo, atHi
	}
	logLo, hazardLo := numeric.LogCDF(lo)
	logHi, hazardHi := numeric.LogCDF(hi)
	share := -math.Expm1(logLo - logHi)
	return logHi + math.Log(share), hazardLo * (1 - share) / share, hazardHi / share
}

// cutoffs returns the term's two cutoffs at w = 0; they coincide for two outcomes.
func (c *curve) cutoffs(t *term) (lo, hi float64) {
	if t.three {
		return c.offsets[t.cut], c.offsets[t.cut+1]
	}
	return c.offsets[t.cut], c.offsets[t.cut]
}

// slopes returns ℓ, ℓ′ and −ℓ″ at w.
func (c *curve) slopes(w float64) (value, slope, information float64) {
	if c.table != nil {
		return c.table.slopes(w)
	}
	var e expansion
	for i := range c.terms {
		t := &c.terms[i]
		lo, hi := c.cutoffs(t)
		t.expand(&e, w+lo, w+hi)
		value += e.value
		slope += e.lo + e.hi
		information -= e.loLo + 2*e.loHi + e.hiHi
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
		below, above := c.terms[0].below, c.terms[0].above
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
