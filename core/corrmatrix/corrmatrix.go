// Package corrmatrix checks and repairs correlation matrices that were
// estimated pair by pair, and so need not be positive definite.
package corrmatrix

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Matrix is symmetric with a unit diagonal. NaN marks an undefined entry.
// The methods give NaN or false for one that fails Check.
type Matrix [][]float64

// Uniform returns the n × n matrix with every off-diagonal entry equal to v.
func Uniform(n int, v float64) Matrix {
	m := make(Matrix, max(0, n))
	for i := range m {
		m[i] = numeric.Filled(n, v)
		m[i][i] = 1
	}
	return m
}

// Set stores v at (i, j) and (j, i). Like indexing a slice, it panics outside the matrix.
func (m Matrix) Set(i, j int, v float64) { m[i][j], m[j][i] = v, v }

// Complete reports whether m passes Check and every entry is defined.
func (m Matrix) Complete() bool {
	return m.Check() == nil && !slices.ContainsFunc(m, func(row []float64) bool { return slices.ContainsFunc(row, math.IsNaN) })
}

// Valid reports whether m is complete and positive semi-definite.
func (m Matrix) Valid() bool { return m.SmallestEigenvalue() > -1e-10 }

// SmallestEigenvalue is NaN for an incomplete matrix.
func (m Matrix) SmallestEigenvalue() float64 {
	if !m.Complete() {
		return math.NaN()
	}
	diagonal, beside, _ := m.tridiagonal()
	diagonalise(diagonal, beside, nil)
	return slices.Min(diagonal)
}

// eigen returns the eigenvalues, ascending, with their vectors as columns.
func (m Matrix) eigen() ([]float64, *mat.Dense) {
	var e mat.EigenSym
	var vectors mat.Dense
	e.Factorize(mat.NewSymDense(len(m), slices.Concat(m...)), true)
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors
}

// Change returns the largest and the root-mean-square difference from other,
// over the off-diagonal entries that both define. Both are NaN if the sizes differ.
func (m Matrix) Change(other Matrix) (largest, rms float64) {
	if !m.matches(other) {
		return math.NaN(), math.NaN()
	}
	count := 0.0
	for i := range m {
		for j := range i {
			if d := math.Abs(m[i][j] - other[i][j]); !math.IsNaN(d) {
				largest, rms, count = max(largest, d), rms+d*d, count+1
			}
		}
	}
	return largest, math.Sqrt(rms / max(count, 1))
}

// Filled returns a copy of m with its undefined entries taken from other.
func (m Matrix) Filled(other Matrix) Matrix {
	if !m.matches(other) {
		return undefined(len(m))
	}
	out := Uniform(len(m), 0)
	for i := range m {
		for j, v := range m[i][:i] {
			if math.IsNaN(v) {
				v = other[i][j]
			}
			out.Set(i, j, v)
		}
	}
	return out
}

// meanFilled fills undefined entries with the mean of the others.
func (m Matrix) meanFilled() Matrix {
	var sum, count float64
	for i := range m {
		defined := numeric.Defined(m[i][:i])
		sum, count = sum+floats.Sum(defined), count+float64(len(defined))
	}
	return m.Filled(Uniform(len(m), sum/max(count, 1)))
}

// FactorFit returns the least-squares fit of the form BBᵀ + diagonal with k
// factors (Perraudin and Zhou 2017, A5), over the defined entries. A row with
// none keeps the loadings of a matrix filled with the mean entry.
func (m Matrix) FactorFit(k int) Matrix {
	if m.Check() != nil {
		return undefined(len(m))
	}
	values, vectors := m.meanFilled().eigen()
	return m.factorFit(k, values, vectors)
}

// FactorFits returns FactorFit for 1 to most factors, in less time than one by one.
func (m Matrix) FactorFits(most int) (fits []Matrix) {
	if m.Check() != nil {
		for range most {
			fits = append(fits, undefined(len(m)))
		}
		return fits
	}
	values, vectors := m.meanFilled().eigen()
	for k := range most {
		fits = append(fits, m.factorFit(k+1, values, vectors))
	}
	return fits
}

// factorFit starts from the leading ones of the given eigenvectors.
func (m Matrix) factorFit(k int, values []float64, vectors *mat.Dense) Matrix {
	n := len(m)
	k = max(1, min(k, n))
	loadings := make([][]float64, n)
	for i := range loadings {
		for f := n - 1; f >= n-k; f-- {
			loadings[i] = append(loadings[i], vectors.At(i, f)*math.Sqrt(max(values[f], 1e-3)))
		}
		intoUnitBall(loadings[i])
	}
	for range max(20, min(2000, 1e7/(n*n*k*k))) {
		moved := 0.0
		for i := range loadings {
			moved = max(moved, m.refitRow(loadings, i))
		}
		if moved < 1e-10 {
			break
		}
	}
	fit := Uniform(n, 0)
	for i := range fit {
		for j := range i {
			fit.Set(i, j, floats.Dot(loadings[i], loadings[j]))
		}
	}
	return fit
}

// refitRow improves row i's loadings, the others held, by projected gradient
// steps, and returns how far they moved.
func (m Matrix) refitRow(loadings [][]float64, i int) float64 {
	b := loadings[i]
	k := len(b)
	store := make([]float64, k*k+3*k)
	gram, target, next, before := store[:k*k], store[k*k:][:k], store[k*k+k:][:k], store[k*k+2*k:]
	trace := 0.0
	for j, other := range loadings {
		if j == i || math.IsNaN(m[i][j]) {
			continue
		}
		for f, v := range other {
			target[f] += m[i][j] * v
			trace += v * v
			for g, w := range other {
				gram[f*k+g] += v * w
			}
		}
	}
	copy(before, b)
	for step := 0; step < 2*k && trace > 0; step++ {
		for f := range b {
			next[f] = b[f] + (target[f]-floats.Dot(gram[f*k:][:k], b))/trace
		}
		copy(b, next)
		intoUnitBall(b)
	}
	return floats.Distance(b, before, math.Inf(1))
}

// intoUnitBall leaves each row a little variance of its own, which keeps the
// fit strictly positive definite.
func intoUnitBall(b []float64) {
	const radius = 1 - 1e-7
	if length := math.Sqrt(floats.Dot(b, b)); length > radius {
		floats.Scale(radius/length, b)
	}
}

// Root returns the symmetric square root, which is unique, unlike a Cholesky factor
// of a singular matrix. It is nil if m is not valid.
func (m Matrix) Root() Matrix {
	if !m.Valid() {
		return nil
	}
	return m.spectral(func(v float64) float64 {
		if v < 1e-12 {
			return 0
		}
		return math.Sqrt(v)
	})
}

// Sampler returns a function that fills its argument with standard normal
// values correlated by m. It fills it with NaN if m is not valid, the lengths
// differ or rng is nil.
func (m Matrix) Sampler() func(rng *rand.Rand, out []float64) {
	if !m.Valid() {
		return func(_ *rand.Rand, out []float64) { fillNaN(out) }
	}
	root := m.Root()
	return func(rng *rand.Rand, out []float64) {
		if rng == nil || len(out) != len(root) {
			fillNaN(out)
			return
		}
		clear(out)
		for _, row := range root {
			z := rng.NormFloat64()
			for i, weight := range row {
				out[i] += weight * z
			}
		}
	}
}

func fillNaN(out []float64) { copy(out, numeric.Filled(len(out), math.NaN())) }
