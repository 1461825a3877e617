package corrmatrix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The eigenvectors here are rows, so that every inner loop runs along memory. On
// 200 groups that is several times as fast as gonum's, whose rotations run down columns.

// spectral applies f to the eigenvalues. It is quickest where f leaves most of them alone, or makes most of them 0.
func (m Matrix) spectral(f func(float64) float64) Matrix {
	values, beside, mirrors := m.tridiagonal()
	vectors := basis(mirrors)
	diagonalise(values, beside, vectors)
	weights, kept, zero := make([]float64, len(m)), 0, 0
	for k, v := range values {
		if weights[k] = f(v); weights[k] == v {
			kept++
		} else if weights[k] == 0 {
			zero++
		}
	}
	out := Uniform(len(m), 0)
	for i := range out {
		out[i][i] = 0
		if kept > zero {
			copy(out[i], m[i])
			weights[i] -= values[i]
		}
	}
	for k, vector := range vectors {
		for i := 0; i < len(out) && weights[k] != 0; i++ {
			floats.AddScaled(out[i][:i+1], weights[k]*vector[i], vector[:i+1])
		}
	}
	for i := range out {
		for j, v := range out[i][:i] {
			out[j][i] = v
		}
	}
	return out
}

// tridiagonal reduces m by Householder's reflections I − uuᵀ, of which the i-th acts on
// the first i coordinates and may be nil. beside[i] links i and i+1.
func (m Matrix) tridiagonal() (diagonal, beside []float64, mirrors [][]float64) {
	n := len(m)
	diagonal, beside, mirrors = make([]float64, n), make([]float64, n), make([][]float64, n)
	lower, store := make([][]float64, n), make([]float64, n)
	for i := range lower {
		lower[i] = slices.Clone(m[i][:i+1])
	}
	for i := n - 1; i > 0; i-- {
		u, p := lower[i][:i], store[:i]
		diagonal[i], beside[i-1] = lower[i][i], u[i-1]
		if floats.Dot(u[:i-1], u[:i-1]) < 1e-200 {
			continue
		}
		length := math.Copysign(math.Sqrt(floats.Dot(u, u)), u[i-1])
		u[i-1] += length
		floats.Scale(1/math.Sqrt(length*u[i-1]), u)
		beside[i-1], mirrors[i] = -length, u
		for j, row := range lower[:i] {
			p[j] = floats.Dot(row, u[:j+1])
			floats.AddScaled(p[:j], u[j], row[:j])
		}
		floats.AddScaled(p, -floats.Dot(p, u)/2, u)
		for j, row := range lower[:i] {
			floats.AddScaled(row, -u[j], p[:j+1])
			floats.AddScaled(row, -p[j], u[:j+1])
		}
	}
	diagonal[0] = lower[0][0]
	return diagonal, beside, mirrors
}

// basis returns, as rows, the vectors in which the matrix is tridiagonal.
func basis(mirrors [][]float64) Matrix {
	rows := Uniform(len(mirrors), 0)
	for _, u := range mirrors {
		for _, row := range rows[:len(u)] {
			floats.AddScaled(row[:len(u)], -floats.Dot(row[:len(u)], u), u)
		}
	}
	return rows
}

// diagonalise leaves the eigenvalues in d, in no order, by the QL method with
// implicit shifts. It turns the rows of vectors, if any, into their eigenvectors.
func diagonalise(d, e []float64, vectors Matrix) {
	negligible := 1e-16 * (floats.Norm(d, math.Inf(1)) + floats.Norm(e, math.Inf(1)))
	for first := range d {
		for range 100 {
			last := first
			for last < len(d)-1 && math.Abs(e[last]) > negligible {
				last++
			}
			if last == first {
				break
			}
			chase(d[first:last+1], e[first:last+1], vectors, first)
		}
	}
}

// chase makes one shifted sweep over a block that starts at the given row of vectors.
func chase(d, e []float64, vectors Matrix, first int) {
	last := len(d) - 1
	g := (d[1] - d[0]) / (2 * e[0])
	g = d[last] - d[0] + e[0]/(g+math.Copysign(math.Hypot(g, 1), g))
	sin, cos, moved := 1.0, 1.0, 0.0
	for i := last - 1; i >= 0; i-- {
		f, b := sin*e[i], cos*e[i]
		r := math.Hypot(f, g)
		if e[i+1] = r; r == 0 {
			d[i+1], e[last] = d[i+1]-moved, 0
			return
		}
		sin, cos = f/r, g/r
		g = d[i+1] - moved
		r = (d[i]-g)*sin + 2*cos*b
		moved = sin * r
		d[i+1], g = g+moved, cos*r-b
		if vectors != nil {
			rotate(vectors[first+i], vectors[first+i+1], sin, cos)
		}
	}
	d[0], e[0], e[last] = d[0]-moved, g, 0
}

func rotate(a, b []float64, sin, cos float64) {
	b = b[:len(a)]
	for k, x := range a {
		y := b[k]
		a[k], b[k] = cos*x-sin*y, sin*x+cos*y
	}
}
