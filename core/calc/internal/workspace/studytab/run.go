package studytab

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/study"
)

const usualTrials = 1000

// Result is a study.
type Result struct {
	Study  study.Study
	Preset string // empty for the user's own design
	Trials int

	// These are empty until all trials are in.
	Targets   []*Target
	Published []Comparison
}

// Target is how one method fared on one parameter.
type Target struct {
	Method    *figure.Method
	Parameter string
	Truth     float64
	Estimates []float64 // sorted
	Low, High float64   // the ends of their middle 95%

	Mean, Median, SD, Bias, RMSE *figure.Figure
	Coverage, MeanAdjusted       *figure.Figure // nil unless asked for
}

// Comparison is a paper's figure beside the same one from these trials.
type Comparison struct {
	Target               *Target
	Published, Simulated *figure.Figure
	Difference           float64 // simulated less published
}

func run(w *work.Work, s Settings) (*Result, error) {
	plan := s.plan()
	if plan.Name == "" && math.IsNaN(s.Gamma) && !math.IsNaN(s.Rho2) {
		w.Unused(secondRhoUnused)
	}
	r := &Result{Study: plan.Study, Preset: plan.Name, Trials: cmp.Or(s.Trials, plan.Trials)}
	if least := 2 * len(r.Study.Designs); r.Trials < least {
		return nil, option.Problem(trialsKey, fmt.Sprintf("this study needs at least %d trials", least))
	}
	targets, err := r.Study.Targets()
	if err != nil {
		return nil, option.Problem(option.MethodKey, err.Error())
	}
	for _, t := range targets {
		w.Explain(methodOf(t))
	}
	cost := float64(len(targets)*r.Study.Designs[0].Periods) * (50 + 10*float64(r.Study.Replicates))
	w.Collect("Simulating", r.Trials, cost, r.Study.Trial, func(trials [][]float64) {
		for i, t := range targets {
			r.record(&w.Ledger, t, r.Study.Summarise(trials, i))
		}
		for _, printed := range plan.Figures {
			r.compare(&w.Ledger, r.Targets[slices.Index(targets, printed.Target)], printed)
		}
	})
	return r, nil
}

// plan returns the published design that was chosen, or the user's own as one without a name.
func (s Settings) plan() study.Preset {
	for _, p := range study.Presets() {
		if p.Name != s.Preset {
			continue
		}
		p.Study.Seed = s.Seed
		// The papers print neither coverage nor adjusted values, and those would take most of the time.
		if s.AllErrors {
			p.Study.Level, p.Study.Replicates = s.Level, s.Replicates
		}
		return p
	}
	designs := []study.Design{s.design()}
	own := study.Study{Designs: designs, Methods: s.methods(designs), Level: s.Level, Replicates: s.Replicates, Seed: s.Seed}
	return study.Preset{Study: own, Trials: usualTrials}
}

func (s Settings) design() study.Design {
	first := study.Group{Obligors: float64(s.Obligors), PD: s.PD, Rho: s.Rho}
	if math.IsNaN(s.Gamma) {
		return study.Design{Periods: s.Periods, Groups: []study.Group{first}}
	}
	second := first
	if !math.IsNaN(s.Rho2) {
		second.Rho = s.Rho2
	}
	return study.Design{Periods: s.Periods, Groups: []study.Group{first, second}, Gamma: s.Gamma}
}

// methods returns those chosen. To choose all is to choose all that suit the designs.
func (s Settings) methods(designs []study.Design) []string {
	switch len(s.Methods) {
	case 0:
		return []string{catalogue.MLE.Code}
	case len(catalogue.Choices()):
		return slices.DeleteFunc(slices.Clone(s.Methods), func(m string) bool {
			_, err := study.Study{Designs: designs, Methods: []string{m}}.Targets()
			return err != nil
		})
	}
	return s.Methods
}

func (r *Result) record(l *figure.Ledger, of study.Target, summary study.Summary) {
	t := &Target{Method: methodOf(of), Parameter: of.Parameter, Truth: summary.Truth, Estimates: summary.Estimates,
		Low: numeric.Percentile(summary.Estimates, 0.025), High: numeric.Percentile(summary.Estimates, 0.975)}
	r.Targets = append(r.Targets, t)
	// A report has one name for a quantity and a method's code. Where the code stands for
	// a method of ρ and one of γ, the rows take the first, whose name suits both.
	first := slices.IndexFunc(r.Targets, func(other *Target) bool { return other.Method.Code == of.Method })
	key := figure.Key{Method: r.Targets[first].Method, Group: of.Parameter}
	t.Mean = l.Put(key.Of(mean), summary.Mean)
	t.Median = l.Put(key.Of(median), summary.Median)
	t.SD = l.Put(key.Of(deviation), summary.SD)
	t.Bias = l.Put(key.Of(bias), summary.Bias)
	t.RMSE = l.Put(key.Of(rmse), summary.RMSE)
	if r.Study.Level > 0 {
		t.Coverage = l.Put(key.Of(coverage), summary.Coverage)
	}
	if r.Study.Replicates > 0 {
		t.MeanAdjusted = l.Put(key.Of(meanAdjusted), summary.MeanAdjusted)
	}
	if summary.Undefined > 0 {
		l.Find(trialsLeftOut(t, summary.Undefined, r.Trials))
	}
}

func (r *Result) compare(l *figure.Ledger, t *Target, printed study.Published) {
	for _, simulated := range []*figure.Figure{t.Mean, t.Median, t.SD, t.Bias} {
		if simulated.Quantity.Code == printed.Statistic {
			key := simulated.Key
			key.Other = publishedMark
			r.Published = append(r.Published, Comparison{Target: t, Published: l.PutValue(key, printed.Value, nil),
				Simulated: simulated, Difference: simulated.Value - printed.Value})
		}
	}
}
