package study

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Curve measures the first target of a study of one design on histories of several lengths.
type Curve struct {
	Study   Study
	Periods []int // rising; these take the place of the design's
}

// Precision is how well one length of history measures the target. Each SE is a Monte Carlo error.
type Precision struct {
	Periods   int
	Width     estimate.Estimate // the mean of the intervals'
	SD        estimate.Estimate // of the estimates
	Coverage  estimate.Estimate
	Undefined int // trials without an estimate
}

// The values of one of a curve's trials.
const (
	trialValue = iota
	trialWidth
	trialCovered
	trialFields
)

// Check says why the curve cannot be traced, if so.
func (c Curve) Check() error {
	if err := c.Study.Check(); err != nil {
		return err
	}
	if len(c.Study.Designs) > 1 || len(c.Periods) == 0 {
		return errors.New("a curve needs a single design and at least one length of history")
	}
	for i, periods := range c.Periods {
		if periods < 1 || i > 0 && periods <= c.Periods[i-1] {
			return fmt.Errorf("the lengths %v are not positive and rising", c.Periods)
		}
	}
	return nil
}

// Trial runs one trial, for Summarise. The lengths are taken in turn. Its result depends
// only on the curve and the index. It is nil if the curve fails Check or the index is negative.
func (c Curve) Trial(index int) []float64 {
	if c.Check() != nil || index < 0 {
		return nil
	}
	s, d := c.Study, c.Study.Designs[0]
	d.Periods = c.Periods[index%len(c.Periods)]
	fits, _ := s.fits() // checked above
	first := fits[0]
	first.targets = first.targets[:1]
	if first.exact {
		s.Replicates = 0
	}
	o := s.try(first, d, d.Draw(numeric.Stream(s.Seed, dataStream, index)), index)[0]
	return []float64{trialValue: o.Value, trialWidth: o.Upper - o.Lower, trialCovered: o.covered()}
}

// Summarise reduces the trials, in order, to a point for each length.
func (c Curve) Summarise(trials [][]float64) ([]Precision, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	values := make([][trialFields][]float64, len(c.Periods))
	for i, trial := range trials {
		if len(trial) != trialFields {
			return nil, fmt.Errorf("trial %d is not one of a curve", i)
		}
		for field, v := range trial {
			values[i%len(values)][field] = append(values[i%len(values)][field], v)
		}
	}
	var points []Precision
	for i, v := range values {
		estimates := numeric.Defined(v[trialValue])
		p := Precision{Periods: c.Periods[i], Undefined: len(v[trialValue]) - len(estimates)}
		p.SD = reduce(estimates, fewEstimates, deviationWithError)
		p.Width, p.Coverage = reduce(v[trialWidth], noIntervals, meanWithError), reduce(v[trialCovered], noIntervals, meanWithError)
		if !p.SD.Defined() {
			p.Width, p.Coverage = p.SD, p.SD
		}
		points = append(points, p)
	}
	return points, nil
}

func reduce(x []float64, why string, statistic func([]float64) (value, se float64)) estimate.Estimate {
	x = numeric.Defined(x)
	if len(x) < 2 {
		return estimate.Undefined(errors.New(why))
	}
	value, se := statistic(x)
	e := estimate.Point(value)
	e.SE = se
	return e
}

func deviationWithError(x []float64) (sd, se float64) {
	_, se = rootMeanSquare(x, stat.Mean(x, nil))
	return stat.StdDev(x, nil), se
}

// PeriodsNeeded is the length from which on the mean interval is no wider than wanted.
// It interpolates between the points in logs, and is never below the shortest that has
// a width. Beyond the longest, it lets the width fall as 1/√T.
func PeriodsNeeded(points []Precision, width float64) (float64, error) {
	if !(width > 0) {
		return math.NaN(), fmt.Errorf("the wanted width is %v; it must be above 0", width)
	}
	if len(points) == 0 || !points[len(points)-1].Width.Defined() {
		return math.NaN(), errors.New("the longest history has no intervals to measure")
	}
	longer := points[len(points)-1]
	if ratio := longer.Width.Value / width; ratio > 1 {
		return float64(longer.Periods) * ratio * ratio, nil
	}
	for i := len(points) - 2; i >= 0 && points[i].Width.Defined(); i-- {
		p := points[i]
		if p.Width.Value > width {
			share := math.Log(p.Width.Value/width) / math.Log(p.Width.Value/longer.Width.Value)
			return float64(p.Periods) * math.Pow(float64(longer.Periods)/float64(p.Periods), share), nil
		}
		longer = p
	}
	return float64(longer.Periods), nil
}
