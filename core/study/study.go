// Package study measures estimators on data simulated from known parameters:
// how far off could a calibration like this one be, and how long a history would do?
package study

import (
	"cmp"
	"math"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// Study is a set of methods to be tried on simulated data.
type Study struct {
	// Designs are taken in turn, trial by trial. With several, a summary is the
	// mean of theirs, as in Meyer's (2021) tables.
	Designs []Design
	// Methods are named as in reports. Fixed-PD and two-factor methods are given the true PD.
	// The data's own likelihood is mle, or asymptotic for rates alone. Its restricted
	// form is reml, and classical is its plain form for independent periods.
	Methods []string
	// GammaOnly leaves out ρ where a name, such as imm, stands for a method of each kind.
	GammaOnly bool
	// Level is that of the intervals whose coverage is counted; zero skips them.
	Level float64
	// Replicates is the size of each trial's parametric bootstrap; zero is none.
	Replicates int
	Seed       uint64
	// MaxPhi lets the factor persist in the data's own likelihood and in reml, as in history.Model.
	MaxPhi float64
	// SharedGrades gives all grades one factor and one ρ in those two and in classical.
	// Otherwise, and by every other method, each grade is estimated on its own.
	SharedGrades bool
	// AllErrors also resamples the persistent and restricted fits, and computes the intervals of φ.
	AllErrors bool
}

// Target is one number that a method estimates.
type Target struct {
	Method string
	// Parameter is rho, gamma, phi or, for the two-factor methods, also rho2 and rho-between.
	// For a grade that is estimated on its own it ends in GradeMark and the grade's number, from 1.
	Parameter string
}

// Parts of a target's Parameter.
const (
	Phi       = "phi"
	GradeMark = "-grade-"
)

// Outcome is the number of values that a trial gives for each target: the
// estimate, the truth, 1 or 0 for an interval that covers, and the adjusted value.
const Outcome = 4

// The random streams. Links depend on their text, so it must not change.
const (
	dataStream   = "study"
	methodStream = "study " // followed by the method's name
)

// Targets lists what each trial estimates, or returns the error of Check.
func (s Study) Targets() ([]Target, error) {
	fits, err := s.fits()
	var targets []Target
	for _, f := range fits {
		for _, r := range f.targets {
			targets = append(targets, Target{Method: f.method, Parameter: r.parameter + f.grade})
		}
	}
	return targets, err
}

// Trial runs one trial and returns Outcome values for each target. Its result
// depends only on the study and the index. It is nil if the study fails Check
// or the index is negative.
func (s Study) Trial(index int) []float64 {
	fits, err := s.fits()
	if err != nil || index < 0 {
		return nil
	}
	d := s.Designs[index%len(s.Designs)]
	data := d.Draw(numeric.Stream(s.Seed, dataStream, index))
	var out []float64
	for _, f := range fits {
		for _, o := range s.try(f, d, data, index) {
			out = append(out, o.Value, o.truth, o.covered(), o.adjusted)
		}
	}
	return out
}

// outcome is one target's estimate in one trial.
type outcome struct {
	estimate.Estimate
	truth, adjusted float64
}

func (o outcome) covered() float64 {
	switch {
	case math.IsNaN(o.Lower):
		return math.NaN()
	case o.Lower <= o.truth && o.truth <= o.Upper:
		return 1
	}
	return 0
}

// try applies one method to a trial's data.
func (s Study) try(f fit, d Design, data []defaults.Series, index int) (outcomes []outcome) {
	rng := numeric.Stream(s.Seed, methodStream+cmp.Or(f.stream, f.method)+f.grade, index)
	result := f.apply(d, data, rng)
	plan := resample.Plan{Scheme: resample.Parametric, Replicates: s.Replicates, Level: s.Level, Seed: rng.Uint64(),
		Intervals: s.Level > 0 && result.Numbers[0].Exact == nil}
	var replicates [][]float64
	if s.Replicates > 0 && result.Numbers[0].Err == nil && (s.AllErrors || !f.slow) {
		replicates = plan.All(result.Sample)
	}
	for _, r := range f.targets {
		k := (r.number + len(result.Numbers)) % len(result.Numbers)
		n := result.Numbers[k]
		o := outcome{Estimate: estimate.Point(n.Value), truth: d.truth(r.parameter), adjusted: math.NaN()}
		if replicates != nil && r.parameter != Phi {
			lo, hi := n.Quantity.Range()
			summary := plan.Summarise(result.Sample, replicates, k, lo, hi)
			o.Lower, o.Upper, o.adjusted = summary.Lower, summary.Upper, summary.Adjusted
		}
		if n.Exact != nil && s.Level > 0 {
			interval := n.Exact(estimate.Inference{Level: s.Level})
			o.Lower, o.Upper = interval.Lower, interval.Upper
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}
