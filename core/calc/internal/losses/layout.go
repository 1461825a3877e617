package losses

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var splitView = draw.View{Key: "split", Label: "By"}

// risk is the sum of the parts'.
func (s Shares) risk() (sum float64) {
	for _, p := range s.Parts {
		sum += p.Risk()
	}
	return sum
}

// noise is the largest Monte Carlo error of a part's share of the risk.
func (s Shares) noise() (largest float64) {
	for _, p := range s.Parts {
		if se := p.Excess[stress.Baseline][1].SE; se > largest {
			largest = se
		}
	}
	return largest / math.Abs(s.risk())
}

// tolerableNoise is that which passes without a word.
const tolerableNoise = 0.05

// named is the number of parts that come before any that stands for the rest.
func (s Shares) named() int {
	if s.By == ByName {
		return min(len(s.Parts), mostNames)
	}
	return len(s.Parts)
}

// Sources shows where the risk comes from.
func (r *Result) Sources() (blocks []report.Block) {
	for i, s := range r.Shares {
		if len(s.Parts) > 1 || blocks == nil && i == len(r.Shares)-1 {
			blocks = append(blocks, splitView.Choice(figure.Capital(s.Noun), r.shareChart(s), r.shareTable(s))...)
		}
	}
	if blocks != nil {
		blocks = append(blocks, draw.Paragraph("A contribution is what a part loses, on average, when the whole book is in that tail. The contributions add up to the shortfall. Risk is what they add to the expected loss."))
	}
	c := r.Concentration
	if c.Names == nil {
		return blocks
	}
	indices := draw.NewTable("concentration", "Concentration", draw.Titles("Counted", herfindahl.Name, "Equal ones as concentrated"))
	for _, f := range []*figure.Figure{c.Names, c.Sectors} {
		indices.Row(f.Method.Label(), f.Cell(), report.Cell{Value: 1 / f.Value, Format: report.Amount, Step: 0.1})
	}
	gaps := draw.NewTable("granularity", "What the large names add",
		draw.Titles("Measure", "This book", "Infinitely many small "+r.noun()+"s", "Gap", "Monte Carlo error"))
	for k, gap := range c.Gap {
		own := r.Outcome.Losses[stress.Baseline].Loss[Tail99+k]
		gaps.Row(level(Tail99+k)+" loss", rounded(own), rounded(c.Granular[k]), rounded(gap), errorOf(gap))
	}
	return append(blocks, indices.Block(), gaps.Block())
}

func (r *Result) shareChart(s Shares) report.Block {
	c := &report.Chart{ID: "contributions-" + string(s.By), Title: "Share of the risk against share of the exposure", Kind: report.Bars,
		X:      report.Axis{Title: "Share of the book", Format: report.Fine},
		Series: []report.Series{{Name: "Risk"}, {Name: "Exposure", Reference: true}}}
	for _, p := range s.Parts[:s.named()] {
		c.Labels = append(c.Labels, p.Name)
		c.Series[0].X, c.Series[1].X = append(c.Series[0].X, p.Risk()/s.risk()), append(c.Series[1].X, p.Exposure/r.Exposure.Value)
	}
	return draw.Chart(c)
}

func (r *Result) shareTable(s Shares) report.Block {
	t := draw.NewTable("contributions-"+string(s.By), "Contributions by "+s.Noun, draw.Titles(figure.Capital(s.Noun), r.whole(),
		"Share of exposure", "Share of risk", "99% shortfall", "99.9% shortfall", "Stressed 99.9% shortfall"))
	t.Roles[3] = report.PointEstimate
	for _, p := range s.Parts {
		risk := p.Excess[stress.Baseline][1]
		if !risk.Defined() {
			risk = p.Excess[stress.Baseline][0]
		}
		t.Row(p.Name, known(p.Exposure), draw.Number(report.Fine, p.Exposure/r.Exposure.Value), shareOf(risk, s.risk()),
			rounded(p.Loss[stress.Baseline][0]), rounded(p.Loss[stress.Baseline][1]), rounded(p.Loss[stress.Stressed][1]))
	}
	base, stressed, all := r.Outcome.Losses[stress.Baseline], r.Outcome.Losses[stress.Stressed], draw.Number(report.Fine, 1)
	t.Row("Whole book", rounded(r.Exposure), all, all,
		rounded(base.Shortfall[Tail99]), rounded(base.Shortfall[Tail999]), rounded(stressed.Shortfall[Tail999]))
	return t.Block()
}

