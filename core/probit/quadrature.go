package probit

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Every integral here is of a log-concave function, by the trapezoid rule on
// a grid centred on its mode and extended until the integrand is negligible.
// That rule's error is the integrand's Fourier transform at 2π/step, so the
// step follows from the wanted error e^(−digits) and two features: the
// curvature at the mode (a large cohort's spike) and the steepness of the wall
// that a period with few events has on one side.

// The precision of an integral, as −ln(relative error).
const (
	fitDigits   = 17
	pairDigits  = 13
	outerDigits = 28
	maxDigits   = 36
)

// sharp is the curvature beyond which the offsets' Hessian needs more digits: a period's
// information cancels in Louis's formula, and an error in what is left makes Newton's method crawl.
const sharp = 1000

// firstNodes bounds the nodes laid on each side at once. Beside a wall, one side needs few.
const firstNodes = 48

// longTail is the digits added where a grid has to be extended: such a tail falls slowly, and weighs in the higher moments.
const longTail = 4

// maxNodes ends a grid whose integrand never falls off, as with invalid cutoffs.
const maxNodes = 20000

// wallFrequency is the frequency at which the transform of exp(−e^(kx)) has
// fallen to e^(−digits).
func wallFrequency(steepness, digits float64) float64 { return 0.64 * digits * steepness }

func gridStep(curvature, wall, digits float64) float64 {
	return 2 * math.Pi / math.Sqrt(2*digits*curvature+wall*wall)
}

// findMode maximises h(z) − z²/2 from z, given h′ and −h″, to a fraction of
// the peak's width. It returns the mode and the curvature there.
func findMode(slopes func(z float64) (slope, information float64), z float64) (mode, curvature float64) {
	lo, hi := math.Inf(-1), math.Inf(1)
	for range 100 {
		slope, information := slopes(z)
		curvature = 1
		if information > 0 {
			curvature += information
		}
		step := (slope - z) / curvature
		if !(step*step*curvature > 0.1) {
			return z + step, curvature
		}
		if step > 0 {
			lo = z
		} else {
			hi = z
		}
		z += step
		if z <= lo || z >= hi {
			z = (lo + hi) / 2
		}
	}
	return z, curvature
}

// marginal is ln ∫ e^ℓ(μ+σg) φ(g) dg with its derivatives in μ and σ.
type marginal struct{ value, mu, sigma, muMu, muSigma, sigmaSigma float64 }

// integrator integrates curves over the factor without allocating.
type integrator struct {
	digits  float64
	logs    []float64
	offsets *offsetScores // set where derivatives in the offsets are wanted
}

// integrate returns the curve's marginal likelihood for w ~ N(μ, σ²).
//
// The derivatives are taken through the normal density rather than through ℓ,
// so they are moments of g given the data: ∂μ = E[g]/σ, ∂σ = (E[g²]−1)/σ and so
// on. Unlike Louis's formula this cancels no terms of the size of the cohort.
func (q *integrator) integrate(c *curve, mu, sigma float64) marginal {
	if c.known != Absent {
		return c.limit(mu, sigma)
	}
	s := math.Abs(sigma)
	if s < 1e-12 && q.offsets == nil {
		value, slope, information := c.slopes(mu)
		return marginal{value: value, mu: slope, muMu: -information, sigmaSigma: slope*slope - information}
	}
	if s < 0.01 {
		// Moments divided by a tiny σ would be noise: integrate at a floor and
		// come back along the parabola, since the result is even in σ.
		c.expandAt(mu)
		if floor := 1e-3 / math.Sqrt(1+c.information+c.slope*c.slope); s < floor {
			s = floor
		}
	}
	mode, curvature := c.mode(mu, s)
	if !numeric.Finite(mode + curvature) {
		c.at, c.slope, c.information = 0, 0, 0
		return marginal{value: math.NaN()}
	}

	digits := digitsFor(q.digits, curvature)
	if q.offsets != nil && curvature > sharp {
		digits = min(digits+math.Log(curvature/sharp), maxDigits)
	}
	step := gridStep(curvature, wallFrequency(c.steepness*s, q.digits), digits)
	side := min(int(math.Sqrt(2*digits/curvature)/step)+1, firstNodes)
	first := mode - float64(side)*step
	logs := q.evaluate(c, 2*side+1, mu, s, first, step)
	peak := logs[side] - mode*mode/2

	var sums moments
	left, right := logs[0], logs[2*side]
	q.add(&sums, logs, peak, first, step)
	for _, direction := range [2]float64{-step, step} {
		g, edge := mode+float64(side)*direction, right
		if direction < 0 {
			edge = left
		}
		for n, batch := 0, 0; edge-g*g/2 > peak-digits && n < maxNodes; n += batch {
			batch = 3 + n/16
			logs = q.evaluate(c, batch, mu, s, g+direction, direction)
			edge = logs[batch-1] + longTail // before add overwrites it
			q.add(&sums, logs, peak, g+direction, direction)
			g += float64(batch) * direction
		}
	}

	m1, m2, m3, m4 := sums[1]/sums[0], sums[2]/sums[0], sums[3]/sums[0], sums[4]/sums[0]
	scale := sigma / s // the sign of σ, or less under the floor
	m := marginal{
		value:      peak + math.Log(sums[0]*step) - numeric.LogSqrt2Pi,
		mu:         m1 / s,
		sigma:      scale * (m2 - 1) / s,
		muMu:       (m2 - m1*m1 - 1) / (s * s),
		muSigma:    scale * (m3 - m1*m2 - 2*m1) / (s * s),
		sigmaSigma: (m4 - m2*m2 + 1 - 3*m2) / (s * s),
	}
	m.value -= m.sigmaSigma * (s*s - sigma*sigma) / 2
	if q.offsets != nil {
		q.offsets.finish(&sums, s, scale)
	}
	return m
}

