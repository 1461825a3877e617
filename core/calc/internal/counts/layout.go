package counts

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Level is the confidence level.
func (c *Calibration) Level() draw.Level { return c.Settings.Confidence() }

// GroupView is the view that shows one group at a time.
func (c *Calibration) GroupView() draw.View { return draw.Groups(figure.Capital(c.Noun)) }

// GroupColumn is the first column of a table with a row a group.
func (c *Calibration) GroupColumn() draw.Columns { return draw.Titles(figure.Capital(c.Noun)) }

// Paths returns a series for each group, over the calibration's periods.
func (c *Calibration) Paths(axis report.Axis, values [][]float64) draw.Paths {
	return draw.Paths{Periods: c.Periods, Axis: axis, Names: c.Names, Values: values}
}

// BetweenSection shows the leading γ matrix, if there is one.
func (c *Calibration) BetweenSection() report.Section {
	if c.pairsPending {
		return estimation.AwaitedSection(c.Noun)
	}
	if c.Matrices == nil {
		return report.Section{}
	}
	return c.Matrices[0].Section(c.Noun, c.Level())
}

// BesideBlocks sets the groups' intervals from blocks beside those of their likelihoods, if there are any.
func (c *Calibration) BesideBlocks() []report.Block {
	blocks := c.BlockIntervals.Table(false, c.Level())
	for i := range blocks {
		blocks[i].Role = report.Sequel
	}
	return blocks
}

// PairSection lists the pairs, with a scatter.
func (c *Calibration) PairSection(scatter *report.Chart) report.Section {
	blocks := append(c.BlockIntervals.Table(true, c.Level()), draw.Chart(scatter))
	switch len(c.Matrices) {
	case 0:
		return report.Section{}
	case 1:
		more := draw.SetOption("Compare all methods for γ", option.MethodKey, "all")
		return estimation.PairSection(c.Matrices, c.Level(), slices.Insert(blocks, 0, more)...)
	}
	return estimation.PairSection(c.Matrices, c.Level(), blocks...)
}

// EvidenceSection shows the history and, one group at a time, how well it pins down the leading ρ.
func (c *Calibration) EvidenceSection(history *report.Chart, lead []*figure.Figure) report.Section {
	s := report.Section{ID: "evidence", Title: "Behind the estimate", Blocks: []report.Block{draw.Chart(history)}}
	for g, name := range c.Names {
		for _, chart := range []*report.Chart{c.profileChart(g), draw.Replicates(lead[g])} {
			if chart != nil {
				s.Blocks = append(s.Blocks, c.GroupView().Choice(name, draw.Chart(chart))...)
			}
		}
	}
	return s
}

func (c *Calibration) profileChart(g int) *report.Chart {
	p := c.Diagnoses[g].Profile
	if p == nil {
		return nil
	}
	z := numeric.TwoSided(c.Settings.Level)
	return &report.Chart{
		ID: "profile", Title: "Profile likelihood: " + c.Names[g], Kind: report.Lines, Half: true,
		X: draw.RhoAxis, Y: report.Axis{Title: "Log-likelihood less its peak", Format: report.Decimal},
		Series: []report.Series{{Name: "Profile", X: p.Rhos, Y: p.Drops}},
		Marks: []report.Mark{
			{Label: "estimate", At: c.LeadRhos()[g].Value, Series: -1},
			{Label: c.Level().String() + " cutoff", At: -z * z / 2, Horizontal: true, Series: -1},
		},
	}
}

var factorAxis = report.Axis{Title: "Factor (low is bad)", Format: report.Decimal}

// FactorSection shows the implied factors and their tests.
func (c *Calibration) FactorSection() report.Section {
	s := report.Section{ID: "factor", Title: "Implied factor and serial dependence", Folded: true}
	tests := draw.NewTable("serial", "Ljung–Box test of the factor path", c.GroupColumn(), draw.Titles("Lag-1 autocorrelation", "Lags", "Q", "p-value"))
	var paths [][]float64
	for g, d := range c.Diagnoses {
		paths = append(paths, d.Path)
		if test := d.Serial; test.Lag > 0 {
			tests.Row(c.Names[g], draw.Number(report.Decimal, test.Autocorrelation), draw.Count(test.Lag),
				draw.Number(report.Amount, test.Q), draw.PCell(test.PValue))
		}
	}
	if slices.ContainsFunc(paths, func(path []float64) bool { return len(numeric.Defined(path)) > 0 }) {
		s.Blocks = []report.Block{
			draw.Chart(c.Paths(factorAxis, paths).
				Lines("factor-path", "Implied factor")),
			draw.Paragraph("Each period's expected factor given its counts. A " + c.Noun + " whose ρ is 0 or undefined has no path."),
		}
	}
	if tests.Rows != nil {
		s.Blocks = append(s.Blocks, tests.Block())
	}
	return s
}
