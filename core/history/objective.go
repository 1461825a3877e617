package history

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// filtered is a likelihood whose last parameter is φ, with the filter that
// evaluates it. It keeps working storage, so each goroutine needs a clone.
type filtered interface {
	evaluate(x []float64) *numeric.Jet
	filter() *chain
	clone() filtered
}

// objective is what a fit maximises, in x = (the cutoffs…, the spreads…, τ) with φ = tanh τ.
type objective struct {
	model   filtered
	cuts    int
	penalty *penalty // nil for the plain likelihood

	native []float64
	jet    numeric.Jet
}

func newObjective(model filtered, cuts, parameters int) *objective {
	return &objective{model: model, cuts: cuts, native: make([]float64, parameters), jet: numeric.NewJet(parameters)}
}

// clone lets each use start from the same state, so that no result depends on what was asked before.
func (o *objective) clone() *objective {
	twin := newObjective(o.model.clone(), o.cuts, len(o.native))
	if o.penalty != nil {
		p := *o.penalty
		p.known, twin.penalty = maps.Clone(p.known), &p
	}
	return twin
}

// plain returns the log-likelihood, in storage that the next call reuses.
func (o *objective) plain(x []float64) *numeric.Jet {
	n := len(x)
	copy(o.native, x)
	phi := math.Tanh(x[n-1])
	o.native[n-1] = phi
	jet, slope := o.model.evaluate(o.native), 1-phi*phi
	for i := range n {
		jet.Hess[i*n+n-1] *= slope
		jet.Hess[(n-1)*n+i] *= slope
	}
	jet.Grad[n-1] *= slope
	jet.Hess[n*n-1] -= 2 * phi * jet.Grad[n-1]
	return jet
}

// evaluate serves a likelihood.Surface. The periods are dependent, so only their whole has a likelihood.
func (o *objective) evaluate(x []float64, _, _ int) *numeric.Jet {
	jet := o.plain(x)
	if o.penalty == nil || !numeric.Finite(jet.Value) {
		return jet
	}
	o.jet.Value = jet.Value
	copy(o.jet.Grad, jet.Grad)
	copy(o.jet.Hess, jet.Hess)
	o.penalty.addTo(&o.jet, x, o)
	return &o.jet
}

// ridge is the best cutoffs for one s and τ.
type ridge struct {
	x             []float64
	logLik        float64
	logDet        float64      // of the cutoffs' information
	covariance    mat.SymDense // its inverse, if asked for
	shiftVariance float64      // of a shift of all cutoffs together
	tangent       [2][]float64 // how the best cutoffs move with s and with τ
}

// settle maximises over the cutoffs from x, which it keeps. It is false if that fails.
func (o *objective) settle(x []float64, covariance bool) (r ridge, ok bool) {
	const closeEnough = 1e-4
	for tries := range 30 {
		jet := o.plain(x)
		information, ok := o.information(jet)
		if !ok {
			return r, false
		}
		step := information.solve(jet.Grad[:o.cuts])
		longest := floats.Norm(step, math.Inf(1))
		floats.AddScaled(x[:o.cuts], min(1, (0.5+math.Abs(x[o.cuts]))/longest/(1+float64(tries)/4)), step)
		if longest < closeEnough {
			r = ridge{x: x, logLik: jet.Value + dot(step, jet.Grad[:o.cuts])/2, logDet: information.LogDet(),
				tangent: o.tangent(information, jet)}
			for i := range o.cuts {
				r.shiftVariance -= floats.Sum(jet.Hess[i*len(x):][:o.cuts])
			}
			r.shiftVariance = 1 / r.shiftVariance
			return r, !covariance || information.InverseTo(&r.covariance) == nil
		}
	}
	return r, false
}

// towards returns a guess of the ridge's point at another s and τ.
func (r ridge) towards(s, tau float64) []float64 {
	x, cuts := slices.Clone(r.x), len(r.x)-2
	floats.AddScaled(x[:cuts], s-x[cuts], r.tangent[0])
	floats.AddScaled(x[:cuts], tau-x[cuts+1], r.tangent[1])
	x[cuts], x[cuts+1] = s, tau
	return x
}

// factored is the cutoffs' information.
type factored struct{ *mat.Cholesky }

func (o *objective) information(jet *numeric.Jet) (factored, bool) {
	n, matrix, f := len(jet.Grad), mat.NewSymDense(o.cuts, nil), factored{new(mat.Cholesky)}
	for i := range o.cuts {
		for j := range i + 1 {
			matrix.SetSym(i, j, -jet.Hess[i*n+j])
		}
	}
	return f, numeric.Finite(jet.Value) && numeric.AllFinite(jet.Hess) && f.Factorize(matrix)
}

func (f factored) solve(right []float64) []float64 {
	solved := mat.NewVecDense(len(right), nil)
	f.SolveVecTo(solved, mat.NewVecDense(len(right), right)) // a poor condition shows in the next step
	return solved.RawVector().Data
}

func (o *objective) tangent(information factored, jet *numeric.Jet) [2][]float64 {
	n := len(jet.Grad)
	return [2][]float64{information.solve(jet.Hess[o.cuts*n:][:o.cuts]), information.solve(jet.Hess[(o.cuts+1)*n:][:o.cuts])}
}
