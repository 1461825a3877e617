package analysis

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// readHoldings returns each used firm's weight: as pasted, or equal.
func (r *returnsWork) readHoldings() ([]float64, error) {
	if !r.given(InputHoldings) {
		return numeric.Filled(len(r.firms), 1/float64(len(r.firms))), nil
	}
	return read(r.Work, InputHoldings, func(t *table.Table) ([]float64, error) {
		amounts, err := returndata.ReadHoldings(t, r.firms)
		if total := floats.Sum(amounts); err == nil && total <= 0 {
			err = errors.New("the holdings must add up to more than zero")
		} else if err == nil {
			floats.Scale(1/total, amounts)
		}
		return amounts, err
	})
}

func (r *returnsWork) stepName() string {
	return cmp.Or(map[float64]string{252: "one day", 52: "one week", 12: "one month", 4: "one quarter"}[math.Round(1/r.data.Step)], "one period")
}

// lossLaw is a law of the portfolio's return.
type lossLaw interface {
	VaR(alpha float64) float64
	Shortfall(alpha float64) float64
}

func (r *returnsWork) riskSection(weights []float64) report.Section {
	r.explain("returns/var")
	alpha, value := r.settings.Alpha, r.settings.Value
	history := numeric.Sorted(returns.PortfolioReturns(r.firms, weights))
	var normal returns.Normal
	normal.Mean, normal.SD = stat.PopMeanStdDev(history, nil)
	mixture, mixtureErr := returns.FitMixture(history)
	if m := r.settings.Mixture; m != nil {
		mixture, mixtureErr = returns.Mixture{P: m[0], Crash: returns.Normal{Mean: m[1], SD: m[2]}, Ordinary: returns.Normal{Mean: m[3], SD: m[4]}}, nil
	}
	index, notes := r.market.Indices[0], map[string][]string{}
	if !r.market.OneIndex {
		index = returns.EqualWeighted(r.firms)
		notes["beta-mapped"] = []string{"With no single market index given, the index is the equal-weighted return of all firms."}
	}
	mapped, short := returns.BetaMapped(r.firms, weights, index)
	if short != nil {
		notes["beta-mapped"] = append(notes["beta-mapped"], "The mean β stands in where a history is too short: "+table.List(short)+".")
	}
	if mixtureErr == nil && mixture.P > 0.5 {
		notes["normal"] = []string{"These returns show no rare crash: the worse regime is the commoner one, so this figure understates the risk. Read the mixture's."}
		notes["equivalent-normal"] = notes["normal"]
	}
	confidence := exactText(100-100*alpha) + "%"
	t := &report.Table{ID: "var", Title: "Loss over " + r.stepName() + ", on a portfolio worth " + report.Count.Show(value), Columns: []string{"Law of returns", confidence + " value at risk", confidence + " expected shortfall"}}
	for _, m := range []struct {
		name, title string
		law         lossLaw
		err         error
	}{
		{"normal", "Normal, the ordinary regime alone", mixture.Ordinary, mixtureErr},
		{"mixture", "Mixture of an ordinary and a crash regime", mixture, mixtureErr},
		{"equivalent-normal", "Equivalent normal", mixture.Equivalent(), mixtureErr},
		{"sample-normal", "Normal fitted to all returns", normal, nil},
		{"beta-mapped", "Normal, mapped to the index by β", mapped, nil},
	} {
		at := func(quantity string) key { return key{quantity, m.name, panel.Ungrouped, exactText(alpha), ""} }
		loss, shortfall := r.putValue(at("var"), value*m.law.VaR(alpha), m.err), r.putValue(at("es"), value*m.law.Shortfall(alpha), m.err)
		loss.notes, shortfall.notes = append(loss.notes, notes[m.name]...), append(shortfall.notes, notes[m.name]...)
		t.Rows = append(t.Rows, row(m.title, list(loss.cell(report.Amount), shortfall.cell(report.Amount))))
	}
	lo := min(history[0], -normal.VaR(alpha))
	if mixtureErr == nil {
		lo = min(lo, -mixture.VaR(alpha))
	}
	floats.Scale(value, history)
	bars := binned("Observed", history, value*(lo-normal.SD/4), history[len(history)-1]+value*normal.SD/4, 44)
	chart := &report.Chart{ID: "stress-histogram", Title: "Profit and loss over " + r.stepName(), Kind: report.Histogram,
		X: report.Axis{Title: "Profit or loss", Format: report.Amount}, Y: report.Axis{Title: "Share of dates", Format: report.Percent},
		Series: []report.Series{bars, density("Normal", bars.X, func(x float64) float64 { return normal.CDF(x / value) })},
		Marks:  []report.Mark{{Label: "normal " + confidence + " VaR", At: -value * normal.VaR(alpha), Series: 1}}}
	s := report.Section{ID: "stress", Title: "Value at risk", Blocks: []report.Block{chartBlock(chart), tableBlock(t)}}
	if mixtureErr != nil {
		return s
	}
	chart.Series = append(chart.Series, density("Mixture", bars.X, func(x float64) float64 { return mixture.CDF(x / value) }))
	chart.Marks = append(chart.Marks, report.Mark{Label: "mixture " + confidence + " VaR", At: -value * mixture.VaR(alpha), Series: 2})
	r.putValue(key{"crash-probability", "mixture", panel.Ungrouped, "", ""}, mixture.P, nil)
	held := "An equal-weighted portfolio"
	if r.given(InputHoldings) {
		held = "The pasted portfolio"
	}
	s.Blocks = slices.Concat(s.Blocks, []report.Block{
		paragraph(held + " loses more than " + report.Amount.Show(value*mixture.VaR(alpha)) + " over " + r.stepName() + " with a probability of " + exactText(100*alpha) +
			"%, by the mixture, which is the figure to read. The crash regime has a probability of " + percent(mixture.P) + ", a mean of " + percent(mixture.Crash.Mean) + " and a deviation of " + percent(mixture.Crash.SD) +
			"; the ordinary one has " + percent(mixture.Ordinary.Mean) + " and " + percent(mixture.Ordinary.SD) + "."),
		chartBlock(crashChart(mixture, alpha, value, confidence))})
	return s
}

// crashChart is the three VaRs against the probability of a crash.
func crashChart(m returns.Mixture, alpha, value float64, confidence string) *report.Chart {
	c := &report.Chart{ID: "crash-probability", Title: "Value at risk against the probability of a crash", Kind: report.Lines,
		X: report.Axis{Title: "Probability of the crash regime", Format: report.Percent}, Y: report.Axis{Title: confidence + " value at risk", Format: report.Amount},
		Series: []report.Series{{Name: "Mixture"}, {Name: "Equivalent normal"}, {Name: "Ordinary regime alone", Reference: true}},
		Marks:  []report.Mark{{Label: "used", At: m.P, Series: -1}}}
	reach := math.Min(1, math.Max(0.2, 1.5*m.P))
	for i := range 51 {
		m.P = reach * float64(i) / 50
		for k, law := range []lossLaw{m, m.Equivalent(), m.Ordinary} {
			c.Series[k].X, c.Series[k].Y = append(c.Series[k].X, m.P), append(c.Series[k].Y, value*law.VaR(alpha))
		}
	}
	return c
}
