package defaultstab

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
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

	Members []Member          // by group of the data
	Grades  [][]int           // by sector, its groups
	Totals  []defaults.Series // by sector, its groups added up
	ByGrade []ByGrade

	Within  []Margins // by every method for one group; those not chosen are set aside
	Lead    Margins   // those of the first table
	Pooled  *figure.Figure
	Joint   []Joint
	Capital []Capital // by group
	Tails   []*Tail   // by group; nil where it has no ρ
	// Predictions holds each group's outlook with uncertain parameters, or is nil.
	Predictions []*Prediction
	// ShockedPDs holds each group's PD given the macro shock, beside that of the likelihood.
	ShockedPDs, LikelihoodPDs []float64
	MacroTails                []MacroTail

	ToStress *report.Action // nil where no group has a usable ρ
	// ToPDs is nil where no group has a PD, and ToBounds where every group has defaults.
	ToPDs, ToBounds *report.Action
	ToStudy         []*report.Action // by group; nil where there is none
}

// calculation is a result under construction.
type calculation struct {
	counts.Fitter
	out *Result
}

func run(w *work.Work, s Settings) (*Result, error) {
	var title string
	data, err := work.Read(w, dataInput.Name, counts.Titled(&title, s.read))
	if err != nil {
		return nil, err
	}
	if data, err = s.sized(w, data); err != nil {
		return nil, err
	}
	if n := len(s.GivenPDs); n > 1 && n != len(data.Groups) {
		return nil, option.Problem(pdKey, fmt.Sprintf("give one PD, or one for each of the %d groups", len(data.Groups)))
	}
	if !data.Counts && s.Model == option.Recommended && slices.Contains(s.Methods, catalogue.MLE.Code) && len(s.Methods) == 2 {
		s.Methods[slices.Index(s.Methods, catalogue.MLE.Code)] = catalogue.Asymptotic.Code // the likelihood that rates have
	}
	r := &Result{Options: s, Data: data}
	r.Calibration = counts.Calibration{Settings: s.Settings, Periods: data.Periods, Noun: "group", Method: catalogue.MLE}
	if !data.Counts {
		r.Method = catalogue.Asymptotic
		w.Find(ratesAlone)
		checkZeros(w, data)
	}
	if err := r.arrange(w); err != nil {
		return nil, err
	}
	r.YearTitle, r.Hurried = title, r.Large()
	c := calculation{counts.NewFitter(w, &r.Calibration, 8*float64(len(data.Periods))), r}
	cycle, err := c.ReadCycle()
	if err != nil {
		return nil, err
	}
	c.within()
	c.pool()
	if c.OpenOnBestMeasured(); c.Hurried {
		w.Derive(c.OpenOnBestMeasured) // the standard errors are queued
	}
	c.Diagnose(true)
	c.checkGrades()
	c.BetweenOrLater(c.pairMethods())
	r.Book = r.book()
	if err := c.Condition(cycle, counts.Likelihood{Method: r.Method, Groups: r.Groups}); err != nil {
		return nil, err
	}
	c.jointly()
	for g := range data.Groups {
		r.Capital, r.Tails = append(r.Capital, c.capital(g)), append(r.Tails, c.tail(g))
	}
	c.predict()
	c.shockPDs()
	c.besideShock()
	c.CheckTiming()
	c.checkFloor()
	for sector := range r.Names {
		r.Years = append(r.Years, r.sectorYear(sector))
	}
	w.Derive(c.handOver)
	return r, nil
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
	rhos := c.LeadRhos()
	if c.Chosen(catalogue.PairLikelihood) || counted && (len(c.Methods) == 0 || c.Chosen(catalogue.REML)) {
		methods = append(methods, counts.PairMethod{
			Method: catalogue.PairLikelihood, Estimate: calibrate.PairLikelihood, Groups: c.Groups, Rhos: rhos, Cost: 60 * periods,
		})
	}
	totals := c.Groups
	if c.Shared { // moments and ranks take one series a sector
		totals = nil
		for _, total := range c.out.Totals {
			totals = append(totals, calibrate.Defaults(total))
		}
	}
	all := defaults.GammaMethods()
	suited := slices.ContainsFunc(all, func(m defaults.GammaMethod) bool { return c.suits(catalogue.Gamma(m.Name), m.NeedsCounts) })
	for _, m := range all {
		words, cost := catalogue.Gamma(m.Name), periods*(2+periods/20)
		if slices.Contains(catalogue.Simulating, words) {
			cost = 150 * periods
		}
		if c.Chosen(words) || words == catalogue.Kendall && !counted && !suited {
			methods = append(methods, counts.PairMethod{
				Method: words, Estimate: calibrate.PairOfDefaults(m), Groups: totals, Rhos: rhos, Cost: cost,
			})
		}
	}
	return methods
}
