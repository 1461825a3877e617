package stress

import (
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Doubt is one value that a sector's yearly parameters may truly have. ρ takes the place of the sector's.
// Every cutoff, in units of an obligor's own noise (Φ⁻¹(PD)/√(1−ρ)), moves by a normal amount with the
// mean Shift and the standard deviation Error, the same in all years. Weights count relative to their sum.
type Doubt struct{ Weight, Rho, Shift, Error float64 }

func checkDoubts(doubts []Doubt) error {
	total := 0.0
	for i, d := range doubts {
		if !numeric.NonNegative(d.Weight) || checkRho(d.Rho) != nil || !numeric.Finite(d.Shift) || !numeric.NonNegative(d.Error) {
			return fmt.Errorf("doubt %d: its weight and error must be 0 or more, and its ρ from 0 to below 1", i)
		}
		total += d.Weight
	}
	if doubts != nil && !(total > 0 && numeric.Finite(total)) {
		return errors.New("the weights of the doubts must have a finite sum above 0")
	}
	return nil
}

// NewDoubts condenses a law of one period's parameters to a few dozen Doubts about a year's. They are
// relative to fitted, the one point whose ρ and cutoffs the portfolio uses. The grades
// count by weights, such as their expected defaults, and share one shift.
func NewDoubts(law history.Law, fitted history.Point, weights []float64, periodsInYear int) ([]Doubt, error) {
	if periodsInYear < 1 || len(law) == 0 {
		return nil, errors.New("doubts need a law, and a year of one period or more")
	}
	yearly := func(point history.Point) (Doubt, error) {
		cutoff, err := meanCutoff(point, weights)
		if err != nil || periodsInYear == 1 {
			return Doubt{point.Weight, point.Rho, cutoff.Mean, cutoff.SD}, err
		}
		_, rho := history.Yearly(numeric.Clamp(numeric.CDF(cutoff.Mean*math.Sqrt(1-point.Rho)), 1e-15, 1-1e-9), point.Rho, point.Phi,
			periodsInYear)
		pd, wider := overYear(point, cutoff, periodsInYear)
		rho = min(rho, wider)
		return Doubt{point.Weight, rho, numeric.Quantile(pd) / math.Sqrt(1-wider), math.Sqrt(wider/(1-wider) - rho/(1-rho))}, nil
	}
	centre, err := yearly(fitted)
	if err != nil {
		return nil, err
	}
	// Points whose ρs lie close together become one with their first two moments.
	var sums []struct{ weight, slope2, shift, shift2 float64 }
	for _, point := range law {
		d, err := yearly(point)
		if err != nil {
			return nil, err
		}
		at := int(10 * math.Log(1+math.Sqrt(d.Rho/(1-d.Rho))/0.05))
		for len(sums) <= at {
			sums = append(sums, struct{ weight, slope2, shift, shift2 float64 }{})
		}
		s, shift := &sums[at], d.Shift-centre.Shift
		s.weight, s.slope2 = s.weight+d.Weight, s.slope2+d.Weight*d.Rho/(1-d.Rho)
		s.shift, s.shift2 = s.shift+d.Weight*shift, s.shift2+d.Weight*(shift*shift+d.Error*d.Error)
	}
	var doubts []Doubt
	for _, s := range sums {
		if slope2, shift := s.slope2/s.weight, s.shift/s.weight; s.weight > 1e-7 {
			doubts = append(doubts, Doubt{s.weight, slope2 / (1 + slope2), shift, math.Sqrt(max(0, s.shift2/s.weight-shift*shift))})
		}
	}
	return doubts, checkDoubts(doubts)
}

// meanCutoff is the law of the weighted mean of a point's cutoffs.
func meanCutoff(point history.Point, weights []float64) (history.Normal, error) {
	var total, sum, own float64
	for g, c := range point.Down {
		if g < len(weights) && weights[g] > 0 && numeric.Finite(c.Mean) {
			total, sum = total+weights[g], sum+weights[g]*c.Mean
			own += weights[g] * weights[g] * (c.SD*c.SD - point.Shared*point.Shared)
		}
	}
	if total == 0 || checkRho(point.Rho) != nil {
		return history.Normal{}, ErrNoCutoff
	}
	return history.Normal{Mean: sum / total, SD: math.Sqrt(max(0, point.Shared*point.Shared+own/(total*total)))}, nil
}

// doubter returns the way to draw the model's Doubts, or nil.
func (m Model) doubter(gamma corrmatrix.Matrix) *factors.Doubter {
	laws := make([][]factors.Doubt, len(m.Doubts))
	for sector, doubts := range m.Doubts {
		for _, d := range doubts {
			laws[sector] = append(laws[sector], factors.Doubt(d))
		}
	}
	return factors.NewDoubter(laws, gamma)
}
