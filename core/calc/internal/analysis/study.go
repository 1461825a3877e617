package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

// studyWork is the Study workspace.
type studyWork struct {
	*Work
	study     study.Study
	preset    study.Preset
	trials    int
	targets   []study.Target
	summaries []study.Summary
}

var parameterSymbols = map[string]string{"rho": "ρ", "rho2": "the second group's ρ", "gamma": "γ", "rho-between": "ρ₀"}

func runStudy(w *Work) (err error) {
	o := w.settings
	s := &studyWork{Work: w, trials: 1000, study: study.Study{Level: o.Inference.Level, Replicates: o.Replicates, Seed: o.Seed}}
	if at := slices.IndexFunc(study.Presets(), func(p study.Preset) bool { return p.Name == o.Preset }); at >= 0 {
		s.preset = study.Presets()[at]
		s.study, s.trials = s.preset.Study, s.preset.Trials
		// The papers print neither coverage nor adjusted values, and those would take most of the time.
		if s.study.Seed = o.Seed; o.FullErrors {
			s.study.Level, s.study.Replicates = o.Inference.Level, o.Replicates
		}
	} else {
		s.design()
	}
	if o.Trials > 0 {
		s.trials = o.Trials
	}
	if s.trials < 2*len(s.study.Designs) {
		return optionProblem("trials", fmt.Sprintf("this study needs at least %d trials", 2*len(s.study.Designs)))
	}
	if s.targets, err = s.study.Targets(); err != nil {
		return optionProblem("method", err.Error())
	}
	for _, t := range s.targets {
		if t.Parameter == "gamma" && t.Method != "joint" {
			w.explain("gamma/" + t.Method)
		} else {
			w.explain("rho/" + t.Method)
		}
	}
	cost := float64(len(s.targets)*s.study.Designs[0].Periods) * (50 + 10*float64(s.study.Replicates))
	w.collect("Simulating", s.trials, cost, s.study.Trial, s.summarise)
	w.layout = s.sections
	return nil
}

func (s *studyWork) design() {
	o := s.settings
	first := study.Group{Obligors: float64(o.Obligors), PD: o.PD, Rho: o.Rho}
	d := study.Design{Periods: o.Periods, Groups: []study.Group{first}}
	if s.study.Methods = o.Methods; o.Methods == nil {
		s.study.Methods = []string{"mle"}
	}
	if !math.IsNaN(o.Gamma) {
		if d.Gamma, d.Groups = o.Gamma, append(d.Groups, first); !math.IsNaN(o.Rho2) {
			d.Groups[1].Rho = o.Rho2
		}
	} else if !math.IsNaN(o.Rho2) {
		s.note("A second group needs a true γ, so its ρ was not used.")
	}
	s.study.Designs = []study.Design{d}
	if len(o.Methods) == len(MethodNames(Study)) { // "all" means all that suit the design
		s.study.Methods = slices.DeleteFunc(slices.Clone(o.Methods), func(m string) bool {
			_, err := study.Study{Designs: s.study.Designs, Methods: []string{m}}.Targets()
			return err != nil
		})
	}
}

func (s *studyWork) summarise(trials [][]float64) {
	for i, target := range s.targets {
		summary := s.study.Summarise(trials, i)
		s.summaries = append(s.summaries, summary)
		put := func(statistic string, e estimate.Estimate) *entry {
			return s.put(key{statistic, target.Method, target.Parameter, "", ""}, e)
		}
		if mean := put("mean", summary.Mean); summary.Undefined > 0 {
			mean.notes = append(mean.notes, fmt.Sprintf("%d of %d trials gave no estimate and were left out.", summary.Undefined, len(trials)))
		}
		put("median", summary.Median)
		put("sd", summary.SD)
		put("bias", summary.Bias)
		put("rmse", summary.RMSE)
		if s.study.Level > 0 {
			put("coverage", summary.Coverage)
		}
		if s.study.Replicates > 0 {
			put("mean-adjusted", summary.MeanAdjusted)
		}
	}
	for _, f := range s.preset.Figures {
		s.putValue(key{f.Statistic, f.Method, f.Parameter, "published", ""}, f.Value, nil)
	}
}

