package probit_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/probit"
)

func ExampleCorrelate() {
	fit := func(counts ...float64) *probit.Fit {
		var history defaults.Series
		for _, d := range counts {
			history = append(history, defaults.Count(500, d))
		}
		f, _ := probit.Maximise(history.Panel())
		return f
	}
	pair, _ := probit.Correlate(fit(4, 9, 2, 7, 21, 13, 3, 1, 6, 11), fit(12, 10, 5, 22, 30, 9, 8, 6, 3, 25))
	fmt.Printf("γ = %.2f\n", pair.Gamma)
	// Output: γ = 0.87
}
