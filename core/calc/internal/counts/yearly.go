package counts

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

// The quantities that belong to a year, whatever the periods are.
var (
	YearlyPD  = &figure.Quantity{Code: "pd-yearly", Name: "Yearly PD", Format: report.Fine, Rank: 2}
	YearlyRho = &figure.Quantity{Code: "rho-yearly", Name: "Yearly correlation ρ", Format: report.Percent, Rank: 2}
	Capital   = &figure.Quantity{Code: "capital", Name: "Capital K", Format: report.Percent, Rank: 5}
)

// Basis is what one group's yearly values are made from.
type Basis struct {
	Rho     *figure.Figure // of a period, like PD and Phi
	PD, Phi float64
	// Fit is nil for a method that has no likelihood to profile. Grade is the group's place in it.
	Fit   *history.Fit
	Grade int
}

// YearAt returns the yearly parameters at a period's ρ, with the PD and φ held.
func (c Clock) YearAt(b Basis, rho float64) history.Parameters {
	return c.Yearly(history.Parameters{PD: b.PD, Rho: min(rho, probit.MaxRho), Phi: b.Phi})
}

// Profile is the profile-likelihood estimate of a function of the yearly parameters, whose values lie from 0 to 1.
func (c Clock) Profile(b Basis, of func(year history.Parameters) float64, inf estimate.Inference) estimate.Estimate {
	yearly := c.Remembering()
	return b.Fit.FunctionEstimate(b.Grade, func(p history.Parameters) float64 { return of(yearly(p)) }, inf)
}

// PutYearlyRho enters a year's ρ. Its interval is queued, or follows that of the period's ρ where interval is nil.
func (f Fitter) PutYearlyRho(key figure.Key, b Basis, err error, interval func(estimate.Inference) estimate.Estimate) *figure.Figure {
	at := func(rho float64) float64 { return f.Clock.YearAt(b, rho).Rho }
	year := f.PutValue(key.Of(YearlyRho), at(b.Rho.Value), err)
	if !year.Defined() {
		return year
	}
	follows := interval == nil || f.Clock.Compounded() == 1
	if !follows {
		f.IntervalLater(year, interval)
	}
	f.Derive(func() {
		year.Adjusted = at(b.Rho.Adjusted)
		if follows {
			year.Lower, year.Upper = at(b.Rho.Lower), at(b.Rho.Upper)
		}
	})
	return year
}

// Year is a sector's leading yearly ρ, with what it is made from.
type Year struct {
	Basis  Basis
	Yearly *figure.Figure // nil where the periods are years
}

// forStress returns a period's ρ as a year's, under the same key.
func (y Year) forStress(c Clock, rho *figure.Figure) *figure.Figure {
	if c.Compounded() == 1 {
		return rho
	}
	at := func(rho float64) float64 { return c.YearAt(y.Basis, rho).Rho }
	year := figure.New(rho.Key, estimate.Point(at(rho.Value)))
	year.Adjusted, year.Upper, year.Notes = at(rho.Adjusted), at(rho.Upper), slices.Clone(rho.Notes)
	if rho == y.Basis.Rho && !math.IsNaN(y.Yearly.Upper) {
		year.Upper = y.Yearly.Upper
	}
	return year
}
