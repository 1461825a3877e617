package studytab

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

// Result is a study.
type Result struct {
	Settings Settings
	Study    study.Study
	Preset   string // empty for the user's own design
	Trials   int

	// These are empty until all trials are in.
	Targets   []*Target
	Published []Comparison
	Curve     *Curve // nil unless asked for and complete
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
	plan, err := s.plan()
	if err != nil {
		return nil, err
	}
	if plan.Name == "" {
		s.review(&w.Ledger, plan.Study)
	}
	r := &Result{Settings: s, Study: plan.Study, Preset: plan.Name, Trials: cmp.Or(s.Trials, plan.Trials)}
	least := 2 * len(r.Study.Designs)
	if r.Trials < least {
		return nil, option.Problem(trialsKey, fmt.Sprintf("this study needs at least %d trials", least))
	}
	targets, err := r.Study.Targets()
	if err != nil {
		return nil, option.Problem(option.MethodKey, err.Error())
	}
	for _, t := range targets {
		w.Explain(methodOf(t))
	}
	cost := float64(len(targets)*r.Study.Designs[0].Periods) * periodCost(r.Study)
	w.Sample("Simulating", r.Trials, cost, r.Study.Trial, func(trials [][]float64) {
		if len(trials) < r.Trials {
			w.Find(cutShort(len(trials), r.Trials, least))
		}
		if len(trials) < least {
			return
		}
		r.Trials = len(trials)
		for i, t := range targets {
			r.record(&w.Ledger, t, r.Study.Summarise(trials, i))
		}
		for _, printed := range plan.Figures {
			r.compare(&w.Ledger, r.Targets[slices.Index(targets, printed.Target)], printed)
		}
	})
	if s.Curve && plan.Name == "" {
		r.traceCurve(w)
	}
	return r, nil
}

// cutShort says how many trials a study had finished when it was stopped.
func cutShort(done, asked, least int) report.Finding {
	text := "The study was stopped after " + report.Count.Show(float64(done)) + " of " + report.Count.Show(float64(asked)) + " trials"
	if done < least {
		text += ", too few to sum up."
	} else {
		text += ". Its figures rest on those alone."
	}
	return report.Finding{Kind: "cut-short", Severity: report.Caution, Text: text}
}

// periodCost is a rough time for one period of one target, in microseconds.
func periodCost(s study.Study) float64 {
	cost := 50 + 10*float64(s.Replicates)
	if s.MaxPhi > 0 {
		cost += 500
	}
	return cost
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
	phi := isPhi(of.Parameter)
	if r.Study.Level > 0 && (r.Study.AllErrors || !phi) {
		t.Coverage = l.Put(key.Of(coverage), summary.Coverage)
	}
	slow := t.Method == catalogue.REML || r.Study.MaxPhi > 0 && t.Method == ownLikelihood(r.Study.Designs[0])
	if r.Study.Replicates > 0 && !phi && (r.Study.AllErrors || !slow) {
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
