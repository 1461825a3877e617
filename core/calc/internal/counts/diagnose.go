package counts

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/report"
)

// Diagnosis is the evidence behind one group's ρ.
type Diagnosis struct {
	Path    []float64 // the implied factor by period; NaN where there is none
	Serial  macro.Lag // of the path; its Lag is 0 where the path is too short to test
	Profile *Profile  // nil where ρ has no likelihood interval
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
		d, key := &f.Diagnoses[g], f.Rhos[g].Key
		d.Path = numeric.Filled(len(f.Periods), math.NaN())
		fit, err := group.Fit()
		if err != nil {
			continue
		}
		trace := func() { d.Profile = profile(f.Rhos[g], fit) }
		switch {
		case profiles && f.Replicates > 0:
			f.Later(rhoLabel, trace) // the curve stands beside the replicates' histogram, so it can wait for that
		case profiles:
			trace()
		}
		if fit.Rho == 0 {
			continue
		}
		d.Path = fit.Factors()
		for t, value := range d.Path {
			if !math.IsNaN(value) {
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
	if dependent != nil {
		f.Find(serialDependence(dependent))
	}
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

func profile(rho *figure.Figure, fit *probit.Fit) *Profile {
	if math.IsNaN(rho.Lower) {
		return nil
	}
	const points, deepest = 41, -8
	width := max(rho.Upper-rho.Lower, 1e-4)
	lo, hi := max(rho.Lower/2, rho.Lower-0.15*width), min(probit.MaxRho, rho.Upper+0.3*width)
	p := &Profile{Rhos: make([]float64, points)}
	for i := range p.Rhos {
		p.Rhos[i] = lo + (hi-lo)*math.Pow(float64(i)/(points-1), 1.4)
	}
	p.Drops = fit.Profile(p.Rhos)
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

// CheckExtent enters findings on the groups whose events or periods are few.
func (f Fitter) CheckExtent(extents []Extent) {
	var sparse, short []suspect
	for g, e := range extents {
		if e.Events > 0 && e.Events < float64(e.Periods) {
			sparse = append(sparse, suspect{f.Names[g], report.Count.Show(e.Events) + " in " + strconv.Itoa(e.Periods)})
		}
		if e.Periods >= 2 && e.Periods < fewPeriods {
			short = append(short, suspect{f.Names[g], strconv.Itoa(e.Periods)})
		}
	}
	if sparse != nil {
		f.Find(fewEvents(sparse))
	}
	if short != nil {
		f.Find(shortHistory(short))
	}
}

// OpenOnBestMeasured makes the views of one group start on the one whose ρ has
// the smallest error for its size.
func (f Fitter) OpenOnBestMeasured() {
	best := 0.0
	for _, rho := range f.Rhos {
		if rho.Value/rho.SE > best {
			best = rho.Value / rho.SE
			f.OpenOn(draw.GroupKey, rho.Group)
		}
	}
}
