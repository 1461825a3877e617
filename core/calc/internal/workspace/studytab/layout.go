package studytab

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

func (r *Result) sections() []report.Section {
	return []report.Section{
		{ID: "answer", Title: "How far off could the estimate be?", Blocks: r.answer()},
		{ID: "years", Title: "How many years would I need?", Blocks: r.curve()},
		{ID: "published", Title: "Beside the published figures", Blocks: r.comparisons()},
		{ID: "histograms", Title: "Distribution of the estimates", Blocks: r.histograms()},
	}
}

func (r *Result) answer() []report.Block {
	if r.Targets == nil {
		return []report.Block{r.basis(), draw.Paragraph("The results appear when the trials are complete.")}
	}
	blocks := []report.Block{r.basis(), r.statistics()}
	if lead := r.Targets[0]; lead.Mean.Defined() {
		blocks = append(blocks, draw.Paragraph(fmt.Sprintf(
			"Where the true %s is %s, the estimate by %s is %s on average, and lands between %s and %s in 19 data sets out of 20.",
			symbol(lead.Parameter), draw.Percent(lead.Truth), lead.Method.Name,
			draw.Percent(lead.Mean.Value), draw.Percent(lead.Low), draw.Percent(lead.High))))
	}
	if text := r.coverageText(); text != "" {
		blocks = append(blocks, draw.Paragraph(text))
	}
	if r.Curve != nil && r.Curve.Needed.Defined() {
		blocks = append(blocks, draw.Paragraph(r.neededText()+r.widerThanSpread()))
	}
	blocks = append(blocks, draw.As(report.Sequel, r.spread()))
	if r.Study.Level == 0 {
		blocks = append(blocks, draw.SetOption("Add coverage and bias adjustment (slow)", option.AllErrorsKey, "true"))
	}
	if r.Preset == "" && r.Study.Replicates == 0 {
		blocks = append(blocks, draw.SetOption("Add bias adjustment (50 replicates a trial)", option.ReplicatesKey, "50"))
	}
	if r.Preset == "" && r.Trials < usualTrials {
		blocks = append(blocks, draw.SetOption("Run 1,000 trials for steadier figures", trialsKey, strconv.Itoa(usualTrials)))
	}
	return blocks
}

func (r *Result) statistics() report.Block {
	titles := []string{"Method", "Of", "True", "Mean", "Median", "Bias", "Std. dev.", "RMSE"}
	if r.Study.Level > 0 {
		titles = append(titles, draw.Level(r.Study.Level).String()+" coverage")
	}
	if r.Study.Replicates > 0 {
		titles = append(titles, "Mean adjusted")
	}
	out := draw.NewTable("study", "Over "+report.Count.Show(float64(r.Trials))+" simulated data sets", draw.Titles(titles...))
	for _, t := range r.Targets {
		cells := []report.Cell{draw.Text(symbol(t.Parameter)), draw.Number(report.Percent, t.Truth)}
		for _, f := range []*figure.Figure{t.Mean, t.Median, t.Bias, t.SD, t.RMSE} {
			cells = append(cells, f.Cell())
		}
		if r.Study.Level > 0 {
			cells = append(cells, cmp.Or(t.Coverage, figure.Absent(coverage)).Cell())
		}
		if r.Study.Replicates > 0 {
			cells = append(cells, cmp.Or(t.MeanAdjusted, figure.Absent(meanAdjusted)).Cell())
		}
		t.Method.Row(out.Table, cells...)
	}
	return out.Block()
}

func (t *Target) title() string { return figure.Capital(t.Method.Name) + ", " + symbol(t.Parameter) }

func (r *Result) spread() report.Block {
	means, truths := report.Series{Name: "Mean, with the middle 95% of trials"}, report.Series{Name: "True value", Reference: true}
	var labels []string
	for _, t := range r.Targets {
		if isPhi(t.Parameter) {
			continue // its scale would hide the differences in ρ
		}
		labels = append(labels, t.title())
		means.X, truths.X = append(means.X, t.Mean.Value), append(truths.X, t.Truth)
		means.Lower, means.Upper = append(means.Lower, t.Low), append(means.Upper, t.High)
	}
	return draw.Chart(&report.Chart{ID: "study-spread", Title: "Where the estimates fall", Kind: report.Intervals,
		X: report.Axis{Title: "Estimate", Format: report.Percent}, Labels: labels, Series: []report.Series{means, truths}})
}

