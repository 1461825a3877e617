package adjust_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/adjust"
	"github.com/rhoscope/rhoscope/core/defaults"
)

func ExampleDefaultRho() {
	var history defaults.Series
	for _, d := range []float64{4, 9, 2, 7, 21, 13, 3, 1, 6, 11} {
		history = append(history, defaults.Count(500, d))
	}
	rho, err := adjust.DefaultRho(defaults.RhoMethod{Name: "mle"}, history, defaults.Options{}, adjust.NewOptions("all"))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("ρ %.4f (%.4f to %.4f), adjusted %.4f\n", rho.Value, rho.Lower, rho.Upper, rho.Adjusted)
	// Output: ρ 0.0681 (0.0199 to 0.2093), adjusted 0.0755
}
