package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Why a statistic may be undefined.
const (
	fewEstimates = "fewer than two trials gave an estimate"
	noIntervals  = "no intervals were computed; a moment or rank method needs bootstrap replicates for them"
)

// Summary describes one target's estimates over the trials in which it was
// defined. Each SE is a Monte Carlo error.
type Summary struct {
	Truth                        float64
	Mean, Median, SD, Bias, RMSE estimate.Estimate
	Coverage, MeanAdjusted       estimate.Estimate
	Estimates                    []float64 // sorted
	Undefined                    int       // trials without an estimate
}

// Summarise reduces the trials, in order, for the target at the given position.
// If the study fails Check or a trial lacks that target, each Note says so.
func (s Study) Summarise(trials [][]float64, target int) Summary {
	if err := cmp.Or(s.Check(), checkTrials(trials, target)); err != nil {
		return undefinedSummary(len(trials), err)
	}
	// cells[field][design] holds the defined values.
	var cells [Outcome][][]float64
	var all []float64
	for field := range cells {
		cells[field] = make([][]float64, len(s.Designs))
	}
	for i, trial := range trials {
		outcome, design := trial[target*Outcome:][:Outcome], i%len(s.Designs)
		for field, v := range outcome {
			if !math.IsNaN(v + outcome[0]) {
				cells[field][design] = append(cells[field][design], v)
			}
		}
		all = append(all, outcome[0])
	}
	// average applies a statistic with its error to each design, and averages them.
	average := func(field int, why string, statistic func(x []float64, truth float64) (value, se float64)) estimate.Estimate {
		var sum, variance, count float64
		for design, x := range cells[field] {
			if len(x) >= 2 {
				value, se := statistic(x, cells[1][design][0])
				sum, variance, count = sum+value, variance+se*se, count+1
			}
		}
		if count == 0 {
			return estimate.Undefined(errors.New(why))
		}
		e := estimate.Point(sum / count)
		e.SE = math.Sqrt(variance) / count
		return e
	}
	out := Summary{Estimates: numeric.Sorted(all)}
	out.Undefined = len(all) - len(out.Estimates)
	out.Truth = trials[0][target*Outcome+1]
	out.Mean = average(0, fewEstimates, func(x []float64, _ float64) (float64, float64) { return meanWithError(x) })
	out.Bias = average(0, fewEstimates, func(x []float64, truth float64) (float64, float64) {
		mean, se := meanWithError(x)
		return mean - truth, se
	})
	out.Median = average(0, fewEstimates, func(x []float64, _ float64) (float64, float64) {
		sorted, reach := numeric.Sorted(x), 1/math.Sqrt(float64(len(x)))
		return numeric.Percentile(sorted, 0.5), (numeric.Percentile(sorted, 0.5+reach) - numeric.Percentile(sorted, 0.5-reach)) / 4
	})
	out.SD = average(0, fewEstimates, func(x []float64, _ float64) (float64, float64) { return deviationWithError(x) })
	out.RMSE = average(0, fewEstimates, rootMeanSquare)
	out.Coverage = average(2, noIntervals, func(x []float64, _ float64) (float64, float64) { return meanWithError(x) })
	out.MeanAdjusted = average(3, "bias adjustment needs bootstrap replicates",
		func(x []float64, _ float64) (float64, float64) { return meanWithError(x) })
	if !out.Mean.Defined() {
		out.Coverage, out.MeanAdjusted = out.Mean, out.Mean
	}
	return out
}

func meanWithError(x []float64) (mean, se float64) {
	mean, sd := stat.MeanStdDev(x, nil)
	return mean, sd / math.Sqrt(float64(len(x)))
}

func rootMeanSquare(x []float64, about float64) (rms, se float64) {
	squares := make([]float64, len(x))
	for i, v := range x {
		squares[i] = (v - about) * (v - about)
	}
	mean, se := meanWithError(squares)
	if mean == 0 {
		return 0, 0
	}
	return math.Sqrt(mean), se / (2 * math.Sqrt(mean))
}

func checkTrials(trials [][]float64, target int) error {
	if len(trials) == 0 {
		return errors.New("there are no trials")
	}
	for i, trial := range trials {
		if target < 0 || target >= len(trial)/Outcome {
			return fmt.Errorf("trial %d has no target %d", i, target)
		}
	}
	return nil
}

func undefinedSummary(trials int, reason error) Summary {
	e := estimate.Undefined(reason)
	return Summary{Truth: math.NaN(), Mean: e, Median: e, SD: e, Bias: e, RMSE: e, Coverage: e, MeanAdjusted: e, Undefined: trials}
}
