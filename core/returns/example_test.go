package returns_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/returns"
)

// For two firms without gaps, ρ is their Pearson correlation.
func ExampleSector_Rho() {
	firms := []returns.Firm{
		{Name: "X", Returns: []float64{0.01, -0.02, 0.03, 0.00, -0.01}},
		{Name: "Y", Returns: []float64{0.02, -0.01, 0.01, -0.01, 0.00}},
	}
	rho, _ := returns.Summarise(firms, returns.AllDates(firms)).Rho()
	fmt.Printf("%.4f\n", rho)
	// Output: 0.6778
}
