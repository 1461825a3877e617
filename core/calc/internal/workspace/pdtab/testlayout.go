package pdtab

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

func (g *Grade) defaults() (sum float64) {
	for _, c := range g.History {
		sum += c.Defaults
	}
	return sum
}

func count(n float64) report.Cell { return draw.Number(report.Count, n) }

func (r *Result) boundTable() report.Block {
	level, several := draw.Level(r.Options.Level).String(), len(r.Data.Periods) > 1
	titles := []string{"Grade", "Obligor-periods", "Defaults", "Most prudent bound"}
	pooled := slices.ContainsFunc(r.Grades, func(g *Grade) bool { return g.Alone != nil })
	if pooled {
		titles = append(titles, "From the grade alone")
	}
	if several {
		titles = append(titles, "From the last period")
	}
	t := draw.NewTable("bounds", "Bounds on the PD, at "+level, draw.Titles(titles...),
		draw.Titles(longRunPD.Name, level+" lower", level+" upper", "Margin"))
	t.Roles[3] = report.PointEstimate
	for _, g := range r.Grades {
		obligors := 0.0
		for _, c := range g.History {
			obligors += c.Obligors
		}
		cells, mean := []report.Cell{count(obligors), count(g.defaults()), g.Bound.Cell()}, g.LongRun
		if pooled {
			cells = append(cells, cmp.Or(g.Alone, g.Bound).Cell())
		}
		if several {
			cells = append(cells, g.Latest.Cell())
		}
		t.Row(g.Name, append(cells, mean.Cell(), mean.Bare(mean.Lower), mean.Bare(mean.Upper), mean.Bare(mean.Upper-mean.Value))...)
	}
	return t.Block()
}

// tally sums up a grade's tested periods.
type tally struct {
	periods, obligors, expected, defaults float64
	rejected                              [3]float64 // by the binomial, Jeffreys' and the correlated test
}

func (g *Grade) tally(level float64) (sum tally) {
	for t, test := range g.Tests {
		if test == nil {
			continue
		}
		c := g.History[t]
		sum.periods, sum.obligors, sum.defaults = sum.periods+1, sum.obligors+c.Obligors, sum.defaults+c.Defaults
		sum.expected += g.Assigned[t] * c.Obligors
		for k, f := range []*figure.Figure{test.Binomial, test.Jeffreys, test.Correlated} {
			if f.Value <= 1-level {
				sum.rejected[k]++
			}
		}
	}
	return sum
}

func (r *Result) verdictTable() report.Block {
	t := draw.NewTable("backtest", "Assigned PDs against defaults, all periods together",
		draw.Titles("Grade", "Periods", "Assigned PD", "Default rate", "p-value, allowing for ρ",
			"Periods rejected, allowing for ρ", "By the binomial test", "By Jeffreys' test"))
	t.Roles[4] = report.PointEstimate
	for _, g := range r.Grades {
		if s := g.tally(r.Options.Level); g.Together != nil {
			t.Row(g.Name, count(s.periods), draw.Number(report.Fine, s.expected/s.obligors),
				draw.Number(report.Fine, s.defaults/s.obligors),
				g.Together.Cell(), count(s.rejected[2]), count(s.rejected[0]), count(s.rejected[1]))
		}
	}
	return t.Block()
}

func (r *Result) verdictText() string {
	var rejected []string
	for _, g := range r.Grades {
		if g.Together != nil && g.Together.Pending {
			return "The verdict follows when all periods have been tested together."
		} else if g.Together != nil && g.Together.Value <= 1-r.Options.Level {
			rejected = append(rejected, g.Name)
		}
	}
	size := draw.Level(1 - r.Options.Level).String()
	text := "At the " + size + " level, no grade that was tested has more defaults than its PD and ρ allow."
	if rejected != nil {
		text = "At the " + size + " level, there are more defaults than the PD and ρ allow in " + table.List(rejected) + "."
	}
	return text + " The binomial and Jeffreys tests take ρ as 0, and so reject true PDs too often. No test looks for PDs that are too high."
}

func (r *Result) backtests() (blocks []report.Block) {
	for _, g := range r.Grades {
		if g.Together == nil {
			continue
		}
		t := draw.NewTable("backtest-periods", "By period: "+g.Name, draw.Titles(figure.Capital(table.PeriodNoun(r.Data.Periods)),
			"Obligors", "Defaults", "Assigned PD", "Binomial p-value", "Jeffreys p-value", "p-value, allowing for ρ",
			criticalDefaults.Name))
		t.Roles[6] = report.PointEstimate
		for period, test := range g.Tests {
			if c := g.History[period]; test != nil {
				t.Row(test.Binomial.Period, count(c.Obligors), count(c.Defaults), draw.Number(report.Fine, g.Assigned[period]),
					test.Binomial.Cell(), test.Jeffreys.Cell(), test.Correlated.Cell(), test.Critical.Cell())
			}
		}
		blocks = append(blocks, gradeView.Choice(g.Name, r.bandChart(g), t.Block())...)
	}
	return blocks
}

// bandChart sets the observed rates in the band that the model allows: over time or, for one period, on one line.
func (r *Result) bandChart(g *Grade) report.Block {
	n, band := len(g.Tests), "Assigned PD, with the "+draw.Level(r.Options.Level).String()+" band that ρ allows"
	lower, upper, rates := numeric.Filled(n, math.NaN()), numeric.Filled(n, math.NaN()), numeric.Filled(n, math.NaN())
	for t, test := range g.Tests {
		if test != nil {
			lower[t], upper[t], rates[t] = test.Lower, test.Upper, g.History[t].Defaults/g.History[t].Obligors
		}
	}
	axis, title := report.Axis{Title: "Default rate", Format: report.Fine}, "Default rates against the PD: "+g.Name
	if n == 1 {
		return draw.Chart(&report.Chart{ID: "band", Title: title, Kind: report.Intervals, X: axis, Labels: []string{g.Name},
			Series: []report.Series{{Name: band, X: g.Assigned, Lower: lower, Upper: upper}, {Name: "Observed", X: rates}}})
	}
	c := draw.Paths{Periods: r.Data.Periods, Axis: axis, Names: []string{band, "Observed"}, Values: [][]float64{g.Assigned, rates}}.
		Lines("band", title)
	c.Series[0].Lower, c.Series[0].Upper = lower, upper
	return draw.Chart(c)
}
