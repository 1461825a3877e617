package defaultstab

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

func month(t int) string { return fmt.Sprintf("%d-%02d", 2001+t/12, 1+t%12) }

func TestStressGetsAYearsValues(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, texts{"data": historyOf(quarter, cyclic)}, tabtest.With(quick, texts{"model": "recommended"}))
	c, fit := r.Capital[0], r.Calibration.Lead.Fits[0]
	pd, rho := history.Yearly(r.Lead.PDs[0].Value, fit.Rho, fit.Phi, 4)
	opened, _ := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, tabtest.With(r.ToStress.Options, texts{"paths": "500"}))
	fields := strings.Fields(r.ToStress.Inputs["portfolio"])
	got, _ := strconv.ParseFloat(fields[len(fields)-1], 64)
	if !(math.Abs(got-pd)+math.Abs(opened.Rhos[0]-rho)+math.Abs(c.Fitted.Value-r.Options.Exposure.Capital(pd, rho)) < 1e-7) {
		t.Errorf("Stress has a PD of %v and a ρ of %v, and K is %v; a year has %v and %v", got, opened.Rhos[0], c.Fitted.Value, pd, rho)
	}
	if len(c.Beside) != 1 || c.Beside[0].Method.Code != "mle" || !(c.Beside[0].Upper > c.Beside[0].Value) {
		t.Errorf("beside the lead stand %+v", c.Beside)
	}
}

func TestNumberedPeriodsAreYearsUntilAnswered(t *testing.T) {
	data := texts{"data": historyOf(func(t int) string { return strconv.Itoa(t + 1) }, plain)}
	_, out := tabtest.Run(t, Tab, data, quick)
	f, found := tabtest.Finding(out, counts.UnknownLength)
	if !found || out.Questions() != nil {
		t.Fatalf("the findings are %+v", out.Findings)
	}
	for i, n := range []float64{1, 2, 4, 12} {
		r, out := tabtest.Run(t, Tab, data, tabtest.With(quick, f.Remedies[i].Options))
		_, still := tabtest.Finding(out, counts.UnknownLength)
		if pd := r.Capital[0].Year.PD; still || !(math.Abs(pd-(1-math.Pow(1-r.Lead.PDs[0].Value, n))) < 1e-9) {
			t.Errorf("with %v a year the yearly PD is %v", n, pd)
		}
	}
}

// trailing adds up twelve months of defaults in every row.
func trailing(months int) []int {
	rng, sums := numeric.Stream(1, "trailing", 0), make([]int, months)
	for t := -11; t < months; t++ {
		d := int(numeric.Binomial(rng, 1000, numeric.CDF(-2.9+0.3*rng.NormFloat64())))
		for at := max(0, t); at < min(months, t+12); at++ {
			sums[at] += d
		}
	}
	return sums
}

func TestOverlapIsAskedAboutAndItsRemediesWork(t *testing.T) {
	untitled := historyOf(month, trailing(120))
	titled := strings.Replace(untitled, "defaults", "defaults in next 12 months", 1)
	for kind, data := range map[report.FindingKind]string{counts.MayOverlap: untitled, report.Question: titled} {
		_, out := tabtest.Run(t, Tab, texts{"data": data}, quick)
		f, found := tabtest.Finding(out, kind)
		if !found {
			t.Fatalf("no %s in %+v", kind, out.Findings)
		}
		for i, times := range []float64{1, 12} {
			r, out := tabtest.Run(t, Tab, texts{"data": data}, tabtest.With(quick, f.Remedies[i].Options))
			_, still := tabtest.Finding(out, kind)
			if pd := r.Capital[0].Year.YearlyPD.Value; still || !(math.Abs(pd-(1-math.Pow(1-r.Lead.PDs[0].Value, times))) < 1e-9) {
				t.Errorf("%s, %s: the yearly PD is %v", kind, f.Remedies[i].Label, pd)
			}
		}
	}
	options := tabtest.With(quick, texts{counts.CoversKey: "year"})
	before, out := tabtest.Run(t, Tab, texts{"data": untitled}, options)
	f, _ := tabtest.Finding(out, counts.Overlapping)
	after, _ := tabtest.Run(t, Tab, texts{"data": untitled}, tabtest.With(options, f.Remedies[0].Options))
	if a, b := before.Lead.PDs[0], after.Lead.PDs[0]; !(b.Upper-b.Lower > 2*(a.Upper-a.Lower)) {
		t.Errorf("persistence takes the PD from %+v to %+v", a.Estimate, b.Estimate)
	}
}

func TestSeparateQuartersDoNotSeemToOverlap(t *testing.T) {
	for _, defaults := range [][]int{plain, cyclic, sparse} {
		_, out := tabtest.Run(t, Tab, texts{"data": historyOf(quarter, defaults)}, quick)
		if _, found := tabtest.Finding(out, counts.MayOverlap); found {
			t.Errorf("%v seem to overlap", defaults)
		}
	}
}
