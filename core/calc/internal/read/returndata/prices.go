package returndata

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// What turns a grid of prices or returns into log returns.

// calendar returns the step in years, and the gap in days beyond which dates are missing.
func calendar(dates []table.Period) (step float64, longest int) {
	days := make([]table.Period, len(dates))
	for i, p := range dates {
		days[i] = p.In(table.Day)
	}
	gaps := table.Gaps(days)
	switch usual := gaps[len(gaps)/2]; {
	case dates[0].Unit == table.Index:
		return 1, math.MaxInt
	case usual <= 4:
		return 1.0 / 252, 7
	case usual <= 18:
		return 1.0 / 52, usual * 7 / 4
	case usual <= 60:
		return 1.0 / 12, usual * 7 / 4
	case usual <= 200:
		return 1.0 / 4, usual * 7 / 4
	default:
		return 1, usual * 7 / 4
	}
}

func (g *grid) finish(t *table.Table, levels bool) (Data, error) {
	dates, n := g.axis.Periods, g.count()
	g.decideKind(t, n)
	t.Lead(fmt.Sprintf("%s × %s (%s to %s)",
		table.Several(len(g.values), "firm"), table.Several(len(dates), dates[0].Unit.Noun()), dates[0], dates[len(dates)-1]))
	if len(dates) <= returns.MinDates {
		return Data{}, errors.New("the data hold " + table.Several(len(dates), "date") +
			"; a correlation needs at least four, and is only useful with dozens")
	}
	step, longest := calendar(dates)
	out := Data{Dates: dates, Labels: g.labels, Step: step, Firms: make([]returns.Firm, len(g.values))}
	if dates[0].Unit == table.Index {
		t.Note("The rows have no dates, so volatilities and drifts are per row and not per year.")
	}
	for firm, values := range g.values {
		out.Firms[firm] = returns.Firm{Name: g.firms.List[firm], Returns: values}
	}
	if g.kind == prices {
		out.WholePrices = g.logPrices(t)
	} else {
		g.blankCodes(t)
		// A cumulative log return is a log price.
		if g.logReturns(t, n); g.kind != runningLog && g.kind != runningSimple {
			return out, t.BadCells()
		}
	}
	out.Dates = dates[1:]
	skips := skippedDates(t, dates, longest)
	for firm, values := range g.values {
		f := &out.Firms[firm]
		if f.Returns = values[:len(values)-1]; levels {
			f.Levels = slices.Clone(f.Returns)
		}
		for i := range f.Returns {
			if f.Returns[i] = values[i+1] - values[i]; skips[i] {
				f.Returns[i] = math.NaN()
			}
		}
	}
	return out, t.BadCells()
}

// skippedDates marks the dates after which some are missing.
func skippedDates(t *table.Table, dates []table.Period, longest int) []bool {
	skips := make([]bool, len(dates)-1)
	var after []string
	for i := range skips {
		if skips[i] = dates[i+1].In(table.Day).N-dates[i].In(table.Day).N > longest; skips[i] {
			after = append(after, dates[i].String())
		}
	}
	if after != nil {
		t.Note("Dates are missing after " + table.List(after) + "; no return spans such a gap.")
	}
	return skips
}

// refuse records a bad value, with its cell between the two phrases.
func (g *grid) refuse(t *table.Table, firm, date int, what, why string) {
	const placed = 100 // past those that are listed, finding the cell is not worth its time
	if t.Reading.BadCount >= placed {
		t.Reading.BadCount++
		return
	}
	r, c := g.place(firm, date)
	t.Bad(t.Fault(r, c, what+" "+table.Quote(r.Cell(c))+" "+why))
}

// logPrices takes logarithms in place, and reports whether all prices were whole numbers.
func (g *grid) logPrices(t *table.Table) (whole bool) {
	whole = true
	for firm, values := range g.values {
		for i, v := range values {
			if v < 0 && g.crspPrice {
				v = -v
				t.Say("negative prices as the middle of bid and ask")
			}
			if v <= 0 {
				g.refuse(t, firm, i, "the price", "is not above zero; leave the cell blank where there is no price")
			}
			values[i], whole = math.Log(v), whole && !(v-math.Floor(v) > 0)
		}
	}
	return whole
}

// logReturns turns returns of any kind into log returns, in place.
func (g *grid) logReturns(t *table.Table, n census) {
	scale, shift := 1.0, 0.0
	if g.kind == grossReturns {
		shift = -1
	}
	if g.kind != grossReturns || g.marked {
		scale = g.decideScale(t, n)
	}
	for firm, values := range g.values {
		for i, v := range values {
			switch r := v*scale + shift; {
			case g.kind == logReturns || g.kind == runningLog:
				values[i] = r
			case r <= -1:
				g.refuse(t, firm, i, "the simple return", "loses everything or more")
			default:
				values[i] = math.Log1p(r)
			}
		}
	}
}
