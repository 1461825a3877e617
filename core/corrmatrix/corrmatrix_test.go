package corrmatrix_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// Higham's (2002) example, whose answer is 0.7607 and 0.1573.
func ExampleMatrix_Nearest() {
	m := corrmatrix.Matrix{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}
	fmt.Printf("%v %.4f\n", m.Valid(), m.Nearest()[0])
	// Output: false [1.0000 0.7607 0.1573]
}

func TestFactorFitRecoversAFactorMatrixAndFillsItsGap(t *testing.T) {
	b := [][2]float64{{0.8, 0.1}, {0.6, 0.5}, {0.5, -0.6}, {0.7, 0.3}, {0.4, -0.2}, {0.3, 0.7}, {0.9, -0.1}}
	m := corrmatrix.Uniform(len(b), 0)
	for i := range b {
		for j := range i {
			m.Set(i, j, b[i][0]*b[j][0]+b[i][1]*b[j][1])
		}
	}
	want := m[0][1]
	m.Set(0, 1, math.NaN())
	testenv.Near(t, "the missing entry", m.FactorFit(2)[0][1], want, 1e-6)
	if _, rms := m.FactorFit(1).Change(m); rms < 0.05 {
		t.Errorf("one factor fits two to %g", rms)
	}
}

func TestRepairsAreValidAndNearestIsNearest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := corrmatrix.Uniform(rapid.IntRange(2, 8).Draw(t, "size"), 0)
		for i := range m {
			for j := range i {
				m.Set(i, j, rapid.Float64Range(-1, 1).Draw(t, "entry"))
			}
		}
		nearest, fit := m.Nearest(), m.FactorFit(2)
		_, closest := nearest.Change(m)
		if _, other := fit.Change(m); !nearest.Valid() || !fit.Valid() || closest > other+1e-6 {
			t.Fatalf("valid: %v, %v; distances %g, %g", nearest.Valid(), fit.Valid(), closest, other)
		}
	})
}
