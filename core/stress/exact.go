package stress

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// DefaultRate is the law of one group's default rate in the next period,
// computed by quadrature and not by simulation.
type DefaultRate struct {
	PD, Rho  float64
	Obligors float64 // a whole number; zero for an infinite cohort
	// OneIn restricts the factor to its worst 1-in-N tail. Zero or one is the baseline.
	OneIn float64
}

var rule = numeric.Legendre(40)

// GivenShock is the law given a macro shock, in standard deviations, for a
// factor with the given loading on it. It takes the place of the 1-in-N tail.
func (d DefaultRate) GivenShock(loading, shock float64) DefaultRate {
	if d.Check() != nil || !numeric.Within(loading, -1, 1) || !numeric.Finite(shock) {
		return DefaultRate{PD: math.NaN(), Rho: math.NaN(), Obligors: d.Obligors}
	}
	explained := d.Rho * loading * loading
	pd := numeric.CDF((numeric.Quantile(d.PD) - math.Sqrt(d.Rho)*loading*shock) / math.Sqrt(1-explained))
	return DefaultRate{PD: numeric.Clamp(pd, 1e-15, 1-1e-15), Rho: max(0, d.Rho-explained) / (1 - explained), Obligors: d.Obligors}
}

func (d DefaultRate) oneIn() float64 { return max(1, d.OneIn) }

// probitLaw returns the mean and spread of Φ⁻¹ of the conditional PD.
func (d DefaultRate) probitLaw() (mean, spread float64) {
	return numeric.Quantile(d.PD) / math.Sqrt(1-d.Rho), math.Sqrt(d.Rho / (1 - d.Rho))
}

// below is the probability that Φ⁻¹ of the conditional PD is at most x.
func (d DefaultRate) below(x float64) float64 {
	mean, spread := d.probitLaw()
	if spread == 0 && x == mean {
		return 1
	}
	return max(0, 1-d.oneIn()*numeric.CDF((mean-x)/spread))
}

// Mean is the expected default rate.
func (d DefaultRate) Mean() float64 {
	if d.Check() != nil {
		return math.NaN()
	}
	return d.oneIn() * numeric.BivariateCDF(numeric.Quantile(d.PD), numeric.Quantile(1/d.oneIn()), math.Sqrt(d.Rho))
}

// CDF is the probability of a default rate of at most rate.
//
// At most k of n default exactly when the conditional PD is below the (k+1)th
// smallest of n uniform values. That order statistic is integrated over on the
// probit scale, so the cost does not grow with n.
func (d DefaultRate) CDF(rate float64) float64 {
	n, k := d.Obligors, math.Floor(rate*d.Obligors+1e-6)
	switch {
	case d.Check() != nil || math.IsNaN(rate):
		return math.NaN()
	case rate < 0:
		return 0
	case rate > 1:
		return 1
	case n == 0:
		return d.below(numeric.Quantile(rate))
	case k >= n:
		return 1
	}
	return newRanked(k, n).exceeds(d)
}

// ranked is the law of the (k+1)th smallest of n standard normal values.
type ranked struct {
	k, n, peak float64
	from, to   float64 // outside these it is negligible
}

func newRanked(k, n float64) ranked {
	r, p := ranked{k: k, n: n}, (k+0.75)/(n+0.5)
	centre := numeric.Quantile(p)
	width := math.Sqrt(p*(1-p)/(n+2)) / numeric.PDF(centre)
	r.peak = r.logDensity(centre)
	edge := func(step float64) float64 {
		x := centre + 4*step
		for r.logDensity(x) > r.peak-28 {
			x += step
		}
		return x
	}
	r.from, r.to = edge(-width), edge(width)
	return r
}

func (r ranked) logDensity(x float64) float64 {
	low, _ := numeric.LogCDF(x)
	high, _ := numeric.LogCDF(-x)
	return r.k*low + (r.n-r.k-1)*high - x*x/2
}

// exceeds is the probability that the value lies above Φ⁻¹ of d's conditional PD.
func (r ranked) exceeds(d DefaultRate) float64 {
	// The panels break where the factor's law starts and ends, which is a kink or a step.
	mean, spread := d.probitLaw()
	start := mean - spread*min(8, numeric.Quantile(1/d.oneIn()))
	breaks := [4]float64{r.from, numeric.Clamp(start, r.from, r.to), numeric.Clamp(mean+8*spread, r.from, r.to), r.to}
	var sum, total float64
	for i := range 3 {
		if breaks[i] < breaks[i+1] {
			rule.Each(breaks[i], breaks[i+1], func(x, weight float64) {
				weight *= math.Exp(r.logDensity(x) - r.peak)
				sum, total = sum+weight*d.below(x), total+weight
			})
		}
	}
	return sum / total
}

// Quantile is the smallest default rate whose CDF reaches p. It is NaN for a p
// outside 0 to 1.
func (d DefaultRate) Quantile(p float64) float64 {
	if d.Check() != nil || !numeric.Within(p, 0, 1) {
		return math.NaN()
	}
	if d.Obligors == 0 {
		mean, spread := d.probitLaw()
		return numeric.CDF(mean - spread*numeric.Quantile((1-p)/d.oneIn()))
	}
	lo, hi := -1.0, d.Obligors
	for hi-lo > 1 {
		if mid := math.Floor((lo + hi) / 2); d.CDF(mid/d.Obligors) >= p {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi / d.Obligors
}
