package macro_test

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func ExampleTrend() {
	trend, _ := macro.Trend([]float64{100, 103, 102, 107, 108}, macro.Smoothing(1))
	fmt.Printf("%.1f\n", trend)
	// Output: [100.0 102.0 104.0 106.0 108.0]
}

// At the minimum, the cycle is λ times the trend's fourth difference.
func TestTrendMeetsItsFirstOrderCondition(t *testing.T) {
	y := numeric.Normals(numeric.Stream(1, "hp", 0), 40)
	g := testenv.Must(macro.Trend(y, 1600))
	for i := 2; i < len(y)-2; i++ {
		testenv.Near(t, "cycle", y[i]-g[i], 1600*(g[i-2]-4*g[i-1]+6*g[i]-4*g[i+1]+g[i+2]), 1e-9)
	}
}

func TestLjungBox(t *testing.T) {
	// R: Box.test(c(1,3,2,5,4,6,8,7,9,12), lag = 2, type = "Ljung-Box")
	last := macro.LjungBox([]float64{1, 3, 2, 5, 4, 6, 8, 7, 9, 12}, 2)[1]
	testenv.Near(t, "Q", last.Q, 5.64170520045, 1e-6)
	testenv.Near(t, "p", last.PValue, 0.05955514433, 1e-6)
	rejected := 0.0
	for i := range 4000 {
		if macro.LjungBox(numeric.Normals(numeric.Stream(1, "size", i), 100), 5)[4].PValue < 0.05 {
			rejected++
		}
	}
	testenv.Near(t, "size on white noise", rejected/4000, 0.05, 0.012)
}
