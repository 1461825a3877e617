// Package likelihood is what the probit models share: one cohort's likelihood
// given the factor, and the errors and profile intervals of any maximum.
package likelihood

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Term is one grade's counts in one period. With two outcomes it has the one
// cutoff Cut; with three, Cut and Cut+1.
type Term struct {
	Cut                  int
	Three                bool
	Below, Middle, Above float64
}

// Grade gives the index of each of a grade's cutoffs, or −1 where it is infinite.
type Grade struct{ Down, Up int }

// NewGrade numbers the cutoffs that a grade's outcomes over all periods give it,
// from the next free index on. It also returns the next free one after them.
func NewGrade(down, stay, up float64, next int) (Grade, int) {
	g := Grade{-1, -1}
	if down > 0 && stay+up > 0 {
		g.Down, next = next, next+1
	}
	if up > 0 && stay > 0 {
		g.Up, next = next, next+1
	} else if up > 0 {
		g.Up = g.Down
	}
	return g, next
}

// Term returns the term of one period's outcomes, and whether they say anything about the factor.
func (g Grade) Term(down, stay, up float64) (Term, bool) {
	switch {
	case down+stay+up == 0 || g.Down < 0 && g.Up < 0:
		return Term{}, false
	case g.Down < 0:
		return Term{Cut: g.Up, Below: stay, Above: up}, true
	case g.Up <= g.Down:
		return Term{Cut: g.Down, Below: down, Above: stay + up}, true
	}
	return Term{g.Down, true, down, stay, up}, true
}

// Steepness bounds k where a period's likelihood falls off like exp(−e^(kw)), as
// it does on one side if its events are few. The wall stands where about one more
// event is expected, and there the normal hazard is close to this.
func Steepness(obligors, events float64) float64 {
	return math.Sqrt(0.5 + 1.5*math.Log(1+obligors/(1+events)))
}

// Events is the lesser of a period's counts below and above the cutoffs.
func Events(terms []Term) float64 {
	var below, above float64
	for _, t := range terms {
		below, above = below+t.Below, above+t.Above
	}
	return min(below, above)
}

// Expansion is a term's log-likelihood with its derivatives in the two
// cutoffs, lo and hi.
type Expansion struct{ Value, Lo, Hi, LoLo, LoHi, HiHi float64 }

// Expand evaluates the term with its cutoffs at lo and hi.
func (t *Term) Expand(e *Expansion, lo, hi float64) {
	var logDown, hazardDown, logUp, hazardUp, stay, down, up float64
	if lo <= -numeric.NormalReach || hi >= numeric.NormalReach {
		lo, hi = t.withinReach(lo, hi)
	}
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
	e.Value = t.Below*logDown + t.Above*logUp
	e.Lo, e.Hi = t.Below*hazardDown, -t.Above*hazardUp
	e.LoLo, e.LoHi, e.HiHi = -e.Lo*(lo+hazardDown), 0, e.Hi*(hazardUp-hi)
	if t.Middle == 0 {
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
	e.Value += t.Middle * logStay
	e.Lo -= t.Middle * atLo
	e.Hi += t.Middle * atHi
	e.LoLo += t.Middle * atLo * (lo - atLo)
	e.LoHi = t.Middle * atLo * atHi
	e.HiHi -= t.Middle * atHi * (hi + atHi)
}

// withinReach moves a cutoff that no obligor has passed, and that is too far out to matter, to the end of the normal table.
func (t *Term) withinReach(lo, hi float64) (float64, float64) {
	const edge = numeric.NormalReach - 1e-9
	const apart = 8 // from here to the edge, the normal tail falls by more than a float's digits
	if t.Below == 0 && lo < -edge && (t.Middle == 0 || hi > -apart) {
		lo, hi = -edge, max(hi, -edge)
	}
	if t.Above == 0 && hi > edge && (t.Middle == 0 || lo < apart) {
		lo, hi = min(lo, edge), edge
	}
	return lo, hi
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

// Upper is the index of the term's upper cutoff, which is Cut for two outcomes.
func (t *Term) Upper() int {
	if t.Three {
		return t.Cut + 1
	}
	return t.Cut
}
