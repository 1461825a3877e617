package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Surface is a log-likelihood with its maximum, and gives standard errors and
// profile-likelihood intervals for any model.
type Surface struct {
	Evaluate func(x []float64, from, to int) *numeric.Jet // over periods from to to−1
	Periods  int
	Free     []numeric.Variable
	X        []float64
	Value    float64
	// Tolerance, if set, is how closely an interval's ends are found, as a share of their distance from the estimate.
	Tolerance float64
	// Rivals, if set, returns other points from which to maximise at the end of an
	// interval, where the likelihood can have more than one peak.
	Rivals func(x []float64) [][]float64
}

// Unbounded is a coordinate that may take any value.
func Unbounded(index int) numeric.Variable {
	return numeric.Variable{Index: index, Lower: math.Inf(-1), Upper: math.Inf(1)}
}

// Whole evaluates all periods.
func (s *Surface) Whole(x []float64) *numeric.Jet { return s.Evaluate(x, 0, s.Periods) }

// Climb maximises from x and keeps the result if it is the best so far.
func (s *Surface) Climb(x []float64) {
	if value, ok := numeric.Newton(s.Whole, x, s.Free); ok && (s.X == nil || value > s.Value+1e-7) {
		s.X, s.Value = x, value
	}
}

// Profile returns the function that maximises with coordinate i held. Each
// call starts where the last one ended.
func (s *Surface) Profile(i int) func(held float64) float64 {
	return s.profileFrom(slices.Clone(s.X), i)
}

func (s *Surface) profileFrom(x []float64, i int) func(held float64) float64 {
	rest := slices.DeleteFunc(slices.Clone(s.Free), func(v numeric.Variable) bool { return v.Index == i })
	return func(held float64) float64 {
		x[i] = held
		value, ok := numeric.Newton(s.Whole, x, rest)
		if !ok {
			copy(x, s.X)
		}
		return value
	}
}

// walk goes from start towards limit until a profile has fallen by z in distance,
// and returns that place and the point there. from makes the profile that starts
// at a point, and keeps it up to date. If a rival lies higher at the end, the walk goes on from it.
func (s *Surface) walk(from func(x []float64) func(float64) float64, start, z, step, limit, tol float64) (float64, []float64) {
	x, height := slices.Clone(s.X), z
	for range 3 {
		profile := from(x)
		start = numeric.Crossing(func(v float64) float64 { return s.distance(profile(v)) - z }, start, height, step, limit, tol)
		if s.Rivals == nil || start == limit {
			break
		}
		height = 0
		for _, rival := range s.Rivals(x) {
			if spare := z - s.distance(from(rival)(start)); spare > max(height, 0.005) {
				x, height = rival, spare
			}
		}
		if height == 0 {
			break
		}
		step /= 2
	}
	return start, x
}

func (s *Surface) tolerance(usual float64) float64 { return max(s.Tolerance, usual) }

// distance is √(2·drop in log-likelihood): nearly linear in the parameter.
func (s *Surface) distance(value float64) float64 {
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	return math.Sqrt(2 * max(0, s.Value-value))
}

// Coordinate estimates to(x[i]), for an increasing function to on [lo, hi].
func (s *Surface) Coordinate(i int, lo, hi float64, to func(float64) float64, inf estimate.Inference) estimate.Estimate {
	e := estimate.Point(to(s.X[i]))
	step := 0.1
	if s.X[i] > lo && s.X[i] < hi {
		const h = 1e-6
		gradient := make([]float64, len(s.X))
		gradient[i] = 1
		se := s.standardError(gradient, inf.Sandwich)
		e.SE = se * (to(s.X[i]+h) - to(s.X[i]-h)) / (2 * h)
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
			at, _ := s.walk(func(x []float64) func(float64) float64 {
				return s.profileFrom(x, i)
			}, s.X[i], z, step, limit, s.tolerance(1e-6)*step)
			return to(at)
		}
		e.Lower, e.Upper = end(lo), end(hi)
	}
	return e
}

