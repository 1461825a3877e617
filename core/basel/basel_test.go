package basel_test

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func Example() {
	corporate := basel.Exposure{LGD: 0.45, Maturity: 2.5}
	rho := corporate.Correlation(0.01)
	fmt.Printf("ρ = %.6f, risk weight %.2f%%\n", rho, 1250*corporate.Capital(0.01, rho))
	// Output: ρ = 0.192784, risk weight 92.32%
}

// The risk weights at a PD of 1% in Annex 5 of Basel II (2006).
func TestIllustrativeRiskWeights(t *testing.T) {
	weights := map[basel.Class]float64{basel.SME: 72.40, basel.Mortgage: 56.40, basel.OtherRetail: 45.77, basel.Revolving: 17.22}
	for class, want := range weights {
		e := basel.Exposure{Class: class, Sales: 5, LGD: 0.45, Maturity: 2.5}
		testenv.Near(t, string(class), 1250*e.Capital(0.01, e.Correlation(0.01)), want, 0.006)
	}
	testenv.Near(t, "financial ρ", basel.Exposure{Class: basel.Financial}.Correlation(0.01), 1.25*0.192784, 1e-6)
}