func (r *Result) basis() report.Block {
	facts := []report.Fact{{Label: "Design", Text: strings.TrimSuffix(r.designText(), ".")}}
	model := "one normal factor for each group, and ρ the asset correlation within it"
	if len(r.Study.Designs[0].Groups) > 1 {
		model += "; γ is the correlation between two groups' factors"
	}
	return work.Basis(append(facts, report.Fact{Label: "Model", Text: model})...)
}

// presetLabel is a published design's name in the list of options.
func presetLabel(preset string) string {
	for _, o := range options(new(Settings)) {
		for _, c := range o.Choices {
			if o.Key == presetKey && c.Value == preset {
				return c.Label
			}
		}
	}
	return preset
}

func (r *Result) designText() string {
	d := r.Study.Designs[0]
	text := "each simulated data set has " + table.Several(d.Periods, "period") + " of " + table.Several(len(d.Groups), "group")
	if len(r.Study.Designs) > 1 {
		return text + ", from a grid of cohorts of 100 to 3,200, and of PDs and ρs of 1% to 32%."
	}
	if len(d.Grades) == 0 {
		text += " of " + cohortText(d.Groups[0]) + "."
	} else {
		text += ", whose grades have "
		for i, g := range d.Grades {
			if i > 0 {
				text += "; "
			}
			text += cohortText(study.Group{Obligors: g.Obligors, PD: g.PD})
		}
		text += "."
	}
	if d.Phi > 0 {
		text += " The factor persists, with a φ of " + report.Decimal.Show(d.Phi) + " a period."
	}
	if d.RatesAlone {
		text += " The estimators see only the default rates."
	}
	return text
}

func cohortText(g study.Group) string {
	text := report.Count.Show(g.Obligors) + " obligors"
	if math.IsInf(g.Obligors, 1) {
		text = "infinitely many obligors"
	}
	if g.MixPD > 0 {
		return text + ", half with a PD of " + report.Fine.Show(g.PD) + " and half with " + report.Fine.Show(g.MixPD)
	}
	return text + " with a PD of " + report.Fine.Show(g.PD)
}

// coverageText sets the leading interval's coverage beside the classical one's. It is empty unless there are both.
func (r *Result) coverageText() string {
	lead := r.Targets[0]
	for _, t := range r.Targets {
		if t.Method == catalogue.Classical && t.Parameter == lead.Parameter && t.Coverage.Defined() && lead.Coverage.Defined() {
			return fmt.Sprintf("Its %s interval holds the truth in %s of the trials, and the classical one in %s. Chance alone moves these by up to about %.0f points.",
				draw.Level(r.Study.Level), draw.Percent(lead.Coverage.Value), draw.Percent(t.Coverage.Value),
				math.Ceil(200*max(lead.Coverage.SE, t.Coverage.SE, 1/float64(r.Trials))))
		}
	}
	return ""
}

func (r *Result) comparisons() []report.Block {
	if r.Published == nil {
		return nil
	}
	out := draw.NewTable("published", "Published and simulated: "+presetLabel(r.Preset),
		draw.Titles("Method", "Of", "Statistic", "Published", "Simulated here", "Monte Carlo error", "Difference"))
	for _, c := range r.Published {
		ours := c.Simulated
		c.Target.Method.Row(out.Table, draw.Text(symbol(c.Target.Parameter)), draw.Text(ours.Quantity.Name),
			c.Published.Cell(), ours.Cell(), ours.Bare(ours.SE), ours.Bare(c.Difference))
	}
	blocks := []report.Block{out.Block()}
	if len(r.Study.Designs) > 1 {
		blocks = append(blocks, draw.Paragraph("Each figure is the mean over Meyer's grid of 216 combinations of cohort size, PD and ρ."))
	}
	return blocks
}

func (r *Result) histograms() (blocks []report.Block) {
	for _, t := range r.Targets {
		x := t.Estimates
		if len(x) < 2 {
			continue
		}
		blocks = append(blocks, draw.Chart(&report.Chart{
			ID: "study-" + t.Method.Code + "-" + t.Parameter, Title: t.title(), Kind: report.Histogram, Half: len(r.Targets) > 1,
			X:      report.Axis{Title: "Estimate of " + symbol(t.Parameter), Format: report.Percent},
			Y:      report.Axis{Title: "Share of trials", Format: report.Percent},
			Series: []report.Series{draw.Binned(t.title(), x, min(x[0], t.Truth), max(x[len(x)-1], t.Truth), 36)},
			Marks: draw.Marks(
				report.Mark{Label: "true", At: t.Truth, Series: -1}, report.Mark{Label: "mean", At: t.Mean.Value, Series: 1}),
		}))
	}
	return blocks
}
