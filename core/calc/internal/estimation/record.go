package estimation

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// ManyGroups is the number of groups beyond which resampling all pairs is on request.
const ManyGroups = 25

// Recorder enters estimators' results in a calculation, under its settings.
type Recorder struct {
	*work.Work
	Settings
	// Blocked, if set, gathers the intervals from blocks that stand beside those of likelihoods.
	Blocked *BlockIntervals
}

// Recording says how a result enters the report.
type Recording struct {
	Method *figure.Method
	Names  []string        // of the groups that its numbers refer to
	Period string          // where it is for part of the data
	Stream resample.Stream // of its replicates
	// StreamCode, if set, stands for the method's code in the name of that stream.
	StreamCode string
	Label      string  // of its resampling, for the progress bar
	Cost       float64 // of one replicate, roughly, in microseconds
	Aside      bool    // for comparison only: no rows and no resampling
	Fixed      bool    // rows, but no resampling
	Slow       bool    // its intervals and resampling are on request
	// Heavy moves its likelihood intervals, which must be safe to ask for
	// concurrently, into the background.
	Heavy  bool
	Signed bool // its ρs may be negative
}

func (how Recording) name(group int) string {
	if group == calibrate.None {
		return ""
	}
	return how.Names[group]
}

var quantities = map[calibrate.Quantity]*figure.Quantity{
	calibrate.Rho: figure.Rho, calibrate.PD: figure.PD, calibrate.Gamma: figure.Gamma, calibrate.RhoBetween: figure.RhoBetween,
	calibrate.Loading: figure.Loading, calibrate.RhoGivenMacro: figure.RhoGivenMacro, calibrate.Mass: figure.Mass,
	calibrate.GammaResidual: figure.GammaResidual, calibrate.GammaImplied: figure.GammaImplied,
}

// Recorded holds the figures of one result, in the order of its numbers.
type Recorded []*figure.Figure

// Of returns the figures of one quantity: by group, or by pair.
func (r Recorded) Of(q *figure.Quantity) (figures []*figure.Figure) {
	for _, f := range r {
		if f.Quantity == q {
			figures = append(figures, f)
		}
	}
	return figures
}

// Pairs returns the figures of a quantity that has one for each pair of so many groups.
func (r Recorded) Pairs(q *figure.Quantity, groups int) figure.Pairs {
	return figure.Pairs{Groups: groups, Figures: r.Of(q)}
}

// Record enters a result's numbers, and queues their resampling.
func (r Recorder) Record(result calibrate.Result, how Recording) Recorded {
	onRequest := how.Slow && !r.AllErrors
	figures, defined := make(Recorded, len(result.Numbers)), false
	for i, n := range result.Numbers {
		e := estimate.Point(n.Value)
		switch {
		case n.Err != nil:
			e = estimate.Undefined(n.Err)
		case n.Exact != nil && !how.Heavy && !(how.Aside && n.Quantity == calibrate.PD):
			e = n.Exact(r.Inference())
		}
		key := figure.Key{Quantity: quantities[n.Quantity], Method: how.Method, Group: how.name(n.Group), Other: how.name(n.Other)}
		key.Period = how.Period
		f := r.Put(key, e)
		f.Aside = how.Aside
		f.Annotate(boundaryNotes(n)...)
		if onRequest && n.Err == nil && (how.Heavy || r.Replicates > 0) {
			f.AdjustedNotes = append(f.AdjustedNotes, onRequestNote)
		}
		figures[i], defined = f, defined || n.Err == nil
	}
	if how.Aside || how.Fixed || onRequest || !defined {
		return figures
	}
	if how.Heavy {
		r.profileLater(result, figures, how)
	}
	if r.Replicates > 0 {
		r.ResampleLater(result, figures, how)
	}
	return figures
}

// IntervalLater queues a figure's standard error and interval, which must be safe to ask for concurrently.
func (r Recorder) IntervalLater(f *figure.Figure, interval func(estimate.Inference) estimate.Estimate) {
	done := r.Await()
	r.Soon("Intervals", func() []float64 {
		e := interval(r.Inference())
		return []float64{e.SE, e.Lower, e.Upper}
	}, func(result []float64) {
		f.SE, f.Lower, f.Upper = result[0], result[1], result[2]
		done()
	})
}

func (r Recorder) profileLater(result calibrate.Result, figures Recorded, how Recording) {
	done := r.Await()
	r.Collect("Intervals by "+how.Method.Name, len(figures), math.Inf(1), func(i int) []float64 {
		e := estimate.Point(math.NaN())
		if exact := result.Numbers[i].Exact; exact != nil {
			e = exact(r.Inference())
		}
		return []float64{e.SE, e.Lower, e.Upper}
	}, func(results [][]float64) {
		done()
		for i, f := range figures {
			f.SE, f.Lower, f.Upper = results[i][0], results[i][1], results[i][2]
		}
	})
}
