package factors

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
)

// persistence carries the factors from one year to the next:
//
//	fₜ = φ·fₜ₋₁ + √(1−φ²)·ηₜ, with corr(ηᵢ, ηⱼ) = γᵢⱼ(1−φᵢφⱼ)/√((1−φᵢ²)(1−φⱼ²)),
//
// which keeps unit variances and γ in every year. The macro factor is its regression on the
// sectors' factors plus a rest that has their mean φ, so it keeps the loadings too.
type persistence struct {
	phi, fresh []float64         // φ and √(1−φ²), by sector
	innovation corrmatrix.Matrix // the root of the ηs' correlation
	slopes     []float64         // of that regression
	restPhi    float64
	restFresh  float64 // the standard deviation of the rest's innovation
}

// eigenNoise is the size below which an eigenvalue of a correlation matrix counts as 0.
const eigenNoise = 1e-9

func newPersistence(phi, loadings []float64, gamma corrmatrix.Matrix) (*persistence, error) {
	values, vectors := spectrum(gamma)
	if values == nil {
		return nil, errors.New("the model's γ has no eigenvalues, so its factors cannot be made persistent")
	}
	p := &persistence{phi: attainable(phi, gamma, min(0, values[0])-eigenNoise), slopes: make([]float64, len(phi))}
	for _, v := range p.phi {
		p.fresh = append(p.fresh, math.Sqrt(1-v*v))
	}
	p.innovation = innovations(p.phi, gamma).Nearest().Root()
	for k, value := range values {
		if v := mat.Col(nil, k, vectors); value > eigenNoise {
			floats.AddScaled(p.slopes, floats.Dot(v, loadings)/value, v)
		}
	}
	p.restPhi = floats.Sum(phi) / float64(len(phi))
	p.restFresh = math.Sqrt((1 - p.restPhi*p.restPhi) * max(0, 1-floats.Dot(p.slopes, loadings)))
	return p, nil
}

// spectrum returns the eigenvalues in ascending order, and their vectors as columns. Both are nil on failure.
func spectrum(m corrmatrix.Matrix) (values []float64, vectors *mat.Dense) {
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(len(m), slices.Concat(m...)), true) {
		return nil, nil
	}
	vectors = &mat.Dense{}
	eigen.VectorsTo(vectors)
	return eigen.Values(nil), vectors
}

// innovations is the correlation of the ηs.
func innovations(phi []float64, gamma corrmatrix.Matrix) corrmatrix.Matrix {
	m := corrmatrix.Uniform(len(phi), 0)
	for i, a := range phi {
		for j, b := range phi[:i] {
			m.Set(i, j, gamma[i][j]*(1-a*b)/math.Sqrt((1-a*a)*(1-b*b)))
		}
	}
	return m
}

// attainable moves the φs towards their mean until no eigenvalue of their innovations is below the floor.
// Factors that move closely together cannot differ much in persistence, and one φ for all goes with any γ.
func attainable(phi []float64, gamma corrmatrix.Matrix, floor float64) []float64 {
	mean := floats.Sum(phi) / float64(len(phi))
	moved := func(share float64) []float64 {
		out := slices.Clone(phi)
		for i := range out {
			out[i] += share * (mean - out[i])
		}
		return out
	}
	valid := func(share float64) bool {
		values, _ := spectrum(innovations(moved(share), gamma))
		return values != nil && values[0] >= floor
	}
	if valid(0) {
		return slices.Clone(phi)
	}
	lo, hi := 0.0, 1.0
	for range 12 {
		if mid := (lo + hi) / 2; valid(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return moved(hi)
}

// carry draws the years after the first, whose factors are given with the baseline's macro factor. Both slices are
// by year and then by sector. Where no shock fixes the macro factor, the gap between the scenarios fades at the rate φ.
func (f *Model) carry(u *Normals, macro float64, baseline, stressed []float64) {
	p, n := f.persistence, len(f.loadings)
	rest := macro - floats.Dot(p.slopes, baseline[:n])
	for year := 1; year*n < len(baseline); year++ {
		now, before := baseline[year*n:][:n], baseline[(year-1)*n:][:n]
		u.correlate(p.innovation, now)
		for s, phi := range p.phi {
			now[s] = phi*before[s] + p.fresh[s]*now[s]
			stressed[year*n+s] = now[s] + phi*(stressed[(year-1)*n+s]-before[s])
		}
		if year < len(f.shocks) {
			rest = p.restPhi*rest + p.restFresh*u.Next()
			floats.AddScaledTo(stressed[year*n:][:n], now, f.shocks[year]-floats.Dot(p.slopes, now)-rest, f.loadings)
		}
	}
}

// Phi returns the φ that each factor is drawn with, or nil where the years are independent.
func (f *Model) Phi() []float64 {
	if f.persistence == nil {
		return nil
	}
	return slices.Clone(f.persistence.phi)
}
