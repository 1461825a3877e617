package defaultstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Capital is what follows from one group's leading PD and ρ.
type Capital struct {
	BaselRho, DefaultCorrelation *figure.Figure
	Fitted, Basel                *figure.Figure // K at each ρ
}

func (c calculation) capital(g int) (out Capital) {
	exposure, rho, pd := c.out.Options.Exposure, c.out.Lead.Figures[g], c.out.Lead.PDs[g].Value
	key, undefined := c.out.Lead.PDs[g].Of(figure.Rho), c.out.undefined(g)
	at := func(rho float64) float64 { return exposure.Capital(pd, min(rho, probit.MaxRho)) }
	put := func(method *figure.Method, value float64) *figure.Figure {
		err := undefined
		if err == nil && math.IsNaN(value) {
			err = errTinyPD
		}
		return c.PutValue(key.Of(capitalK).By(method), value, err)
	}
	out.BaselRho = c.PutValue(key.By(baselCurve), exposure.Correlation(pd), undefined)
	out.DefaultCorrelation = c.PutValue(key.Of(defaultCorrelation), defaults.Correlation(pd, rho.Value), undefined)
	out.Fitted, out.Basel = put(rho.Method, at(rho.Value)), put(baselCurve, at(out.BaselRho.Value))
	k := out.Fitted
	k.Annotate(atZero(rho)...)
	c.Derive(func() { k.Lower, k.Upper, k.Adjusted = at(rho.Lower), at(rho.Upper), at(rho.Adjusted) })
	return out
}

// baselCurve is the ρ a period that Basel's curve gives a PD a period.
func (c calculation) baselCurve(pd, _ float64) float64 { return c.out.Options.Exposure.Correlation(pd) }

// checkPeriods enters the findings on periods that are not years.
func (c calculation) checkPeriods() {
	if unit := c.Periods[0].Unit; unit.PerYear() > 1 {
		c.Find(baselNotYearly(unit, c.out.Lead.Method))
	}
	if stresstab.Usable(c.out.Lead.Figures) != nil {
		c.CheckYearly()
	}
}
