package defaultstab

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Result is a calibration on default data.
type Result struct {
	counts.Calibration
	Options Settings
	Data    defaultdata.Data

	Within  []Margins // by every method for one group; those not chosen are set aside
	Lead    Margins   // those of the first table
	Pooled  *figure.Figure
	Joint   []Joint
	Capital []Capital // by group
	Tails   []*Tail   // by group; nil where it has no ρ
	// ShockedPDs holds each group's PD given the macro shock, beside that of the likelihood.
	ShockedPDs, LikelihoodPDs []float64

	ToStress *report.Action   // nil where no group has a usable ρ
	ToStudy  []*report.Action // by group; nil where there is none
}

// Margins is one method's estimates, by group.
type Margins struct {
	estimation.Rhos
	PDs []*figure.Figure // nil where they are only given, or the mean rates
}

// calculation is a result under construction.
type calculation struct {
	counts.Fitter
	out *Result
}

func run(w *work.Work, s Settings) (*Result, error) {
	data, err := work.Read(w, dataInput.Name, s.read)
	if err != nil {
		return nil, err
	}
	if n := len(s.GivenPDs); n > 1 && n != len(data.Groups) {
		return nil, option.Problem(pdKey, fmt.Sprintf("give one PD, or one for each of the %d groups", len(data.Groups)))
	}
	r := &Result{Options: s, Data: data}
	r.Calibration = counts.Calibration{
		Settings: s.Settings, Periods: data.Periods, Names: data.Groups, Noun: "group", Method: catalogue.MLE,
	}
	if !data.Counts {
		r.Method = catalogue.Asymptotic
		w.Find(ratesAlone)
	}
	var extents []counts.Extent
	for _, series := range data.Series {
		periods, _, events := series.Totals()
		r.Groups = append(r.Groups, calibrate.Defaults(series))
		extents = append(extents, counts.Extent{Periods: periods, Events: events})
	}
	c := calculation{counts.NewFitter(w, &r.Calibration, 8*float64(len(data.Periods))), r}
	cycle, err := c.ReadCycle()
	if err != nil {
		return nil, err
	}
	c.within()
	c.pool()
	c.OpenOnBestMeasured()
	c.Diagnose(true)
	c.CheckExtent(extents)
	c.Between(c.pairMethods())
	if err := c.Condition(cycle, counts.Likelihood{Method: r.Method, Groups: r.Groups}); err != nil {
		return nil, err
	}
	c.jointly()
	for g := range r.Names {
		r.Capital, r.Tails = append(r.Capital, c.capital(g)), append(r.Tails, c.tail(g))
	}
	c.shockPDs()
	c.checkPeriods()
	w.Derive(c.handOver)
	return r, nil
}

// suits reports whether a method was chosen and the data have what it needs.
func (c calculation) suits(m *figure.Method, needsCounts bool) bool {
	return c.Chosen(m) && (c.out.Data.Counts || !needsCounts)
}

// leadMethod is the data's own likelihood, unless others were chosen without it.
func (c calculation) leadMethod() *figure.Method {
	for _, m := range defaults.RhoMethods() {
		if words := catalogue.Rho(m.Name); c.suits(words, m.NeedsCounts) && !c.Chosen(c.Method) {
			return words
		}
	}
	return c.Method
}

// within applies every method for one group's ρ. Those that were not chosen serve the comparison only.
func (c calculation) within() {
	r, lead := c.out, c.leadMethod()
	for _, m := range defaults.RhoMethods() {
		words := catalogue.Rho(m.Name)
		margins := Margins{Rhos: estimation.Rhos{Method: words}}
		for g, series := range r.Data.Series {
			result := calibrate.DefaultRho(m, series, defaults.Options{PD: r.Options.givenPD(g), Lags: r.Options.Lags})
			if words != c.Method && words != lead && words != catalogue.Asymptotic {
				result.Numbers = result.Numbers[:1] // their PD is given or the mean rate
			}
			recorded := c.Record(result, c.Within(words, c.Names[g], !c.Chosen(words) && words != lead))
			margins.Figures, margins.PDs = append(margins.Figures, recorded[0]), append(margins.PDs, recorded.Of(figure.PD)...)
		}
		r.Within = append(r.Within, margins)
		if words == lead {
			r.Lead = margins
		}
		if words == c.Method {
			r.Rhos, r.LikelihoodPDs = margins.Figures, figure.Values(margins.PDs)
		}
	}
}

func (c calculation) pool() {
	if !c.Chosen(pooled) {
		return
	}
	series, err := defaults.Pool(c.out.Data.Series)
	if err != nil {
		c.out.Pooled = c.Put(figure.Key{Quantity: figure.Rho, Method: pooled, Group: report.WholeGroup}, estimate.Undefined(err))
		return
	}
	mle := defaults.RhoMethods()[0]
	c.out.Pooled = c.Record(calibrate.DefaultRho(mle, series, defaults.Options{}), c.Within(pooled, report.WholeGroup, false))[0]
}

// pairMethods lists the chosen methods for γ. Rates alone get Kendall's if none of those suits them.
func (c calculation) pairMethods() (methods []counts.PairMethod) {
	periods, counted := float64(len(c.Periods)), c.out.Data.Counts
	add := func(words *figure.Method, estimate calibrate.PairMethod, cost float64) {
		methods = append(methods, counts.PairMethod{Method: words, Estimate: estimate, Groups: c.Groups, Rhos: c.Rhos, Cost: cost})
	}
	if c.Chosen(catalogue.PairLikelihood) || counted && len(c.Methods) == 0 {
		add(catalogue.PairLikelihood, calibrate.PairLikelihood, 60*periods)
	}
	all := defaults.GammaMethods()
	suited := slices.ContainsFunc(all, func(m defaults.GammaMethod) bool { return c.suits(catalogue.Gamma(m.Name), m.NeedsCounts) })
	for _, m := range all {
		words, cost := catalogue.Gamma(m.Name), periods*(2+periods/20)
		if slices.Contains(catalogue.Simulating, words) {
			cost = 150 * periods
		}
		if c.Chosen(words) || words == catalogue.Kendall && !counted && !suited {
			add(words, calibrate.PairOfDefaults(m), cost)
		}
	}
	return methods
}
