package counts

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// Macro is the macro step of a calibration, by the leading likelihood.
type Macro struct {
	*Cycle
	Conditional
	Serial []macro.Lag // of the cycle
	Worst  float64     // the observed shock with the highest expected losses
	Shocks []float64   // of the stress, by year

	rivals   []rival          // nil until they are fitted
	onStress []report.Finding // on the macro stress, as they are handed over
}

// Conditional is one likelihood's estimates given the macro factor.
type Conditional struct {
	Loadings, Betas []*figure.Figure
	// JointRhos are the ρs fitted with the loadings, if that was asked for.
	JointRhos         []*figure.Figure
	Residual, Implied figure.Pairs
}

// Likelihood is the groups as one method fits them.
type Likelihood struct {
	Method *figure.Method
	Groups []*calibrate.Group
}

// Condition enters the macro factor, and each likelihood's loadings and residual
// γs. The calibration's own must be among them. A nil cycle changes nothing.
func (f Fitter) Condition(cycle *Cycle, likelihoods ...Likelihood) (err error) {
	if cycle == nil {
		return nil
	}
	m, method := &Macro{Cycle: cycle, Serial: macro.LjungBox(cycle.Standard, 10)}, standardised
	if cycle.Trend != nil {
		method = filtered
	}
	f.Explain(conditioning)
	for t, v := range cycle.Standard {
		f.PutValue(figure.Key{Quantity: macroFactor, Method: method, Period: f.Periods[t].String()}, v, nil)
	}
	for _, l := range likelihoods {
		if c := f.conditional(l, cycle); l.Method == f.Method {
			m.Conditional = c
		}
	}
	f.Macro = m
	if m.Worst, err = f.worstShock(); err != nil {
		return err
	}
	shock := f.Calibration.Settings.Macro.Shock
	shock.Worst = shock.Path == nil
	if m.Shocks, err = shock.Resolve(m.Worst, cycle.SD); err != nil {
		return err
	}
	if shock.OfTrend {
		converted := shock.Converted(m.Shocks, cycle.SD, report.Remark, "that of the macro series' cycle in the calibration's periods")
		f.Find(converted)
		m.onStress = append(m.onStress, converted)
	}
	f.compareTransforms()
	return nil
}

func (f Fitter) conditional(l Likelihood, cycle *Cycle) Conditional {
	n := len(f.Names)
	result := calibrate.Conditional(f.persisting(l.Groups), cycle.Standard, f.Calibration.Settings.Macro.JointLoading)
	recorded := f.Record(f.explained(result), estimation.Recording{
		Method: l.Method, Names: f.Names, Stream: resample.MacroStream, Label: macroLabel,
		Cost: 2*float64(n)*f.Cost + float64(n*(n-1))*500, Slow: n > estimation.ManyGroups,
	})
	c := Conditional{
		Loadings: recorded.Of(figure.Loading), JointRhos: recorded.Of(figure.RhoGivenMacro),
		Residual: recorded.Pairs(figure.GammaResidual, n), Implied: recorded.Pairs(figure.GammaImplied, n),
	}
	for _, loading := range c.Loadings {
		c.Betas = append(c.Betas, f.Put(loading.Of(beta), squared(loading.Estimate)))
	}
	return c
}

// squared turns the estimate of a loading b into that of β = b².
func squared(b estimate.Estimate) estimate.Estimate {
	lo, hi := min(b.Lower*b.Lower, b.Upper*b.Upper), max(b.Lower*b.Lower, b.Upper*b.Upper)
	if b.Lower < 0 && b.Upper > 0 {
		lo = 0
	}
	return estimate.Estimate{Value: b.Value * b.Value, SE: 2 * math.Abs(b.Value) * b.SE, Lower: lo, Upper: hi, Note: b.Note}
}

// Loaded reports whether a group has a loading on a macro factor.
func (c *Calibration) Loaded(g int) bool { return c.Macro != nil && c.Macro.Loadings[g].Defined() }

// RhoWithMacro is the ρ that goes with a group's loading.
func (c *Calibration) RhoWithMacro(g int) float64 {
	if c.Macro.JointRhos != nil {
		return c.Macro.JointRhos[g].Value
	}
	return c.Rhos[g].Value
}

// impliedGamma is the valid matrix that goes with the groups' loadings, or nil
// where no residual γ other than 0 is known.
func (m *Macro) impliedGamma(groups []int) corrmatrix.Matrix {
	n := len(groups)
	residual := corrmatrix.Uniform(n, math.NaN())
	for i, j := range figure.EachPair(n) {
		residual.Set(i, j, m.Residual.At(groups[i], groups[j]).Value)
	}
	gamma := corrmatrix.Uniform(n, 0)
	if _, rms := residual.Change(gamma); !(rms > 0) {
		return nil
	}
	residual = residual.Nearest()
	b := make([]float64, n)
	for i, g := range groups {
		if m.Loadings[g].Defined() {
			b[i] = m.Loadings[g].Value
		}
	}
	for i, j := range figure.EachPair(n) {
		gamma.Set(i, j, macro.Implied(b[i], b[j], residual[i][j]))
	}
	return gamma
}
