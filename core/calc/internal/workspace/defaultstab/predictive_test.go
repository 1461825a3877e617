package defaultstab

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func TestTheRemedyForKnownParametersRaisesTheTail(t *testing.T) {
	inputs := texts{dataInput.Name: historyOf(year, plain, make([]int, len(plain)))}
	_, before := tabtest.Run(t, Tab, inputs, quick)
	f, found := tabtest.Finding(before, ParametersKnown)
	if !found {
		t.Fatal("the classical model does not say what it leaves out")
	}
	r, after := tabtest.Run(t, Tab, inputs, tabtest.With(quick, f.Remedies[0].Options))
	p := r.Predictions[0]
	if !(p.Q999.Value > r.Tails[0].Baseline.Q999.Value && p.Capital.Value > r.Capital[0].Fitted.Value) {
		t.Errorf("99.9%% is %v and K is %v, which are not above the fitted ones", p.Q999.Value, p.Capital.Value)
	}
	if len(p.Edges) != len(p.Known)+1 || floats.Sum(p.Known) < 0.998 || floats.Sum(p.Uncertain) < 0.998 {
		t.Errorf("the histograms hold %v and %v", floats.Sum(p.Known), floats.Sum(p.Uncertain))
	}
	if none := r.Predictions[1]; none.Q999.Defined() || none.Capital.Defined() {
		t.Error("a group with no defaults has a forecast")
	}
	if _, found := tabtest.Finding(after, ParametersKnown); found {
		t.Error("the finding outlives its remedy")
	}
}

func TestRecommendedAllowsForUncertaintyUnlessToldNotTo(t *testing.T) {
	for value, want := range map[string]int{"": 1, "false": 0} {
		options := texts{"bootstrap": "0", "model": "recommended"}
		if value != "" {
			options[counts.UncertaintyKey] = value
		}
		if r, _ := tabtest.Run(t, Tab, texts{dataInput.Name: historyOf(year, plain)}, options); len(r.Predictions) != want {
			t.Errorf("uncertainty %q gives %d predictions", value, len(r.Predictions))
		}
	}
}

func TestThePriorDecidesOnlyForSparseData(t *testing.T) {
	_, r := tabtest.Run(t, Tab, texts{dataInput.Name: historyOf(year, plain, sparse)},
		texts{"bootstrap": "0", counts.UncertaintyKey: "true"})
	if f, _ := tabtest.Finding(r, counts.PriorDecides); fmt.Sprint(f.Concerns.Groups) != "[Beta]" {
		t.Errorf("the prior decides for %v", f.Concerns.Groups)
	}
}

func TestPredictiveCapitalIsYearlyAndFloored(t *testing.T) {
	options := texts{"bootstrap": "0", counts.UncertaintyKey: "true"}
	var long []int
	for range 12 {
		long = append(long, plain...)
	}
	inputs := texts{dataInput.Name: historyOf(quarter, long)}
	r, _ := tabtest.Run(t, Tab, inputs, options)
	k := r.Predictions[0].Capital.Value
	if ratio := k / r.Capital[0].Fitted.Value; !(ratio > 1 && ratio < 1.1) {
		t.Errorf("after 48 years the uncertainty multiplies the yearly K by %v", ratio)
	}
	inputs = texts{dataInput.Name: historyOf(year, sparse, slices.Repeat([]int{1, 4, 2, 0}, 4))}
	free, _ := tabtest.Run(t, Tab, inputs, options)
	floored, _ := tabtest.Run(t, Tab, inputs, tabtest.With(options, texts{pdFloorKey: "1%"}))
	if k := floored.Predictions[0].Capital.Value; !(k >= free.Predictions[0].Capital.Value && k > floored.Capital[0].Fitted.Value) {
		t.Errorf("at a floor that binds K is %v, and without it %v", k, free.Predictions[0].Capital.Value)
	}
	if with, without := floored.Predictions[1].Capital.Value, free.Predictions[1].Capital.Value; !(with > without) {
		t.Errorf("a floor far above a steady PD takes K from %v to %v", without, with)
	}
}

func TestACohortSizeBringsBackTheRhoOfRatesWithZeros(t *testing.T) {
	const trials, obligors, pd, rho = 30, 200, 0.002, 0.2
	var alone, remedied float64
	for trial := range trials {
		rng, text := numeric.Stream(1, "zeros", trial), "year,default rate\n"
		for year := range 100 {
			p := numeric.CDF((numeric.Quantile(pd) + math.Sqrt(rho)*rng.NormFloat64()) / math.Sqrt(1-rho))
			text += fmt.Sprintf("%d,%.1f%%\n", 1920+year, 100*numeric.Binomial(rng, obligors, p)/obligors)
		}
		inputs := texts{dataInput.Name: text}
		before, warned := tabtest.Run(t, Tab, inputs, quick)
		f, found := tabtest.Finding(warned, ManyZeros)
		if !found {
			t.Fatal("no warning of the zeros")
		}
		after, _ := tabtest.Run(t, Tab, inputs, tabtest.With(quick, f.Remedies[0].Options))
		alone, remedied = alone+before.Lead.Figures[0].Value/trials, remedied+after.Lead.Figures[0].Value/trials
	}
	t.Logf("mean ρ: %.3f from rates alone, %.3f with the size", alone, remedied)
	if !(alone < 0.7*rho && math.Abs(remedied-rho) < 0.2*rho) {
		t.Errorf("a ρ of %v comes out as %v from rates alone, and as %v with the size", rho, alone, remedied)
	}
}

func TestRatesWithTheirSizesAreCounts(t *testing.T) {
	rates := "year,BB,B\n"
	for t := range plain {
		rates += fmt.Sprintf("%s,%.1f%%,%.1f%%\n", year(t), float64(sparse[t])/10, float64(plain[t])/10)
	}
	options := texts{"bootstrap": "0", gradesKey: string(Shared), cohortSizeKey: "1000;1000"}
	got, _ := tabtest.Run(t, Tab, texts{dataInput.Name: rates}, options)
	want, _ := tabtest.Run(t, Tab, texts{dataInput.Name: historyOf(year, sparse, plain)}, options)
	if a, b := got.Lead.Figures[0].Value, want.Lead.Figures[0].Value; !got.Shared || !(math.Abs(a-b) < 1e-6) {
		t.Errorf("ρ is %v from rates and sizes, and %v from counts", a, b)
	}
	tabtest.Refusal(t, Tab, texts{dataInput.Name: rates}, texts{cohortSizeKey: "100;200;300"})
}
