package macro

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Transform is what is done to a series' values before any trend is removed.
type Transform string

// The transforms.
const (
	Logarithm     Transform = "log"
	Growth        Transform = "growth" // the change in the logarithm
	Untransformed Transform = "none"
)

// Of transforms a value that follows previous. It is NaN where that takes the logarithm of what is not positive.
func (tr Transform) Of(previous, value float64) float64 {
	switch {
	case tr == Untransformed:
		return value
	case tr == Logarithm && value > 0:
		return math.Log(value)
	case tr == Growth && value > 0 && previous > 0:
		return math.Log(value) - math.Log(previous)
	}
	return math.NaN()
}

// Factor is how a calibration made its factor of a series y: m(t+Lag) = (Transform(y)(t) − Trend(t) − Mean)/SD.
type Factor struct {
	Transform Transform
	Trend     []float64 // of the transformed history, by period; nil without a filter
	Mean, SD  float64
	Lag       int
}

// trendAt continues the trend at its last slope.
func (f Factor) trendAt(t int) float64 {
	last := len(f.Trend) - 1
	switch {
	case last < 1:
		return 0
	case t <= last:
		return f.Trend[t]
	}
	return f.Trend[last] + float64(t-last)*(f.Trend[last]-f.Trend[last-1])
}

// Along returns the factor from period start on, for a series that follows history until then and path from then.
// The result is Lag longer than the path, and its first Lag values come from history. A period that history lacks,
// as NaN or beyond its end, has a factor of 0, and so grows at the usual rate.
func (f Factor) Along(history []float64, start int, path []float64) ([]float64, error) {
	earliest := max(0, f.Lag)
	if f.Transform == Growth {
		earliest++
	}
	switch {
	case !(f.SD > 0) || !numeric.Finite(f.Mean) || !numeric.AllFinite(path):
		return nil, errors.New("a path needs finite values, a finite mean and a positive deviation")
	case start < earliest:
		return nil, errors.New("the history does not reach far enough back before the path")
	}
	m, previous := make([]float64, start+len(path)), math.NaN()
	for t := range m {
		value, usual := math.NaN(), f.trendAt(t)+f.Mean
		if t >= start {
			value = path[t-start]
		} else if t < len(history) {
			value = history[t]
		}
		if math.IsNaN(value) {
			previous *= math.Exp(usual)
			continue
		}
		m[t], previous = (f.Transform.Of(previous, value)-usual)/f.SD, value
	}
	if m = m[min(len(m), start-f.Lag):]; !numeric.AllFinite(m) {
		return nil, errors.New("a value that is not positive has no logarithm")
	}
	return m, nil
}

// MeanSD is the standard deviation of the mean of n successive values of an autoregression
// with unit variance and persistence φ: √(n + 2·Σₖ (n−k)·φᵏ)/n. It runs from 1/√n to 1.
func MeanSD(phi float64, n int) float64 {
	variance := float64(n)
	for k := 1; k < n; k++ {
		variance += 2 * float64(n-k) * math.Pow(phi, float64(k))
	}
	return math.Sqrt(variance) / float64(n)
}

// YearSD is the shift of the factor in each of n periods that moves the year's PD as much as one standard deviation
// of the year's factor does: √ρʸ·ϕ(zʸ)/(n·(1−PD)ⁿ⁻¹·√ρ·ϕ(z)), with z = Φ⁻¹(PD). It tends to MeanSD as ρ falls to 0,
// where it is NaN, and is a little larger otherwise, since defaults are convex in the factor. Only PD and Rho are used.
func YearSD(period, year Exposure, n int) float64 {
	slope := func(e Exposure) float64 { return math.Sqrt(e.Rho) * math.Exp(-math.Pow(numeric.Quantile(e.PD), 2)/2) }
	if !(slope(period) > 0) {
		return math.NaN()
	}
	return min(1, slope(year)/(float64(n)*math.Pow(1-period.PD, float64(n-1))*slope(period)))
}

// ObservedMeanSD is MeanSD for a series: the deviation of its moving means of n values, as a share of its own.
// It is NaN for a series that is constant, or no longer than n.
func ObservedMeanSD(x []float64, n int) float64 {
	if n < 1 || len(x) <= n {
		return math.NaN()
	}
	means := make([]float64, len(x)-n+1)
	for t := range means {
		means[t] = stat.Mean(x[t:t+n], nil)
	}
	return min(1, stat.StdDev(means, nil)/stat.StdDev(x, nil))
}

// Yearly turns a factor's path, with n periods a year, into the shocks of its whole years: each year's mean over meanSD.
//
// A year's credit factor is the mean of its periods' over that mean's deviation s. With a loading b in each period, its
// expectation given the path is b·mean(m)/s. So with meanSD = s a period's loading serves the year too.
func Yearly(m []float64, n int, meanSD float64) (shocks []float64) {
	for t := 0; n > 0 && t+n <= len(m); t += n {
		shocks = append(shocks, stat.Mean(m[t:t+n], nil)/meanSD)
	}
	return shocks
}
