package defaults_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
)

// lme4::glmer with a probit link and 25 nodes gives the same PD, ρ and interval.
func ExampleMLE() {
	var history defaults.Series
	for _, d := range []float64{4, 9, 2, 7, 21, 13, 3, 1, 6, 11} {
		history = append(history, defaults.Count(500, d))
	}
	fit, err := defaults.MLE(history)
	if err != nil {
		fmt.Println(err)
		return
	}
	rho := fit.Likelihood.RhoEstimate(estimate.Inference{Level: 0.95})
	fmt.Printf("PD %.4f, ρ %.4f (%.4f to %.4f)\n", fit.PD, rho.Value, rho.Lower, rho.Upper)
	// Output: PD 0.0154, ρ 0.0681 (0.0199 to 0.2093)
}
