package counts

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/pd"
)

// OpenInPDs labels the button that leads there.
const OpenInPDs = "Open this calibration in PDs"

// ForPDs returns a group's parameters without a name or a PD, a year's or else a period's, and the figures that they rest on.
func (f Fitter) ForPDs(g int, rho *figure.Figure, yearly bool) (pddata.Grade, []*figure.Figure) {
	nan := math.NaN()
	grade, handed := pddata.Grade{PD: nan, Rho: nan, Phi: nan, Loading: nan, Factor: nan, FactorError: nan}, []*figure.Figure{}
	if m := f.Macro; m != nil && yearly && m.Loadings[g].Defined() {
		grade.Loading, handed = m.Loadings[g].Value, append(handed, m.Loadings[g])
		if m.JointRhos != nil && m.JointRhos[g].Defined() {
			rho = m.JointRhos[g]
		}
	}
	if !(rho.Value >= 0 && rho.Value < 1) {
		return grade, handed
	}
	year := f.Years[g]
	if grade.Rho = rho.Value; f.Calibration.Settings.Persistent() {
		grade.Phi = year.Basis.Phi
	}
	if last := len(f.Periods) - 1; g < len(f.Diagnoses) && last < len(f.Diagnoses[g].Band) {
		grade.Factor, grade.FactorError = f.Diagnoses[g].Band[last].Mean, f.Diagnoses[g].Band[last].SD
	}
	if yearly {
		grade.Rho = year.forStress(f.Clock, rho).Value
		f.Clock.toYear(&grade)
	}
	return grade, append(handed, rho)
}

// toYear turns a period's persistence and last factor into a year's, whose factor is the standardised mean of its periods'.
// φ becomes the correlation of two such years, and the last factor the one from which that forecasts the next year as the periods do.
func (c Clock) toYear(g *pddata.Grade) {
	periods := c.Compounded()
	if periods == 1 || !(g.Phi > 0) {
		g.Phi = math.Pow(g.Phi, c.PerYear)
		return
	}
	last := 0.0 // the correlation of a year with its last period
	for j := range periods {
		last += math.Pow(g.Phi, float64(j)) / (float64(periods) * macro.MeanSD(g.Phi, periods))
	}
	g.Phi = min(pd.MaxCorrelation, g.Phi*last*last)
	g.Factor = numeric.Clamp(g.Factor/last, -pddata.MaxFactor, pddata.MaxFactor)
	g.FactorError = math.Sqrt(max(0, 1-(1-g.FactorError*g.FactorError)/(last*last)))
}

// Sourced completes a calibration of some groups with its macro series and its source. rename gives a group's grades there.
func (f Fitter) Sourced(c pdtab.Calibration, groups []int, method *figure.Method, handed []*figure.Figure,
	rename func(group string) []string) pdtab.Calibration {
	if slices.ContainsFunc(c.Grades, func(g pddata.Grade) bool { return !math.IsNaN(g.Loading) }) {
		c.Series = f.seriesForStress(groups)
	}
	c.Source = f.Source(draw.Span(f.Periods), f.ModelText(method), handed)
	for i, finding := range c.Source.Findings {
		var grades []string
		for _, group := range finding.Concerns.Groups {
			grades = append(grades, rename(group)...)
		}
		c.Source.Findings[i].Concerns.Groups = grades
	}
	return c
}
