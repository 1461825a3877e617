package corrmatrix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Nearest returns the nearest correlation matrix in the Frobenius norm (Higham
// 2002). Undefined entries are first filled from the one-factor fit. A valid
// matrix is its own nearest.
func (m Matrix) Nearest() Matrix {
	if m.Check() != nil {
		return undefined(len(m))
	}
	filled := m
	if !m.Complete() {
		filled = m.FactorFit(1)
	}
	y := m.Filled(filled)
	if y.Valid() {
		return y
	}
	x, out := y.project(), Uniform(len(m), 0)
	for i := range out {
		for j := range i {
			out.Set(i, j, x[i][j]/math.Sqrt(x[i][i]*x[j][j]))
		}
	}
	return out
}

// project moves m's diagonal until the positive part of m has a unit one, and
// returns that part. Its excess over 1 is the gradient of a convex function of
// the diagonal (Malick 2004). Higham's alternating projections descend it in unit
// steps; limited-memory BFGS needs a small share of their eigendecompositions.
func (m Matrix) project() (positive Matrix) {
	excess := func() []float64 {
		positive = m.spectral(func(v float64) float64 { return max(v, 1e-8) })
		out := make([]float64, len(m))
		for i := range out {
			out[i] = positive[i][i] - 1
		}
		return out
	}
	move := func(step []float64, length float64) {
		for i, d := range step {
			m[i][i] += length * d
		}
	}
	var memory []secant
	gradient := excess()
	for round := 0; round < 1000 && floats.Norm(gradient, math.Inf(1)) >= 1e-9; round++ {
		step := descent(gradient, memory)
		move(step, 1)
		next := excess()
		if memory != nil && floats.Norm(next, 2) > 2*floats.Norm(gradient, 2) {
			// A unit step never lengthens the gradient.
			move(step, -1)
			memory = nil
			continue
		}
		s := secant{step, floats.SubTo(make([]float64, len(m)), next, gradient)}
		if floats.Dot(s.step, s.change) > 1e-10*floats.Dot(step, step) {
			memory = append(memory[max(0, len(memory)-20):], s)
		}
		gradient = next
	}
	return positive
}

// secant is a step, with the change in the gradient over it.
type secant struct{ step, change []float64 }

// descent is the quasi-Newton step, by Nocedal's (1980) two loops.
func descent(gradient []float64, memory []secant) []float64 {
	step, shares := floats.ScaleTo(make([]float64, len(gradient)), -1, gradient), make([]float64, len(memory))
	for k, s := range slices.Backward(memory) {
		shares[k] = floats.Dot(s.step, step) / floats.Dot(s.step, s.change)
		floats.AddScaled(step, -shares[k], s.change)
	}
	if len(memory) > 0 {
		last := memory[len(memory)-1]
		floats.Scale(floats.Dot(last.step, last.change)/floats.Dot(last.change, last.change), step)
	}
	for k, s := range memory {
		floats.AddScaled(step, shares[k]-floats.Dot(s.change, step)/floats.Dot(s.step, s.change), s.step)
	}
	return step
}
