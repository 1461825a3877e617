package estimation

import (
	"cmp"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/comove"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// GammaMatrix is one method's correlations between groups, with their repairs.
type GammaMatrix struct {
	Method    *figure.Method
	Names     []string
	Rhos      []*figure.Figure
	Gamma     figure.Pairs
	Estimated corrmatrix.Matrix // NaN where a pair has no estimate
	// Repairs is nil where no pair has an estimate.
	Repairs *Repairs
}

// Repairs holds the valid matrices near an estimated one, and what follows from its pairs.
type Repairs struct {
	Smallest      *figure.Figure // eigenvalue
	Between       figure.Pairs   // the correlation of two obligors
	FactorFit     figure.Pairs
	Factors       int      // in that fit
	FitChanges    []Change // for 1, 2, … factors
	Nearest       figure.Pairs
	NearestChange Change

	nearest corrmatrix.Matrix
}

// Change is how far a repair moves the estimates.
type Change struct{ Largest, RMS float64 }

// GammaMatrix gathers recorded γs, and enters their repairs and the correlations between obligors.
func (r Recorder) GammaMatrix(method *figure.Method, rhos []*figure.Figure, gamma figure.Pairs) *GammaMatrix {
	m := &GammaMatrix{Method: method, Rhos: rhos, Gamma: gamma, Estimated: corrmatrix.Uniform(len(rhos), math.NaN())}
	for _, rho := range rhos {
		m.Names = append(m.Names, rho.Group)
	}
	defined := false
	for a, b := range figure.EachPair(len(rhos)) {
		m.Estimated.Set(a, b, gamma.At(a, b).Value)
		defined = defined || gamma.At(a, b).Defined()
	}
	if defined {
		m.Repairs = r.repair(m)
	}
	return m
}

func (r Recorder) repair(m *GammaMatrix) *Repairs {
	n := len(m.Names)
	out := &Repairs{Factors: cmp.Or(min(r.Factors, n-1), min(3, (n+1)/2))}
	out.Between.Groups, out.FactorFit.Groups, out.Nearest.Groups = n, n, n
	fits := m.Estimated.FactorFits(max(out.Factors, min(5, n-1)))
	for _, fit := range fits {
		out.FitChanges = append(out.FitChanges, m.changeTo(fit))
	}
	fitted := fits[out.Factors-1]
	filled := m.Estimated.Filled(fitted)
	out.nearest = filled.Nearest()
	out.NearestChange = m.changeTo(out.nearest)
	r.Explain(repair)
	out.Smallest = r.PutValue(figure.Key{Quantity: smallestEigenvalue, Method: m.Method}, filled.SmallestEigenvalue(), nil)
	for a, b := range figure.EachPair(n) {
		gamma := m.Gamma.At(a, b)
		key := figure.Key{Quantity: figure.RhoBetween, Method: m.Method, Group: gamma.Group, Other: gamma.Other, Period: gamma.Period}
		out.Between.Add(r.PutValue(key, gamma.Value*m.obligorScale(a, b), cmp.Or(gamma.Reason(), m.Rhos[b].Reason(), m.Rhos[a].Reason())))
		fit, nearest := estimate.Point(fitted[a][b]), estimate.Point(out.nearest[a][b])
		if !gamma.Defined() {
			fit.Note, nearest.Note = filledInNote, filledInNote
		}
		out.FactorFit.Add(r.Put(key.Of(gammaFactorFit), fit))
		out.Nearest.Add(r.Put(key.Of(gammaNearest), nearest))
	}
	r.Derive(func() { m.boundObligors(out.Between) })
	return out
}

// boundObligors brings the intervals of the obligors' correlations up to date with those of γ and the ρs.
func (m *GammaMatrix) boundObligors(between figure.Pairs) {
	for a, b := range figure.EachPair(len(m.Names)) {
		if f := between.At(a, b); f.Defined() {
			e := comove.Obligors(m.Gamma.At(a, b).Estimate, m.Rhos[a].Estimate, m.Rhos[b].Estimate)
			f.SE, f.Lower, f.Upper = e.SE, e.Lower, e.Upper
		}
	}
}

func (m *GammaMatrix) changeTo(repaired corrmatrix.Matrix) Change {
	largest, rms := repaired.Change(m.Estimated)
	return Change{largest, rms}
}

func (m *GammaMatrix) obligorScale(a, b int) float64 {
	return math.Sqrt(m.Rhos[a].Value * m.Rhos[b].Value)
}

// Doubt keeps a finding on the pairs whose γ says little.
func (r Recorder) Doubt(m *GammaMatrix) {
	r.Review(func() []report.Finding {
		var pairs [][2]string
		for _, f := range m.Gamma.Figures {
			if math.Abs(f.Value) == 1 || f.Upper-f.Lower == 2 {
				pairs = append(pairs, [2]string{f.Group, f.Other})
			}
		}
		if pairs == nil {
			return nil
		}
		return []report.Finding{doubtfulGamma(m.Method, pairs)}
	})
}

// Usable returns the valid matrix among the given groups, for a stress test.
// With no estimate at all it is nil.
func (m *GammaMatrix) Usable(groups []int) (usable corrmatrix.Matrix) {
	if m == nil || m.Repairs == nil {
		return nil
	}
	for _, g := range groups {
		usable = append(usable, numeric.Pick(m.Repairs.nearest[g], groups))
	}
	return usable
}
