package counts

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

// Diagnosis is the evidence behind one group's ρ.
type Diagnosis struct {
	Path   []float64 // the implied factor by period; NaN where there is none
	Serial macro.Lag // of the path; its Lag is 0 where the path is too short to test
	// Band is the factor under the leading fit, by period and then some periods ahead; nil where the classical fit leads.
	Band    []history.Normal
	Profile *Profile // nil where ρ has no likelihood interval
}

// Profile is the log-likelihood less its peak, at some values of ρ.
type Profile struct{ Rhos, Drops []float64 }

// fewPeriods is the length below which a history is too short to test, or to trust.
const fewPeriods = 8

// Diagnose enters each group's implied factor path, and tests it for serial
// dependence. With profiles, it also traces each group's likelihood.
func (f Fitter) Diagnose(profiles bool) {
	f.Diagnoses = make([]Diagnosis, len(f.Groups))
	var dependent []suspect
	for g, group := range f.Groups {
		d, rho := &f.Diagnoses[g], f.LeadRhos()[g]
		key := figure.Key{Method: f.Method, Group: rho.Group}
		d.Path = numeric.Filled(len(f.Periods), math.NaN())
		fit, err := group.Fit()
		if err != nil {
			continue
		}
		trace := func() { d.Profile = profile(rho, probit.MaxRho, fit.Profile) }
		if f.Lead != nil && f.Lead.Fits[g] != nil {
			trace = func() { d.Profile = profile(rho, history.MaxRho, f.Lead.Fits[g].Profile) }
			d.Band = f.band(rho, f.Lead.Fits[g])
		}
		switch {
		case profiles && (f.Replicates > 0 || f.Hurried):
			f.Later(rhoLabel, trace) // the curve stands beside the replicates' histogram, so it can wait for that
		case profiles:
			trace()
		}
		if fit.Rho == 0 {
			continue
		}
		d.Path = fit.Factors()
		for t, value := range d.Path {
			if !math.IsNaN(value) && !f.Calibration.Settings.Persistent() {
				f.PutValue(figure.Key{Quantity: factor, Method: key.Method, Group: key.Group, Period: f.Periods[t].String()}, value, nil)
			}
		}
		if d.Serial = serial(numeric.Defined(d.Path)); d.Serial.Lag == 0 {
			continue
		}
		f.PutValue(key.Of(ljungBox), d.Serial.PValue, nil)
		if d.Serial.PValue < 0.05 {
			dependent = append(dependent, suspect{key.Group, "p " + draw.PValue(d.Serial.PValue)})
		}
	}
	if dependent != nil && !f.Calibration.Settings.Persistent() {
		f.Find(serialDependence(dependent, f.Recorder.Settings))
	}
}

// band enters a leading fit's factor, with its interval, and returns it with a forecast of three years.
func (f Fitter) band(rho *figure.Figure, fit *history.Fit) []history.Normal {
	if fit.Rho == 0 {
		return nil
	}
	ahead := int(3 * f.Clock.PerYear)
	path, z := fit.Path(ahead), numeric.TwoSided(f.Recorder.Level)
	band := append(numeric.Pick(path, f.Clock.Steps), path[len(path)-ahead:]...)
	for t, n := range band[:len(f.Periods)] {
		key := rho.Of(factor)
		key.Period = f.Periods[t].String()
		f.Put(key, estimate.Estimate{Value: n.Mean, SE: n.SD, Lower: n.Mean - z*n.SD, Upper: n.Mean + z*n.SD})
	}
	return band
}

// serial is the Ljung–Box test over a fifth of the path's length, with the autocorrelation at lag 1.
func serial(path []float64) macro.Lag {
	tests := macro.LjungBox(path, max(1, min(10, len(path)/5)))
	if len(path) < fewPeriods || tests == nil {
		return macro.Lag{}
	}
	test := tests[len(tests)-1]
	test.Autocorrelation = tests[0].Autocorrelation
	return test
}

func profile(rho *figure.Figure, most float64, trace func(rhos []float64) []float64) *Profile {
	if math.IsNaN(rho.Lower) {
		return nil
	}
	const points, deepest = 41, -8
	width := max(rho.Upper-rho.Lower, 1e-4)
	lo, hi := max(rho.Lower/2, rho.Lower-0.15*width), min(most, rho.Upper+0.3*width)
	p := &Profile{Rhos: make([]float64, points)}
	for i := range p.Rhos {
		p.Rhos[i] = lo + (hi-lo)*math.Pow(float64(i)/(points-1), 1.4)
	}
	p.Drops = trace(p.Rhos)
	for i, drop := range p.Drops {
		if drop < deepest {
			p.Drops[i] = math.NaN()
		}
	}
	return p
}

// Extent is how much one group's history holds.
type Extent struct {
	Periods int
	Events  float64 // defaults, or moves
}

// CheckExtent enters findings on the groups whose events or periods are few. remedies are for few events.
func (f Fitter) CheckExtent(extents []Extent, remedies ...report.Remedy) {
	var sparse, short []suspect
	for g, e := range extents {
		if e.Events > 0 && e.Events < float64(e.Periods) {
			sparse = append(sparse, suspect{f.Names[g], report.Count.Show(e.Events) + " in " + strconv.Itoa(e.Periods)})
		}
		if e.Periods >= 2 && e.Periods < fewPeriods {
			short = append(short, suspect{f.Names[g], strconv.Itoa(e.Periods)})
		}
	}
	restricted := f.Lead != nil && f.Lead.Method == catalogue.REML
	if sparse != nil {
		f.Find(fewEvents(sparse, restricted, remedies))
	}
	if short != nil {
		f.Find(shortHistory(short, restricted))
	}
}

// OpenOnBestMeasured makes the views of one group start on the one whose ρ has
// the smallest error for its size.
func (f Fitter) OpenOnBestMeasured() {
	best := 0.0
	for _, rho := range f.LeadRhos() {
		if rho.Value/rho.SE > best {
			best = rho.Value / rho.SE
			f.OpenOn(draw.GroupKey, rho.Group)
		}
	}
}
