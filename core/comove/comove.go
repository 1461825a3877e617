// Package comove gives intervals for the correlation of two series, such as γ or
// a macro loading, that allow for the margins being estimated and for persistence.
//
// Package probit profiles such a correlation with each margin held, which is cheap
// but too sure. Here its drop in log-likelihood is scaled by the share that would
// be left with free margins, in a normal model whose series are measured as well
// as the real ones. The cutoff is Student's, on Dutilleul's (1993) effective
// number of periods. For huge cohorts that is the exact profile of a normal correlation.
package comove

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Margin describes one of the two series.
type Margin struct {
	// Reliability is the share of its variance that the data reveal: see probit.Fit.Reliability. It is 1 for a macro series.
	Reliability float64
	Phi         float64 // persistence a period, from 0 to below 1
}

// Design is what two series have in common.
type Design struct {
	First, Second Margin
	Steps         []int // the places of the periods that both have, rising, on an axis with no gaps
	// FirstProfiled says that the likelihood frees the first margin already.
	FirstProfiled bool
	// Residual says that both series are what a regression on a third has left, which costs a degree of freedom.
	Residual bool
}

// Check says why the design cannot be used, if so.
func (d Design) Check() error {
	for _, m := range []Margin{d.First, d.Second} {
		if !numeric.Within(m.Reliability, 0, 1) || !(m.Phi >= 0 && m.Phi < 1) {
			return errors.New("a reliability must lie from 0 to 1, and a persistence from 0 to below 1")
		}
	}
	if len(d.Steps) < 2 {
		return errors.New("a correlation needs at least two periods")
	}
	for t := 1; t < len(d.Steps); t++ {
		if d.Steps[t] <= d.Steps[t-1] {
			return errors.New("the periods' places must rise")
		}
	}
	return nil
}

// Widen takes a correlation and its standard error with the margins held, and how
// far that log-likelihood drops at any other value, as from probit.Pair.Drop. It
// returns the same value with an error and an interval that allow for the margins.
func (d Design) Widen(held estimate.Estimate, drop func(float64) float64, inf estimate.Inference) estimate.Estimate {
	if err := cmp.Or(d.Check(), inf.Check()); err != nil {
		return estimate.Undefined(err)
	}
	if drop == nil || !numeric.Within(held.Value, -1, 1) {
		return estimate.Undefined(errors.New("an interval needs a correlation from −1 to 1, and its likelihood"))
	}
	e, model := estimate.Point(held.Value), d.normal(held.Value)
	periods, effective := float64(len(d.Steps)), d.EffectivePeriods()
	e.SE = held.SE * math.Sqrt((periods-1)/(effective-1)/model.share(model.nearby()))
	if inf.Level == 0 {
		return e
	}
	// With n degrees, Student's t cuts the likelihood at T/2·ln(1 + t²/n).
	degrees := max(1, effective-2)
	if d.Residual {
		degrees = max(1, degrees-1)
	}
	cutoff := math.Sqrt(-periods * math.Log(mathext.InvRegIncBeta(degrees/2, 0.5, 1-inf.Level)))
	spare := func(angle float64) float64 {
		at := math.Sin(angle)
		return math.Sqrt(2*drop(at)*model.share(at)) - cutoff
	}
	step := numeric.Clamp(cutoff*math.Sqrt(model.unexplained()/periods), 1e-3, 0.5)
	end := func(limit float64) float64 {
		return math.Sin(numeric.Crossing(spare, math.Asin(e.Value), cutoff, step, limit, 1e-5*step))
	}
	e.Lower, e.Upper = min(e.Value, end(-math.Pi/2)), max(e.Value, end(math.Pi/2))
	return e
}

// Around is Widen for an efficient estimate that has no likelihood of its own. The normal model's stands in.
func (d Design) Around(value float64, inf estimate.Inference) estimate.Estimate {
	model, periods, e := d.normal(value), float64(len(d.Steps)), estimate.Point(value)
	drop := func(at float64) float64 { return periods * model.held(at) }
	if near := model.nearby(); math.Abs(value) < 1 {
		e.SE = math.Abs(near-value) / math.Sqrt(2*drop(near))
	}
	return d.Widen(e, drop, inf)
}

// EffectivePeriods is the number of independent periods that would measure a
// correlation as well (Dutilleul 1993). It is NaN if the design fails Check.
func (d Design) EffectivePeriods() float64 {
	if d.Check() != nil {
		return math.NaN()
	}
	n := float64(len(d.Steps))
	both := Margin{Reliability: d.First.Reliability * d.Second.Reliability, Phi: d.First.Phi * d.Second.Phi}
	first, second := d.First.rowSums(d.Steps), d.Second.rowSums(d.Steps)
	var sumFirst, sumSecond, product, cross float64
	for t, sum := range both.rowSums(d.Steps) {
		sumFirst, sumSecond, product, cross = sumFirst+first[t], sumSecond+second[t], product+sum, cross+first[t]*second[t]
	}
	// These are the traces of the two centred correlation matrices, over that of their product.
	return numeric.Clamp(1+(n-sumFirst/n)*(n-sumSecond/n)/(product-2*cross/n+sumFirst*sumSecond/(n*n)), 2, n)
}

// rowSums adds up each period's correlations with all periods, as they are observed.
func (m Margin) rowSums(steps []int) []float64 {
	last, sums := len(steps)-1, numeric.Filled(len(steps), 1)
	var before, after float64
	for t := 1; t <= last; t++ {
		before = (1 + before) * math.Pow(m.Phi, float64(steps[t]-steps[t-1]))
		after = (1 + after) * math.Pow(m.Phi, float64(steps[last-t+1]-steps[last-t]))
		sums[t] += m.Reliability * before
		sums[last-t] += m.Reliability * after
	}
	return sums
}
