package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Blocks show the series' values and the shocks by year, and say how the one became the other.
func (p *Path) Blocks() []report.Block {
	h := p.history
	past := slices.Concat(h.values, numeric.Filled(max(0, p.start-len(h.values)), math.NaN()))[:p.start]
	values := slices.Concat(past, p.series.Values)
	t := draw.NewTable("scenario", "The scenario by year",
		draw.Titles("Year", "Periods", p.name()+", mean", "Shock, standard deviations"))
	if h.Lag != 0 {
		t.Columns[2] += " at the lag"
	}
	for year, shock := range p.figures {
		from := p.start + year*h.PerYear
		mean := stat.Mean(values[from-h.Lag:][:h.PerYear], nil)
		t.Row(shock.Period, draw.Text(p.Years[year]), draw.Number(report.Amount, mean), shock.Cell())
	}
	return []report.Block{t.Block(), draw.Paragraph(p.account()), draw.Chart(p.chart())}
}

// chart sets the scenario after the last decades of history.
func (p *Path) chart() *report.Chart {
	const yearsShown = 25
	h := p.history
	paths := draw.Paths{Axis: report.Axis{Title: p.name(), Format: report.Amount}, Names: []string{"History", "Scenario"},
		Values: make([][]float64, 2)}
	at := func(values []float64, t int) float64 {
		if t < 0 || t >= len(values) {
			return math.NaN()
		}
		return values[t]
	}
	for t := max(0, p.start-yearsShown*h.PerYear); t < p.start+len(p.series.Values); t++ {
		paths.Periods = append(paths.Periods, h.period(t))
		paths.Values[0] = append(paths.Values[0], at(h.values, t))
		paths.Values[1] = append(paths.Values[1], at(p.series.Values, t-p.start))
	}
	return paths.Lines("scenario-series", "History and scenario")
}
