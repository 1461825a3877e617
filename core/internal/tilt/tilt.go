// Package tilt is importance sampling of independent standard normal values: they are
// drawn from a mixture of shifted normal laws, and weighted back to their own.
package tilt

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Part is one law of a mixture. Shift moves the leading values; nil moves none.
type Part struct {
	Share float64
	Shift []float64
}

// Mixture has parts whose shares add up to 1. A part with no shift bounds every weight by the inverse
// of its share, so that a poor shift costs only that factor in variance (Hesterberg 1995).
type Mixture []Part

// Move turns standard normal values into a draw from the mixture, and returns its likelihood ratio.
func (m Mixture) Move(rng *rand.Rand, u []float64) (weight float64) {
	chosen := 0
	for left := rng.Float64() - m[0].Share; left >= 0 && chosen < len(m)-1; left -= m[chosen].Share {
		chosen++
	}
	for i, shift := range m[chosen].Shift {
		u[i] += shift
	}
	density := 0.0
	for _, part := range m {
		exponent := 0.0
		for i, shift := range part.Shift {
			exponent += shift * (u[i] - shift/2)
		}
		density += part.Share * math.Exp(exponent)
	}
	return 1 / density
}

// Loss gives the mean of a loss, and its variance, given the normal values.
type Loss func(u []float64) (mean, variance float64)

// maxShifted bounds the values that are shifted, and so the cost of the search.
const maxShifted = 400

// Towards moves from a start, in so many rounds, towards the likeliest values at which a loss lies radius deviations
// out in its upper tail (Glasserman and Li 2005). The more of the loss's spread is its own, the shorter that shift.
//
// It is rounded, so that the last bits of a platform's functions do not reach the draws.
func Towards(loss Loss, start []float64, radius float64, rounds int) []float64 {
	const step, grid = 0.4, 64
	u := slices.Clone(start)
	slope := make([]float64, min(len(u), maxShifted))
	for round := range rounds {
		for i := range slope {
			at := u[i]
			u[i] = at + step
			up, _ := loss(u)
			u[i] = at - step
			down, _ := loss(u)
			u[i], slope[i] = at, (up-down)/(2*step)
		}
		_, variance := loss(u)
		spread := math.Sqrt(floats.Dot(slope, slope) + variance)
		if !(spread > 0) {
			break
		}
		for i, s := range slope {
			// Going part of the way keeps two rival directions from taking turns.
			u[i] += (radius*s/spread - u[i]) * max(0.6, 1-float64(round))
		}
	}
	for i, v := range u {
		u[i] = math.Round(v*grid) / grid
	}
	return u
}
