package counts

import (
	"errors"
	"fmt"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/probit"
)

// persisting returns the groups with the leading model's persistence, for their pairs and loadings.
func (c *Calibration) persisting(groups []*calibrate.Group) []*calibrate.Group {
	if c.Lead == nil || !c.Settings.Persistent() {
		return groups
	}
	out := make([]*calibrate.Group, len(groups))
	for g, group := range groups {
		out[g] = group.Persisting(c.Phi(g), c.Clock.Steps)
	}
	return out
}

// explained gives its true reason to a number that lacks a factor only under the classical fit, on which it rests.
func (c *Calibration) explained(result calibrate.Result) calibrate.Result {
	for i, n := range result.Numbers {
		if c.Lead == nil || !errors.Is(n.Err, probit.ErrZeroRho) {
			continue
		}
		for _, g := range []int{n.Other, n.Group} {
			if g != calibrate.None && c.Rhos[g].Value == 0 && c.Lead.Figures[g].Value > 0 {
				result.Numbers[i].Err = fmt.Errorf(
					"this rests on the classical fit, whose ρ for %s is 0 although the leading one is %s: its periods differ too little to measure how its factor moves with another series",
					c.Names[g], draw.Percent(c.Lead.Figures[g].Value))
			}
		}
	}
	return result
}
