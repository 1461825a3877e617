package returndata

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// What turns a grid of prices or returns into log returns.

// guessKind tells returns from prices by their signs, and percent from
// fractions by their size.
func (g *grid) guessKind() (kind, unit string) {
	var negative, large, all int
	for _, values := range g.values {
		for _, v := range values {
			if v < 0 {
				negative++
			}
			if math.Abs(v) > 0.3 {
				large++
			}
			if !math.IsNaN(v) && v != 0 {
				all++
			}
		}
	}
	kind, unit = "prices", "fractions"
	if g.marked || 10*negative > all {
		if kind = "log returns"; table.Vocabulary("simple|arithmetic|discrete|einfach*|diskret*").In(g.hint) {
			kind = "simple returns"
		}
	}
	if g.marked || roles.PercentWords.In(g.hint) || 5*large > 2*all {
		unit = "percent"
	}
	return kind, unit
}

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
	dates := g.axis.Periods
	kind, unit := g.guessKind()
	kind = t.Guess("values", "The values are", kind, "prices", "log returns", "simple returns")
	t.Say(kind)
	t.Lead(fmt.Sprintf("%s × %s (%s to %s)",
		table.Several(len(g.values), "firm"), table.Several(len(dates), dates[0].Unit.Noun()), dates[0], dates[len(dates)-1]))
	if len(dates) <= returns.MinDates {
		return Data{}, errors.New("the data hold " + table.Several(len(dates), "date") +
			"; a correlation needs at least four, and is only useful with dozens")
	}
	out := Data{Dates: dates, Labels: g.labels, WholePrices: kind == "prices"}
	step, longest := calendar(dates)
	if out.Step = step; dates[0].Unit == table.Index {
		t.Note("The rows have no dates, so volatilities and drifts are per row and not per year.")
	}
	scale, skips := 1.0, make([]bool, len(dates))
	if kind == "prices" {
		var after []string
		for i := 1; i < len(dates); i++ {
			if skips[i] = dates[i].In(table.Day).N-dates[i-1].In(table.Day).N > longest; skips[i] {
				after = append(after, dates[i-1].String())
			}
		}
		if out.Dates = dates[1:]; after != nil {
			t.Note("Dates are missing after " + table.List(after) + "; no return spans such a gap.")
		}
	} else if unit = t.Guess("rates", "Returns in", unit, "fractions", "percent"); unit == "percent" {
		scale = 0.01
		t.Say("in percent")
	}
	for firm, values := range g.values {
		f := returns.Firm{Name: g.firms.List[firm], Returns: values}
		for i, v := range values {
			switch {
			case kind == "prices" && v <= 0:
				r, c := g.place(firm, i)
				return Data{}, t.Fault(r, c, "the price "+table.Quote(r.Cell(c))+
					" is not above zero; leave the cell blank where there is no price")
			case kind == "prices":
				values[i], out.WholePrices = math.Log(v), out.WholePrices && !(v-math.Floor(v) > 0)
			case kind == "log returns":
				values[i] = v * scale
			case v*scale <= -1:
				r, c := g.place(firm, i)
				return Data{}, t.Fault(r, c, "the simple return "+table.Quote(r.Cell(c))+" loses everything or more")
			default:
				values[i] = math.Log1p(v * scale)
			}
		}
		if kind == "prices" {
			if f.Returns = values[:len(values)-1]; levels {
				f.Levels = slices.Clone(f.Returns)
			}
			for i := range f.Returns {
				if f.Returns[i] = values[i+1] - values[i]; skips[i+1] {
					f.Returns[i] = math.NaN()
				}
			}
		}
		out.Firms = append(out.Firms, f)
	}
	return out, nil
}
