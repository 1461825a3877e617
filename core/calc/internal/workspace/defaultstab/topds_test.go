package defaultstab

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func gradedWithASpotlessOne() string {
	data := "year,sector,rating,obligors,defaults\n"
	for year, d := range []int{3, 9, 22, 14, 4, 2, 6, 17, 30, 25} {
		data += fmt.Sprintf("%[1]d,Oil,AA,200,0\n%[1]d,Oil,B,400,%[2]d\n%[1]d,Gas,AA,50,0\n%[1]d,Gas,B,500,%[3]d\n", 2010+year, d, 35-d)
	}
	return data
}

func TestACalibrationArrivesInPDsWithItsLastFactor(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, tabtest.Texts{Tab.Inputs[0].Name: gradedWithASpotlessOne()}, tabtest.Texts{"model": "recommended",
		"bootstrap": "0"})
	pds, out := tabtest.Run(t, pdtab.Tab, r.ToPDs.Inputs, r.ToPDs.Options)
	next := testenv.Must(r.Calibration.Lead.Fits[0].NextPD(1))
	testenv.Near(t, "next year's PD", pds.Outlook.Curves[0][0].Cumulative[0].Value, next, 0.002*next)
	if out.Questions() != nil || pds.Outlook.Grades[0] != "Oil / B" || r.ToPDs.Source.Periods != "2010 to 2019" {
		t.Errorf("%v, %v, %+v", out.Questions(), pds.Outlook.Grades, r.ToPDs.Source)
	}
	bounds, _ := tabtest.Run(t, pdtab.Tab, r.ToBounds.Inputs, r.ToBounds.Options)
	g := bounds.Grades[0]
	if testenv.Near(t, "ρ", g.Rho, r.sectorRhos()[0].Value, 1e-7); !slices.Equal(g.PooledWith, []string{"Oil / B"}) ||
		!(g.LongRun.Upper > 0) {
		t.Errorf("%+v", g)
	}
}

func TestDataWithoutAnyRhoStillLeadToBounds(t *testing.T) {
	for _, data := range []string{"year,obligors,defaults\n2020,100,0\n2021,100,0\n2022,100,0", gradedWithASpotlessOne()} {
		r, _ := tabtest.Run(t, Tab, tabtest.Texts{Tab.Inputs[0].Name: data}, tabtest.Texts{"bootstrap": "0"})
		if bounds, _ := tabtest.Run(t, pdtab.Tab, r.ToBounds.Inputs,
			tabtest.Texts{"missing-rho": "basel"}); !(bounds.Grades[0].Bound.Value > 0) {
			t.Errorf("%+v", bounds.Grades[0])
		}
	}
}

// The history ends in a boom. The oracle simulates the next four quarters from its last factor.
func TestAQuarterlyCalibrationKeepsItsLastFactor(t *testing.T) {
	data := "quarter,obligors,defaults\n"
	for q := range 44 {
		data += fmt.Sprintf("%dQ%d,20000,%.0f\n", 2010+q/4, 1+q%4, 100*math.Exp(0.7*math.Sin(float64(q)/4)+0.2*math.Sin(float64(q*q))))
	}
	r, _ := tabtest.Run(t, Tab, tabtest.Texts{Tab.Inputs[0].Name: data}, tabtest.Texts{"model": "recommended", "bootstrap": "0"})
	fit, last, rng, want := r.Calibration.Lead.Fits[0], r.Diagnoses[0].Band[43], numeric.Stream(1, "quarters", 0), 0.0
	const draws = 40_000
	for range draws {
		f, alive := last.Mean+last.SD*rng.NormFloat64(), 1.0
		for range 4 {
			f = fit.Phi*f + math.Sqrt(1-fit.Phi*fit.Phi)*rng.NormFloat64()
			alive *= 1 - numeric.CDF((fit.Cutoffs[0].Down-math.Sqrt(fit.Rho)*f)/math.Sqrt(1-fit.Rho))
		}
		want += (1 - alive) / draws
	}
	pds, _ := tabtest.Run(t, pdtab.Tab, r.ToPDs.Inputs, nil)
	got := pds.Outlook.Curves[0][0].Cumulative[0].Value
	t.Logf("%.5f for %.5f; the long-run PD is %.5f", got, want, r.Capital[0].Year.PD)
	testenv.Near(t, "next year's PD", got, want, 0.03*want)
}
