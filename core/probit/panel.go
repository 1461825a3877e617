// Package probit is the one-factor probit likelihood behind every estimate
// from default counts and rating migrations.
//
// Each obligor draws x = √ρ·f + √(1−ρ)·ε, so times are hard when the shared f is
// low. The obligor moves down below its grade's lower cutoff and up above the
// upper one. Default counts are the case of one grade and no move up; a macro
// series m only shifts the factor, f = b·m + √(1−b²)·g.
//
// A fit keeps working storage: its methods must not be called concurrently,
// except Simulate.
package probit

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Cohort counts what became of one grade's obligors in one period. Counts may
// be fractional.
type Cohort struct{ Down, Stay, Up float64 }

// Size is the number of obligors.
func (c Cohort) Size() float64 { return c.Down + c.Stay + c.Up }

// Cutoffs are one grade's thresholds for x. An outcome that never happens has
// an infinite one.
type Cutoffs struct{ Down, Up float64 }

// Censoring says how a period's default rate is known.
type Censoring int

// The ways in which a rate is known.
const (
	Absent Censoring = iota // not observed
	Exact
	Below // the rate is less than the stated one
	Above
)

// Rate is a period's default rate in the limit of an infinite cohort.
type Rate struct {
	Value float64 // strictly between 0 and 1
	Known Censoring
}

// Panel is one group's history: either Cohorts or Rates. Panels that are used
// together share one time axis, with empty entries where a group is absent.
type Panel struct {
	Cohorts [][]Cohort // by period, then by grade
	Rates   []Rate     // by period, for the asymptotic likelihood
}

// Reasons why a panel gives no estimate.
var (
	ErrFewPeriods = errors.New("a correlation needs at least two periods")
	ErrNoEvents   = errors.New("within each period every obligor had the same outcome, so the data give no estimate of correlation")
	ErrNoPairs    = errors.New("no period has more than one obligor, so the data say nothing about correlation")
	ErrZeroRho    = errors.New("ρ is estimated at 0, so the group has no factor to correlate")
	ErrDiverged   = errors.New("the likelihood has no clear maximum for these data")
	errOneRate    = errors.New("the periods with defaults all have the same rate, so the asymptotic likelihood has no maximum")
	errBadInput   = errors.New("counts must be finite and not negative, and rates strictly between 0 and 1")
)

// Periods is the length of the time axis.
func (p Panel) Periods() int { return max(len(p.Cohorts), len(p.Rates)) }

// Observed reports whether the panel has data in period t.
func (p Panel) Observed(t int) bool {
	if p.Rates != nil {
		return t >= 0 && t < len(p.Rates) && p.Rates[t].Known != Absent
	}
	return t >= 0 && t < len(p.Cohorts) && p.size(t) > 0
}

func (p Panel) size(t int) (obligors float64) {
	for _, c := range p.Cohorts[t] {
		obligors += c.Size()
	}
	return obligors
}

// totals adds up each grade's cohorts.
func (p Panel) totals() []Cohort {
	var sums []Cohort
	for _, period := range p.Cohorts {
		for len(sums) < len(period) {
			sums = append(sums, Cohort{})
		}
		for g, c := range period {
			sums[g] = Cohort{sums[g].Down + c.Down, sums[g].Stay + c.Stay, sums[g].Up + c.Up}
		}
	}
	return sums
}

// PooledCutoffs returns the cutoffs that match each grade's outcome shares
// over all periods: the maximum-likelihood ones at ρ = 0. They are NaN if the
// panel fails Check.
func (p Panel) PooledCutoffs() []Cutoffs {
	totals := p.totals()
	if p.Check() != nil {
		return slices.Repeat([]Cutoffs{{Down: math.NaN(), Up: math.NaN()}}, len(totals))
	}
	cutoffs := make([]Cutoffs, len(totals))
	for g, c := range totals {
		n := max(c.Size(), math.SmallestNonzeroFloat64)
		cutoffs[g] = Cutoffs{numeric.Quantile(c.Down / n), -numeric.Quantile(c.Up / n)}
	}
	return cutoffs
}

