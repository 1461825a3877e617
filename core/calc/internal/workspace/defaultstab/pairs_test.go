package defaultstab

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

// macroOf is a series that is low where the given defaults are many.
func macroOf(defaults []int) string {
	text := "year,growth\n"
	for t, d := range defaults {
		text += fmt.Sprintf("%s,%.3f\n", year(t), 0.2*float64(t%3)-math.Log(float64(d+1)))
	}
	return text
}

var asGiven = tabtest.With(quick, texts{"macro-transform": "none", "macro-filter": "none"})

func TestBlocksRemedyGivesASecondInterval(t *testing.T) {
	inputs := texts{"data": historyOf(year, cyclic)}
	_, before := tabtest.Run(t, Tab, inputs, quick)
	finding, _ := tabtest.Finding(before, counts.SerialDependence)
	if len(finding.Remedies) != 2 {
		t.Fatalf("the remedies are %v", finding.Remedies)
	}
	r, after := tabtest.Run(t, Tab, inputs, tabtest.With(quick, finding.Remedies[1].Options))
	rho, pd := r.BlockIntervals[0], r.BlockIntervals[1]
	if b := rho.Blocks; b.Method.Code != "mle-blocks" || b.Value != rho.Likelihood.Value || !(b.Lower < b.Value && b.Value < b.Upper) {
		t.Errorf("ρ by blocks is %+v", b)
	}
	if !(pd.Blocks.SE > 1.2*pd.Likelihood.SE) {
		t.Errorf("in one long cycle the PD's error is %v by blocks, and %v by the likelihood", pd.Blocks.SE, pd.Likelihood.SE)
	}
	if finding, _ := tabtest.Finding(after, counts.SerialDependence); len(finding.Remedies) != 1 {
		t.Errorf("blocks are still offered: %v", finding.Remedies)
	}
	if csv := tabtest.CSV(t, after, "block-intervals"); strings.Count(csv, "\nAlpha") != 2 {
		t.Error(csv)
	}
}

func TestPersistenceWidensThePairsAndMovesNone(t *testing.T) {
	inputs := texts{"data": historyOf(year, cyclic, slices.Concat(cyclic[2:], cyclic[:2])), "macro": macroOf(cyclic)}
	plain, _ := tabtest.Run(t, Tab, inputs, asGiven)
	persistent, _ := tabtest.Run(t, Tab, inputs, tabtest.With(asGiven, texts{"persistence": "ar1"}))
	a, b := plain.LeadMatrix().Gamma.At(0, 1), persistent.LeadMatrix().Gamma.At(0, 1)
	if math.Abs(a.Value-b.Value) > 1e-12 || !(b.Lower < a.Lower && b.Upper > a.Upper) {
		t.Errorf("γ goes from %+v to %+v", a.Estimate, b.Estimate)
	}
	if a, b := plain.Macro.Loadings[1], persistent.Macro.Loadings[1]; math.Abs(a.Value-b.Value) > 1e-12 || !(b.Lower < a.Lower) {
		t.Errorf("the loading goes from %+v to %+v", a.Estimate, b.Estimate)
	}
	m := plain.LeadMatrix()
	if between := m.Repairs.Between.At(0, 1); !(between.Upper > a.Upper*math.Sqrt(m.Rhos[0].Value*m.Rhos[1].Value)) {
		t.Errorf("the obligors' interval holds the ρs: %+v", between.Estimate)
	}
}

func TestGammaLostToAClassicalZeroSaysSo(t *testing.T) {
	calm := []int{15, 25, 16, 24, 15, 25, 16, 24, 15, 25, 16, 24, 16, 24, 16, 24}
	r, _ := tabtest.Run(t, Tab, texts{"data": historyOf(year, plain, calm)}, tabtest.With(quick, texts{"method": "reml"}))
	if r.Rhos[1].Value != 0 || !(r.LeadRhos()[1].Value > 0) {
		t.Fatalf("the ρs are %v and %v", r.Rhos[1].Value, r.LeadRhos()[1].Value)
	}
	if note := r.LeadMatrix().Gamma.At(0, 1).Note; !strings.Contains(note, "classical fit, whose ρ for Beta is 0") {
		t.Error(note)
	}
}

