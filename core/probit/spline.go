package probit

import (
	"math"
	"slices"
)

// spline tabulates a curve whose cutoffs are final, by quintic Hermite pieces
// made when first needed. A pair likelihood reads a curve thousands of times,
// and this makes seven grades as cheap as one.
type spline struct {
	exact   curve
	perUnit float64
	first   int // the grid index of pieces[0]
	pieces  []quintic
}

type quintic struct {
	ready bool
	c     [6]float64 // in the fraction of the piece
}

// splineReach bounds the |w| that are tabulated. It covers the factor at the largest ρ.
const splineReach = 300

func newSpline(c curve) *spline {
	obligors := 1.0
	for _, t := range c.terms {
		obligors += t.Below + t.Middle + t.Above
	}
	// The error is at most step⁶/46080 times the sixth derivative, which is of
	// order one an obligor; this step holds it near 1e-7.
	return &spline{exact: c, perUnit: max(4, math.Pow(obligors/0.005, 1.0/6))}
}

func (s *spline) piece(k int) *quintic {
	if len(s.pieces) == 0 {
		s.first, s.pieces = k-12, make([]quintic, 24)
	}
	if k < s.first {
		more := s.first - k + len(s.pieces)/2
		s.first, s.pieces = s.first-more, slices.Concat(make([]quintic, more), s.pieces)
	}
	if more := k - s.first + 1 - len(s.pieces); more > 0 {
		s.pieces = append(s.pieces, make([]quintic, more+len(s.pieces)/2)...)
	}
	q := &s.pieces[k-s.first]
	if !q.ready {
		h := 1 / s.perUnit
		v0, s0, i0 := s.exact.slopes(float64(k) * h)
		v1, s1, i1 := s.exact.slopes(float64(k+1) * h)
		c1, c2 := s0*h, -i0*h*h/2
		value, slope, bend := v1-v0-c1-c2, s1*h-c1-2*c2, -i1*h*h-2*c2
		*q = quintic{true, [6]float64{v0, c1, c2, 10*value - 4*slope + bend/2, 7*slope - 15*value - bend, 6*value - 3*slope + bend/2}}
	}
	return q
}

func (s *spline) slopes(w float64) (value, slope, information float64) {
	if !(math.Abs(w) < splineReach) {
		return s.exact.slopes(w)
	}
	k := math.Floor(w * s.perUnit)
	d, c := w*s.perUnit-k, &s.piece(int(k)).c
	return c[0] + d*(c[1]+d*(c[2]+d*(c[3]+d*(c[4]+d*c[5])))),
		(c[1] + d*(2*c[2]+d*(3*c[3]+d*(4*c[4]+d*5*c[5])))) * s.perUnit,
		-(2*c[2] + d*(6*c[3]+d*(12*c[4]+d*20*c[5]))) * s.perUnit * s.perUnit
}

func (s *spline) fill(out []float64, w, step float64) {
	if !(math.Abs(w) < splineReach && math.Abs(w+step*float64(len(out))) < splineReach) {
		s.exact.fill(out, w, step)
		return
	}
	for i := range out {
		x := (w + step*float64(i)) * s.perUnit
		k := math.Floor(x)
		var q *quintic
		if at := int(k) - s.first; uint(at) < uint(len(s.pieces)) && s.pieces[at].ready {
			q = &s.pieces[at]
		} else {
			q = s.piece(int(k))
		}
		d, c := x-k, &q.c
		out[i] = c[0] + d*(c[1]+d*(c[2]+d*(c[3]+d*(c[4]+d*c[5]))))
	}
}
