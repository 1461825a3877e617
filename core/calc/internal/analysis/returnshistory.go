package analysis

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// findSplits locates the dates at which the user's sub-periods start.
func (r *returnsWork) findSplits() error {
	for _, text := range r.settings.Splits {
		date, ok := table.ParsePeriod(text, true)
		at := slices.IndexFunc(r.data.Dates, func(p table.Period) bool { return p.Compare(date) >= 0 })
		if !ok || at < returns.MinDates || at > len(r.dates)-returns.MinDates {
			return optionProblem("split", table.Quote(text)+" is not a date like 2008-09-15 with at least three returns on each side")
		}
		r.splits = append(r.splits, at)
	}
	slices.Sort(r.splits)
	r.splits = slices.Compact(r.splits)
	return nil
}

func (r *returnsWork) historySection() report.Section {
	s := report.Section{ID: "history", Title: "Over time", Folded: true, Blocks: r.windows()}
	changes, splits := returns.ChangePoints(r.firms), r.splits
	if changes.Curve != nil {
		r.explain("returns/change-point")
		found := []int{changes.Best.At}
		// A second change is shown only where it matters nearly as much as the first.
		if changes.Next.LogLik > changes.Best.LogLik/2 {
			found = append(found, changes.Next.At)
		}
		if s.Blocks = append(s.Blocks, r.changePoint(changes, len(found) > 1)...); splits == nil {
			splits = slices.Sorted(slices.Values(found))
		}
	}
	if splits != nil {
		s.Blocks = append(s.Blocks, r.subPeriods(slices.Concat([]int{0}, splits, []int{len(r.dates)}))...)
	}
	return s
}

// windows charts ρ and volatility over rolling and expanding windows.
func (r *returnsWork) windows() (blocks []report.Block) {
	width := r.settings.Window
	if width == 0 {
		width = min(max(24, min(int(1/r.data.Step), 126)), len(r.dates)/2)
	}
	if width < 8 || width >= len(r.dates) {
		const tooFew = "There are too few dates for rolling and expanding windows of this length."
		if r.settings.Window > 0 {
			r.note(tooFew)
		}
		return []report.Block{paragraph(tooFew)}
	}
	// A fixed number of windows keeps the cost linear in the dates.
	points := int(numeric.Clamp(1e6/r.passCost(), 24, 120))
	var ends []int
	var periods []table.Period
	for end, stride := len(r.dates), (len(r.dates)-width)/points+1; end >= width; end -= stride {
		ends, periods = slices.Insert(ends, 0, end), slices.Insert(periods, 0, r.data.Dates[end-1])
	}
	for _, kind := range []string{"rolling", "expanding"} {
		rhos, volatilities := make([][]float64, len(r.names)), make([][]float64, len(r.names))
		for g, firms := range r.market.Sectors {
			for i, end := range ends {
				dates := r.dates[:end]
				if kind == "rolling" {
					dates = dates[end-width:]
				}
				sector := returns.Summarise(firms, dates)
				rho, err := sector.Rho()
				rhos[g], volatilities[g] = append(rhos[g], rho), append(volatilities[g], sector.Volatility/math.Sqrt(r.data.Step))
				r.putValue(key{"rho", kind, r.names[g], "", periods[i].String()}, rho, err)
				r.putValue(key{"sigma", kind, r.names[g], "", periods[i].String()}, volatilities[g][i], nil)
			}
		}
		over := map[string]string{"rolling": " over the last " + table.Several(width, "return"), "expanding": " from the start to each date"}[kind]
		blocks = append(blocks, among("window", "Window", sentenceCase(kind),
			chartBlock(overTime("rho-"+kind, "ρ"+over, periods, report.Axis{Title: "Correlation ρ", Format: report.Percent}, r.names, func(g int) []float64 { return rhos[g] })),
			chartBlock(overTime("sigma-"+kind, "Volatility"+over, periods, report.Axis{Title: "Yearly volatility", Format: report.Percent}, r.names, func(g int) []float64 { return volatilities[g] })))...)
	}
	return blocks
}

func (r *returnsWork) changePoint(changes returns.Changes, second bool) []report.Block {
	best, curve := changes.Best, changes.Curve
	describe := func(method string, s returns.Split) string {
		date := r.data.Dates[s.At].String()
		r.putValue(key{"change-point", method, "", "", date}, s.After/s.Before, nil)
		return "the return of " + date + ", when volatility changes by a factor of " + report.Amount.Show(s.After/s.Before) + "."
	}
	date, text := r.data.Dates[best.At].String(), "The most likely change in variance comes with "+describe("mle", best)
	if second {
		text += " Given that one, there is another with " + describe("second", changes.Next)
	}
	var periods []table.Period
	for _, s := range curve {
		periods = append(periods, r.data.Dates[s.At])
	}
	at := slices.IndexFunc(curve, func(s returns.Split) bool { return s.At >= best.At })
	chart := func(id, title, axis string, value func(returns.Split) float64) report.Block {
		c := overTime(id, title, periods, report.Axis{Title: axis, Format: report.Decimal}, []string{axis}, func(int) (values []float64) {
			for _, s := range curve {
				values = append(values, value(s))
			}
			return values
		})
		c.Half, c.Marks = id != "change-likelihood", []report.Mark{{Label: date, At: float64((at + len(curve)) % len(curve)), Series: -1}}
		return chartBlock(c)
	}
	return []report.Block{
		paragraph(text + " Some date always comes out best, even where nothing changed; a sharp peak below is the sign of a real break."),
		chart("change-likelihood", "Likelihood of a change at each date", "Gain in log-likelihood", func(s returns.Split) float64 { return s.LogLik }),
		chart("change-kurtosis", "Kurtosis κ(t) of the two regimes", "Kurtosis", func(s returns.Split) float64 { return s.Kurtosis }),
		chart("change-distance", "Distance KS(t) from the data", "KS distance", func(s returns.Split) float64 { return s.Distance }),
	}
}

// subPeriods estimates each stretch between consecutive bounds on its own.
func (r *returnsWork) subPeriods(bounds []int) []report.Block {
	t := &report.Table{ID: "sub-periods", Title: "ρ by sub-period", Columns: []string{"Sector"}}
	for _, name := range r.names {
		t.Rows = append(t.Rows, row(name))
	}
	var actions []report.Block
	for i, from := range bounds[:len(bounds)-1] {
		span := r.data.Dates[from].String() + " to " + r.data.Dates[bounds[i+1]-1].String()
		part := newWork(nil, r.settings)
		part.settings.Replicates = 0
		for _, e := range part.record(calibrate.Equity(calibrate.EquityMethods()[0], r.market, r.dates[from:bounds[i+1]]), recording{method: "mle", names: r.names}) {
			r.put(key{e.Quantity, e.Method, e.Group, e.Other, span}, e.Estimate).notes = e.notes
		}
		rhos := part.each("rho", "mle", r.names)
		t.Columns = append(t.Columns, span)
		for g, e := range rhos {
			t.Rows[g] = append(t.Rows[g], e.cell(report.Percent))
		}
		if action := r.toStress("Open "+span+" in Stress", rhos, part.newGammaMatrix("mle", r.names, rhos)); action != nil {
			actions = append(actions, report.Block{Action: action})
		}
	}
	return slices.Concat([]report.Block{tableBlock(t), paragraph("For a sub-period's intervals and adjusted values, select it with From and To.")}, actions)
}
