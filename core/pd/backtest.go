package pd

import (
	"cmp"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/stress"
)

// Backtest is one period's tests of an assigned PD against too many defaults. Each is a p-value.
type Backtest struct {
	Binomial   float64 // of at least so many defaults, were they independent
	Jeffreys   float64 // the posterior probability that the true PD is at most the assigned one, likewise
	Correlated float64 // of at least so many under the model
	// Critical is the least count whose upper tail under the model is at most 1 − level (BCBS 2005, Working Paper 14).
	// It is more than the obligors where no count would reject.
	Critical float64
	// Lower and Upper are the default rates between which the model puts the share level of all periods.
	Lower, Upper float64
}

// Test backtests a PD on one cohort, whose counts are rounded to whole numbers.
func (m Model) Test(pd float64, c Cohort, level float64) (Backtest, error) {
	_, _, err := observed([]Cohort{c})
	if err := cmp.Or(err, m.Check(), checkPD(pd), checkLevel(level)); err != nil {
		return Backtest{}, err
	}
	n, d := c.whole()
	law := stress.DefaultRate{PD: pd, Rho: m.rho(pd), Obligors: n}
	return Backtest{
		Binomial: atLeast(d, n, pd), Jeffreys: betaCDF(d+0.5, n-d+0.5, pd), Correlated: m.reaches(pd, d, n),
		Critical: math.Round(n*law.Quantile(level)) + 1, Lower: law.Quantile((1 - level) / 2), Upper: law.Quantile((1 + level) / 2),
	}, nil
}

func (c Cohort) whole() (obligors, defaults float64) {
	return max(1, math.Round(c.Obligors)), math.Round(c.Defaults)
}

// reaches is the exact probability of k or more defaults among n in one period.
func (m Model) reaches(pd, k, n float64) float64 {
	if m.rho(pd) == 0 {
		return atLeast(k, n, pd)
	}
	return max(0, 1-stress.DefaultRate{PD: pd, Rho: m.rho(pd), Obligors: n}.CDF((k-1)/n))
}

// TestAll is the p-value of a history's total of defaults, given each period's assigned PD. With a ρ and φ of 0 and one PD it is the
// binomial test of the pooled counts.
func (m Model) TestAll(pds []float64, history []Cohort) (float64, error) {
	from, to, err := observed(history)
	if err = cmp.Or(err, m.Check()); err == nil && len(pds) != len(history) {
		err = fmt.Errorf("there are %d PDs for %d periods", len(pds), len(history))
	}
	lines := make([]line, len(history))
	for t := from; err == nil && t < to; t++ {
		if history[t].Obligors > 0 {
			err, lines[t] = checkPD(pds[t]), m.line(pds[t])
		}
	}
	if err != nil {
		return math.NaN(), err
	}
	if to-from == 1 {
		n, d := history[from].whole()
		return m.reaches(pds[from], d, n), nil
	}
	sum := newTotal(history[from:to], m.Phi, func(Cohort) float64 { return 1 })
	return sum.reaches(func(t int) line { return lines[from+t] }, 0), nil
}
