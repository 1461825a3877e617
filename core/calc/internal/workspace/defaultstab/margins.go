package defaultstab

import (
	"cmp"
	"math"
	"sync"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Margins is one method's estimates, by group of the data. Grades that share a factor have the same figure of ρ.
type Margins struct {
	estimation.Rhos
	PDs  []*figure.Figure // nil where they are only given, or the mean rates
	Next []*figure.Figure // next period's expected default rate; nil for independent periods
	// fit returns the fit of a group's sector, for a method that maximises a
	// likelihood over the PD too. It is nil for the others.
	fit func(g int) (*history.Fit, error)
}

// suits reports whether a method was chosen and the data have what it needs.
func (c calculation) suits(m *figure.Method, needsCounts bool) bool {
	return c.Chosen(m) && (c.out.Data.Counts || !needsCounts)
}

// leadMethod is the data's own likelihood, unless others were chosen without it.
// The restricted likelihood leads in the recommended model, and where it is the only one chosen.
func (c calculation) leadMethod() *figure.Method {
	restricted := c.Chosen(catalogue.REML)
	switch {
	case restricted && c.out.Options.Model == option.Recommended:
		return catalogue.REML
	case c.Chosen(c.Method):
		return c.Method
	case restricted:
		return catalogue.REML
	}
	for _, m := range defaults.RhoMethods() {
		if words := catalogue.Rho(m.Name); c.suits(words, m.NeedsCounts) && !c.Shared {
			return words
		}
	}
	return c.Method
}

// within estimates ρ and the PDs by every method. Those that were not chosen serve the comparison only.
func (c calculation) within() {
	r, lead := c.out, c.leadMethod()
	var plain Margins
	for _, m := range defaults.RhoMethods() {
		words := catalogue.Rho(m.Name)
		if words != c.Method {
			c.keep(c.alone(m, lead), lead)
			continue
		}
		plain = c.likelihood(m, lead)
		c.keep(plain, lead)
		if c.Chosen(catalogue.REML) {
			c.keep(c.fitted(c.FitHistories(catalogue.REML, lead == catalogue.REML)), lead)
		}
	}
	c.RepeatAsClassical()
	c.byGrade(plain)
	if r.Lead.fit == nil && r.Options.Persistent() {
		c.Find(leadIndependent(lead))
	}
}

func (c calculation) keep(m Margins, lead *figure.Method) {
	r := c.out
	r.Within = append(r.Within, m)
	if m.Method == lead {
		r.Lead = m
	}
}

// alone applies an estimator to each group on its own, for independent periods.
func (c calculation) alone(m defaults.RhoMethod, lead *figure.Method) Margins {
	r, words := c.out, catalogue.Rho(m.Name)
	margins := Margins{Rhos: estimation.Rhos{Method: words}}
	for g, series := range r.Data.Series {
		result := calibrate.DefaultRho(m, series, defaults.Options{PD: r.Options.givenPD(g), Lags: r.Options.Lags})
		if words != c.Method && words != lead && words != catalogue.Asymptotic {
			result.Numbers = result.Numbers[:1] // their PD is given or the mean rate
		}
		how := c.Within(words, r.Data.Groups[g], !c.Chosen(words) && words != lead)
		if words == c.Method {
			how = c.Classical(words, r.Data.Groups[g], how.Aside)
		}
		recorded := c.Record(result, how)
		margins.Figures, margins.PDs = append(margins.Figures, recorded[0]), append(margins.PDs, recorded.Of(figure.PD)...)
	}
	return margins
}

// likelihood enters the data's own likelihood: for independent periods, which the
// pairs and the macro step build on, and then with any persistence.
func (c calculation) likelihood(m defaults.RhoMethod, lead *figure.Method) Margins {
	r, aside := c.out, !c.Chosen(c.Method) && c.Method != lead
	independent := c.independentFits()
	var margins Margins
	if r.Shared {
		margins.Method = c.Method
		for sector, group := range r.Groups {
			r.Rhos = append(r.Rhos, c.Record(calibrate.MigrationRho(group), c.Classical(c.Method, r.Names[sector], aside))[0])
		}
		for g, member := range r.Members {
			rho := r.Rhos[member.Sector]
			margins.Figures, margins.PDs = append(margins.Figures, rho), append(margins.PDs, c.putPD(rho, g, independent))
		}
	} else {
		margins = c.alone(m, lead)
		r.Rhos = margins.Figures
	}
	margins.fit, r.LikelihoodPDs = independent, figure.Values(margins.PDs)
	if !r.Options.Persistent() {
		return margins
	}
	margins.Method = catalogue.Classical
	r.Within = append(r.Within, margins)
	return c.fitted(c.FitHistories(c.Method, lead == c.Method))
}

// independentFits returns the way to each group's fit for independent periods, which is made when first needed.
func (c calculation) independentFits() func(g int) (*history.Fit, error) {
	var fits []func() (*history.Fit, error)
	for _, group := range c.Groups {
		fits = append(fits, sync.OnceValues(func() (*history.Fit, error) { return group.History(history.Model{}) }))
	}
	return func(g int) (*history.Fit, error) { return fits[c.out.Members[g].Sector]() }
}

// fitted enters the PDs that go with the sectors' fits.
func (c calculation) fitted(h *counts.Histories) Margins {
	r := c.out
	m := Margins{Rhos: estimation.Rhos{Method: h.Method}}
	m.fit = func(g int) (*history.Fit, error) {
		sector := r.Members[g].Sector
		return h.Fits[sector], h.Figures[sector].Reason()
	}
	for g, member := range r.Members {
		rho := h.Figures[member.Sector]
		pd := c.putPD(rho, g, m.fit)
		m.Figures, m.PDs = append(m.Figures, rho), append(m.PDs, pd)
		if h.Phis == nil {
			continue
		}
		next, err := math.NaN(), pd.Reason()
		if err == nil {
			next, err = h.Fits[member.Sector].NextPD(member.Grade)
		}
		m.Next = append(m.Next, c.PutValue(pd.Of(nextPD), next, err))
	}
	return m
}

// putPD enters a group's PD under the method of its sector's ρ.
func (c calculation) putPD(rho *figure.Figure, g int, fitOf func(g int) (*history.Fit, error)) *figure.Figure {
	key, grade := figure.Key{Quantity: figure.PD, Method: rho.Method, Group: c.out.Data.Groups[g]}, c.out.Members[g].Grade
	fit, err := fitOf(g)
	var e estimate.Estimate
	switch {
	case err != nil:
		e = estimate.Undefined(err)
	case c.Hurried && !rho.Aside && numeric.Finite(fit.Cutoffs[grade].Down): // its standard error can wait for the interval
		e = estimate.Point(numeric.CDF(fit.Cutoffs[grade].Down))
	default:
		e = fit.PDEstimate(grade, estimate.Inference{})
	}
	pd := c.Put(key, e)
	pd.Aside = rho.Aside
	if pd.Defined() && !pd.Aside {
		c.IntervalLater(pd, func(inf estimate.Inference) estimate.Estimate { return fit.PDEstimate(grade, inf) })
	}
	return pd
}

// undefined is why a group has no leading PD or ρ, or nil.
func (r *Result) undefined(g int) error {
	return cmp.Or(r.Lead.Figures[g].Reason(), r.Lead.PDs[g].Reason())
}

// sectorRhos returns the leading ρ of each sector.
func (r *Result) sectorRhos() (rhos []*figure.Figure) {
	for _, groups := range r.Grades {
		rhos = append(rhos, r.Lead.Figures[groups[0]])
	}
	return rhos
}