func TestTheWorstShockFollowsTheLossesAndAMildOneIsNamed(t *testing.T) {
	contrary := []int{2, 0, 0, 6, 1, 0, 4, 5, 0, 0, 0, 8, 0, 1, 3, 0}
	data := historyOf(year, plain, contrary, contrary)
	r, report := tabtest.Run(t, Tab, texts{"data": data, "macro": macroOf(plain)}, asGiven)
	if b := r.Macro.Loadings; b[0].Value+b[1].Value+b[2].Value >= 0 || r.Macro.Worst != slices.Min(r.Macro.Standard) {
		t.Errorf("the worst shock is %v", r.Macro.Worst)
	}
	if f, _ := tabtest.Finding(report, counts.MildStress); !slices.Equal(f.Concerns.Groups, []string{"Beta", "Gamma"}) {
		t.Errorf("%+v", f)
	}
	if _, found := tabtest.Finding(report, counts.NoLoading); found {
		t.Error("a clear loading is doubted")
	}
	without, _ := tabtest.Run(t, Tab, texts{"data": data}, quick)
	for g, tail := range without.Tails {
		if got := r.MacroTails[g]; got.Mean.Value != tail.Stressed.Mean.Value || got.Q999.Value != tail.Stressed.Q999.Value {
			t.Errorf("group %d's tail differs from that without a macro series", g)
		}
	}
	_, report = tabtest.Run(t, Tab, texts{"data": historyOf(year, plain), "macro": macroOf(cyclic)}, asGiven)
	if _, found := tabtest.Finding(report, counts.NoLoading); !found {
		t.Error("an unrelated series passes")
	}
}

func TestAShockThatRaisesLossesIsNotCalledMild(t *testing.T) {
	inputs := texts{"data": historyOf(year, plain), "macro": macroOf(plain)}
	for shock, mild := range map[string]bool{"": false, "-2": false, "2": true} {
		r, report := tabtest.Run(t, Tab, inputs, tabtest.With(asGiven, texts{"shock": shock}))
		f, found := tabtest.Finding(report, counts.MildStress)
		if lowered := r.ShockedPDs[0] < r.LikelihoodPDs[0]; found != mild || lowered != mild {
			t.Errorf("a shock of %q takes the PD from %v to %v: %+v", shock, r.LikelihoodPDs[0], r.ShockedPDs[0], f)
		}
	}
}

func TestHalfYearsTakeTheMacroSeriesByHalfYear(t *testing.T) {
	half := func(t int) string { return fmt.Sprintf("%dH%d", 2001+t/2, 1+t%2) }
	byQuarter, byHalf, byYear := "date,gdp\n", "date,gdp\n", "year,gdp\n"
	for h := -2; h < len(plain); h++ {
		level, swing, y, second := 100+h+h*h%7, h*h%5, 2000+(h+2)/2, (h+2)%2
		byQuarter += fmt.Sprintf("%dQ%d,%d\n%dQ%d,%d\n", y, 1+2*second, level-swing, y, 2+2*second, level+swing)
		byHalf += fmt.Sprintf("%d-%02d-01,%d\n", y, 1+6*second, level)
		byYear += fmt.Sprintf("%d,%d\n", 2001+h, level)
	}
	// The same numbers as years go through none of the code for half-years.
	years := historyOf(func(t int) string { return fmt.Sprint(2001 + t) }, plain)
	for _, lag := range []string{"0", "1"} {
		options := tabtest.With(quick, texts{"macro-lag": lag})
		want, _ := tabtest.Run(t, Tab, texts{"data": years, "macro": byYear}, tabtest.With(options, texts{"lambda": "400"}))
		for _, series := range []string{byQuarter, byHalf} {
			got, _ := tabtest.Run(t, Tab, texts{"data": historyOf(half, plain), "macro": series}, options)
			if !slices.Equal(got.Macro.Standard, want.Macro.Standard) {
				t.Errorf("at lag %s the cycle is %v, not %v", lag, got.Macro.Standard, want.Macro.Standard)
			}
			if title := got.Paths(draw.RhoAxis, make([][]float64, 1)).Lines("", "").X.Title; title != "Half-year" {
				t.Errorf("the axis says %q", title)
			}
		}
	}
}

func TestTablesSayWhichFitAndWhichPeriodTheyShow(t *testing.T) {
	quarter := func(t int) string { return fmt.Sprintf("%dQ%d", 2001+t/4, 1+t%4) }
	_, report := tabtest.Run(t, Tab, texts{"data": historyOf(quarter, cyclic)},
		tabtest.With(quick, texts{"persistence": "ar1", counts.CoversKey: "year"}))
	if csv := tabtest.CSV(t, report, "grades"); !strings.Contains(csv, "Expected in next quarter's row") {
		t.Error(csv)
	}
	for persistence, aside := range map[string]bool{"none": false, "ar1": true} {
		r, _ := tabtest.Run(t, Tab, texts{"data": historyOf(year, cyclic), "macro": macroOf(cyclic)},
			tabtest.With(asGiven, texts{"persistence": persistence}))
		if title := r.shockedPDTable()[0].Table.Title; strings.Contains(title, "classical") != aside {
			t.Errorf("with persistence %s the title is %q", persistence, title)
		}
	}
}