// standardError applies the delta method to a function with the given
// gradient. It is NaN where the information is singular.
func (s *Surface) standardError(gradient []float64, sandwich bool) float64 {
	inside := slices.DeleteFunc(slices.Clone(s.Free), func(v numeric.Variable) bool {
		return s.X[v.Index] <= v.Lower || s.X[v.Index] >= v.Upper
	})
	n := len(inside)
	if n == 0 {
		return math.NaN()
	}
	jet, information, g := s.Whole(s.X), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i, a := range inside {
		g.SetVec(i, gradient[a.Index])
		for j, b := range inside {
			information.SetSym(i, j, -jet.Hess[a.Index*len(s.X)+b.Index])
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
	for t := range s.Periods {
		score, influence := s.Evaluate(s.X, t, t+1).Grad, 0.0
		for i, a := range inside {
			influence += solved.AtVec(i) * score[a.Index]
		}
		variance += influence * influence
	}
	return math.Sqrt(variance)
}

// Derived is a function of a few coordinates, with its range.
type Derived struct {
	Of     func(x []float64) float64
	Uses   []int
	Lo, Hi float64
}

// addTo adds −(f(x) − target)²/(2·width²) to the jet, by central differences.
func (d Derived) addTo(jet *numeric.Jet, x []float64, target, width float64) {
	const h = 1e-4
	shifted := func(i, j int, di, dj float64) float64 {
		y := slices.Clone(x)
		y[i] += di
		y[j] += dj
		return d.Of(y)
	}
	miss, gradient := d.Of(x)-target, d.gradient(x)
	jet.Value -= miss * miss / (2 * width * width)
	for _, i := range d.Uses {
		jet.Grad[i] -= miss * gradient[i] / (width * width)
		for _, j := range d.Uses {
			bend := (shifted(i, j, h, h) - shifted(i, j, h, -h) - shifted(i, j, -h, h) + shifted(i, j, -h, -h)) / (4 * h * h)
			jet.Hess[i*len(x)+j] -= (gradient[i]*gradient[j] + miss*bend) / (width * width)
		}
	}
}

func (d Derived) gradient(x []float64) []float64 {
	const h = 1e-6
	y, gradient := slices.Clone(x), make([]float64, len(x))
	for _, i := range d.Uses {
		y[i] = x[i] + h
		up := d.Of(y)
		y[i] = x[i] - h
		gradient[i], y[i] = (up-d.Of(y))/(2*h), x[i]
	}
	return gradient
}

// Function estimates a derived quantity. Its profile is traced by pulling it
// towards a target with a quadratic penalty: wherever that comes to rest, the
// likelihood is the highest that the quantity's value allows.
func (s *Surface) Function(d Derived, inf estimate.Inference) estimate.Estimate {
	e := estimate.Point(d.Of(s.X))
	scale := 0.02 * (d.Hi - d.Lo)
	if e.Value > d.Lo+1e-6 && e.Value < d.Hi-1e-6 {
		e.SE = s.standardError(d.gradient(s.X), inf.Sandwich)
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
	pulled := func(x []float64) func(float64) float64 {
		return func(target float64) float64 {
			value, _ := numeric.Newton(func(x []float64) *numeric.Jet {
				jet := s.Whole(x)
				d.addTo(jet, x, target, width)
				return jet
			}, x, s.Free)
			return value + math.Pow((d.Of(x)-target)/width, 2)/2
		}
	}
	end := func(limit float64) float64 {
		target, x := s.walk(pulled, e.Value, z, 2*scale, limit, s.tolerance(1e-4)*scale)
		pulled(x)(target)
		return numeric.Clamp(d.Of(x), d.Lo, d.Hi)
	}
	e.Lower, e.Upper = min(e.Value, end(d.Lo-2*scale)), max(e.Value, end(d.Hi+2*scale))
	return e
}
