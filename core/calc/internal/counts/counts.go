// Package counts is what the Defaults and Migrations workspaces share: groups
// with a probit likelihood on one time axis, their diagnostics, their pairs, the
// macro step and the hand-over to Stress.
package counts

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Settings are the options of a calibration on counts.
type Settings struct {
	estimation.Settings
	Model       option.Model
	Persistence Persistence
	Timing      Timing
	Uncertainty bool // the parameters are integrated out of the forecasts
	Macro       MacroSettings
	OneIn       float64 // of the tail that stands in for a macro shock
}

// Calibration is the part of the result that both workspaces have.
type Calibration struct {
	Settings Settings
	Periods  []table.Period
	Names    []string
	Noun     string // group or sector
	Clock    Clock
	Shared   bool // each group holds several grades of default data
	// Hurried queues even the leading estimates' errors and intervals. Nothing may then read them before a report does.
	Hurried bool

	YearTitle string // a title of the table that speaks of twelve months
	Years     []Year // by group

	Groups []*calibrate.Group
	Method *figure.Method   // whose likelihood the groups have
	Rhos   []*figure.Figure // by that method, for independent periods
	// Lead holds the leading estimates where they are persistent or restricted. Otherwise it is nil.
	Lead *Histories

	Diagnoses []Diagnosis               // by group
	Matrices  []*estimation.GammaMatrix // the leading one first; none for one group
	Macro     *Macro                    // nil without a macro series

	Book           []Holding // by which the macro shock is judged; it comes before Condition
	BlockIntervals estimation.BlockIntervals

	doubts       [][]stress.Doubt // by group; nil unless they were queued
	pairsPending bool             // Matrices is still to come
}

// Fitter adds to a calibration step by step.
type Fitter struct {
	estimation.Recorder
	*Calibration
	Cost float64 // of one group's fit, roughly, in microseconds
}

// NewFitter starts on a calibration.
func NewFitter(w *work.Work, c *Calibration, cost float64) Fitter {
	c.Clock = NewClock(c.Periods, c.Settings.Timing, c.YearTitle != "")
	if len(c.Periods) > 0 {
		w.Cover(c.Periods, int(c.Clock.PerYear)-c.Clock.Compounded(), c.Settings.Level)
	}
	return Fitter{estimation.Recorder{Work: w, Settings: c.Settings.Settings, Blocked: &c.BlockIntervals}, c, cost}
}

// Within says how the ρ of one group enters the report.
func (f Fitter) Within(method *figure.Method, name string, aside bool) estimation.Recording {
	return estimation.Recording{
		Method: method, Names: []string{name}, Stream: resample.RhoStream, Label: rhoLabel, Cost: f.Cost, Aside: aside,
	}
}

// PairMethod is a way to estimate γ, with what it works on.
type PairMethod struct {
	Method   *figure.Method
	Estimate calibrate.PairMethod
	Groups   []*calibrate.Group
	Rhos     []*figure.Figure // that go with it
	Cost     float64          // of one pair, roughly, in microseconds

	known []calibrate.Number // the pairs, where queued tasks have estimated them
}

// Between enters γ for all pairs by each method, with its repairs. The first
// method that gives any estimate leads.
func (f Fitter) Between(methods []PairMethod) {
	n := len(f.Names)
	if n < 2 || len(methods) == 0 {
		return
	}
	for _, m := range methods {
		result := calibrate.Result{Numbers: m.known}
		if m.known == nil {
			rng := numeric.Stream(f.Seed, string(resample.PairStream)+" "+m.Method.Code, 0)
			result = calibrate.Between(m.Estimate, f.persisting(m.Groups), rng)
		}
		recorded := f.Record(f.explained(result), estimation.Recording{
			Method: m.Method, Names: f.Names, Stream: resample.GammaStream, Label: gammaLabel,
			Cost: float64(n)*f.Cost + float64(n*(n-1)/2)*m.Cost, Slow: f.many(),
		})
		f.Matrices = append(f.Matrices, f.GammaMatrix(m.Method, m.Rhos, recorded.Pairs(figure.Gamma, n)))
	}
	if at := slices.IndexFunc(f.Matrices, func(m *estimation.GammaMatrix) bool { return m.Repairs != nil }); at > 0 {
		f.Matrices[0], f.Matrices[at] = f.Matrices[at], f.Matrices[0]
	}
	f.Doubt(f.Matrices[0])
}

// LeadMatrix is the γ matrix that is shown and handed over, or nil.
func (c *Calibration) LeadMatrix() *estimation.GammaMatrix {
	if c.Matrices == nil {
		return nil
	}
	return c.Matrices[0]
}
