package counts

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// Filler adds a group's part of the illustrative portfolio, and returns any further figures that this rests on.
type Filler func(g int, s *stresstab.CalibratedSector) []*figure.Figure

// ForStress hands over the given estimates of ρ, taken to a year, with their γ and the macro step
// if there is one. It is false if no group has a usable ρ, and while the pairs are still to come.
func (f Fitter) ForStress(rhos []*figure.Figure, fill Filler) (stresstab.Calibration, bool) {
	groups := stresstab.Usable(rhos)
	if groups == nil || f.pairsPending {
		return stresstab.Calibration{}, false
	}
	c := stresstab.Calibration{Gamma: f.LeadMatrix().Usable(groups), OneIn: f.Calibration.Settings.OneIn}
	var handed []*figure.Figure
	for _, g := range groups {
		s := stresstab.CalibratedSector{Rho: rhos[g]}
		if m := f.Macro; m != nil {
			s.Loading, handed = m.Loadings[g], append(handed, m.Loadings[g])
			if m.JointRhos != nil && m.JointRhos[g].Defined() {
				s.Rho = m.JointRhos[g]
			}
		}
		handed = slices.Concat(handed, []*figure.Figure{s.Rho}, fill(g, &s))
		if f.doubts != nil {
			s.Doubts = f.doubts[g]
		}
		year := f.Years[g]
		s.Rho, s.Phi = year.forStress(f.Clock, s.Rho), math.Pow(year.Basis.Phi, f.Clock.PerYear)
		c.Sectors = append(c.Sectors, s)
	}
	var pairs figure.Pairs
	if c.Gamma != nil {
		pairs = f.LeadMatrix().Gamma
	}
	if m := f.Macro; m != nil {
		c.Macro = &stresstab.MacroStep{Shocks: m.Shocks, Observed: f.Calibration.Settings.Macro.Shock.Path == nil, Worst: m.Worst, SD: m.SD}
		c.Macro.Series = f.seriesForStress(groups)
		if implied := m.impliedGamma(groups); implied != nil {
			c.Gamma, pairs = implied, m.Residual
		}
	}
	for i, j := range figure.EachPair(len(c.Gamma)) {
		handed = append(handed, pairs.At(groups[i], groups[j]))
	}
	c.Source = f.Source(draw.Span(f.Periods), f.ModelText(rhos[0].Method), handed)
	carried := f.timing()
	if f.Macro != nil {
		carried = slices.Concat(carried, f.Macro.onStress)
	}
	for _, finding := range carried {
		finding.Concerns, finding.Remedies = report.Scope{}, nil
		c.Source.Findings = append(c.Source.Findings, finding)
	}
	return c, true
}

// seriesForStress is the macro series with all that takes a scenario through the calibration.
// It is nil where the periods are days or weeks, or not as long as their dates say.
func (f Fitter) seriesForStress(groups []int) *scenario.Calibrated {
	m, unit, perYear := f.Macro, f.Periods[0].Unit, int(f.Clock.PerYear)
	if unit == table.Day || unit != table.Index && perYear*m.stride != unit.PerYear() {
		return nil
	}
	c := &scenario.Calibrated{History: m.given, Settings: scenario.Settings{
		Recipe: f.Calibration.Settings.Macro.Recipe, PerYear: perYear, Mean: m.mean, SD: m.deviation,
		YearEnd: f.Clock.CoversYear && perYear > 1,
	}}
	if m.given.Periods[0].Unit == table.Day {
		c.History = m.averaged
	}
	for _, g := range groups {
		c.YearSD += f.Clock.yearSD(f.Years[g].Basis) / float64(len(groups))
	}
	return c
}

// yearSD is the deviation of a year's factor, in those of a period's.
func (c Clock) yearSD(b Basis) float64 {
	const leastRho = 1e-4 // below it, rounding decides the ratio of the two ρs
	n := c.Compounded()
	if n > 1 && b.Rho.Value > leastRho {
		year := c.YearAt(b, b.Rho.Value)
		if sd := macro.YearSD(macro.Exposure{PD: b.PD, Rho: b.Rho.Value}, macro.Exposure{PD: year.PD, Rho: year.Rho}, n); sd > 0 {
			return sd
		}
	}
	return macro.MeanSD(b.Phi, n)
}