func (s *studyWork) sections() []report.Section {
	answer := report.Section{ID: "answer", Title: "How far off could the estimate be?"}
	if s.summaries == nil {
		answer.Blocks = []report.Block{paragraph("The results appear when the trials are complete.")}
		return []report.Section{answer}
	}
	t := &report.Table{ID: "study", Title: "Over " + report.Count.Show(float64(s.trials)) + " simulated data sets",
		Columns: []string{"Method", "Of", "True", "Mean", "Median", "Bias", "Std. dev.", "RMSE"}}
	statistics := []string{"mean", "median", "bias", "sd", "rmse"}
	if s.study.Level > 0 {
		t.Columns, statistics = append(t.Columns, s.level()+" coverage"), append(statistics, "coverage")
	}
	if s.study.Replicates > 0 {
		t.Columns, statistics = append(t.Columns, "Mean adjusted"), append(statistics, "mean-adjusted")
	}
	spread := &report.Chart{ID: "study-spread", Title: "Where the estimates fall", Kind: report.Intervals, X: report.Axis{Title: "Estimate", Format: report.Percent},
		Series: []report.Series{{Name: "Mean, with the middle 95% of trials"}, {Name: "True value", Reference: true}}}
	histograms := report.Section{ID: "histograms", Title: "Distribution of the estimates"}
	for i, target := range s.targets {
		summary, symbol := s.summaries[i], parameterSymbols[target.Parameter]
		cells := row(target.Method, list(label(symbol), number(report.Percent, summary.Truth)))
		for _, statistic := range statistics {
			cells = append(cells, s.get(statistic, target.Method, target.Parameter, "").cell(report.Percent))
		}
		name, x := target.Method+", "+symbol, summary.Estimates
		t.Rows, spread.Labels = append(t.Rows, cells), append(spread.Labels, name)
		first, second := &spread.Series[0], &spread.Series[1]
		first.X, second.X = append(first.X, summary.Mean.Value), append(second.X, summary.Truth)
		first.Lower, first.Upper = append(first.Lower, numeric.Percentile(x, 0.025)), append(first.Upper, numeric.Percentile(x, 0.975))
		if len(x) > 1 {
			histograms.Blocks = append(histograms.Blocks, chartBlock(&report.Chart{ID: "study-" + target.Method + "-" + target.Parameter, Title: name, Kind: report.Histogram, Half: len(s.targets) > 1,
				X: report.Axis{Title: "Estimate of " + symbol, Format: report.Percent}, Y: report.Axis{Title: "Share of trials", Format: report.Percent},
				Series: []report.Series{binned(name, x, min(x[0], summary.Truth), max(x[len(x)-1], summary.Truth), 36)},
				Marks:  marks(report.Mark{Label: "true", At: summary.Truth, Series: -1}, report.Mark{Label: "mean", At: summary.Mean.Value, Series: 1})}))
		}
	}
	answer.Blocks = []report.Block{tableBlock(t), chartBlock(spread)}
	if lead := s.summaries[0]; lead.Mean.Defined() {
		answer.Blocks = append(answer.Blocks, paragraph(fmt.Sprintf("Where the true %s is %s, %s gives %s on average, and lands between %s and %s in 19 data sets out of 20.",
			parameterSymbols[s.targets[0].Parameter], percent(lead.Truth), s.targets[0].Method, percent(lead.Mean.Value), percent(spread.Series[0].Lower[0]), percent(spread.Series[0].Upper[0]))))
	}
	if answer.Blocks = append(answer.Blocks, paragraph(s.designText())); s.study.Level == 0 {
		answer.Blocks = append(answer.Blocks, setOption("Add coverage and bias adjustment (slow)", "all-errors", "true"))
	}
	if s.preset.Name == "" && s.study.Replicates == 0 {
		answer.Blocks = append(answer.Blocks, setOption("Add bias adjustment (50 replicates a trial)", "bootstrap", "50"))
	}
	return []report.Section{answer, s.publishedSection(), histograms}
}

func (s *studyWork) designText() string {
	d := s.study.Designs[0]
	g, text := d.Groups[0], "Each data set has "+table.Several(d.Periods, "period")+" of "+table.Several(len(d.Groups), "group")
	switch {
	case len(s.study.Designs) > 1:
		return text + ", from a grid of cohorts of 100 to 3,200, and of PDs and ρs of 1% to 32%."
	case g.MixPD > 0:
		return text + " of " + report.Count.Show(g.Obligors) + " obligors, half with a PD of " + report.Fine.Show(g.PD) + " and half with " + report.Fine.Show(g.MixPD) + "."
	}
	return text + " of " + report.Count.Show(g.Obligors) + " obligors with a PD of " + report.Fine.Show(g.PD) + "."
}

func (s *studyWork) publishedSection() report.Section {
	section := report.Section{ID: "published", Title: "Beside the published figures"}
	t := &report.Table{ID: "published", Title: "Published and simulated (" + s.preset.Name + ")", Columns: []string{"Method", "Of", "Statistic", "Published", "Simulated here", "Monte Carlo error", "Difference"}}
	for _, f := range s.preset.Figures {
		ours := s.get(f.Statistic, f.Method, f.Parameter, "")
		t.Rows = append(t.Rows, row(f.Method, list(label(parameterSymbols[f.Parameter]), label(f.Statistic), number(report.Percent, f.Value),
			number(report.Percent, ours.Value), number(report.Percent, ours.SE), number(report.Percent, ours.Value-f.Value))))
	}
	if t.Rows != nil {
		section.Blocks = []report.Block{tableBlock(t)}
	}
	if len(s.study.Designs) > 1 {
		section.Blocks = append(section.Blocks, paragraph("Each figure is the mean over Meyer's grid of 216 combinations of cohort size, PD and ρ."))
	}
	return section
}
