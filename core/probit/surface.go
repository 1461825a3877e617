package probit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// surface is a log-likelihood with its maximum, and gives standard errors and
// profile-likelihood intervals for any model in this package.
type surface struct {
	evaluate func(x []float64, from, to int) *numeric.Jet // over periods from to to−1
	periods  int
	free     []numeric.Variable
	x        []float64
	value    float64
}

const rightAngle = math.Pi / 2

func unbounded(index int) numeric.Variable {
	return numeric.Variable{Index: index, Lower: math.Inf(-1), Upper: math.Inf(1)}
}

func (s *surface) whole(x []float64) *numeric.Jet { return s.evaluate(x, 0, s.periods) }

// climb maximises from x and keeps the result if it is the best so far.
func (s *surface) climb(x []float64) {
	if value, ok := numeric.Newton(s.whole, x, s.free); ok && (s.x == nil || value > s.value+1e-7) {
		s.x, s.value = x, value
	}
}

// profile returns the function that maximises with coordinate i held. Each
// call starts where the last one ended.
func (s *surface) profile(i int) func(held float64) float64 {
	x := slices.Clone(s.x)
	rest := slices.DeleteFunc(slices.Clone(s.free), func(v numeric.Variable) bool { return v.Index == i })
	return func(held float64) float64 {
		x[i] = held
		value, ok := numeric.Newton(s.whole, x, rest)
		if !ok {
			copy(x, s.x)
		}
		return value
	}
}

// distance is √(2·drop in log-likelihood): nearly linear in the parameter.
func (s *surface) distance(value float64) float64 {
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	return math.Sqrt(2 * max(0, s.value-value))
}

// coordinate estimates to(x[i]), for an increasing function to on [lo, hi].
func (s *surface) coordinate(i int, lo, hi float64, to func(float64) float64, inf estimate.Inference) estimate.Estimate {
	e := estimate.Point(to(s.x[i]))
	step := 0.1
	if s.x[i] > lo && s.x[i] < hi {
		const h = 1e-6
		gradient := make([]float64, len(s.x))
		gradient[i] = 1
		se := s.standardError(gradient, inf.Sandwich)
		e.SE = se * (to(s.x[i]+h) - to(s.x[i]-h)) / (2 * h)
		if se > 0 {
			step = min(2*se, 0.5)
		}
	}
	if err := inf.Check(); err != nil {
		e.Note = err.Error()
		return e
	}
	if inf.Level > 0 {
		z := numeric.TwoSided(inf.Level)
		end := func(limit float64) float64 {
			profile := s.profile(i)
			return to(numeric.Crossing(func(v float64) float64 { return s.distance(profile(v)) - z }, s.x[i], z, step, limit, 1e-6*step))
		}
		e.Lower, e.Upper = end(lo), end(hi)
	}
	return e
}

// standardError applies the delta method to a function with the given
// gradient. It is NaN where the information is singular.
func (s *surface) standardError(gradient []float64, sandwich bool) float64 {
	inside := slices.DeleteFunc(slices.Clone(s.free), func(v numeric.Variable) bool {
		return s.x[v.Index] <= v.Lower || s.x[v.Index] >= v.Upper
	})
	n := len(inside)
	if n == 0 {
		return math.NaN()
	}
	jet, information, g := s.whole(s.x), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i, a := range inside {
		g.SetVec(i, gradient[a.Index])
		for j, b := range inside {
			information.SetSym(i, j, -jet.Hess[a.Index*len(s.x)+b.Index])
		}
	}
	var cholesky mat.Cholesky
	var solved mat.VecDense
	if !cholesky.Factorize(information) || cholesky.SolveVecTo(&solved, g) != nil {
		return math.NaN()
	}
	if !sandwich {
		return math.Sqrt(mat.Dot(g, &solved))
	}
	variance := 0.0
	for t := range s.periods {
		score, influence := s.evaluate(s.x, t, t+1).Grad, 0.0
		for i, a := range inside {
			influence += solved.AtVec(i) * score[a.Index]
		}
		variance += influence * influence
	}
	return math.Sqrt(variance)
}

// derived is a function of a few coordinates, with its range.
type derived struct {
	of     func(x []float64) float64
	uses   []int
	lo, hi float64
}

// addTo adds −(f(x) − target)²/(2·width²) to the jet, by central differences.
func (d derived) addTo(jet *numeric.Jet, x []float64, target, width float64) {
	const h = 1e-4
	shifted := func(i, j int, di, dj float64) float64 {
		y := slices.Clone(x)
		y[i] += di
		y[j] += dj
		return d.of(y)
	}
	miss, gradient := d.of(x)-target, d.gradient(x)
	jet.Value -= miss * miss / (2 * width * width)
	for _, i := range d.uses {
		jet.Grad[i] -= miss * gradient[i] / (width * width)
		for _, j := range d.uses {
			bend := (shifted(i, j, h, h) - shifted(i, j, h, -h) - shifted(i, j, -h, h) + shifted(i, j, -h, -h)) / (4 * h * h)
			jet.Hess[i*len(x)+j] -= (gradient[i]*gradient[j] + miss*bend) / (width * width)
		}
	}
}

func (d derived) gradient(x []float64) []float64 {
	const h = 1e-6
	y, gradient := slices.Clone(x), make([]float64, len(x))
	for _, i := range d.uses {
		y[i] = x[i] + h
		up := d.of(y)
		y[i] = x[i] - h
		gradient[i], y[i] = (up-d.of(y))/(2*h), x[i]
	}
	return gradient
}

// function estimates a derived quantity. Its profile is traced by pulling it
// towards a target with a quadratic penalty: wherever that comes to rest, the
// likelihood is the highest that the quantity's value allows.
func (s *surface) function(d derived, inf estimate.Inference) estimate.Estimate {
	e := estimate.Point(d.of(s.x))
	scale := 0.02 * (d.hi - d.lo)
	if e.Value > d.lo+1e-6 && e.Value < d.hi-1e-6 {
		e.SE = s.standardError(d.gradient(s.x), inf.Sandwich)
		if e.SE > 0 {
			scale = min(e.SE, 5*scale)
		}
	}
	if err := inf.Check(); err != nil {
		e.Note = err.Error()
		return e
	}
	if inf.Level == 0 {
		return e
	}
	z, width := numeric.TwoSided(inf.Level), scale/4
	end := func(limit float64) float64 {
		x := slices.Clone(s.x)
		miss := func(target float64) float64 {
			value, _ := numeric.Newton(func(x []float64) *numeric.Jet {
				jet := s.whole(x)
				d.addTo(jet, x, target, width)
				return jet
			}, x, s.free)
			return s.distance(value+math.Pow((d.of(x)-target)/width, 2)/2) - z
		}
		miss(numeric.Crossing(miss, e.Value, z, 2*scale, limit, 1e-4*scale))
		return numeric.Clamp(d.of(x), d.lo, d.hi)
	}
	e.Lower, e.Upper = min(e.Value, end(d.lo-2*scale)), max(e.Value, end(d.hi+2*scale))
	return e
}

// foldAngle maps ψ to the angle in [−π/2, π/2] with the same sine, and snaps
// it to an end that it has all but reached.
func foldAngle(psi float64) float64 {
	psi = math.Asin(math.Sin(psi))
	if rightAngle-math.Abs(psi) < 1e-3 {
		return math.Copysign(rightAngle, psi)
	}
	return psi
}
