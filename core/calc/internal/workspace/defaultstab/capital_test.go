package defaultstab

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func cohortsOf(size string, defaults []int) texts {
	return texts{"data": strings.ReplaceAll(historyOf(year, defaults), ",1000,", ","+size+",")}
}

// capitalOnGrid is the range of K over a grid's PDs and ρs whose likelihood is within the 95% cut.
func capitalOnGrid(size float64, defaults []int, floor float64) (least, most float64) {
	type point struct{ logLik, k float64 }
	var points []point
	exposure, best := basel.Exposure{LGD: 0.45, Maturity: 2.5}, math.Inf(-1)
	distinct := slices.Compact(slices.Sorted(slices.Values(defaults)))
	for rho := 0.0; rho < 1; rho += min(0.04, 0.002+rho/8) {
		rho := min(rho, history.MaxRho)
		for z := -4.8; z < -0.8; z += 0.03 {
			chances := make([]float64, len(distinct))
			for f := -6.0; f < 6; f += 0.05 {
				p := numeric.Clamp(numeric.CDF((z+math.Sqrt(rho)*f)/math.Sqrt(1-rho)), 1e-300, 1-1e-16)
				falls, stays := math.Log(p), math.Log1p(-p)
				for j, d := range distinct {
					chances[j] += math.Exp(max(-300, float64(d)*falls+(size-float64(d))*stays-f*f/2))
				}
			}
			at := point{k: exposure.ExtendedCapital(max(floor, numeric.CDF(z)), rho)}
			for _, d := range defaults {
				at.logLik += math.Log(chances[slices.Index(distinct, d)])
			}
			points, best = append(points, at), max(best, at.logLik)
		}
	}
	least = math.Inf(1)
	for _, p := range points {
		if p.logLik > best-1.9207 {
			least, most = min(least, p.k), max(most, p.k)
		}
	}
	return least, most
}

func TestCapitalsIntervalIsThatOfAGrid(t *testing.T) {
	quiet := func(years int, then ...int) []int { return append(make([]int, years), then...) }
	for name, c := range map[string]struct {
		size     string
		defaults []int
		floor    string
	}{
		"plain":        {size: "1000", defaults: plain[:6]},
		"one bad year": {size: "1000", defaults: quiet(19, 4)},
		"tiny PD":      {size: "5000", defaults: quiet(17, 1, 1, 2)},
		"no factor":    {size: "100", defaults: quiet(2, 1, 2, 1, 1, 1, 2)},
		"floor":        {size: "5000", defaults: quiet(9, 1, 7, 2), floor: "0.0005"},
	} {
		r, _ := tabtest.Run(t, Tab, cohortsOf(c.size, c.defaults), tabtest.With(quick, texts{pdFloorKey: c.floor}))
		k := r.Capital[0].Fitted
		least, most := capitalOnGrid(r.Data.Series[0][0].Obligors, c.defaults, r.Options.PDFloor)
		// The grid's range lies inside the true one, by up to a cell.
		if !(k.Lower <= 1.01*least+1e-9 && k.Lower >= 0.8*least-1e-4 && k.Upper >= 0.99*most && k.Upper <= 1.1*most) {
			t.Errorf("%s: K is %v, from %v to %v; the grid has %v to %v", name, k.Value, k.Lower, k.Upper, least, most)
		}
	}
}

func TestCapitalsIntervalReachesLowPDsFromBeyondItsPeak(t *testing.T) {
	defaults := append(make([]int, 9), 30)
	r, _ := tabtest.Run(t, Tab, cohortsOf("500", defaults), quick)
	least, _ := capitalOnGrid(500, defaults, 0)
	// The end comes from a bound, which lies 4·LGD·PD above K.
	if k := r.Capital[0].Fitted; !(math.Abs(k.Lower-least) < 0.01) {
		t.Errorf("K is %v, from %v; the grid goes down to %v", k.Value, k.Lower, least)
	}
}

func TestOtherMethodsHoldThePDAndEncloseTheirEstimate(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, cohortsOf("1000", append(make([]int, 19), 4)), texts{"method": "mle-fixed-pd", "bootstrap": "20"})
	k := r.Capital[0].Fitted
	for rho := r.Lead.Figures[0].Lower; rho < r.Lead.Figures[0].Upper; rho += 0.01 {
		if at := r.Options.Exposure.Capital(0.0002, rho); !(at >= k.Lower-1e-9 && at <= k.Upper+1e-9) {
			t.Errorf("K is %v at a ρ of %v, outside %v to %v", at, rho, k.Lower, k.Upper)
		}
	}
	if !(k.Upper >= k.Value) || !slices.Contains(k.Notes, heldPDNote) {
		t.Errorf("K is %+v", k)
	}
}

func TestTheFloorsRemedyRaisesThePD(t *testing.T) {
	data := cohortsOf("100000", sparse)
	r, out := tabtest.Run(t, Tab, data, quick)
	f, found := tabtest.Finding(out, UnderFloor)
	if !found || r.Capital[0].Basel.Defined() {
		t.Fatalf("the findings are %+v", out.Findings)
	}
	r, out = tabtest.Run(t, Tab, data, tabtest.With(quick, f.Remedies[0].Options))
	// Basel's corporate risk weight at a PD of 0.05% is 19.65% (Basel Committee 2006, annex 5).
	if weight := 12.5 * r.Capital[0].Basel.Value; !(math.Abs(weight-0.1965) < 5e-5) {
		t.Errorf("the risk weight is %v", weight)
	}
	if _, still := tabtest.Finding(out, UnderFloor); still || !(r.Capital[0].Fitted.Upper > r.Capital[0].Fitted.Value) {
		t.Errorf("K is %+v, with %+v", r.Capital[0].Fitted, out.Findings)
	}
}
