package stress

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
)

// MaxTail is the largest lower-tail probability that a Distribution resolves.
const MaxTail = 0.05

// Tally summarises paths as they arrive, keeping only their moments and worst
// values. Batches must be added in order for the digits to be reproducible.
type Tally struct {
	sectors, horizon int
	series           [2][]Distribution // by scenario; the sectors, then the portfolio
	defaults         [2][]float64
	histogram        *histogram
	unchanged, step  float64 // see lattice
}

// NewTally returns an empty tally for the simulation's batches.
func (s *Simulation) NewTally() *Tally {
	t := &Tally{sectors: s.sectors, horizon: s.horizon, unchanged: s.unchanged, step: s.step}
	n := float64(s.paths)
	for scenario := range t.series {
		t.series[scenario] = slices.Repeat([]Distribution{{keep: int(MaxTail*n+math.Sqrt(n)) + 2, threshold: math.Inf(1)}}, s.sectors+1)
		t.defaults[scenario] = make([]float64, s.horizon)
	}
	return t
}

// Add takes in one batch.
func (t *Tally) Add(batch []float64) {
	var totals [2][]float64
	for i, count := range batch[:2*t.horizon] {
		t.defaults[i/t.horizon][i%t.horizon] += count
	}
	for i, rest := 0, batch[2*t.horizon:]; len(rest) > 0; i, rest = i+1, rest[t.sectors:] {
		series, total := t.series[i%2], 0.0
		for sector, value := range rest[:t.sectors] {
			series[sector].add(value)
			total += value
		}
		series[t.sectors].add(total)
		totals[i%2] = append(totals[i%2], total)
	}
	if t.histogram == nil {
		t.histogram = newHistogram(slices.Concat(totals[:]...))
	}
	t.histogram.add(totals)
}

// Portfolio is the distribution of the whole portfolio's value.
func (t *Tally) Portfolio(s Scenario) *Distribution { return &t.series[s][t.sectors] }

// Sector is the distribution of one sector's value.
func (t *Tally) Sector(s Scenario, sector int) *Distribution { return &t.series[s][sector] }

// Defaults is the expected number of defaults in each year.
func (t *Tally) Defaults(s Scenario) []float64 {
	expected := slices.Clone(t.defaults[s])
	for year := range expected {
		expected[year] /= t.Portfolio(s).n
	}
	return expected
}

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
		if d.worst, d.sorted = append(d.worst, value), false; len(d.worst) >= 2*d.keep {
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
	d.trim()
	return d.worst[0], d.highest
}

// Mean is the expected value.
func (d *Distribution) Mean() estimate.Estimate {
	return measured(d.origin+d.powers[0]/d.n, d.SD().Value/math.Sqrt(d.n))
}

// SD is the standard deviation.
func (d *Distribution) SD() estimate.Estimate {
	m1, m2, m3, m4 := d.powers[0]/d.n, d.powers[1]/d.n, d.powers[2]/d.n, d.powers[3]/d.n
	variance, fourth := m2-m1*m1, m4-4*m1*m3+6*m1*m1*m2-3*m1*m1*m1*m1
	if variance <= 0 {
		return measured(0, 0)
	}
	return measured(math.Sqrt(variance*d.n/(d.n-1)), math.Sqrt(max(0, fourth-variance*variance)/(4*variance*d.n)))
}

// tail returns the worst share p of the values.
func (d *Distribution) tail(p float64) ([]float64, error) {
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
	value.Value, value.SE = baselineMean.Value-value.Value, math.Hypot(value.SE, baselineMean.SE)
	return value
}
