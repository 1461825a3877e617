package probit

import (
	"math"
	"sync"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// lattice keeps one curve's integrand on a grid in w, for a search that
// integrates it under one normal law after another. Only the normal density
// changes between them, and on an even grid that follows from two products a
// node. Every integral checks that the grid is still fine and wide enough.
type lattice struct {
	// weights[i] is exp(ℓ(w) − level − tilt·u + bend·u²/2), at u = w − centre = first + i·step.
	// Their number is a multiple of four.
	weights                  []float64
	centre, first, step      float64
	level, tilt, bend        float64
	leastVariance, tolerance float64 // of the integrand in steps², and for its share at an end
}

const (
	// latticeSpread is the least σ for which a lattice is used. Below it σ changes
	// by large factors from step to step, and no grid would serve twice.
	latticeSpread = doubtfulSpread
	// A new grid has room for the normal law's precision to fall to this share,
	keptPrecision = 0.45
	// for the integrand's curvature to grow by this factor,
	spareCurvature = 1.3
	// and for its mode to move until the ends have risen by this many digits.
	spareDigits = 3
	// latticeSide bounds the nodes on each side of the mode.
	latticeSide = 128
)

// lattices is the storage of one search, a lattice a period.
type lattices struct {
	periods []lattice
	scratch [2 * latticeSide]float64
}

var spareLattices = sync.Pool{New: func() any { return new(lattices) }}

// borrowLattices returns empty lattices, so that no fit depends on an earlier one.
func borrowLattices(periods int) *lattices {
	l := spareLattices.Get().(*lattices)
	for len(l.periods) < periods {
		l.periods = append(l.periods, lattice{})
	}
	for t := range periods {
		l.periods[t].weights = l.periods[t].weights[:0]
	}
	return l
}

// integrate sets m to period t's marginal likelihood, as integrator.integrate gives it. It reports false if no lattice can.
func (ls *lattices) integrate(m *marginal, t int, c *curve, mu, sigma float64) bool {
	l := &ls.periods[t]
	if len(l.weights) > 0 && l.integrate(m, mu, sigma) {
		return true
	}
	return l.build(c, mu, math.Abs(sigma), &ls.scratch) && l.integrate(m, mu, sigma)
}

// build lays the grid about the mode of the integrand for w ~ N(μ, s²).
func (l *lattice) build(c *curve, mu, s float64, scratch *[2 * latticeSide]float64) bool {
	l.weights = l.weights[:0]
	mode, curvature := c.mode(mu, s)
	digits := digitsFor(fitDigits, curvature)
	wall := wallFrequency(c.steepness, fitDigits)
	step := gridStep(spareCurvature*curvature/(s*s), wall, digits)
	stride := int(step * numeric.FinePerUnit)
	l.centre, l.tilt, l.bend = mu+s*mode, mode/s, -keptPrecision/(s*s)
	if !(math.Abs(l.centre) < numeric.NormalReach-1 && step > 0) {
		return false
	}
	node := int((l.centre+numeric.NormalReach)*numeric.FinePerUnit + 0.5)
	below, above := c.terms[0].Below, c.terms[0].Above
	if stride >= leastStride {
		l.centre, step = float64(node)/numeric.FinePerUnit-numeric.NormalReach, float64(stride)/numeric.FinePerUnit
		l.level = below*numeric.Fine[node].LogCDF + above*numeric.Fine[node].LogTail
	} else {
		l.level, _, _ = c.slopes(l.centre)
	}
	l.step, l.tolerance = step, numeric.TabulatedExp(-digits)
	l.leastVariance = 2 * digits / (4*math.Pi*math.Pi - wall*wall*step*step)

	// Four nodes a pass, from the middle outwards, until the last is negligible.
	level, slope, bend := l.level, l.tilt*step, l.bend*step*step/2
	var ends [2]int
	for side, direction := range [2]int{-1, 1} {
		i, d := side-1, float64(direction)
		for {
			k := float64(i)
			if i <= -latticeSide || i >= latticeSide {
				return false
			}
			var a0, a1, a2, a3 float64
			at, by := node+i*stride, direction*stride
			if stride >= leastStride && uint(at) < uint(len(numeric.Fine)) && uint(at+3*by) < uint(len(numeric.Fine)) {
				p0, p1, p2, p3 := &numeric.Fine[at], &numeric.Fine[at+by], &numeric.Fine[at+2*by], &numeric.Fine[at+3*by]
				a0, a1 = below*p0.LogCDF+above*p0.LogTail, below*p1.LogCDF+above*p1.LogTail
				a2, a3 = below*p2.LogCDF+above*p2.LogTail, below*p3.LogCDF+above*p3.LogTail
			} else {
				var logs [4]float64
				c.fill(logs[:], l.centre+k*step, d*step)
				a0, a1, a2, a3 = logs[0], logs[1], logs[2], logs[3]
			}
			a0 += k*(bend*k-slope) - level
			a1 += (k+d)*(bend*(k+d)-slope) - level
			a2 += (k+2*d)*(bend*(k+2*d)-slope) - level
			a3 += (k+3*d)*(bend*(k+3*d)-slope) - level
			if !(a0 < numeric.ExpCeiling && a1 < numeric.ExpCeiling && a2 < numeric.ExpCeiling && a3 < numeric.ExpCeiling) {
				return false
			}
			last := !(a3 > -digits-spareDigits)
			if last {
				a0, a1, a2, a3 = floored(a0), floored(a1), floored(a2), floored(a3)
			}
			j := i + latticeSide
			scratch[uint8(j)], scratch[uint8(j+direction)] = numeric.TabulatedExp(a0), numeric.TabulatedExp(a1)
			scratch[uint8(j+2*direction)], scratch[uint8(j+3*direction)] = numeric.TabulatedExp(a2), numeric.TabulatedExp(a3)
			if last {
				ends[side] = j + 3*direction
				break
			}
			i += 4 * direction
		}
	}
	l.first = float64(ends[0]-latticeSide) * step
	l.weights = append(l.weights, scratch[ends[0]:ends[1]+1]...)
	return true
}

// leastStride is the least step, in points of numeric.Fine, that is worth rounding down to them.
const leastStride = 4

func floored(x float64) float64 {
	if x > numeric.ExpFloor {
		return x
	}
	return numeric.ExpFloor
}

// integrate sets m to the marginal likelihood for w ~ N(μ, σ²), and reports whether the grid was good enough.
func (l *lattice) integrate(m *marginal, mu, sigma float64) bool {
	inverse := 1 / sigma
	u, h := l.first, l.step
	g, dg := (l.centre+u-mu)*inverse, h*inverse
	// The weights lack a factor whose logarithm is a parabola, with these differences at the first node.
	second := -dg*dg - l.bend*h*h
	first := h*(l.tilt-l.bend*u) - g*dg + second/2
	if !(first > -numeric.ExpCeiling && first < -numeric.ExpFloor && second > -numeric.ExpCeiling && second < numeric.ExpCeiling) {
		return false
	}
	factor, ratio, growth := 1.0, 1/numeric.TabulatedExp(-first), numeric.TabulatedExp(second)

	// Sums of sums: s_j ends as Σ weight·C(k+j, j), where k counts back from the last node.
	var w, s0, s1, s2, s3, s4 float64
	for rest := l.weights; len(rest) >= 4; rest = rest[4:] {
		w, factor, ratio = rest[0]*factor, factor*ratio, ratio*growth
		s0, s1, s2, s3, s4 = runningSums(w, s0, s1, s2, s3, s4)
		w, factor, ratio = rest[1]*factor, factor*ratio, ratio*growth
		s0, s1, s2, s3, s4 = runningSums(w, s0, s1, s2, s3, s4)
		w, factor, ratio = rest[2]*factor, factor*ratio, ratio*growth
		s0, s1, s2, s3, s4 = runningSums(w, s0, s1, s2, s3, s4)
		w, factor, ratio = rest[3]*factor, factor*ratio, ratio*growth
		s0, s1, s2, s3, s4 = runningSums(w, s0, s1, s2, s3, s4)
	}
	// The moments of k+1, from its rising factorial moments, and then the central ones.
	share := 1 / s0
	k1 := s1 * share
	k2 := 2*s2*share - k1
	k3 := 6*s3*share - 3*k2 - 2*k1
	k4 := 24*s4*share - 6*k3 - 11*k2 - 6*k1
	c2, c3, c4 := k2-k1*k1, k3-k1*(3*k2-2*k1*k1), k4-k1*(4*k3-k1*(6*k2-3*k1*k1))
	if !(c2 > l.leastVariance && (w+l.weights[0])*share < l.tolerance && s0 < 1e250) {
		return false
	}
	mean := g + (float64(len(l.weights))-k1)*dg
	c2, c3, c4 = c2*dg*dg, -c3*dg*dg*dg, c4*dg*dg*dg*dg
	square, precision := c2+mean*mean, inverse*inverse
	m.value = l.level + u*(l.tilt-l.bend*u/2) - g*g/2 + numeric.TabulatedLog(s0*math.Abs(dg)) - numeric.LogSqrt2Pi
	m.mu, m.sigma = mean*inverse, (square-1)*inverse
	m.muMu, m.muSigma = (c2-1)*precision, (c3+2*mean*(c2-1))*precision
	m.sigmaSigma = (c4 - c2*c2 + 4*mean*(c3+mean*c2) + 1 - 3*square) * precision
	return true
}

func runningSums(w, s0, s1, s2, s3, s4 float64) (_, _, _, _, _ float64) {
	s0 += w
	s1 += s0
	s2 += s1
	s3 += s2
	return s0, s1, s2, s3, s4 + s3
}
