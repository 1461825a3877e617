package defaults

import (
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func counted(defaults ...float64) (s Series) {
	for _, d := range defaults {
		s = append(s, Count(500, d))
	}
	return s
}

func TestAMethodWorksByItsNameAlone(t *testing.T) {
	a, b := counted(4, 9, 2, 7, 21, 13, 3), counted(6, 8, 1, 12, 17, 9, 2)
	for _, m := range RhoMethods() {
		got := testenv.Must(RhoMethod{Name: strings.ToUpper(m.Name)}.Estimate(a, Options{}))
		testenv.Near(t, m.Name, got.Rho, testenv.Must(m.Estimate(a, Options{})).Rho, 0)
	}
	for _, m := range GammaMethods() {
		got := testenv.Must(GammaMethod{Name: m.Name}.Estimate(a, b, numeric.Stream(1, "test", 0)))
		testenv.Near(t, m.Name, got, testenv.Must(m.Estimate(a, b, numeric.Stream(1, "test", 0))), 0)
	}
	testenv.Refused(t, testenv.ErrorOf(RhoMethod{Name: "jdp"}.Estimate(Series{Rate(0.1), Rate(0.2)}, Options{})), "cohort sizes")
	testenv.Refused(t, testenv.ErrorOf(RhoMethod{}.Estimate(a, Options{})), "choose from mle")
	testenv.Refused(t, testenv.ErrorOf(GammaMethod{Name: "pearson"}.Estimate(a, b, nil)), "choose from imm")
}

func TestAnImpossibleObservationIsNamed(t *testing.T) {
	good := counted(4, 9, 2, 7)
	for _, o := range []Observation{
		Count(-500, -4), Count(5, 6), Count(0, 3), Count(math.Inf(1), 3), Count(500, math.NaN()), Rate(2.5),
		{Obligors: 500, Defaults: 4}, {Obligors: 500, Defaults: 4, Observed: true},
	} {
		s := append(counted(4, 9, 2), o)
		for _, m := range RhoMethods() {
			testenv.Refused(t, testenv.ErrorOf(m.Estimate(s, Options{})), "period 3")
		}
		testenv.Refused(t, testenv.ErrorOf(GammaMethod{Name: "kendall"}.Estimate(good, s, nil)), "group 1, period 3")
		testenv.Refused(t, testenv.ErrorOf(Pool([]Series{good, s})), "group 1, period 3")
		testenv.Refused(t, testenv.ErrorOf(TwoFactor([]Series{good, s}, false, nil)), "group 1, period 3")
	}
}

func TestBadArgumentsGiveNoNumber(t *testing.T) {
	s, rng, factors := counted(4, 9, 2, 7), numeric.Stream(1, "test", 0), make([]float64, 4)
	for cause, err := range map[string]error{
		"given PD":         testenv.ErrorOf(RhoMethod{Name: "mle-fixed-pd"}.Estimate(s, Options{PD: math.NaN()})),
		"lags":             testenv.ErrorOf(RhoMethod{Name: "frei-wunsch"}.Estimate(s, Options{Lags: -1})),
		"random generator": testenv.ErrorOf(GammaMethod{Name: "im2"}.Estimate(s, s, nil)),
		"differ in length": testenv.ErrorOf(GammaMethod{Name: "imm"}.Estimate(s, s[1:], nil)),
		"one PD each":      testenv.ErrorOf(TwoFactor([]Series{s, s}, false, []float64{2, 2})),
	} {
		testenv.Refused(t, err, cause)
	}
	for _, drawn := range []Series{
		s.Simulate(2, 0.1, factors, rng), s.Simulate(0.01, 12, factors, rng), s.Simulate(0.01, 0.1, nil, rng),
		s.Simulate(0.01, 0.1, factors, nil), s.Simulate(0.01, 0.1, numeric.Filled(4, math.NaN()), rng),
	} {
		testenv.NaN(t, "simulated rates", drawn.Rates()...)
	}
	testenv.NaN(t, "default correlation", Correlation(2, 0.1), Correlation(0.01, 12))
}
