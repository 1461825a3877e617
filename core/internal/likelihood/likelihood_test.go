package likelihood

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestATermIsItsMultinomialLikelihood(t *testing.T) {
	grade, next := NewGrade(3, 90, 7, 2)
	term, informs := grade.Term(3, 90, 7)
	if grade != (Grade{2, 3}) || next != 4 || !informs || term.Upper() != 3 {
		t.Fatalf("%+v, %d, %+v", grade, next, term)
	}
	value := func(lo, hi float64) float64 {
		return 3*math.Log(numeric.CDF(lo)) + 90*math.Log(numeric.CDF(hi)-numeric.CDF(lo)) + 7*math.Log(numeric.CDF(-hi))
	}
	const lo, hi, h = -1.7, 1.3, 1e-4
	var e Expansion
	term.Expand(&e, lo, hi)
	testenv.Near(t, "value", e.Value, value(lo, hi), 1e-10)
	testenv.Near(t, "slope", e.Lo, (value(lo+h, hi)-value(lo-h, hi))/(2*h), 1e-6)
	testenv.Near(t, "bend", e.HiHi, (value(lo, hi+h)-2*e.Value+value(lo, hi-h))/(h*h), 1e-4)
}

// surfaceOf is the higher of two normal log-likelihoods in (x₀, x₁): one about
// (0, 0), and a lower but wider one about (0, 5).
func surfaceOf() *Surface {
	jet := numeric.NewJet(2)
	s := &Surface{Free: []numeric.Variable{Unbounded(0), Unbounded(1)}}
	s.Evaluate = func(x []float64, _, _ int) *numeric.Jet {
		drop, variance, centre := 0.0, 1.0, 0.0
		if x[1] > 2.5 {
			drop, variance, centre = 0.5, 4, 5
		}
		jet.Value = -drop - x[0]*x[0]/(2*variance) - (x[1]-centre)*(x[1]-centre)/2
		jet.Grad[0], jet.Grad[1], jet.Hess[0], jet.Hess[3] = -x[0]/variance, centre-x[1], -1/variance, -1
		return &jet
	}
	s.Climb([]float64{1, 1})
	return s
}

func TestIntervalsOfANormalLikelihood(t *testing.T) {
	s, inf, z := surfaceOf(), estimate.Inference{Level: 0.95}, numeric.TwoSided(0.95)
	same := func(v float64) float64 { return v }
	testenv.Near(t, "a coordinate", s.Coordinate(0, -99, 99, same, inf).Upper, z, 1e-5)
	double := Derived{Of: func(x []float64) float64 { return 2 * x[0] }, Uses: []int{0}, Lo: -99, Hi: 99}
	testenv.Near(t, "a function", s.Function(double, inf).Lower, -2*z, 1e-3)
	s.Rivals = func(x []float64) [][]float64 { return [][]float64{{x[0], 5}} }
	testenv.Near(t, "past a rival peak", s.Coordinate(0, -99, 99, same, inf).Upper, 2*math.Sqrt(z*z-1), 1e-5)
}
