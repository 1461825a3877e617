package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/tilt"
)

// Distribution is one series of simulated values. Its estimates carry their
// Monte Carlo error as SE.
type Distribution struct {
	n, origin float64
	mass      float64    // the sum of the weights, which are 1 unless the tail is sampled
	powers    [4]float64 // sums of weight·(value − origin)¹ to ⁴
	highest   float64

	keep      int
	threshold float64 // values from here up cannot be among the worst
	worst     []float64
	sorted    bool

	weighted bool
	heavy    tilt.Lowest // takes the place of worst
	squares  [5]float64  // sums of weight²·(value − origin)⁰ to ⁴

	err error // why a tally has no such series
}

// Err says why the distribution has no values, if so. Its estimates are then undefined.
func (d *Distribution) Err() error {
	if d.err == nil && d.n == 0 {
		return errors.New("no paths have been added")
	}
	return d.err
}

func (d *Distribution) add(value, w float64) {
	if d.n == 0 {
		d.origin, d.highest = value, value
	}
	x := value - d.origin
	d.n, d.mass = d.n+1, d.mass+w
	d.powers = [4]float64{d.powers[0] + w*x, d.powers[1] + w*x*x, d.powers[2] + w*x*x*x, d.powers[3] + w*x*x*x*x}
	if value > d.highest {
		d.highest = value
	}
	if d.weighted {
		for k, term := 0, w*w; k < len(d.squares); k, term = k+1, term*x {
			d.squares[k] += term
		}
		d.heavy.Add(tilt.Sample{Value: value, Weight: w, Start: numeric.Source(d.n)})
		return
	}
	if value < d.threshold {
		d.worst, d.sorted = append(d.worst, value), false
		if len(d.worst) >= 2*d.keep {
			d.trim()
		}
	}
}

func (d *Distribution) trim() {
	if !d.sorted {
		slices.Sort(d.worst)
		d.sorted = true
	}
	if len(d.worst) >= d.keep {
		d.worst, d.threshold = d.worst[:d.keep], d.worst[d.keep-1]
	}
}

func measured(value, se float64) estimate.Estimate {
	e := estimate.Point(value)
	e.SE = se
	return e
}

// Range returns the lowest and the highest value drawn.
func (d *Distribution) Range() (lowest, highest float64) {
	if d.Err() != nil {
		return math.NaN(), math.NaN()
	}
	if d.weighted {
		return d.heavy.UpTo(0)[0].Value, d.highest
	}
	d.trim()
	return d.worst[0], d.highest
}

// Mean is the expected value.
func (d *Distribution) Mean() estimate.Estimate {
	if err := d.Err(); err != nil {
		return estimate.Undefined(err)
	}
	if m, s := d.powers[0]/d.mass, d.squares; d.weighted {
		return measured(d.origin+m, math.Sqrt(max(0, s[2]-2*m*s[1]+m*m*s[0]))/d.mass)
	}
	return measured(d.origin+d.powers[0]/d.n, d.SD().Value/math.Sqrt(d.n))
}

// SD is the standard deviation.
func (d *Distribution) SD() estimate.Estimate {
	if err := d.Err(); err != nil {
		return estimate.Undefined(err)
	}
	m1, m2, m3, m4 := d.powers[0]/d.mass, d.powers[1]/d.mass, d.powers[2]/d.mass, d.powers[3]/d.mass
	variance, fourth := m2-m1*m1, m4-4*m1*m3+6*m1*m1*m2-3*m1*m1*m1*m1
	if variance <= 0 {
		return measured(0, 0)
	}
	if s, c := d.squares, m1*m1-variance; d.weighted { // Σ w²·(x² − 2·m1·x + c)²
		scatter := s[4] - 4*m1*s[3] + (4*m1*m1+2*c)*s[2] - 4*m1*c*s[1] + c*c*s[0]
		return measured(math.Sqrt(variance), math.Sqrt(max(0, scatter)/(4*variance))/d.mass)
	}
	return measured(math.Sqrt(variance*d.n/(d.n-1)), math.Sqrt(max(0, fourth-variance*variance)/(4*variance*d.n)))
}

// checkTail says why the worst share p of the paths cannot be measured, if so.
func (d *Distribution) checkTail(p float64) error {
	switch {
	case d.Err() != nil:
		return d.Err()
	case !(p > 0):
		return fmt.Errorf("the tail's share is %v; it must be above 0, such as 0.01", p)
	case p > MaxTail:
		return errors.New("only the worst 5% of paths are kept")
	case !d.weighted && p*d.n < 5-1e-9, d.weighted && p*d.n < 5-1e-9 && len(d.heavy.UpTo(p*d.n)) < fewestWeighted:
		return errors.New("fewer than five paths lie this far in the tail; simulate more")
	}
	return nil
}

// fewestWeighted is the number of paths of small weight that are trusted in place of five plain ones.
const fewestWeighted = 20

// tailMass is the weight of the worst share p of the paths. Plain paths count whole.
func (d *Distribution) tailMass(p float64) float64 {
	if d.weighted {
		return p * d.n
	}
	return math.Ceil(p*d.n - 1e-9)
}

// tail returns the worst share p of plain values.
func (d *Distribution) tail(p float64) []float64 {
	d.trim()
	return d.worst[:int(d.tailMass(p))]
}

// Quantile is the value below which the share p of paths ends.
func (d *Distribution) Quantile(p float64) estimate.Estimate {
	if err := d.checkTail(p); err != nil {
		return estimate.Undefined(err)
	} else if d.weighted {
		return measured(d.heavy.Quantile(p, d.n))
	}
	tail := d.tail(p)
	// The order statistics two binomial deviations either side span four errors.
	k, reach := len(tail)-1, int(math.Round(2*math.Sqrt(d.n*p*(1-p))))
	return measured(tail[k], (d.worst[min(k+reach, len(d.worst)-1)]-d.worst[max(k-reach, 0)])/4)
}

// TailMean is the mean of the worst share p of paths.
func (d *Distribution) TailMean(p float64) estimate.Estimate {
	if err := d.checkTail(p); err != nil {
		return estimate.Undefined(err)
	} else if d.weighted {
		return measured(d.heavy.TailMean(p, d.n))
	}
	tail := d.tail(p)
	var sum, squares float64
	edge, k := tail[len(tail)-1], float64(len(tail))
	for _, v := range tail {
		sum, squares = sum+edge-v, squares+(edge-v)*(edge-v)
	}
	return measured(edge-sum/k, math.Sqrt(max(0, squares-sum*sum/d.n))/k)
}

// Loss turns a value into a positive loss from the baseline mean: a quantile
// into value at risk, and a tail mean into expected shortfall.
func Loss(baselineMean, value estimate.Estimate) estimate.Estimate {
	if value.Defined() && !baselineMean.Defined() {
		value.Note = baselineMean.Note
	}
	value.Lower, value.Upper = baselineMean.Value-value.Upper, baselineMean.Value-value.Lower
	value.Value, value.SE = baselineMean.Value-value.Value, math.Hypot(value.SE, baselineMean.SE)
	return value
}
