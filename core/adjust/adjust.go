// Package adjust gives an estimate of ρ with its bias-adjusted value and its
// interval. With the same data, options and group name, the digits are those of
// the command line and the page.
package adjust

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Result is an estimate of ρ. What is not available is NaN; Note holds the
// caveats in words, and the fields below hold them for programs.
type Result struct {
	estimate.Estimate // Value is not adjusted

	Adjusted float64 // Value less its estimated bias, kept within 0 to 1
	// CutOff says that the adjustment would have passed 0 or 1.
	CutOff bool
	// Approximate says that the standard error and the interval come from
	// resampling. Otherwise they are the likelihood's own.
	Approximate bool
	// Rough says that the estimator is too biased here for a BCa interval. The
	// interval is a normal one, and may cover far less often than stated.
	Rough bool
	// Replicates holds the resampled estimates in ascending order, and Undefined
	// counts those that gave none.
	Replicates []float64
	Undefined  int
}

// DefaultRho estimates one group's ρ from its default history.
func DefaultRho(method defaults.RhoMethod, series defaults.Series, settings defaults.Options, o Options) (Result, error) {
	method, err := defaults.RhoMethodNamed(method.Name)
	if err := cmp.Or(err, series.Check(), o.Check()); err != nil {
		return failed(err)
	}
	return o.resample(calibrate.DefaultRho(method, series, settings), resample.RhoStream, method.Name)
}

// MigrationRho estimates one sector's ρ from its rating migrations, as migrations.MLE does.
func MigrationRho(history migrations.History, o Options) (Result, error) {
	return migrationRho(history, o, "mle", false)
}

// MigrationCohortRho is MigrationRho for migrations.Cohort.
func MigrationCohortRho(history migrations.History, o Options) (Result, error) {
	return migrationRho(history, o, "cohort", true)
}

func migrationRho(history migrations.History, o Options, method string, cohort bool) (Result, error) {
	if err := cmp.Or(history.Check(), o.Check()); err != nil {
		return failed(err)
	}
	return o.resample(calibrate.MigrationRho(calibrate.Migrations(history.Panel(), cohort)), resample.RhoStream, method)
}

// ReturnsRho estimates one sector's ρ from its firms' returns, as
// returns.Sector.Rho does. There is no model to simulate from, so Parametric
// draws blocks of dates. The command line resamples all sectors together: for
// its digits, Options.Group is all their names, in order, with spaces between.
func ReturnsRho(firms []returns.Firm, o Options) (Result, error) {
	if err := cmp.Or(returns.Check(firms, nil), o.Check()); err != nil {
		return failed(err)
	}
	mle, market := calibrate.EquityMethods()[0], calibrate.Market{Sectors: [][]returns.Firm{firms}}
	return o.resample(calibrate.Equity(mle, market, returns.AllDates(firms)), resample.DateStream, mle.Name)
}

func failed(reason error) (Result, error) {
	return Result{Estimate: estimate.Undefined(reason), Adjusted: math.NaN()}, reason
}

// resample adjusts the first number of a calibration, which is its ρ.
func (o Options) resample(c calibrate.Result, stream resample.Stream, method string) (Result, error) {
	rho := c.Numbers[0]
	if rho.Err != nil {
		return failed(rho.Err)
	}
	plan := o.plan(stream.Purpose(method, []string{o.Group}), rho.Exact == nil)
	lo, hi := rho.Quantity.Range()
	s := plan.Summarise(c.Sample, plan.All(c.Sample), 0, lo, hi)
	r := Result{
		Estimate:    estimate.Estimate{Value: rho.Value, SE: s.SE, Lower: s.Lower, Upper: s.Upper},
		Adjusted:    s.Adjusted,
		CutOff:      s.Adjusted != rho.Value && (s.Adjusted == lo || s.Adjusted == hi),
		Approximate: rho.Exact == nil,
		Rough:       s.Rough,
		Replicates:  s.Replicates,
		Undefined:   s.Undefined,
	}
	if rho.Exact != nil {
		r.Estimate = rho.Exact(o.Inference)
	}
	r.Note = r.caveats()
	return r, nil
}

func (r Result) caveats() string {
	var notes []string
	note := func(applies bool, text string) {
		if applies {
			notes = append(notes, text)
		}
	}
	note(r.Note != "", r.Note)
	note(r.Value == 0, "ρ is on its boundary of 0, which does not show it to be zero; read the interval's upper end")
	note(r.Value >= probit.MaxRho, "ρ is on its upper boundary; read the interval")
	note(r.CutOff, "the adjustment would pass the boundary and was cut off there")
	note(r.Undefined > 0, fmt.Sprintf("%d of %d replicates gave no estimate", r.Undefined, r.Undefined+len(r.Replicates)))
	note(math.IsNaN(r.Adjusted), "an adjustment needs at least two replicates that give an estimate")
	note(math.IsNaN(r.Lower), fmt.Sprintf("there is no interval; a bootstrap needs %d replicates that vary", resample.MinForInterval))
	note(r.Rough, "the method is strongly biased on these data, so its interval is a rough normal one")
	return strings.Join(notes, "; ")
}
