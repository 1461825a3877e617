package probit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func smallPanel() (p Panel) {
	for _, d := range []float64{4, 9, 2, 7, 21, 13} {
		p.Cohorts = append(p.Cohorts, []Cohort{{Down: d, Stay: 500 - d}})
	}
	return p
}

func TestABadLevelGivesANoteAndNoInterval(t *testing.T) {
	fit := testenv.Must(Maximise(smallPanel()))
	pair, joint := testenv.Must(Correlate(fit, fit)), testenv.Must(TwoFactor([]Panel{smallPanel(), smallPanel()}, nil))
	for _, level := range []float64{95, 1, -0.95, math.NaN()} {
		inf := estimate.Inference{Level: level}
		for _, e := range []estimate.Estimate{fit.RhoEstimate(inf), fit.DownEstimate(inf), pair.Estimate(inf), joint.RhoEstimate(0, inf)} {
			testenv.NaN(t, "interval", e.Lower, e.Upper)
			if !e.Defined() || !strings.Contains(e.Note, "confidence level") {
				t.Errorf("at level %v: %+v", level, e)
			}
		}
	}
}

func TestWhatWasNotFittedGivesNoNumber(t *testing.T) {
	inf, joint := estimate.Inference{Level: 0.95}, testenv.Must(TwoFactor([]Panel{smallPanel(), smallPanel()}, nil))
	for _, f := range []*Fit{nil, {Rho: 0.1}} {
		testenv.NaN(t, "fit", f.RhoEstimate(inf).Value, f.DownEstimate(inf).Value, f.LoadingEstimate(inf).Value, f.Profile([]float64{0})[0])
		testenv.Refused(t, testenv.ErrorOf(f.Condition(nil, false)), "not the result")
		testenv.Refused(t, testenv.ErrorOf(Correlate(f, f)), "not the result")
	}
	testenv.NaN(t, "zero values", new(Pair).Estimate(inf).Value, new(Joint).RhoEstimate(0, inf).Value,
		new(Joint).BetweenEstimate(inf).Value)
	testenv.NaN(t, "no such group", joint.RhoEstimate(2, inf).Value, joint.GammaEstimate(-1, 0, inf).Value)
}

func TestBadArgumentsAreRefused(t *testing.T) {
	p, rates := smallPanel(), Panel{Rates: slices.Repeat([]Rate{{Value: 0.01, Known: Exact}, {Value: 0.03, Known: Exact}}, 3)}
	fit, rng, factors := testenv.Must(Maximise(p)), numeric.Stream(1, "test", 0), make([]float64, 6)
	for cause, err := range map[string]error{
		"not both":            testenv.ErrorOf(Maximise(Panel{Cohorts: p.Cohorts, Rates: rates.Rates})),
		"marked Exact":        testenv.ErrorOf(Maximise(Panel{Rates: append([]Rate{{Value: 0.02}}, rates.Rates...)})),
		"rates for all":       testenv.ErrorOf(TwoFactor([]Panel{p, rates}, nil)),
		"standard deviations": testenv.ErrorOf(fit.Condition([]float64{100, 102, 105, 104, 99, 101}, false)),
	} {
		testenv.Refused(t, err, cause)
	}
	for _, drawn := range []Panel{
		fit.Simulate(nil, rng), fit.Simulate(factors, nil), p.Simulate(nil, 0.1, factors, rng), p.Simulate(fit.Cutoffs, 12, factors, rng),
	} {
		testenv.Refused(t, drawn.Check(), "finite")
	}
	testenv.NaN(t, "profile", fit.Profile([]float64{-0.1, 12, math.NaN()})...)
}
