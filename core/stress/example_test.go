package stress_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/stress"
)

func ExampleDefaultRate() {
	baseline := stress.DefaultRate{PD: 0.01, Rho: 0.12, Obligors: 1000}
	stressed := baseline
	stressed.OneIn = 25
	fmt.Printf("mean %.4f, stressed %.4f; 99.9%% quantile %.3f\n", baseline.Mean(), stressed.Mean(), baseline.Quantile(0.999))
	// Output: mean 0.0100, stressed 0.0476; 99.9% quantile 0.092
}
