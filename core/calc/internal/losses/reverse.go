package losses

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Reverse is the first year's expected loss against the macro shock.
type Reverse struct {
	Shocks, Expected []float64 // the curve
	Answers          []Answer  // the one asked for first
}

// Answer is the shock at which the expected loss is some amount.
type Answer struct {
	About  string
	Amount report.Cell
	Shock  *figure.Figure
}

// reverse queues that where there is a macro shock, or an amount was given.
func (c calculation) reverse() {
	target := c.Settings.Reverse
	if c.Model.Shocks == nil && target.Amount == 0 {
		return
	}
	if target.OfExposure {
		target.Amount *= c.exposure()
	}
	c.Later("Reversing the stress", func() {
		response, err := stress.NewResponse(c.Model)
		if err != nil {
			c.Unused("There is no reverse stress: " + err.Error() + ".")
			return
		}
		out, side, reach := &Reverse{}, -1.0, 4.0
		if response.At(1) > response.At(-1) {
			side = 1
		}
		answer := func(about, other string, amount report.Cell) {
			shock, err := response.Reverse(amount.Value)
			f := c.PutValue(figure.Key{Quantity: reverseShock, Method: reversed, Group: report.WholeGroup, Other: other}, shock, err)
			if out.Answers = append(out.Answers, Answer{about, amount, f}); err == nil {
				reach = max(reach, min(8, math.Ceil(side*shock)))
			}
		}
		if target.Amount > 0 {
			answer("The amount asked for", "", known(target.Amount))
		}
		first := c.Outcome.Years[stress.Baseline][0]
		for tail := Tail99; tail <= Tail999; tail++ {
			if loss := first.Loss[tail]; loss.Defined() {
				answer("The baseline's "+level(tail)+" loss", loss.Other, rounded(loss))
			}
		}
		for shock := min(side*reach, -2*side); shock <= max(side*reach, -2*side); shock += 0.125 {
			out.Shocks, out.Expected = append(out.Shocks, shock), append(out.Expected, response.At(shock))
		}
		c.Reverse = out
	})
}
