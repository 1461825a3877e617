// Package defaults estimates asset correlations from default counts or
// default rates: ρ within a group of obligors, and γ between two groups'
// factors.
package defaults

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Observation is one period of one group. The zero value is a period that
// the group does not cover.
type Observation struct {
	Obligors, Defaults float64 // both zero where only the rate is known
	Rate               float64
	Observed           bool
}

// Count is a period in which defaults of obligors defaulted. Counts may be
// fractional; with no obligors and no defaults the period is not observed.
func Count(obligors, defaults float64) Observation {
	if obligors == 0 && !(defaults > 0) {
		return Observation{}
	}
	return Observation{obligors, defaults, defaults / obligors, true}
}

// Rate is a period whose cohort size is unknown.
func Rate(rate float64) Observation { return Observation{Rate: rate, Observed: true} }

// Series is one group's history. Series that are used together share one time axis.
type Series []Observation

// Reasons why a series gives no estimate, besides those of package probit.
var (
	ErrNoDefaults = errors.New("the group has no defaults, so the data say nothing about its correlation")
	ErrNeedCounts = errors.New("this method needs cohort sizes, and the data hold rates only")
	errRange      = errors.New("a default rate lies outside 0 to 1")
)

// Observed returns the periods that the group covers.
func (s Series) Observed() Series {
	return slices.DeleteFunc(slices.Clone(s), func(o Observation) bool { return !o.Observed })
}

// HasCounts reports whether every observed period has a cohort size.
func (s Series) HasCounts() bool {
	return !slices.ContainsFunc(s, func(o Observation) bool { return o.Observed && o.Obligors == 0 })
}

// Totals returns the observed periods, and the obligors and defaults in them.
func (s Series) Totals() (periods int, obligors, defaults float64) {
	for _, o := range s {
		if o.Observed {
			periods, obligors, defaults = periods+1, obligors+o.Obligors, defaults+o.Defaults
		}
	}
	return periods, obligors, defaults
}

// each maps the observed periods to numbers.
func (s Series) each(f func(Observation) float64) []float64 {
	values := make([]float64, 0, len(s))
	for _, o := range s {
		if o.Observed {
			values = append(values, f(o))
		}
	}
	return values
}

// Rates returns the default rates of the observed periods.
func (s Series) Rates() []float64 { return s.each(func(o Observation) float64 { return o.Rate }) }

// probits returns Meyer's g = Φ⁻¹((d+0.6)/(n+1.2)) of the observed periods.
func (s Series) probits() []float64 {
	return s.each(func(o Observation) float64 { return numeric.Quantile((o.Defaults + 0.6) / (o.Obligors + 1.2)) })
}

// check returns the reason, if any, why the series can give no estimate.
func (s Series) check(needCounts bool) error {
	if err := s.Check(); err != nil {
		return err
	}
	rates := s.Rates()
	switch {
	case needCounts && !s.HasCounts():
		return ErrNeedCounts
	case len(rates) < 2:
		return probit.ErrFewPeriods
	case slices.Max(rates) == 0:
		return ErrNoDefaults
	case slices.Min(rates) == 1:
		return probit.ErrNoEvents
	}
	return nil
}

// Panel returns the counts as the one-grade, two-outcome case of the probit model.
func (s Series) Panel() probit.Panel {
	store, periods := make([]probit.Cohort, len(s)), make([][]probit.Cohort, len(s))
	for t, o := range s {
		store[t] = probit.Cohort{Down: o.Defaults, Stay: o.Obligors - o.Defaults}
		periods[t] = store[t : t+1]
	}
	return probit.Panel{Cohorts: periods}
}

// limitPanel returns the rates for the asymptotic likelihood. A period with no
// default counts as a rate below 1/n or, without cohort sizes, below the
// smallest positive rate; a rate of 1 likewise.
func (s Series) limitPanel() probit.Panel {
	lowest, highest := s.interiorRange()
	rates := make([]probit.Rate, len(s))
	for t, o := range s {
		if o.Obligors > 0 {
			lowest, highest = 1/o.Obligors, 1-1/o.Obligors
		}
		switch {
		case !o.Observed:
		case o.Rate > 0 && o.Rate < 1:
			rates[t] = probit.Rate{Value: o.Rate, Known: probit.Exact}
		case o.Rate == 0 && lowest < 1:
			rates[t] = probit.Rate{Value: lowest, Known: probit.Below}
		case o.Rate == 1 && highest > 0:
			rates[t] = probit.Rate{Value: highest, Known: probit.Above}
		}
	}
	return probit.Panel{Rates: rates}
}

// interiorRange returns the least and greatest rate strictly between 0 and 1.
func (s Series) interiorRange() (lowest, highest float64) {
	lowest = 1
	for _, o := range s {
		if o.Rate > 0 && o.Rate < 1 {
			lowest, highest = min(lowest, o.Rate), max(highest, o.Rate)
		}
	}
	return lowest, highest
}

// Simulate draws a series with the periods and cohort sizes of s, given each
// period's factor. Without cohort sizes the rates are those of an infinite
// cohort, censored as s is if it has periods without a default.
//
// The rates are NaN, which no estimator accepts, if the PD or ρ lies outside 0
// to 1, a period lacks its factor, or counts are to be drawn with a nil rng.
func (s Series) Simulate(pd, rho float64, factors []float64, rng *rand.Rand) Series {
	if !numeric.Within(pd, 0, 1) || !numeric.Within(rho, 0, 1) || len(factors) < len(s) || s.Check() != nil {
		return slices.Repeat(Series{Rate(math.NaN())}, len(s))
	}
	rho = min(rho, probit.MaxRho)
	cutoff, load, own := numeric.Quantile(pd), math.Sqrt(rho), math.Sqrt(1-rho)
	floor := 0.0
	if !s.HasCounts() && slices.Contains(s.Rates(), 0) {
		floor, _ = s.interiorRange()
	}
	drawn := make(Series, len(s))
	for t, o := range s {
		p := numeric.CDF((cutoff - load*factors[t]) / own)
		switch {
		case !o.Observed:
		case math.IsNaN(p) || o.Obligors > 0 && rng == nil:
			drawn[t] = Rate(math.NaN())
		case o.Obligors > 0:
			n := max(1, math.Round(o.Obligors))
			drawn[t] = Count(n, numeric.Binomial(rng, n, p))
		case p < floor:
			drawn[t] = Rate(0)
		default:
			drawn[t] = Rate(p)
		}
	}
	return drawn
}

// Pool adds the groups' counts together, period by period.
func Pool(groups []Series) (Series, error) {
	if err := checkTogether(groups...); err != nil {
		return nil, err
	}
	var pooled Series
	for _, s := range groups {
		if !s.HasCounts() {
			return nil, ErrNeedCounts
		}
		for t, o := range s {
			if t == len(pooled) {
				pooled = append(pooled, Observation{})
			}
			pooled[t] = Count(pooled[t].Obligors+o.Obligors, pooled[t].Defaults+o.Defaults)
		}
	}
	return pooled, nil
}

// Correlation is the correlation of two obligors' default indicators:
// (Φ₂(z,z;ρ) − p²)/(p(1−p)) with z = Φ⁻¹(p). It is NaN unless 0 < p < 1 and
// −1 ≤ ρ ≤ 1.
func Correlation(pd, rho float64) float64 {
	if !(pd > 0 && pd < 1) || !numeric.Within(rho, -1, 1) {
		return math.NaN()
	}
	z := numeric.Quantile(pd)
	return numeric.Excess(z, z, rho) / (pd * (1 - pd))
}
