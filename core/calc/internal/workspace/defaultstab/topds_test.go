package defaultstab

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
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
