// Package study measures estimators on data simulated from known parameters:
// how far off could a calibration like this one be?
package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/choice"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// Group holds the true parameters of one simulated group.
type Group struct {
	Obligors, PD, Rho float64
	// MixPD, if not zero, is the PD of half the obligors, unknown to the estimator.
	MixPD float64
}

func (g Group) meanPD() float64 {
	if g.MixPD > 0 {
		return (g.PD + g.MixPD) / 2
	}
	return g.PD
}

// Design is what is simulated: one group, or two whose factors have correlation Gamma.
type Design struct {
	Periods int
	Groups  []Group
	Gamma   float64
}

// Study is a set of methods to be tried on simulated data.
type Study struct {
	// Designs are taken in turn, trial by trial. With several, a summary is the
	// mean of theirs, as in Meyer's (2021) tables.
	Designs []Design
	// Methods are named as in reports. Fixed-PD and two-factor methods are given the true PD.
	Methods []string
	// GammaOnly leaves out ρ where a name, such as imm, stands for a method of each kind.
	GammaOnly bool
	// Level is that of the intervals whose coverage is counted; zero skips them.
	Level float64
	// Replicates is the size of each trial's parametric bootstrap; zero is none.
	Replicates int
	Seed       uint64
}

// Target is one number that a method estimates.
type Target struct {
	Method string
	// Parameter is rho, gamma or, for the two-factor methods, also rho2 and rho-between.
	Parameter string
}

// Outcome is the number of values that a trial gives for each target: the
// estimate, the truth, 1 or 0 for an interval that covers, and the adjusted value.
const Outcome = 4

// The random streams. Links depend on their text, so it must not change.
const (
	dataStream   = "study"
	methodStream = "study " // followed by the method's name
)

// fit is one method applied to a trial's data, with the numbers to be read off it.
type fit struct {
	method  string
	apply   func(d Design, data []defaults.Series, rng *rand.Rand) calibrate.Result
	targets []reading
}

type reading struct {
	parameter string
	number    int // in the result; −1 is the last
}

func (s Study) fits() ([]fit, error) {
	if err := s.checkSettings(); err != nil {
		return nil, err
	}
	var fits []fit
	paired := len(s.Designs[0].Groups) == 2
	between := func(name string, method calibrate.PairMethod) fit {
		return fit{name, func(_ Design, data []defaults.Series, rng *rand.Rand) calibrate.Result {
			return calibrate.Between(method, []*calibrate.Group{calibrate.Defaults(data[0]), calibrate.Defaults(data[1])}, rng)
		}, []reading{{"gamma", 0}}}
	}
	for _, given := range s.Methods {
		name, err := choice.Parse("method", given, methodNames...)
		if err != nil {
			return nil, err
		}
		found := len(fits)
		for _, m := range defaults.RhoMethods() {
			if m.Name == name && !s.GammaOnly {
				fits = append(fits, fit{name, func(d Design, data []defaults.Series, _ *rand.Rand) calibrate.Result {
					return calibrate.DefaultRho(m, data[0], defaults.Options{PD: d.Groups[0].meanPD(), Lags: 1})
				}, []reading{{"rho", 0}}})
			}
		}
		if paired && name == "mle" {
			fits = append(fits, between(name, calibrate.PairLikelihood))
		}
		for _, m := range defaults.GammaMethods() {
			if paired && m.Name == name {
				fits = append(fits, between(name, calibrate.PairOfDefaults(m)))
			}
		}
		for _, m := range calibrate.JointMethods() {
			if paired && m.Name == name {
				last := "rho-between"
				if name == "joint" {
					last = "gamma"
				}
				fits = append(fits, fit{name, func(d Design, data []defaults.Series, _ *rand.Rand) calibrate.Result {
					pds := []float64{d.Groups[0].meanPD(), d.Groups[1].meanPD()}
					return calibrate.Joint(m, data, calibrate.HeldPDs{Hold: true, Values: pds})
				}, []reading{{"rho", 0}, {"rho2", 2}, {last, -1}}})
			}
		}
		if len(fits) == found && paired {
			return nil, fmt.Errorf("the method %s gives no γ, so GammaOnly leaves nothing of it", name)
		}
		if len(fits) == found {
			return nil, fmt.Errorf("the method %s needs two groups: give a γ", name)
		}
	}
	return fits, nil
}

// Targets lists what each trial estimates, or returns the error of Check.
func (s Study) Targets() ([]Target, error) {
	fits, err := s.fits()
	var targets []Target
	for _, f := range fits {
		for _, r := range f.targets {
			targets = append(targets, Target{f.method, r.parameter})
		}
	}
	return targets, err
}

func (d Design) truth(parameter string) float64 {
	switch parameter {
	case "gamma":
		return d.Gamma
	case "rho2":
		return d.Groups[1].Rho
	case "rho-between":
		return d.Gamma * math.Sqrt(d.Groups[0].Rho*d.Groups[1].Rho)
	}
	return d.Groups[0].Rho
}

// Draw simulates one data set. It is nil if the design fails Check or rng is nil.
func (d Design) Draw(rng *rand.Rand) []defaults.Series {
	if d.Check() != nil || rng == nil {
		return nil
	}
	factors := numeric.Normals(rng, d.Periods)
	var data []defaults.Series
	for i, g := range d.Groups {
		for t := 0; i > 0 && t < d.Periods; t++ {
			factors[t] = d.Gamma*factors[t] + math.Sqrt(1-d.Gamma*d.Gamma)*rng.NormFloat64()
		}
		part := func(obligors, pd float64) defaults.Series {
			return slices.Repeat(defaults.Series{defaults.Count(obligors, 0)}, d.Periods).Simulate(pd, g.Rho, factors, rng)
		}
		if half := math.Floor(g.Obligors / 2); g.MixPD > 0 {
			mixed, _ := defaults.Pool([]defaults.Series{part(g.Obligors-half, g.PD), part(half, g.MixPD)})
			data = append(data, mixed)
		} else {
			data = append(data, part(g.Obligors, g.PD))
		}
	}
	return data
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
		rng := numeric.Stream(s.Seed, methodStream+f.method, index)
		result := f.apply(d, data, rng)
		plan := resample.Plan{Scheme: resample.Parametric, Replicates: s.Replicates, Level: s.Level, Seed: rng.Uint64(),
			Intervals: s.Level > 0 && result.Numbers[0].Exact == nil}
		var replicates [][]float64
		if s.Replicates > 0 && result.Numbers[0].Err == nil {
			replicates = plan.All(result.Sample)
		}
		for _, r := range f.targets {
			k := (r.number + len(result.Numbers)) % len(result.Numbers)
			n, truth := result.Numbers[k], d.truth(r.parameter)
			interval, adjusted := estimate.Point(n.Value), math.NaN()
			if replicates != nil {
				lo, hi := n.Quantity.Range()
				summary := plan.Summarise(result.Sample, replicates, k, lo, hi)
				interval.Lower, interval.Upper, adjusted = summary.Lower, summary.Upper, summary.Adjusted
			}
			if n.Exact != nil && s.Level > 0 {
				interval = n.Exact(estimate.Inference{Level: s.Level})
			}
			covered := 0.0
			if math.IsNaN(interval.Lower) {
				covered = math.NaN()
			} else if interval.Lower <= truth && truth <= interval.Upper {
				covered = 1
			}
			out = append(out, n.Value, truth, covered, adjusted)
		}
	}
	return out
}
