package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
)

// Distribution is one series of simulated values. Its estimates carry their
// Monte Carlo error as SE.
type Distribution struct {
	n, origin float64
	powers    [4]float64 // sums of (value − origin)¹ to ⁴
	highest   float64

	keep      int
	threshold float64 // values from here up cannot be among the worst
	worst     []float64
	sorted    bool

	err error // why a tally has no such series
}

// Err says why the distribution has no values, if so. Its estimates are then undefined.
func (d *Distribution) Err() error {
	if d.err == nil && d.n == 0 {
		return errors.New("no paths have been added")
	}
	return d.err
}

func (d *Distribution) add(value float64) {
	if d.n == 0 {
		d.origin, d.highest = value, value
	}
	x := value - d.origin
	d.n++
	d.powers = [4]float64{d.powers[0] + x, d.powers[1] + x*x, d.powers[2] + x*x*x, d.powers[3] + x*x*x*x}
	if value > d.highest {
		d.highest = value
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
	d.trim()
	return d.worst[0], d.highest
}

// Mean is the expected value.
func (d *Distribution) Mean() estimate.Estimate {
	if err := d.Err(); err != nil {
		return estimate.Undefined(err)
	}
	return measured(d.origin+d.powers[0]/d.n, d.SD().Value/math.Sqrt(d.n))
}

// SD is the standard deviation.
func (d *Distribution) SD() estimate.Estimate {
	if err := d.Err(); err != nil {
		return estimate.Undefined(err)
	}
	m1, m2, m3, m4 := d.powers[0]/d.n, d.powers[1]/d.n, d.powers[2]/d.n, d.powers[3]/d.n
	variance, fourth := m2-m1*m1, m4-4*m1*m3+6*m1*m1*m2-3*m1*m1*m1*m1
	if variance <= 0 {
		return measured(0, 0)
	}
	return measured(math.Sqrt(variance*d.n/(d.n-1)), math.Sqrt(max(0, fourth-variance*variance)/(4*variance*d.n)))
}

// tail returns the worst share p of the values.
func (d *Distribution) tail(p float64) ([]float64, error) {
	if err := d.Err(); err != nil {
		return nil, err
	}
	if !(p > 0) {
		return nil, fmt.Errorf("the tail's share is %v; it must be above 0, such as 0.01", p)
	}
	if p > MaxTail {
		return nil, errors.New("only the worst 5% of paths are kept")
	}
	if p*d.n < 5-1e-9 {
		return nil, errors.New("fewer than five paths lie this far in the tail; simulate more")
	}
	d.trim()
	return d.worst[:int(math.Ceil(p*d.n-1e-9))], nil
}

// Quantile is the value below which the share p of paths ends.
func (d *Distribution) Quantile(p float64) estimate.Estimate {
	tail, err := d.tail(p)
	if err != nil {
		return estimate.Undefined(err)
	}
	// The order statistics two binomial deviations either side span four errors.
	k, reach := len(tail)-1, int(math.Round(2*math.Sqrt(d.n*p*(1-p))))
	return measured(tail[k], (d.worst[min(k+reach, len(d.worst)-1)]-d.worst[max(k-reach, 0)])/4)
}

// TailMean is the mean of the worst share p of paths.
func (d *Distribution) TailMean(p float64) estimate.Estimate {
	tail, err := d.tail(p)
	if err != nil {
		return estimate.Undefined(err)
	}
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
