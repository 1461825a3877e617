package losses

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var seriesView = draw.View{Key: "series", Label: "Show"}

// Measures shows the values behind the losses, with their errors.
func (r *Result) Measures() []report.Block {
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
		t.Row(label, rounded(before), errorOf(before), rounded(after), errorOf(after))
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
	t := draw.NewTable("sectors", "Each sector standing alone, which does not add up",
		draw.Titles("Sector", "Mean", "Stressed mean", "99% VaR", "Stressed 99% VaR", "99% ES", "Stressed 99% ES"))
	for i, s := range r.Outcome.Sectors {
		base, stressed := s[stress.Baseline], s[stress.Stressed]
		before, after := base.Tails[Tail99], stressed.Tails[Tail99]
		t.Row(r.Sectors[i], rounded(base.Mean), rounded(stressed.Mean),
			rounded(before.ValueAtRisk), rounded(after.ValueAtRisk), rounded(before.Shortfall), rounded(after.Shortfall))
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
