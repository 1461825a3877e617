package returnstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/report"
)

var sectorView = draw.Groups("Sector")

// sections lays out what is known so far. A section that is still to come has no blocks.
func (r *Result) sections() []report.Section {
	var between, pairs report.Section
	if len(r.Names) > 1 {
		between = r.Matrix.Section("sector", r.Confidence())
		axis := report.Axis{Title: "standardised return", Format: report.Amount}
		realised := draw.Paths{Periods: r.Dates, Axis: axis, Names: r.Names, Values: r.Realised}
		scatter := draw.Chart(realised.Scatter("Mean standardised returns of two sectors"))
		pairs = estimation.PairSection([]*estimation.GammaMatrix{r.Matrix}, r.Confidence(), scatter)
	}
	return []report.Section{
		r.answer(), between, r.methodSection(), r.qualitySection(), r.historySection(),
		r.blockSection(), r.bucketSection(), pairs, r.riskSection(),
	}
}

func (r *Result) answer() report.Section {
	t := draw.NewTable("rho", "Estimates by "+mle.Name,
		draw.Titles("Sector"), r.Confidence().Columns("Correlation ρ"), draw.Titles("Loading √ρ", "Firms"))
	mle.Titles(t.Table)
	for g, rho := range r.Rhos {
		t.Row(rho.Group, append(rho.Cells(), estimation.LoadingCell(rho), draw.Count(r.Sizes[g]))...)
	}
	axis := report.Axis{Title: "Equity correlation ρ", Format: report.Percent}
	return report.Section{ID: "answer", Title: "Equity correlation within sectors", Blocks: []report.Block{
		work.Basis(report.Fact{Label: "Returns used", Text: draw.Span(r.Dates)},
			report.Fact{Label: "Model", Text: "one correlation for all pairs of firms in a sector"}),
		t.Block(),
		draw.Chart(r.Confidence().Intervals("rho-intervals", "Correlation by sector", axis, r.Names, r.Rhos)),
		draw.Paragraph(estimation.Headline("sector", r.Rhos)),
	}}
}

func (r *Result) methodSection() report.Section {
	methods := slices.DeleteFunc(slices.Clone(r.Estimates), func(m estimation.Rhos) bool { return m.Figures == nil })
	if r.BlockModel != nil {
		methods = append(methods, estimation.Rhos{Method: block, Figures: r.BlockModel.Rhos})
	}
	summary, details := r.Comparison(sectorView, r.Names, methods)
	if r.Masses != nil {
		var cells []report.Cell
		for _, mass := range r.Masses {
			cells = append(cells, mass.Cell())
		}
		summary.Row(figure.Mass.Name, cells...)
	}
	blocks := append([]report.Block{draw.Paragraph(r.whichToTrust()), draw.As(report.Essential, summary.Block())}, details...)
	if !r.Chosen(regression) {
		blocks = append(blocks, draw.SetOption("Resample all methods", option.MethodKey, "all"))
	}
	return report.Section{ID: "methods", Title: "Compare methods", Folded: true, Blocks: blocks}
}

// whichToTrust chooses among the methods, and sizes their disagreement by the smallest sector.
func (r *Result) whichToTrust() string {
	text := "Trust " + mle.Name + ". Baranovski's formula and the two fitted corrections are there to compare with his paper."
	g := slices.Index(r.Sizes, slices.Min(r.Sizes))
	if rho := r.Rhos[g]; rho.Defined() {
		text += " The mean of the correlation matrix counts each firm's correlation with itself, which adds about (1−ρ)/n: " +
			report.Amount.Show(100*(1-rho.Value)/float64(r.Sizes[g])) + " points for " + rho.Group + ", with " +
			table.Several(r.Sizes[g], "firm") +
			". Regression on a sector's own index runs high for the same reason."
	}
	return text
}

// toStress is the button that opens a calibration, if there is one.
func toStress(label string, c *stresstab.Calibration) []report.Block {
	if c == nil {
		return nil
	}
	return []report.Block{{Action: c.Action(label)}}
}

func (h Histogram) bars(name string) report.Series {
	return report.Series{Name: name, X: h.Edges, Y: h.Shares}
}

// over draws the curve over a histogram.
func (c Curve) over(name string) report.Series {
	return report.Series{Name: name, X: c.X, Y: c.Y, Curve: true}
}
