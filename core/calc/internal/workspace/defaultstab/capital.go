package defaultstab

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// Capital is what follows from one group's leading PD and ρ.
type Capital struct {
	Year                         Year
	BaselRho, DefaultCorrelation *figure.Figure
	Fitted, Basel                *figure.Figure   // K at each ρ
	Beside                       []*figure.Figure // K by the other likelihoods
}

func (c calculation) capital(g int) Capital {
	r, y := c.out, c.year(c.out.Lead, g)
	out, key, exposure, pd := Capital{Year: y}, r.Lead.PDs[g].Of(figure.Rho), r.Options.Exposure, r.Options.floored(y.PD)
	out.BaselRho = c.PutValue(key.By(baselCurve), exposure.Correlation(pd), y.err)
	out.DefaultCorrelation = c.PutValue(key.Of(defaultCorrelation), defaults.Correlation(y.Basis.PD, y.Basis.Rho.Value), y.err)
	out.Fitted = c.fittedCapital(y)
	out.Basel = c.putCapital(key.By(baselCurve), exposure.Capital(pd, out.BaselRho.Value), y.err)
	for _, m := range r.besideLead() {
		out.Beside = append(out.Beside, c.fittedCapital(c.year(m, g)))
	}
	return out
}

// floored is the yearly PD that Basel's formulas get.
func (s Settings) floored(pd float64) float64 { return max(pd, s.PDFloor) }

func (c calculation) putCapital(key figure.Key, value float64, err error) *figure.Figure {
	if err == nil && math.IsNaN(value) {
		err = errTinyPD
	}
	return c.PutValue(key.Of(capitalK), value, err)
}

// fittedCapital enters K at a method's own yearly PD and ρ, with its interval.
func (c calculation) fittedCapital(y Year) *figure.Figure {
	s, rho := c.out.Options, y.Basis.Rho
	k := c.putCapital(y.key, s.Exposure.Capital(s.floored(y.PD), y.Rho), y.err)
	if !k.Defined() {
		return k
	}
	k.Annotate(atZero(rho)...)
	at := func(rho float64) float64 {
		year := c.Clock.YearAt(y.Basis, rho)
		return s.Exposure.ExtendedCapital(s.floored(year.PD), year.Rho)
	}
	c.Derive(func() { k.Adjusted = at(rho.Adjusted) })
	if y.Basis.Fit == nil {
		k.Annotate(heldPDNote)
		c.Derive(func() { k.Lower, k.Upper = rangeOver(at, rho.Estimate) })
		return k
	}
	value := k.Value
	c.IntervalLater(k, func(inf estimate.Inference) estimate.Estimate {
		e := c.profileCapital(y, inf)
		e.Lower, e.Upper = min(e.Lower, value), max(e.Upper, value)
		return e
	})
	return k
}

// profileCapital profiles K over the PD, ρ and φ. A floor would put a kink in it,
// so K at the floor is profiled apart, and each end is the higher of the two.
func (c calculation) profileCapital(y Year, inf estimate.Inference) estimate.Estimate {
	s := c.out.Options
	capital := func(year history.Parameters) float64 { return s.Exposure.ExtendedCapital(year.PD, year.Rho) }
	profile := func(of func(history.Parameters) float64) estimate.Estimate {
		e := c.Clock.Profile(y.Basis, func(year history.Parameters) float64 { return onLogScale(of(year)) }, inf)
		k := offLogScale(e.Value)
		se := e.SE * capitalSpan * (k + smallCapital)
		return estimate.Estimate{Value: k, SE: se, Lower: offLogScale(e.Lower), Upper: offLogScale(e.Upper)}
	}
	e := profile(capital)
	if s.Exposure.ExtendedCapital(0.99*y.PD, y.Rho) > e.Value+1e-9 {
		// Where K falls with the PD, its profile descends to high PDs only. A bound
		// on K that rises with the PD finds the low values on the other side.
		bound := profile(func(year history.Parameters) float64 { return capital(year) + 4*s.Exposure.LGD*year.PD })
		e.Lower = min(e.Lower, bound.Lower)
	}
	if s.PDFloor > 0 {
		floor := profile(func(year history.Parameters) float64 { return s.Exposure.ExtendedCapital(s.PDFloor, year.Rho) })
		e.Lower, e.Upper = max(e.Lower, floor.Lower), max(e.Upper, floor.Upper)
		if y.PD < s.PDFloor {
			e.SE = floor.SE
		}
	}
	return e
}

// In sparse data K's interval spans several powers of ten, so it is profiled as
// ln(1 + K/smallCapital)/capitalSpan, which stays below 1 at any LGD and maturity.
const smallCapital, capitalSpan = 0.001, 9

func onLogScale(k float64) float64  { return math.Log1p(k/smallCapital) / capitalSpan }
func offLogScale(x float64) float64 { return smallCapital * math.Expm1(x*capitalSpan) }

// rangeOver returns the least and the most of K over ρ's interval and estimate.
// For a PD under 0.1% K peaks and then falls as ρ rises.
func rangeOver(k func(rho float64) float64, rho estimate.Estimate) (least, most float64) {
	if math.IsNaN(rho.Lower + rho.Upper) {
		return math.NaN(), math.NaN()
	}
	lo, hi := max(0, min(rho.Lower, rho.Value)), max(rho.Upper, rho.Value)
	return min(k(lo), k(hi), k(rho.Value)), max(k(numeric.Peak(k, lo, hi, 1e-6)), k(hi), k(rho.Value))
}

// checkFloor enters a finding on the groups whose yearly PD is under Basel's floor, or was raised to the one given.
func (c calculation) checkFloor() {
	s := c.out.Options
	floor, f := s.PDFloor, report.Finding{Kind: Floored, Severity: report.Remark}
	if floor == 0 {
		floor, f = s.Exposure.PDFloor(), report.Finding{Kind: UnderFloor, Severity: report.Caution}
		options := map[string]string{pdFloorKey: draw.Exact(floor)}
		f.Remedies = []report.Remedy{{Label: "Apply Basel's PD floor", Options: options}}
	}
	f.Concerns.Quantities = figure.Codes(capitalK)
	for g, capital := range c.out.Capital {
		if capital.Year.err == nil && capital.Year.PD < floor {
			f.Concerns.Groups = append(f.Concerns.Groups, c.out.Data.Groups[g])
		}
	}
	if f.Concerns.Groups == nil {
		return
	}
	groups := table.List(f.Concerns.Groups)
	f.Text = "The yearly PD of " + groups + " was raised to the floor of " + draw.Percent(floor) + " for Basel's ρ and capital."
	if f.Kind == UnderFloor {
		f.Text = "The yearly PD of " + groups + " is under Basel's floor of " + draw.Percent(floor) + ". No floor was applied to the capital."
	}
	c.Find(f)
}
