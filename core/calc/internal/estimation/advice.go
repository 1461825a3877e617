package estimation

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

// Gap is the two methods that are furthest apart on one number.
type Gap struct{ Low, High *figure.Figure }

// Widest returns the position at which the methods' figures are furthest apart, or -1 if they differ nowhere.
func Widest(methods [][]*figure.Figure) (at int, widest Gap) {
	at, width := -1, 0.0
	for i := range methods[0] {
		var gap Gap
		for _, figures := range methods {
			f := figures[i]
			if !f.Defined() {
				continue
			}
			if gap.Low == nil || f.Value < gap.Low.Value {
				gap.Low = f
			}
			if gap.High == nil || f.Value > gap.High.Value {
				gap.High = f
			}
		}
		if gap.Low != nil && gap.High.Value-gap.Low.Value > width {
			at, widest, width = i, gap, gap.High.Value-gap.Low.Value
		}
	}
	return at, widest
}

// Sentence says how far apart the two are on the number of the given name.
func (g Gap) Sentence(name string) string {
	lead := "The methods differ most for " + name + ": from "
	if name == report.WholeGroup {
		lead = "The estimates run from "
	}
	return lead + draw.Percent(g.Low.Value) + " by " + g.Low.Method.Name + " to " +
		draw.Percent(g.High.Value) + " by " + g.High.Method.Name + "."
}

func gammaAdvice(matrices []*GammaMatrix) string {
	text := "Trust a likelihood where the data have counts, and ranks where they have rates alone. Ranks and indirect moments take sampling noise for a group's own cycle, which pulls γ towards 0 where events are few; direct moments avoid that, but scatter widely."
	var methods [][]*figure.Figure
	for _, m := range matrices {
		methods = append(methods, m.Gamma.Figures)
	}
	if at, gap := Widest(methods); at >= 0 {
		text += " " + gap.Sentence(gap.Low.Group+" and "+gap.Low.Other)
	}
	return text
}
