package defaults

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/probit"
)

func cohortsOf(obligors float64, defaults ...float64) (s Series) {
	for _, d := range defaults {
		s = append(s, Count(obligors, d))
	}
	return s
}

func TestASharedPanelHasACohortForEachGradeAndPeriod(t *testing.T) {
	p, err := SharedPanel([]Series{cohortsOf(100, 1, 2), {{}, Count(50, 7)}})
	if err != nil || p.Cohorts[0][1] != (probit.Cohort{}) || p.Cohorts[1][0].Stay != 98 ||
		p.Cohorts[1][1] != (probit.Cohort{Down: 7, Stay: 43}) {
		t.Errorf("the panel is %+v (%v)", p, err)
	}
}

// Binomial counts with one PD add up, so two equal grades are one of twice the size.
func TestEqualGradesFitAsTheirSum(t *testing.T) {
	half, whole := cohortsOf(500, 3, 12, 7, 30, 5, 9, 18, 2), cohortsOf(1000, 6, 24, 14, 60, 10, 18, 36, 4)
	want, err := RhoMethods()[0].Estimate(whole, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if fit, err := History([]Series{half, half}, history.Model{}); err != nil || math.Abs(fit.Rho-want.Rho) > 1e-6 {
		t.Errorf("the fit is %+v (%v), want a ρ of %v", fit, err, want.Rho)
	}
}

func TestHistoriesThatAllowNoFitAreRefused(t *testing.T) {
	good, rates := cohortsOf(100, 1, 9, 3), Series{Rate(0.01), Rate(0.05), Rate(0.02)}
	for name, grades := range map[string][]Series{
		"no grades": nil, "no periods": {{}}, "no defaults": {cohortsOf(100, 0, 0, 0)}, "unequal axes": {good, good[:2]},
		"shared rates": {rates, rates}, "too many defaults": {good, cohortsOf(5, 1, 9, 3)}, "a rate above 1": {{Rate(2), Rate(0.1)}},
	} {
		if fit, err := History(grades, history.Model{MaxPhi: 0.9}); err == nil {
			t.Errorf("%s: %+v", name, fit)
		}
	}
}
