package counts

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/report"
)

// muchWider is the ratio of two intervals' widths from which the card explains it.
const muchWider = 1.5

// whyWider is a sentence on the group whose leading interval is widest against the classical one, if it is much wider.
func (c *Calibration) whyWider() []report.Block {
	h, at, most := c.Lead, -1, muchWider
	for g, lead := range h.Figures {
		classical := c.Rhos[g]
		if ratio := (lead.Upper - lead.Lower) / (classical.Upper - classical.Lower); ratio > most && lead.Upper > classical.Upper {
			at, most = g, ratio
		}
	}
	if at < 0 {
		return nil
	}
	whose := "the interval"
	if len(c.Names) > 1 {
		whose += " for " + c.Names[at]
	}
	ends := whose + " runs to " + draw.Percent(h.Figures[at].Upper) + ", where the classical one ends at " + draw.Percent(c.Rhos[at].Upper)
	if h.Phis == nil || !h.Tests[at].P.Defined() {
		return []report.Block{draw.Paragraph("By " + h.Method.Name + " " + ends + ": so short a history says little of the average rates.")}
	}
	p := h.Tests[at].P.Value
	test, known := "p = "+report.Decimal.Show(p), "weakly known"
	if p < 0.001 {
		test = "p < 0.001"
	}
	if p < 1-c.Settings.Level {
		known = "evident"
	}
	return []report.Block{draw.Paragraph("With persistence " + ends + ": runs of bad periods leave fewer independent cycles, and the " +
		"persistence is " + known + " (φ = " + report.Decimal.Show(h.Phis[at].Value) + ", " + test + " against none).")}
}