// Check says why the panel is malformed, if so. One that passes may still hold
// too little for an estimate.
func (p Panel) Check() error {
	if len(p.Cohorts) > 0 && p.Rates != nil {
		return errors.New("a panel holds cohorts or rates, not both")
	}
	for t, period := range p.Cohorts {
		for _, c := range period {
			if !(c.Down >= 0 && c.Stay >= 0 && c.Up >= 0 && numeric.Finite(c.Size())) {
				return fmt.Errorf("period %d: %w", t, errBadInput)
			}
		}
	}
	for t, r := range p.Rates {
		switch {
		case r.Known < Absent || r.Known > Above || r.Known == Absent && r.Value > 0:
			return fmt.Errorf("period %d: its rate must be marked Exact, Below or Above", t)
		case r.Known != Absent && !(r.Value > 0 && r.Value < 1):
			return fmt.Errorf("period %d: %w", t, errBadInput)
		}
	}
	return nil
}

// validate returns the reason, if any, why the panel can give no estimate.
func (p Panel) validate() error {
	if err := p.Check(); err != nil {
		return err
	}
	observed, largest, exact := 0, 0.0, false
	for t := range p.Cohorts {
		if size := p.size(t); size > 0 {
			observed, largest = observed+1, max(largest, size)
		}
	}
	for _, r := range p.Rates {
		if r.Known != Absent {
			observed++
			exact = exact || r.Known == Exact
		}
	}
	switch {
	case observed < 2:
		return ErrFewPeriods
	case p.Rates != nil && !exact:
		return ErrNoEvents
	case p.Rates != nil && p.unbounded():
		return errOneRate
	case p.Rates == nil && largest <= 1:
		return ErrNoPairs
	}
	return nil
}

// unbounded reports whether one constant rate would explain both the exact and
// the censored periods. A fit would then take that rate for a certain PD.
func (p Panel) unbounded() bool {
	only, censored := p.Rates[slices.IndexFunc(p.Rates, func(r Rate) bool { return r.Known == Exact })].Value, false
	for _, r := range p.Rates {
		if r.Known == Exact && r.Value != only || r.Known == Below && r.Value < only || r.Known == Above && r.Value > only {
			return false
		}
		censored = censored || r.Known == Below || r.Known == Above
	}
	return censored
}

// overlap counts the periods in which at least two of the panels have data.
func overlap(panels ...Panel) (shared int) {
	for t := range panels[0].Periods() {
		present := 0
		for _, p := range panels {
			if p.Observed(t) {
				present++
			}
		}
		if present > 1 {
			shared++
		}
	}
	return shared
}

// Simulate draws a panel with p's cohort sizes, rounded to whole obligors,
// given each period's factor. The counts are NaN, which no fit accepts, if ρ lies
// outside 0 to 1, a grade lacks its cutoffs or a period its factor, or rng is nil.
func (p Panel) Simulate(cutoffs []Cutoffs, rho float64, factors []float64, rng *rand.Rand) Panel {
	lacksCutoffs := slices.ContainsFunc(p.Cohorts, func(period []Cohort) bool { return len(period) > len(cutoffs) })
	if lacksCutoffs || len(factors) < len(p.Cohorts) || !numeric.Within(rho, 0, 1) || rng == nil || p.Check() != nil {
		return p.undefined()
	}
	load, own := math.Sqrt(rho), math.Sqrt(1-rho)
	store := make([]Cohort, len(p.Cohorts)*len(cutoffs))
	drawn := Panel{Cohorts: make([][]Cohort, len(p.Cohorts))}
	for t, period := range p.Cohorts {
		drawn.Cohorts[t] = store[t*len(cutoffs):][:len(period)]
		for g, c := range period {
			if c.Size() == 0 {
				continue
			}
			n := max(1, math.Round(c.Size()))
			pDown := numeric.CDF((cutoffs[g].Down - load*factors[t]) / own)
			pUp := numeric.CDF((load*factors[t] - cutoffs[g].Up) / own)
			if math.IsNaN(pDown + pUp) {
				return p.undefined()
			}
			down := numeric.Binomial(rng, n, pDown)
			up := numeric.Binomial(rng, n-down, min(1, pUp/(1-pDown)))
			drawn.Cohorts[t][g] = Cohort{down, n - down - up, up}
		}
	}
	return drawn
}

// undefined returns a panel of p's shape with NaN for every count.
func (p Panel) undefined() Panel {
	out := Panel{Cohorts: make([][]Cohort, len(p.Cohorts))}
	for t, period := range p.Cohorts {
		out.Cohorts[t] = slices.Repeat([]Cohort{{Down: math.NaN(), Stay: math.NaN(), Up: math.NaN()}}, len(period))
	}
	return out
}
