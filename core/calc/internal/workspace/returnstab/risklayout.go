package returnstab

import (
	"cmp"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) riskSection() report.Section {
	s := report.Section{ID: "stress", Title: "Value at risk"}
	if r.Risk == nil {
		return s
	}
	s.Blocks = []report.Block{r.profitChart(), r.lossTable()}
	if r.Risk.Regimes != nil {
		s.Blocks = append(s.Blocks, r.riskParagraph(), r.crashChart())
	}
	s.Blocks = append(s.Blocks, toStress("Open this calibration in Stress", r.Calibration)...)
	return s
}

// horizon is one step of the data, in words.
func (r *Result) horizon() string {
	byStepsInYear := map[float64]string{252: "one day", 52: "one week", 12: "one month", 4: "one quarter"}
	return cmp.Or(byStepsInYear[math.Round(1/r.Step)], "one period")
}

// riskLevel is that of the value at risk, such as 99%.
func (r *Result) riskLevel() string { return draw.Exact(100-100*r.Alpha) + "%" }

func (r *Result) lossTable() report.Block {
	t := draw.NewTable("var", "Loss over "+r.horizon()+", on a portfolio worth "+report.Count.Show(r.Value),
		draw.Titles("Law of returns", r.riskLevel()+" value at risk", r.riskLevel()+" expected shortfall"))
	for _, l := range []Loss{r.Risk.Ordinary, r.Risk.Mixed, r.Risk.Equivalent, r.Risk.Sample, r.Risk.Mapped} {
		t.Row(figure.Capital(l.VaR.Method.Name), l.VaR.Cell(), l.Shortfall.Cell())
	}
	return t.Block()
}

func (r *Result) profitChart() report.Block {
	c := &report.Chart{
		ID: "stress-histogram", Title: "Profit and loss over " + r.horizon(), Kind: report.Histogram,
		X:      report.Axis{Title: "Profit or loss", Format: report.Amount},
		Y:      report.Axis{Title: "Share of dates", Format: report.Percent},
		Series: []report.Series{r.Risk.Profits.bars("Observed"), r.Risk.Normal.over("Normal")},
		Marks:  []report.Mark{{Label: "normal " + r.riskLevel() + " VaR", At: -r.Risk.Sample.VaR.Value, Series: 1}},
	}
	if m := r.Risk.Regimes; m != nil {
		c.Series = append(c.Series, m.Expected.over("Mixture"))
		c.Marks = append(c.Marks, report.Mark{Label: "mixture " + r.riskLevel() + " VaR", At: -r.Risk.Mixed.VaR.Value, Series: 2})
	}
	return draw.Chart(c)
}

func (r *Result) riskParagraph() report.Block {
	m, held := r.Risk.Regimes, "An equal-weighted portfolio"
	if r.Risk.Weighted {
		held = "The pasted portfolio"
	}
	return draw.Paragraph(fmt.Sprintf(
		"%s loses more than %s over %s with a probability of %s%%, by the mixture, which is the figure to read. "+
			"The crash regime has a probability of %s, a mean of %s and a deviation of %s; the ordinary one has %s and %s.",
		held, r.Risk.Mixed.VaR.Cell(), r.horizon(), draw.Exact(100*r.Alpha),
		draw.Percent(m.P), draw.Percent(m.Crash.Mean), draw.Percent(m.Crash.SD),
		draw.Percent(m.Ordinary.Mean), draw.Percent(m.Ordinary.SD)))
}

func (r *Result) crashChart() report.Block {
	m := r.Risk.Regimes
	return draw.Chart(&report.Chart{
		ID: "crash-probability", Title: "Value at risk against the probability of a crash", Kind: report.Lines,
		X: report.Axis{Title: "Probability of the crash regime", Format: report.Percent},
		Y: report.Axis{Title: r.riskLevel() + " value at risk", Format: report.Amount},
		Series: []report.Series{
			{Name: "Mixture", X: m.MixedVaR.X, Y: m.MixedVaR.Y},
			{Name: "Equivalent normal", X: m.EquivalentVaR.X, Y: m.EquivalentVaR.Y},
			{Name: "Ordinary regime alone", X: m.OrdinaryVaR.X, Y: m.OrdinaryVaR.Y, Reference: true},
		},
		Marks: []report.Mark{{Label: "used", At: m.P, Series: -1}},
	})
}