// Sureness sets the baseline's loss beside that under other assumptions.
func (r *Result) Sureness() []report.Block {
	if r.Uncertain == nil && r.Variants == nil {
		return nil
	}
	own := r.Outcome.Losses[stress.Baseline].Loss
	variants := []Variant{{Method: &figure.Method{Name: "as simulated"}, Loss: [2]*figure.Figure(own[Tail99:])}}
	if u := r.Uncertain; u != nil {
		variants = append(variants, Variant{Method: predictive, Loss: [2]*figure.Figure(u.Loss[Tail99:])})
	}
	t := draw.NewTable("sensitivities", "The baseline's loss under other assumptions",
		draw.Titles("Assumption", "99% loss", "99.9% loss", "Monte Carlo error", "Share of exposure", "Times as simulated"))
	t.Roles[2] = report.PointEstimate
	c := &report.Chart{ID: "sensitivities", Title: "The 99.9% loss under other assumptions", Kind: report.Bars,
		X: report.Axis{Title: "99.9% loss", Format: report.Amount}, Series: []report.Series{{Name: "99.9% loss"}},
		Marks: draw.Marks(report.Mark{Label: "as simulated", At: own[Tail999].Value, Series: -1})}
	for _, v := range append(variants, r.Variants...) {
		far, name := v.Loss[1], figure.Capital(v.Method.Name)
		times := math.NaN()
		if own[Tail999].Value > 0 {
			times = far.Value / own[Tail999].Value
		}
		v.Method.Row(t.Table, rounded(v.Loss[0]), rounded(far), errorOf(far), shareOf(far, r.Exposure.Value),
			draw.Number(report.Amount, times))
		c.Labels, c.Series[0].X = append(c.Labels, name), append(c.Series[0].X, rounded(far).Shown())
	}
	return []report.Block{draw.Chart(c), t.Block()}
}

// Years shows the losses year by year. One year needs no such table.
func (r *Result) Years() []report.Block {
	if r.Outcome == nil || r.Model.Horizon == 1 {
		return nil
	}
	expected, of := "expected loss", func(l Losses) *figure.Figure { return l.Expected }
	if r.Rated {
		expected, of = "expected loss before interest", func(l Losses) *figure.Figure { return l.Credit }
	}
	t := draw.NewTable("years", "Losses by year", draw.Titles("Year", "Baseline "+expected, "Stressed "+expected,
		"Baseline 99% loss", "Stressed 99% loss", "Baseline 99.9% loss", "Stressed 99.9% loss"))
	c := &report.Chart{ID: "years", Title: "Each year's " + expected, Kind: report.Lines, X: report.Axis{Title: "Year"},
		Y:      report.Axis{Title: expectedLoss.Name, Format: report.Amount},
		Series: []report.Series{{Name: "Baseline"}, {Name: "Stressed"}}}
	row := func(label string, base, stressed Losses) {
		t.Row(label, rounded(of(base)), rounded(of(stressed)), rounded(base.Loss[Tail99]), rounded(stressed.Loss[Tail99]),
			rounded(base.Loss[Tail999]), rounded(stressed.Loss[Tail999]))
	}
	years := r.Outcome.Years
	for year, base := range years[stress.Baseline] {
		name := base.Expected.Period
		if year < len(r.YearNames) {
			name = r.YearNames[year]
		}
		row(name, base, years[stress.Stressed][year])
		c.X.Names = append(c.X.Names, name)
		for scenario := range c.Series {
			s := &c.Series[scenario]
			s.X, s.Y = append(s.X, float64(year)), append(s.Y, of(years[scenario][year]).Value)
		}
	}
	row("In all", r.Outcome.Losses[stress.Baseline], r.Outcome.Losses[stress.Stressed])
	return []report.Block{t.Block(), draw.Paragraph("Expected losses add up over the years. Quantiles do not, since the worst years do not all come together."), draw.Chart(c)}
}

// Reversal shows the shocks at which losses become expected.
func (r *Result) Reversal() []report.Block {
	if r.Reverse == nil {
		return nil
	}
	t := draw.NewTable("reverse", "Reverse stress: the macro shock at which the first year's expected loss is…",
		draw.Titles("Amount", "Loss", "Shock, standard deviations"))
	c := &report.Chart{ID: "response", Title: "Expected loss against the macro shock", Kind: report.Lines,
		X:      report.Axis{Title: "Macro shock, standard deviations", Format: report.Amount},
		Y:      report.Axis{Title: "Expected loss in the first year", Format: report.Amount},
		Series: []report.Series{{Name: expectedLoss.Name, X: r.Reverse.Shocks, Y: r.Reverse.Expected}}}
	for _, a := range r.Reverse.Answers {
		t.Row(a.About, a.Amount, a.Shock.Cell())
	}
	if shocks := r.Model.Shocks; shocks != nil && numeric.Within(shocks[0], r.Reverse.Shocks[0], slices.Max(r.Reverse.Shocks)) {
		c.Marks = []report.Mark{{Label: "this stress", At: shocks[0], Series: 1}}
	}
	return []report.Block{t.Block(), draw.Chart(c)}
}
