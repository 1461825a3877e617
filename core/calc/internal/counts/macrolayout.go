package counts

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// MacroSection shows the macro step, with the workspace's own blocks on what the shock does.
func (c *Calibration) MacroSection(conditional ...report.Block) report.Section {
	m, s := c.Macro, report.Section{ID: "macro", Title: "Macro conditioning"}
	if m == nil {
		return s
	}
	meaning := draw.Paragraph("β is the share of a " + c.Noun +
		"'s factor that the macro series explains. A positive loading means that a high value of the series is good for credit.")
	s.Blocks = slices.Concat([]report.Block{c.loadingTable(), meaning}, c.cycleCharts(), conditional, c.rivalBlocks())
	view := draw.View{Key: "macro-detail", Label: "Detail"}
	if len(c.Names) > 1 {
		s.Blocks = append(s.Blocks, view.Choice("Residual and implied γ", c.residualTable())...)
	}
	tests := draw.NewTable("macro-serial", "Ljung–Box test of the cycle", draw.Titles("Lag", "Autocorrelation", "Q", "p-value"))
	for _, lag := range m.Serial {
		tests.Row(strconv.Itoa(lag.Lag), draw.Number(report.Decimal, lag.Autocorrelation),
			draw.Number(report.Amount, lag.Q), draw.PCell(lag.PValue))
	}
	s.Blocks = append(s.Blocks, view.Choice("Ljung–Box test", tests.Block())...)
	return s
}

func (c *Calibration) loadingTable() report.Block {
	m, more := c.Macro, []string{"β = b²", "β lower", "β upper"}
	if m.JointRhos != nil {
		more = append(more, "ρ, fitted with b")
	}
	t := draw.NewTable("loadings", "Loading on the macro factor, by "+c.Method.Name,
		c.GroupColumn(), c.Level().Columns("Macro loading b"), draw.Titles(more...))
	for g, name := range c.Names {
		beta := m.Betas[g]
		cells := append(m.Loadings[g].Cells(), beta.Bare(beta.Value), beta.Bare(beta.Lower), beta.Bare(beta.Upper))
		if m.JointRhos != nil {
			cells = append(cells, m.JointRhos[g].Cell())
		}
		t.Row(name, cells...)
	}
	return t.Block()
}

func (c *Calibration) cycleCharts() []report.Block {
	m := c.Macro
	levels := draw.Paths{
		Periods: m.Series.Periods, Axis: report.Axis{Title: "Level", Format: report.Amount},
		Names: []string{"Series"}, Values: [][]float64{m.Series.Values},
	}
	if c.Settings.Macro.Transform == macro.Growth {
		levels.Axis.Title = "Growth, percent a period"
	}
	level := levels.Lines("macro-trend", "Series and trend")
	if m.Trend != nil {
		level.Series = append(level.Series, report.Series{Name: "Trend", X: level.Series[0].X, Y: m.Trend, Reference: true})
	}
	cycle := draw.Paths{
		Periods: c.Periods, Axis: report.Axis{Title: "Standard deviations", Format: report.Amount},
		Names: []string{"Cycle"}, Values: [][]float64{m.Standard},
	}.Lines("macro-cycle", "Standardised cycle")
	level.Half, cycle.Half = true, true
	return []report.Block{draw.Chart(level), draw.Chart(cycle)}
}

func (c *Calibration) residualTable() report.Block {
	t := estimation.PairTable("gamma-residual", "γ left after the macro factor",
		c.Level().Columns("Residual γ"), draw.Titles("Implied γ", "γ without macro"))
	own := slices.IndexFunc(c.Matrices, func(m *estimation.GammaMatrix) bool { return m.Method.Code == c.Method.Code })
	for a, b := range figure.EachPair(len(c.Names)) {
		plain := figure.Absent(figure.Gamma)
		if own >= 0 {
			plain = c.Matrices[own].Gamma.At(a, b)
		}
		estimation.PairRow(t, c.Macro.Residual.At(a, b), c.Macro.Implied.At(a, b).Cell(), plain.Bare(plain.Value))
	}
	return t.Block()
}

// GivenShockText names the shock in the title of what it does to the fit that the loadings rest on, and that fit where another leads.
func (c *Calibration) GivenShockText() string {
	if c.Lead != nil {
		return c.Macro.ShockText() + ", by the classical fit"
	}
	return c.Macro.ShockText()
}
