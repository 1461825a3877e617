package pdtab

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
)

// Grade is what the counts say of one group.
type Grade struct {
	Parameters
	History  []pd.Cohort // by period of the data
	Assigned []float64   // likewise; NaN where there is none

	Tests    []*Test        // by period; nil where there is no cohort or no PD
	Together *figure.Figure // the p-value of all periods; nil without tests

	LongRun *figure.Figure
	// Bound is the most prudent one from all periods, and Latest from the last alone. That is nil for one period.
	Bound, Latest *figure.Figure
	Alone         *figure.Figure // the same as Bound from its own counts; nil if it is pooled with none
	PooledWith    []string       // the worse grades
}

// Test is one period's backtest.
type Test struct {
	Binomial, Jeffreys, Correlated, Critical *figure.Figure
	Lower, Upper                             float64 // the band of default rates
}

// maxTests bounds the cohorts that are backtested one by one.
const maxTests = 20_000

// judge enters the bounds and backtests of every group.
func (c *calculation) judge() error {
	r, data := c.out, c.out.Data
	switch n := len(r.Options.PDs); {
	case n > 1 && n != len(data.Groups):
		return option.Problem(pdKey, fmt.Sprintf("there are %d PDs for %s", n, table.Several(len(data.Groups), "grade")))
	case len(data.Periods) > pd.MaxPeriods || len(data.Periods)*len(data.Groups) > maxTests:
		return &report.Problem{Input: dataInput, Cause: report.OverLimit,
			Message: "there are more than the limit of 1,000 periods, or of 20,000 cohorts"}
	}
	for g, name := range data.Groups {
		p, err := c.parameters(name)
		if err != nil {
			return err
		}
		grade := &Grade{Parameters: p, Assigned: c.assigned(g)}
		for _, o := range data.Series[g] {
			grade.History = append(grade.History, pd.Cohort{Obligors: o.Obligors, Defaults: o.Defaults})
		}
		r.Grades = append(r.Grades, grade)
	}
	c.backtest()
	c.bound()
	return nil
}

// assigned returns a group's PD by period: the one entered, or else its rows' own, or else that of the parameters.
func (c *calculation) assigned(g int) []float64 {
	data, pds := c.out.Data, c.out.Options.PDs
	switch {
	case pds != nil:
		return numeric.Filled(len(data.Periods), pds[min(g, len(pds)-1)])
	case data.Assigned != nil:
		return data.Assigned[g]
	}
	return numeric.Filled(len(data.Periods), c.row(data.Groups[g]).PD)
}

// spaced returns a series with the zero value for each period that the data skip, so that the factor has the time to move.
func spaced[T pd.Cohort | float64](periods []table.Period, series []T) (all []T) {
	stride := 0
	for t := 1; t < len(periods); t++ {
		if gap := periods[t].N - periods[t-1].N; stride == 0 || gap < stride {
			stride = gap
		}
	}
	const mostSkipped = 20
	for t, v := range series {
		if t > 0 && periods[t].Unit != table.Day {
			all = append(all, make([]T, min(mostSkipped, (periods[t].N-periods[t-1].N)/stride-1))...)
		}
		all = append(all, v)
	}
	return all
}

// later enters numbers that are slow, and queues their computation.
func (c *calculation) later(label string, key figure.Key, compute func() (estimate.Estimate, error)) *figure.Figure {
	f := c.PutValue(key, math.NaN(), figure.ErrPending)
	c.Collect(label, 1, 1e5, func(int) []float64 {
		e, err := compute()
		return []float64{e.Value, e.Lower, e.Upper, float64(slices.IndexFunc(reasons,
			func(reason error) bool { return errors.Is(err, reason) }))}
	}, func(results [][]float64) {
		v := results[0]
		e := estimate.Estimate{Value: v[0], SE: math.NaN(), Lower: v[1], Upper: v[2]}
		if v[3] >= 0 {
			e = estimate.Undefined(reasons[int(v[3])])
		}
		*f = *figure.New(f.Key, e)
	})
	return f
}

// reasons are those for which a slow number may be missing.
var reasons = []error{pd.ErrNotLowDefault, pd.ErrNoObligors}

func point(value float64, err error) (estimate.Estimate, error) { return estimate.Point(value), err }

func (c *calculation) backtest() {
	r := c.out
	var untestable []string
	for _, g := range r.Grades {
		tested, some := make([]pd.Cohort, len(g.History)), false
		for t, cohort := range g.History {
			if g.Tests = append(g.Tests, nil); cohort.Obligors == 0 || math.IsNaN(g.Assigned[t]) {
				continue
			}
			b, err := g.Test(g.Assigned[t], cohort, r.Options.Level)
			if err != nil {
				untestable = append(untestable, g.Name)
				continue
			}
			key := figure.Key{Quantity: pValue, Group: g.Name, Period: r.Data.Periods[t].String()}
			g.Tests[t] = &Test{Binomial: c.PutValue(key.By(binomial), b.Binomial, nil), Jeffreys: c.PutValue(key.By(jeffreys),
				b.Jeffreys, nil),
				Correlated: c.PutValue(key.By(correlated), b.Correlated, nil),
				Critical:   c.PutValue(key.By(correlated).Of(criticalDefaults), b.Critical, nil), Lower: b.Lower, Upper: b.Upper}
			tested[t], some = cohort, true
		}
		if some {
			g.Together = c.later("Testing all periods together", figure.Key{Quantity: pValue, Method: correlated, Group: g.Name},
				func() (estimate.Estimate, error) {
					return point(g.TestAll(spaced(r.Data.Periods, g.Assigned), spaced(r.Data.Periods, tested)))
				})
		}
	}
	if untestable != nil {
		c.Find(notTestable(slices.Compact(untestable)))
	}
	c.checkAssigned()
	if r.tested() && r.Options.PDs == nil && r.Data.Assigned == nil && c.HandedOver(parametersInput) && c.HandedOver(dataInput) {
		c.Find(ownFit)
	}
}

// checkAssigned names what the backtests leave out, and PDs so high that their unit is in doubt.
func (c *calculation) checkAssigned() {
	const dwarfs, chance = 10, 3
	var lacking, high []string
	for _, g := range c.out.Grades {
		missed := 0
		for t, cohort := range g.History {
			if cohort.Obligors > 0 && math.IsNaN(g.Assigned[t]) {
				missed++
			}
		}
		if g.Together == nil && missed > 0 {
			lacking = append(lacking, g.Name)
		} else if missed > 0 {
			lacking = append(lacking, table.Several(missed, "period")+" of "+g.Name)
		}
		if sum := g.tally(c.out.Options.Level); sum.expected > dwarfs*(sum.defaults+chance) {
			high = append(high, g.Name)
		}
	}
	if lacking != nil && c.out.tested() {
		c.Find(noPD(lacking))
	}
	if high != nil {
		c.Find(farTooHigh(high))
	}
}

func (r *Result) tested() bool {
	return slices.ContainsFunc(r.Grades, func(g *Grade) bool { return g.Together != nil })
}
