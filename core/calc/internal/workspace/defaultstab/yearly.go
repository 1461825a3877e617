package defaultstab

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
)

// Year is one method's estimates for one group, taken to a year.
type Year struct {
	counts.Year
	history.Parameters
	YearlyPD *figure.Figure // nil where the periods are years
	key      figure.Key
	err      error // why there are none
}

// besideLead lists the likelihoods that have rows and do not lead. The classical fit stands beside them for its ρ alone.
func (r *Result) besideLead() []Margins {
	return slices.DeleteFunc(slices.Clone(r.Within), func(m Margins) bool {
		return m.fit == nil || m.Method == r.Lead.Method || m.Method == catalogue.Classical || m.Figures[0].Aside
	})
}

// year takes a group's estimates to a year, and enters them unless the periods are years.
func (c calculation) year(m Margins, g int) Year {
	rho, pd := m.Figures[g], m.PDs[g]
	y := Year{key: pd.By(rho.Method), err: cmp.Or(rho.Reason(), pd.Reason())}
	b := counts.Basis{Rho: rho, PD: pd.Value, Grade: c.out.Members[g].Grade}
	if m.fit != nil && y.err == nil {
		if fit, err := m.fit(g); err == nil && fit.PDEstimate(b.Grade, estimate.Inference{}).Defined() {
			b.Fit, b.Phi = fit, fit.Phi
		}
	}
	y.Basis, y.Parameters = b, c.Clock.YearAt(b, rho.Value)
	if !c.Clock.HasYearly() {
		return y
	}
	profile := func(of func(history.Parameters) float64) func(estimate.Inference) estimate.Estimate {
		if b.Fit == nil {
			return nil
		}
		return func(inf estimate.Inference) estimate.Estimate { return c.Clock.Profile(b, of, inf) }
	}
	y.YearlyPD = c.PutValue(y.key.Of(counts.YearlyPD), y.PD, y.err)
	if b.Fit != nil && c.Clock.Compounded() > 1 {
		c.IntervalLater(y.YearlyPD, profile(func(year history.Parameters) float64 { return year.PD }))
	} else if yearly := y.YearlyPD; yearly.Defined() {
		at := func(pd float64) float64 { return c.Clock.YearAt(counts.Basis{PD: pd, Phi: b.Phi}, rho.Value).PD }
		c.Derive(func() { yearly.Lower, yearly.Upper = at(pd.Lower), at(pd.Upper) })
	}
	y.Yearly = c.PutYearlyRho(y.key, b, y.err, profile(func(year history.Parameters) float64 { return year.Rho }))
	return y
}

// sectorYear is the yearly ρ that stands for a sector. Grades that share a period's ρ
// differ a little in a year's, so it is that of the grade with the most defaults.
func (r *Result) sectorYear(sector int) counts.Year {
	weight := func(g int) float64 {
		if r.Capital[g].Year.err != nil {
			return -1
		}
		_, _, events := r.Data.Series[g].Totals()
		return events
	}
	return r.Capital[slices.MaxFunc(r.Grades[sector], func(g, h int) int { return cmp.Compare(weight(g), weight(h)) })].Year.Year
}
