// Package macro turns a macroeconomic series into the standardised factor
// that conditions a calibration, and tests series for serial dependence.
package macro

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

var errNotFinite = errors.New("the macro series has a missing or infinite value")

// Smoothing is the customary Hodrick–Prescott λ for so many periods a year:
// 100 yearly, 1600 quarterly and 14400 monthly.
func Smoothing(periodsPerYear float64) float64 {
	if !numeric.NonNegative(periodsPerYear) {
		return math.NaN()
	}
	return 100 * periodsPerYear * periodsPerYear
}

// Trend is the Hodrick–Prescott trend g of y, which minimises
// Σ(y−g)² + λ·Σ(Δ²g)². It solves the banded system (I + λDᵀD)g = y.
func Trend(y []float64, lambda float64) ([]float64, error) {
	n := len(y)
	if n < 4 {
		return nil, errors.New("the trend filter needs at least four periods")
	}
	if !numeric.AllFinite(y) {
		return nil, errNotFinite
	}
	if !numeric.NonNegative(lambda) {
		return nil, fmt.Errorf("λ is %v; it must be finite and not negative", lambda)
	}
	system, difference := mat.NewSymBandDense(n, 2, nil), [3]float64{1, -2, 1}
	for t := range n {
		system.SetSymBand(t, t, system.At(t, t)+1)
		for i := 0; i < 3 && t+2 < n; i++ {
			for j := i; j < 3; j++ {
				system.SetSymBand(t+i, t+j, system.At(t+i, t+j)+lambda*difference[i]*difference[j])
			}
		}
	}
	var cholesky mat.BandCholesky
	trend := mat.NewVecDense(n, nil)
	if !cholesky.Factorize(system) || cholesky.SolveVecTo(trend, mat.NewVecDense(n, slices.Clone(y))) != nil {
		return nil, errors.New("the trend filter cannot be solved with this λ")
	}
	return trend.RawVector().Data, nil
}

// Standardise returns x less its mean, over its standard deviation (divisor
// T−1), and that standard deviation.
func Standardise(x []float64) (standard []float64, sd float64, err error) {
	if !numeric.AllFinite(x) {
		return nil, 0, errNotFinite
	}
	mean, sd := stat.MeanStdDev(x, nil)
	if !(sd > 1e-10*(1+math.Abs(mean))) {
		return nil, 0, errors.New("the macro factor does not vary over these periods")
	}
	for _, v := range x {
		standard = append(standard, (v-mean)/sd)
	}
	return standard, sd, nil
}

// Implied is the correlation of two groups' factors, given their loadings and
// the correlation of their residual factors. It is NaN if one lies beyond ±1.
func Implied(b1, b2, residual float64) float64 {
	if max(math.Abs(b1), math.Abs(b2), math.Abs(residual)) > 1+1e-9 {
		return math.NaN()
	}
	return b1*b2 + math.Sqrt((1-b1*b1)*(1-b2*b2))*residual
}

// Lag is one row of a Ljung–Box table.
type Lag struct {
	Lag             int
	Autocorrelation float64
	Q               float64 // T(T+2)·Σ rₖ²/(T−k) up to this lag
	PValue          float64 // against χ² with Lag degrees of freedom
}

// LjungBox tests x for serial dependence at lags 1 to lags, or as many as its
// length allows. A series that is constant, or has a missing or infinite value,
// gives no rows.
func LjungBox(x []float64, lags int) []Lag {
	if numeric.Constant(x) || !numeric.AllFinite(x) {
		return nil
	}
	var table []Lag
	T, variance, q := float64(len(x)), numeric.Autocovariance(x, 0), 0.0
	for k := 1; k <= lags && k < len(x)-1; k++ {
		r := numeric.Autocovariance(x, k) / variance
		q += T * (T + 2) * r * r / (T - float64(k))
		table = append(table, Lag{k, r, q, numeric.ChiSquareTail(q, k)})
	}
	return table
}
