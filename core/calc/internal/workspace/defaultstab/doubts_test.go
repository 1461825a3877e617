package defaultstab

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// The book is the calibration's own grade, so its loss is the next default rate.
func TestALargeFlatBookHasThePredictiveLossOfItsCalibration(t *testing.T) {
	rates := []float64{1.1, 1.6, 2.9, 3.4, 1.8, 0.9, 0.6, 0.8, 1.5, 2.2, 4.1, 2.6, 1.2, 0.7, 0.9, 1.3, 1.9, 1.0, 0.8, 1.4}
	const cohort = 200_000
	for _, persistence := range []string{"none", "ar1"} {
		data := "year,obligors,defaults\n"
		for i, rate := range rates {
			data += fmt.Sprintf("%d,%d,%.0f\n", 2000+i, cohort, rate*cohort/100)
		}
		r, _ := tabtest.Run(t, Tab, tabtest.Texts{Tab.Inputs[0].Name: data},
			tabtest.Texts{"model": "recommended", "persistence": persistence, "bootstrap": "0"})
		options := tabtest.Texts{"sampling": "tail", "paths": "1000"}
		_, out := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, options)
		known, found := tabtest.Finding(out, losses.ParametersKnown)
		if !found {
			t.Fatal("nothing says that the parameters are taken as known")
		}
		book, _ := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, tabtest.With(options, known.Remedies[0].Options))
		all := cohort * 100 * r.Options.Exposure.LGD
		for tail, want := range map[int]*figure.Figure{losses.Tail99: r.Predictions[0].Q99, losses.Tail999: r.Predictions[0].Q999} {
			got := book.Uncertain.Loss[tail]
			t.Logf("%s, %s: %.4f ± %.4f for %.4f", persistence, want.Other, got.Value/all, got.SE/all, want.Value)
			testenv.Near(t, "the predictive loss", got.Value/all, want.Value, 4*got.SE/all)
		}
		edited, out := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, tabtest.With(options, tabtest.Texts{"uncertainty": "true",
			"rho": "30%"}))
		if _, said := tabtest.Finding(out, stresstab.StaleLaw); !said || edited.Uncertain != nil {
			t.Error("the law is applied to another ρ")
		}
	}
}
