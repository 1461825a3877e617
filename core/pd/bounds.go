package pd

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Pool returns each grade's history together with those of all worse ones. The grades come best first, on one time axis.
func Pool(grades [][]Cohort) [][]Cohort {
	pooled := make([][]Cohort, len(grades))
	var sum []Cohort
	for g, history := range slices.Backward(grades) {
		sum = append(slices.Clone(sum), make([]Cohort, max(0, len(history)-len(sum)))...)
		for t, c := range history {
			sum[t] = Cohort{sum[t].Obligors + c.Obligors, sum[t].Defaults + c.Defaults}
		}
		pooled[g] = sum
	}
	return pooled
}

// ErrNotLowDefault says that a history is beyond the bound for several periods.
var ErrNotLowDefault = errors.New("its defaults add up to a whole cohort or more, so this is no low-default history")

// UpperBound is the PD at which no more than the observed defaults has the probability 1 − level. On the histories of Pool it is
// the most prudent bound (Pluto and Tasche 2011). Over several periods it follows one cohort of the mean size,
// from which the total of defaults leave (Benjamin, Cathcart and Ryan 2006); that is cautious where they are many.
func (m Model) UpperBound(history []Cohort, level float64) (float64, error) {
	from, to, err := observed(history)
	if err := cmp.Or(err, m.Check(), checkLevel(level)); err != nil {
		return math.NaN(), err
	}
	var obligors, defaults float64
	present := make([]float64, to-from)
	for t, c := range history[from:to] {
		if obligors, defaults = obligors+c.Obligors, defaults+c.Defaults; c.Obligors > 0 {
			present[t] = 1
		}
	}
	guess := (defaults + 1) / (obligors + 2)
	if to-from == 1 {
		n, d := history[from].whole()
		return solve(func(pd float64) float64 { return m.reaches(pd, d+1, n) }, level, guess), nil
	}
	size := obligors / floats.Sum(present)
	if defaults >= size {
		return math.NaN(), ErrNotLowDefault
	}
	factor := newChain(m.Phi, len(present))
	return solve(func(pd float64) (exceeded float64) {
		l := m.line(pd)
		for _, c := range factor.accumulate(len(present), func(t int, f float64) growth { // x is the share that has defaulted
			return growth{keep: 1 - present[t]*l.at(f), add: present[t] * l.at(f)}
		}) {
			if gone, variance := c.moments(); c[0] > 0 {
				exceeded += c[0] * countReaches(defaults+1, size*gone, size*(gone*(1-gone)+(size-1)*variance))
			}
		}
		return exceeded
	}, level, guess), nil
}

// LongRun is the mean of a history's default rates. Its interval holds the PDs under which that mean
// lies in neither tail of (1 − level)/2, as Clopper and Pearson's does for independent defaults. It takes ρ and φ as known.
func (m Model) LongRun(history []Cohort, level float64) (estimate.Estimate, error) {
	from, to, err := observed(history)
	if err := cmp.Or(err, m.Check(), checkLevel(level)); err != nil {
		return estimate.Undefined(err), err
	}
	var rates []float64
	obligors := 0.0
	for _, c := range history[from:to] {
		if obligors += c.Obligors; c.Obligors > 0 {
			rates = append(rates, c.Defaults/c.Obligors)
		}
	}
	e := estimate.Point(floats.Sum(rates) / float64(len(rates)))
	n, d := history[from].whole()
	reaches := func(pd, step float64) float64 { return m.reaches(pd, d+step, n) }
	if len(rates) > 1 {
		sum := newTotal(history[from:to], m.Phi, func(c Cohort) float64 {
			if e.Value == 0 { // no default at all is the same event under any weights, and these make it exact
				return 1
			}
			return 1 / c.Obligors
		})
		reaches = func(pd, step float64) float64 {
			l := m.line(pd)
			return sum.reaches(func(int) line { return l }, step)
		}
	}
	guess := numeric.Clamp(e.Value, 1/(obligors+2), 1-1/(obligors+2))
	e.Lower = solve(func(pd float64) float64 { return reaches(pd, 0) }, (1-level)/2, guess)
	e.Upper = solve(func(pd float64) float64 { return reaches(pd, 1) }, (1+level)/2, guess)
	return e, nil
}
