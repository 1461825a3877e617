package returnstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) historySection() report.Section {
	s := report.Section{ID: "history", Title: "Over time", Folded: true}
	if h := r.History; h != nil {
		s.Blocks = slices.Concat(h.Windows.blocks(r.Names), h.Changes.blocks(), subPeriodBlocks(r.Names, h.SubPeriods))
	}
	return s
}

func (w *Windows) blocks(names []string) []report.Block {
	if w == nil {
		return []report.Block{draw.Paragraph(windowTooLong)}
	}
	chart := func(id, title, axis string, figures [][]*figure.Figure) report.Block {
		paths := draw.Paths{Periods: w.Ends, Axis: report.Axis{Title: axis, Format: report.Percent}, Names: names}
		for _, sector := range figures {
			paths.Values = append(paths.Values, figure.Values(sector))
		}
		return draw.Chart(paths.Lines(id, title))
	}
	charts := func(m *figure.Method, over string, c Course) []report.Block {
		return draw.View{Key: "window", Label: "Window"}.Choice(figure.Capital(m.Code),
			chart("rho-"+m.Code, "ρ "+over, "Correlation ρ", c.Rho),
			chart("sigma-"+m.Code, "Volatility "+over, "Yearly volatility", c.Sigma))
	}
	return slices.Concat(
		charts(rolling, "over the last "+table.Several(w.Width, "return"), w.Rolling),
		charts(expanding, "from the start to each date", w.Expanding))
}

func (c *Changes) blocks() []report.Block {
	if c == nil {
		return nil
	}
	describe := func(f *figure.Figure) string {
		return "the return of " + f.Period + ", when volatility changes by a factor of " + f.Cell().String() + "."
	}
	p := "(p " + draw.PValue(c.P.Value) + ")"
	text := "The test supports no change in variance " + p + ", so no change point is shown."
	if c.First != nil {
		text = "The test supports a change in variance " + p + ". It most likely comes with " + describe(c.First)
	}
	if c.Second != nil {
		text += " Given that one, there is another with " + describe(c.Second)
	}
	likelihood := c.chart("change-likelihood", "Likelihood of a change at each date", "Gain in log-likelihood", c.LogLik)
	kurtosis := c.chart("change-kurtosis", "Kurtosis κ(t) of the two regimes", "Kurtosis", c.Kurtosis)
	distance := c.chart("change-distance", "Distance KS(t) from the data", "KS distance", c.Distance)
	kurtosis.Half, distance.Half = true, true
	return []report.Block{
		draw.Paragraph(text),
		draw.Chart(likelihood), draw.Chart(kurtosis), draw.Chart(distance),
	}
}

func (c *Changes) chart(id, title, axis string, values []float64) *report.Chart {
	path := draw.Paths{Periods: c.Dates, Axis: report.Axis{Title: axis, Format: report.Decimal}}
	path.Names, path.Values = []string{axis}, [][]float64{values}
	chart := path.Lines(id, title)
	if c.First != nil {
		chart.Marks = []report.Mark{{Label: c.First.Period, At: float64(c.Peak), Series: -1}}
	}
	return chart
}

func subPeriodBlocks(names []string, periods []SubPeriod) []report.Block {
	if periods == nil {
		return nil
	}
	var spans []string
	var buttons []report.Block
	for _, p := range periods {
		spans, buttons = append(spans, p.Span), append(buttons, toStress("Open "+p.Span+" in Stress", p.Calibration)...)
	}
	t := draw.NewTable("sub-periods", "ρ by sub-period", draw.Titles("Sector"), draw.Titles(spans...))
	for g, name := range names {
		var cells []report.Cell
		for _, p := range periods {
			cells = append(cells, p.Rhos[g].Cell())
		}
		t.Row(name, cells...)
	}
	advice := draw.Paragraph("For a sub-period's intervals and adjusted values, select it with From and To.")
	return append([]report.Block{t.Block(), advice}, buttons...)
}
