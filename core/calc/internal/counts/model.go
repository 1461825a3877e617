package counts

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Persistence is how one period's factor depends on the last.
type Persistence string

// The kinds of persistence.
const (
	Independent    Persistence = "none"
	Autoregressive Persistence = "ar1"
)

// PersistenceKey is the key of the option that selects it.
const PersistenceKey = "persistence"

// ModelOptions are the switch between the models, and the parts that it sets.
func (s *Settings) ModelOptions() []option.Option {
	about := option.ModelParts.About(PersistenceKey, "Persistence", "Whether a bad period makes the next one likelier to be bad.")
	return []option.Option{
		option.ModelSwitch(&s.Model),
		option.OneOf(about, &s.Persistence, option.Is(Independent, "None: independent periods"),
			option.Is(Autoregressive, "Autoregressive")).
			Recommend(string(Autoregressive)),
		s.uncertaintyOption(),
	}
}

// Persistent reports whether the factor may persist.
func (s Settings) Persistent() bool { return s.Persistence == Autoregressive }

// Histories is one likelihood's fits of all groups by package history.
type Histories struct {
	estimation.Rhos
	Fits []*history.Fit // nil where a group has none
	// Phis and Tests are nil for independent periods. The test is of a φ of 0.
	Phis  []*figure.Figure
	Tests []estimation.Test
}

// Model is that of package history under the calibration's settings.
func (c *Calibration) Model(restricted bool) history.Model {
	m := history.Model{Restricted: restricted}
	if c.Settings.Persistent() {
		m.MaxPhi = history.MaxPhi(c.Clock.PerYear)
	}
	return m
}

// FitHistories enters each group's ρ and persistence by the plain or the
// restricted likelihood. Only the leading method's interval of ρ is there at once, unless the calibration is hurried.
func (f Fitter) FitHistories(method *figure.Method, leads bool) *Histories {
	h := &Histories{Rhos: estimation.Rhos{Method: method}}
	model := f.Model(method == catalogue.REML)
	for g, group := range f.Groups {
		result, fit := calibrate.History(group.Spread(f.Clock.Steps), model)
		how := f.Within(method, f.Names[g], false)
		how.Cost, how.Fixed = 40*f.Cost, !f.AllErrors
		exact := result.Numbers[0].Exact
		queued := exact != nil && (!leads || f.Hurried)
		if queued {
			result.Numbers[0].Exact = func(estimate.Inference) estimate.Estimate { return estimate.Point(fit.Rho) }
		}
		rho := f.Record(result, how)[0]
		if queued {
			f.IntervalLater(rho, exact)
		}
		if rho.Value == history.MaxRho {
			rho.Annotate(atMaxRhoNote)
		}
		h.Figures, h.Fits = append(h.Figures, rho), append(h.Fits, fit)
		if model.MaxPhi > 0 {
			f.persistence(h, rho, fit)
		}
	}
	if leads {
		f.Lead, f.LeadMethod = h, method.Code
		f.checkPersistence(h)
	}
	return h
}

func (f Fitter) persistence(h *Histories, rho *figure.Figure, fit *history.Fit) {
	var e estimate.Estimate
	test, err := history.Test{}, rho.Reason()
	if err != nil {
		e = estimate.Undefined(err)
	} else {
		if e = estimate.Point(fit.Phi); !f.Hurried || fit.Rho == 0 {
			e = fit.PhiEstimate(estimate.Inference{})
		}
		test, err = fit.PersistenceTest()
	}
	phi := f.Put(rho.Of(persistence), e)
	if phi.Defined() {
		f.IntervalLater(phi, fit.PhiEstimate)
	}
	key := rho.Key
	key.Other = independentPeriods
	h.Phis, h.Tests = append(h.Phis, phi), append(h.Tests, f.PutTest(key, test, err))
}

func (f Fitter) checkPersistence(h *Histories) {
	var stuck []suspect
	for g, fit := range h.Fits {
		if fit.AtBound() {
			evidence := "φ = " + report.Decimal.Show(fit.Phi)
			if classical := f.Rhos[g].Value; classical > fit.Rho {
				evidence += "; its own spread gives a ρ of " + draw.Percent(classical) + ", above the estimate"
			}
			stuck = append(stuck, suspect{f.Names[g], evidence})
		}
	}
	if stuck != nil {
		f.Find(notReverting(stuck))
	}
}

// Phi is a group's persistence a period under the leading model.
func (c *Calibration) Phi(g int) float64 {
	if c.Lead == nil || c.Lead.Fits[g] == nil {
		return 0
	}
	return c.Lead.Fits[g].Phi
}

// LeadRhos are the estimates of ρ on which everything else rests, by group.
func (c *Calibration) LeadRhos() []*figure.Figure {
	if c.Lead != nil {
		return c.Lead.Figures
	}
	return c.Rhos
}

// Classical says how the MLE for independent periods enters the report. Where the
// factor persists the likelihood's own code stands for the persistent fit, and this one
// goes by another. Its replicates are the same either way.
func (f Fitter) Classical(method *figure.Method, name string, aside bool) estimation.Recording {
	how := f.Within(method, name, aside)
	if f.Calibration.Settings.Persistent() {
		how.Method, how.StreamCode, how.Aside = catalogue.Classical, method.Code, false
	}
	return how
}

// RepeatAsClassical gives the independent MLE its row beside the recommended model, where it has its own code too.
func (f Fitter) RepeatAsClassical() {
	if s := f.Calibration.Settings; s.Persistent() || s.Model != option.Recommended {
		return
	}
	for _, rho := range f.Rhos {
		twin := f.Put(rho.By(catalogue.Classical), rho.Estimate)
		f.Derive(func() {
			twin.Estimate, twin.Adjusted, twin.Notes, twin.AdjustedNotes = rho.Estimate, rho.Adjusted, rho.Notes, rho.AdjustedNotes
		})
	}
}

// ModelText names the leading model in words.
func (c *Calibration) ModelText(method *figure.Method) string {
	text := method.Name
	if c.Lead != nil && c.Settings.Persistent() {
		text += " with a persistent factor"
	}
	if c.Shared {
		text += ", all grades sharing one factor"
	}
	return text
}
