package draw

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// RhoAxis is the axis of an asset correlation.
var RhoAxis = report.Axis{Title: "Asset correlation ρ", Format: report.Percent}

// PeriodNames writes each period.
func PeriodNames(periods []table.Period) []string {
	names := make([]string, len(periods))
	for t, p := range periods {
		names[t] = p.String()
	}
	return names
}

// Span writes the first and last of some periods, such as "1981 to 2000".
func Span(periods []table.Period) string {
	if len(periods) == 1 {
		return periods[0].String()
	}
	return periods[0].String() + " to " + periods[len(periods)-1].String()
}

// Paths is one series of values for each name, over the same periods.
type Paths struct {
	Periods []table.Period
	Axis    report.Axis
	Names   []string
	Values  [][]float64 // by name and period; NaN where there is none
}

// Lines draws a line for each name.
func (p Paths) Lines(id, title string) *report.Chart {
	x := report.Axis{Title: figure.Capital(table.PeriodNoun(p.Periods)), Names: PeriodNames(p.Periods)}
	c := &report.Chart{ID: id, Title: title, Kind: report.Lines, X: x, Y: p.Axis}
	positions := make([]float64, len(p.Periods))
	for t := range positions {
		positions[t] = float64(t)
	}
	for i, name := range p.Names {
		c.Series = append(c.Series, report.Series{Name: name, X: positions, Y: p.Values[i]})
	}
	return c
}

// Scatter lets any two of the series be plotted against each other.
func (p Paths) Scatter(title string) *report.Chart {
	c := &report.Chart{ID: "scatter", Title: title, Kind: report.Pairs, X: p.Axis, Y: p.Axis, Labels: PeriodNames(p.Periods)}
	for i, name := range p.Names {
		c.Series = append(c.Series, report.Series{Name: name, Y: p.Values[i]})
	}
	return c
}

// Intervals plots figures with their intervals and adjusted values, a row a name.
func (l Level) Intervals(id, title string, axis report.Axis, names []string, figures []*figure.Figure) *report.Chart {
	estimates, adjusted := report.Series{Name: "Estimate, " + l.String() + " interval"}, report.Series{Name: "Bias-adjusted"}
	for _, f := range figures {
		estimates.X, adjusted.X = append(estimates.X, f.Value), append(adjusted.X, f.Adjusted)
		estimates.Lower, estimates.Upper = append(estimates.Lower, f.Lower), append(estimates.Upper, f.Upper)
	}
	c := &report.Chart{ID: id, Title: title, Kind: report.Intervals, X: axis, Labels: names, Series: []report.Series{estimates}}
	AddPoints(c, adjusted)
	return c
}

// AddPoints adds a series to a chart of intervals, unless none of its points is defined.
func AddPoints(c *report.Chart, s report.Series) {
	if len(numeric.Defined(s.X)) > 0 {
		c.Series = append(c.Series, s)
	}
}

// Binned is the histogram of a sample, as shares.
func Binned(name string, sample []float64, lo, hi float64, bins int) report.Series {
	if !(hi > lo) {
		hi = lo + 0.01
	}
	s := report.Series{Name: name, Y: make([]float64, bins)}
	for i := range bins + 1 {
		s.X = append(s.X, lo+(hi-lo)*float64(i)/float64(bins))
	}
	for _, v := range sample {
		s.Y[int(numeric.Clamp((v-lo)/(hi-lo)*float64(bins), 0, float64(bins-1)))] += 1 / float64(len(sample))
	}
	return s
}

// Marks keeps those that are defined.
func Marks(all ...report.Mark) []report.Mark {
	return slices.DeleteFunc(all, func(m report.Mark) bool { return math.IsNaN(m.At) })
}

// Replicates is the histogram of a ρ's resampled values, or nil.
func Replicates(f *figure.Figure) *report.Chart {
	r := f.Replicates
	if len(r) < 2 {
		return nil
	}
	return &report.Chart{ID: "bootstrap", Title: "Resampled estimates: " + f.Group, Kind: report.Histogram, Half: true,
		X: RhoAxis, Y: report.Axis{Title: "Share of replicates", Format: report.Percent},
		Series: []report.Series{Binned(table.Several(len(r), "replicate"), r, r[0], r[len(r)-1], 30)},
		Marks:  Marks(report.Mark{Label: "estimate", At: f.Value, Series: -1}, report.Mark{Label: "adjusted", At: f.Adjusted, Series: 1})}
}
