package stresstab

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var (
	zoomView   = draw.View{Key: "zoom", Label: "View"}
	seriesView = draw.View{Key: "series", Label: "Show"}
)

func (r *Result) sections() []report.Section {
	return []report.Section{
		{ID: "answer", Title: "Baseline against stress", Blocks: r.Overview()},
		{ID: "scenario-path", Title: "Scenario", Blocks: r.scenarioBlocks()},
		{ID: "measures", Title: "Risk measures", Blocks: r.measures()},
		{ID: "parameters", Title: "Parameters", Folded: true, Blocks: r.parameterBlocks()},
	}
}

// Overview is the histogram with its tail zoom, and a sentence.
func (r *Result) Overview() []report.Block {
	o := r.Outcome
	if o == nil {
		return []report.Block{draw.Paragraph("The results appear when the simulation is complete.")}
	}
	blocks := zoomView.Choice("Whole distribution", r.histogram("stress-histogram", "Portfolio value, baseline and stressed", o.Whole))
	if o.LowerTail != nil {
		blocks = append(blocks, zoomView.Choice("Tail zoom", r.histogram("stress-tail", "The lower tail", *o.LowerTail))...)
	}
	change := func(before, after *figure.Figure) string {
		return " from " + report.Amount.Show(before.Value) + " to " + report.Amount.Show(after.Value)
	}
	base, stressed := o.Portfolio[stress.Baseline], o.Portfolio[stress.Stressed]
	text := "With " + r.scenarioText() + ", the portfolio's expected value goes" + change(base.Mean, stressed.Mean)
	if before := base.Tails[Tail99].ValueAtRisk; before.Defined() {
		text += ", and its 99% value at risk" + change(before, stressed.Tails[Tail99].ValueAtRisk)
	}
	return append(blocks, draw.Paragraph(text+". "+r.originText()))
}

func (r *Result) scenarioText() string {
	if r.Model.Shocks == nil {
		return "the average sector factor in its worst 1-in-" + draw.Exact(r.Model.OneIn) + " tail"
	}
	var path []string
	for _, shock := range r.Model.Shocks {
		path = append(path, report.Amount.Show(shock))
	}
	return "a macro shock of " + strings.Join(path, ", then ") + " standard deviations"
}

func (r *Result) histogram(id, title string, h Histogram) report.Block {
	c := &report.Chart{ID: id, Title: title, Kind: report.Histogram,
		X: report.Axis{Title: "Portfolio value after " + table.Several(r.Model.Horizon, "year"), Format: report.Amount},
		Y: report.Axis{Title: "Share of paths", Format: report.Fine}}
	for i, m := range r.Outcome.Portfolio {
		c.Series = append(c.Series, report.Series{Name: figure.Capital(scenarios[i].Name), X: h.Edges, Y: h.Shares[i]})
		for _, mark := range []report.Mark{
			{Label: "mean", At: m.Mean.Value, Series: i},
			{Label: "1%", At: m.Tails[Tail99].Quantile.Value, Series: i},
			{Label: "0.1%", At: m.Tails[Tail999].Quantile.Value, Series: i},
		} {
			if mark.At >= h.From && mark.At <= h.To {
				c.Marks = append(c.Marks, mark)
			}
		}
	}
	return draw.Chart(c)
}

func (r *Result) measures() []report.Block {
	o := r.Outcome
	if o == nil {
		return nil
	}
	blocks := seriesView.Choice("Whole portfolio", o.Portfolio.table("Whole portfolio, "+report.Count.Show(float64(r.Paths))+" paths"))
	explanation := draw.Paragraph("Value at risk and expected shortfall are losses from the baseline mean, in both scenarios.")
	if len(o.Sectors) < 2 {
		return append(blocks, explanation, o.defaultsTable())
	}
	for i, name := range r.Sectors {
		blocks = append(blocks, seriesView.Choice(name, o.Sectors[i].table(name))...)
	}
	return append(blocks, explanation, r.sectorTable(), o.defaultsTable())
}

func (s Series) table(title string) report.Block {
	t := draw.NewTable("statistics", title, draw.Titles("Measure", "Baseline", "Monte Carlo error", "Stressed", "Monte Carlo error"))
	add := func(label string, before, after *figure.Figure) {
		t.Row(label, before.Cell(), before.Bare(before.SE), after.Cell(), after.Bare(after.SE))
	}
	base, stressed := s[stress.Baseline], s[stress.Stressed]
	add(meanValue.Name, base.Mean, stressed.Mean)
	add(deviation.Name, base.SD, stressed.SD)
	for i, share := range tailShares {
		add("Value at the "+draw.Level(share).String()+" quantile", base.Tails[i].Quantile, stressed.Tails[i].Quantile)
	}
	for i, share := range tailShares {
		add(figure.ValueAtRisk.Name+", "+draw.Level(1-share).String(), base.Tails[i].ValueAtRisk, stressed.Tails[i].ValueAtRisk)
	}
	for i, share := range tailShares {
		add(figure.Shortfall.Name+", "+draw.Level(1-share).String(), base.Tails[i].Shortfall, stressed.Tails[i].Shortfall)
	}
	return t.Block()
}

func (r *Result) sectorTable() report.Block {
	t := draw.NewTable("sectors", "By sector",
		draw.Titles("Sector", "Mean", "Stressed mean", "99% VaR", "Stressed 99% VaR", "99% ES", "Stressed 99% ES"))
	for i, s := range r.Outcome.Sectors {
		base, stressed := s[stress.Baseline], s[stress.Stressed]
		before, after := base.Tails[Tail99], stressed.Tails[Tail99]
		t.Row(r.Sectors[i], base.Mean.Cell(), stressed.Mean.Cell(),
			before.ValueAtRisk.Cell(), after.ValueAtRisk.Cell(), before.Shortfall.Cell(), after.Shortfall.Cell())
	}
	return t.Block()
}

func (o *Outcome) defaultsTable() report.Block {
	t := draw.NewTable("defaults", expectedDefaults.Name, draw.Titles("Year", "Baseline", "Stressed"))
	for year, base := range o.Defaults[stress.Baseline] {
		t.Row(base.Period, base.Cell(), o.Defaults[stress.Stressed][year].Cell())
	}
	return t.Block()
}
