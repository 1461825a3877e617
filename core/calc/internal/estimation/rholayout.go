package estimation

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Rhos is one method's estimates of ρ, by group.
type Rhos struct {
	Method  *figure.Method
	Figures []*figure.Figure
}

// LoadingCell is √ρ.
func LoadingCell(rho *figure.Figure) report.Cell {
	return draw.Number(report.Decimal, math.Sqrt(rho.Value))
}

// Comparison sets several methods' estimates side by side, and then in detail for
// one group at a time. The details are printed only where methods were chosen.
func (s Settings) Comparison(view draw.View, names []string, methods []Rhos) (summary draw.Table, details []report.Block) {
	summary = draw.NewTable("rho-methods", "ρ by method", draw.Titles("Method"), draw.Titles(names...))
	var labels []string
	for _, m := range methods {
		var cells []report.Cell
		for _, f := range m.Figures {
			cells = append(cells, f.Cell())
		}
		m.Method.Row(summary.Table, cells...)
		labels = append(labels, m.Method.Label())
	}
	role := report.Ordinary
	if len(s.Methods) == 0 {
		role = report.ScreenOnly
	}
	for g, name := range names {
		t := draw.NewTable("rho-methods-detail", "Methods in detail: "+name, draw.Titles("Method"), s.Confidence().Columns("ρ"))
		var figures []*figure.Figure
		for _, m := range methods {
			figures = append(figures, m.Figures[g])
			m.Method.Row(t.Table, m.Figures[g].Cells()...)
		}
		chart := s.Confidence().Intervals("rho-methods-chart", "ρ by method: "+name, draw.RhoAxis, labels, figures)
		details = append(details, view.Choice(name, draw.As(role, draw.Chart(chart)), draw.As(role, t.Block()))...)
	}
	return summary, details
}

// Headline says in a sentence what the estimates of ρ mean. noun is the word for a group.
func Headline(noun string, rhos []*figure.Figure) string {
	defined := slices.DeleteFunc(slices.Clone(rhos), func(f *figure.Figure) bool { return !f.Defined() })
	if len(defined) == 0 {
		return "No correlation can be estimated from these data; the notes under the table say why."
	}
	byValue := func(a, b *figure.Figure) int { return cmp.Compare(a.Value, b.Value) }
	low, high := slices.MinFunc(defined, byValue), slices.MaxFunc(defined, byValue)
	text := "About " + draw.Percent(high.Value) + " of the variation in an obligor's asset value is shared with the rest of its " + noun
	subject := ""
	if len(defined) > 1 {
		text = "The share of asset-value variation that obligors have in common runs from " + draw.Percent(low.Value) +
			" (" + low.Group + ") to " + draw.Percent(high.Value) + " (" + high.Group + ")"
		subject = "for " + high.Group + " "
	}
	if numeric.Finite(high.Lower) {
		text += "; " + subject + "the data are consistent with anything from " + draw.Percent(high.Lower) + " to " + draw.Percent(high.Upper)
	}
	return text + "."
}
