package migrations

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func TestTheTailsMatrixIsTheMeanOfTheConditionalOnes(t *testing.T) {
	const rho, oneIn, points = 0.15, 25, 4000
	m := Matrix{{0.9, 0.1, 0}, {0.1, 0.85, 0.05}}
	miss := m.InTail(rho, oneIn)
	for i := range points {
		for g, row := range m.Conditional(rho, 1, numeric.Quantile((float64(i)+0.5)/points/oneIn)) {
			for to, p := range row {
				miss[g][to] -= p / points
			}
		}
	}
	for g, row := range miss {
		for to, d := range row {
			if !(math.Abs(d) < 1e-4) {
				t.Errorf("%d to %d is off by %v", g, to, d)
			}
		}
	}
	if !math.IsNaN(m.InTail(rho, 0.5)[0][0]) {
		t.Error("a tail of 1 in 0.5 passes")
	}
}
