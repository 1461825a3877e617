package losses

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// The tails that are measured, as indices of Measures.Tails.
const (
	Tail95 = iota
	Tail99
	Tail999
)

var tailShares = [...]float64{Tail95: 0.05, Tail99: 0.01, Tail999: 0.001}

// Outcome is what the paths show.
type Outcome struct {
	Portfolio Series
	Sectors   []Series            // empty for a portfolio without sectors
	Defaults  [2][]*figure.Figure // expected, by scenario and year
	Losses    [2]Losses           // by scenario
	Years     [2][]Losses         // by scenario and year
	Whole     Histogram
	LowerTail *Histogram // nil where the worst paths all end alike
}

// Series holds the measures of one value, by scenario.
type Series [2]Measures

// Losses are counted from the exposure, or from the bonds' value today. A year has no Shortfall.
type Losses struct {
	Expected        *figure.Figure
	Credit          *figure.Figure // of bonds: the part of that which defaults and migrations cause
	Loss, Shortfall [len(tailShares)]*figure.Figure
	Excess          [len(tailShares)]*figure.Figure // the value at risk: Loss less the baseline's mean. A year has none
}

// Milder reports whether the stress raises the expected value by more than rounding.
func (s Series) Milder() bool {
	base := s[stress.Baseline].Mean.Value
	return s[stress.Stressed].Mean.Value-base > 1e-12*math.Abs(base)
}

// Measures describe the distribution of a value.
type Measures struct {
	Mean, SD *figure.Figure
	Tails    [len(tailShares)]Tail
}

// Tail describes the worst share of paths. Its losses are from the baseline mean.
type Tail struct{ Quantile, ValueAtRisk, Shortfall *figure.Figure }

// Histogram holds the portfolio's values between From and To.
type Histogram struct {
	From, To float64
	Edges    []float64
	Shares   [2][]float64 // by scenario
}

// record enters what the paths show.
func (c calculation) record() {
	l, tally := &c.Ledger, c.tally
	o := &Outcome{Portfolio: recordSeries(l, report.WholeGroup, tally.Portfolio)}
	for i, name := range c.Sectors {
		if name != report.WholeGroup {
			o.Sectors = append(o.Sectors, recordSeries(l, name, func(s stress.Scenario) *stress.Distribution { return tally.Sector(s, i) }))
		}
	}
	for scenario, method := range scenarios {
		for year, count := range tally.Defaults(stress.Scenario(scenario)) {
			key := figure.Key{Quantity: expectedDefaults, Method: method, Group: report.WholeGroup, Period: strconv.Itoa(year + 1)}
			o.Defaults[scenario] = append(o.Defaults[scenario], l.PutValue(key, count, nil))
		}
	}
	o.Whole, o.LowerTail = histograms(tally)
	c.Outcome = o
	c.recordLosses()
	c.checkPrecision()
}

// putCredit enters an expected loss over some years, less what the book loses in them if no grade changes.
func (c calculation) putCredit(expected *figure.Figure, from, to int) *figure.Figure {
	credit := estimate.Point(expected.Value - floats.Sum(c.simulation.Unchanged()[from:to]))
	credit.SE = expected.SE
	return c.Put(expected.Of(creditLoss), credit)
}

// recordLosses enters the losses in all and by year. The baseline's expected ones are exact where they have a closed form.
func (c calculation) recordLosses() {
	c.Exposure = c.PutValue(figure.Key{Quantity: totalExposure, Method: ofBook, Group: report.WholeGroup}, c.exposure(), nil)
	exact := c.simulation.ExpectedLosses()
	for s, method := range scenarios {
		scenario := stress.Scenario(s)
		// put enters the losses from an origin, over the given years.
		put := func(d *stress.Distribution, origin float64, period string, from, to int) (l Losses) {
			key, start := figure.Key{Method: method, Group: report.WholeGroup, Period: period}, estimate.Point(origin)
			start.SE = 0
			expected := stress.Loss(start, d.Mean())
			if scenario == stress.Baseline && exact != nil {
				expected.Value, expected.SE = floats.Sum(exact[from:to]), 0
			}
			if l.Expected = c.Put(key.Of(expectedLoss), expected); c.Rated {
				l.Expected.Annotate(fromToday)
				l.Credit = c.putCredit(l.Expected, from, to)
			}
			for tail, share := range tailShares {
				key.Other = draw.Exact(share)
				l.Loss[tail] = c.Put(key.Of(lossQuantile), stress.Loss(start, d.Quantile(share)))
				if period == "" {
					l.Excess[tail] = c.Outcome.Portfolio[s].Tails[tail].ValueAtRisk
					l.Shortfall[tail] = c.Put(key.Of(meanLoss), stress.Loss(start, d.TailMean(share)))
				}
			}
			return l
		}
		whole, years := c.tally.Portfolio(scenario), c.Model.Horizon
		c.Outcome.Losses[s] = put(whole, c.Exposure.Value, "", 0, years)
		for year := range years {
			d, origin := c.tally.Year(scenario, year), 0.0
			if years == 1 {
				d, origin = whole, c.Exposure.Value
			}
			c.Outcome.Years[s] = append(c.Outcome.Years[s], put(d, origin, strconv.Itoa(year+1), year, year+1))
		}
	}
}

func recordSeries(l *figure.Ledger, group string, of func(stress.Scenario) *stress.Distribution) (series Series) {
	baseline := of(stress.Baseline).Mean()
	for scenario, method := range scenarios {
		d, m := of(stress.Scenario(scenario)), &series[scenario]
		key := figure.Key{Method: method, Group: group}
		m.Mean = l.Put(key.Of(meanValue), d.Mean())
		m.SD = l.Put(key.Of(deviation), d.SD())
		for i, share := range tailShares {
			key.Other = draw.Exact(share)
			m.Tails[i] = Tail{
				Quantile:    l.Put(key.Of(quantile), d.Quantile(share)),
				ValueAtRisk: l.Put(key.Of(figure.ValueAtRisk), stress.Loss(baseline, d.Quantile(share))),
				Shortfall:   l.Put(key.Of(figure.Shortfall), stress.Loss(baseline, d.TailMean(share))),
			}
		}
	}
	return series
}

// histograms bins all but the very worst paths, which would flatten the picture, and the lower tail on its own.
func histograms(tally *stress.Tally) (whole Histogram, lowerTail *Histogram) {
	bin := func(from, to float64, bins int) Histogram {
		edges, shares := tally.Histogram(from, to, bins)
		return Histogram{From: from, To: to, Edges: edges, Shares: shares}
	}
	base, stressed := tally.Portfolio(stress.Baseline), tally.Portfolio(stress.Stressed)
	baseLow, baseHigh := base.Range()
	stressedLow, stressedHigh := stressed.Range()
	lowest := min(baseLow, stressedLow)
	if far := min(base.Quantile(2e-5).Value, stressed.Quantile(2e-5).Value); !math.IsNaN(far) { // tail sampling goes much further
		lowest = far
	}
	from := min(base.Quantile(0.0005).Value, stressed.Quantile(0.0005).Value)
	if math.IsNaN(from) {
		from = lowest
	}
	whole = bin(from, max(baseHigh, stressedHigh), 60)
	stressedEdge := stressed.Quantile(0.05).Value
	if edge := max(base.Quantile(0.01).Value, min(base.Quantile(0.05).Value, stressedEdge)); edge > lowest {
		tail := bin(lowest, max(min(edge, stressedEdge), from), 40)
		lowerTail = &tail
	}
	return whole, lowerTail
}