// mode returns the g at which the integrand peaks for w = μ + s·g, and the curvature there.
func (c *curve) mode(mu, s float64) (mode, curvature float64) {
	start := s * (c.slope + c.information*(c.at-mu)) / (1 + s*s*c.information)
	return findMode(func(g float64) (slope, information float64) {
		c.expandAt(mu + s*g)
		return s * c.slope, s * s * c.information
	}, start)
}

// digitsFor raises a precision for a period that says little about the factor:
// the smaller the moments that carry the derivatives, the more digits they need.
func digitsFor(digits, curvature float64) float64 {
	for share := 1 - 1/curvature; share < 0.4 && digits < maxDigits; share *= math.E {
		digits += 2
	}
	return digits
}

func (c *curve) expandAt(w float64) {
	c.at = w
	_, c.slope, c.information = c.slopes(w)
}

// moments are the weighted sums of g⁰ to g⁴.
type moments [5]float64

// evaluate returns ℓ at n nodes, from g in steps of step.
func (q *integrator) evaluate(c *curve, n int, mu, sigma, g, step float64) []float64 {
	if cap(q.logs) < n {
		q.logs = make([]float64, 2*n)
	}
	logs := q.logs[:n]
	if q.offsets != nil {
		q.offsets.fill(c, logs, mu+sigma*g, sigma*step)
	} else {
		c.fill(logs, mu+sigma*g, sigma*step)
	}
	return logs
}

// add accumulates the nodes last evaluated, and overwrites logs with their weights.
func (q *integrator) add(sums *moments, logs []float64, peak, first, step float64) {
	s0, s1, s2, s3, s4 := sums[0], sums[1], sums[2], sums[3], sums[4]
	for i, l := range logs {
		g := first + step*float64(i)
		gg := g * g
		w := 0.0
		l -= peak + gg/2
		if l > numeric.ExpFloor && l < numeric.ExpCeiling {
			w = numeric.TabulatedExp(l)
		} else if l > 0 {
			w = math.NaN() // the mode was missed, as with invalid cutoffs
		}
		logs[i] = w
		s0, s1, s2, s3, s4 = s0+w, s1+w*g, s2+w*gg, s3+w*gg*g, s4+w*gg*gg
	}
	*sums = moments{s0, s1, s2, s3, s4}
	if q.offsets != nil {
		q.offsets.add(logs, first, step)
	}
}

// limit is the marginal likelihood of an asymptotic observation: a normal
// density, or a normal tail where the rate is censored.
func (c *curve) limit(mu, sigma float64) marginal {
	s := math.Abs(sigma)
	z := (c.probit - mu) / s
	m := marginal{-z*z/2 - math.Log(s), z / s, (z*z - 1) / s, -1 / (s * s), -2 * z / (s * s), (1 - 3*z*z) / (s * s)}
	if c.known != Exact {
		side := 1.0
		if c.known == Above {
			side = -1
		}
		z *= side
		value, slope := numeric.LogCDF(z)
		bend := -slope * (z + slope)
		m = marginal{value, -side * slope / s, -z * slope / s,
			bend / (s * s), side * (bend*z + slope) / (s * s), z * (bend*z + 2*slope) / (s * s)}
	}
	if sigma < 0 {
		m.sigma, m.muSigma = -m.sigma, -m.muSigma
	}
	return m
}

// wall is the frequency needed to integrate the curve's marginal over μ: its
// own factor of spread σ smooths the wall.
func (c *curve) wall(sigma, digits float64) float64 {
	smoothed := math.Sqrt(2*digits) / math.Abs(sigma)
	switch c.known {
	case Exact:
		return 0
	case Absent:
		return min(smoothed, wallFrequency(c.steepness, digits))
	}
	return smoothed
}

// integrateShared computes ln ∫ e^h(z) φ(z) dz over a factor that groups share.
// at returns h, h′ and −h″; keep is called after it at every node that counts,
// with a weight still to be divided by the returned total. mode holds the
// starting point and receives the mode.
func integrateShared(mode *float64, wall, digits float64,
	at func(z float64) (value, slope, information float64), keep func(z, weight float64)) (logIntegral, total float64) {
	centre, curvature := findMode(func(z float64) (slope, information float64) {
		_, slope, information = at(z)
		return slope, information
	}, *mode)
	if !numeric.Finite(centre + curvature) {
		return math.NaN(), 1
	}
	*mode = centre
	step, peak := gridStep(curvature, wall, digits), 0.0
	for _, direction := range [2]int{1, -1} {
		for n := (1 - direction) / 2; n < maxNodes; n++ {
			z := centre + float64(n*direction)*step
			value, _, _ := at(z)
			value -= z * z / 2
			if n == 0 {
				peak = value
			}
			if weight := math.Exp(value - peak); weight > 0 {
				total += weight
				keep(z, weight)
			}
			if !(value > peak-digits+2) {
				break
			}
		}
	}
	return peak + math.Log(total*step) - numeric.LogSqrt2Pi, total
}
