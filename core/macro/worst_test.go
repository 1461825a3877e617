package macro

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func TestExpectedLossAveragesToThePD(t *testing.T) {
	book, mean := []Exposure{{Amount: 200, PD: 0.03, Rho: 0.2, Loading: 0.7}, {Amount: 50, Rho: 0.1, Loading: 1}}, 0.0
	for shock := -8.0; shock < 8; shock += 0.05 {
		mean += 0.05 * numeric.PDF(shock) * ExpectedLoss(book, shock)
	}
	if !(math.Abs(mean-6) < 1e-6) {
		t.Errorf("the mean loss is %v", mean)
	}
}

func TestASparseGradeDoesNotSetTheWorstShock(t *testing.T) {
	sparse, large := Exposure{Amount: 500, PD: 0.0004, Rho: 0.1, Loading: -1}, Exposure{Amount: 500, PD: 0.05, Rho: 0.1, Loading: 0.4}
	series := []float64{0.3, -1.5, 2, -0.8}
	for _, c := range []struct {
		book []Exposure
		want float64
	}{{[]Exposure{sparse, large}, -1.5}, {[]Exposure{sparse}, 2}, {nil, -1.5}} {
		if got, err := WorstShock(c.book, series); got != c.want {
			t.Errorf("%v gives %v, %v", c.book, got, err)
		}
	}
	if _, err := WorstShock([]Exposure{{PD: 2}}, series); err == nil {
		t.Error("a PD of 200% passes")
	}
	if _, err := WorstShock(nil, nil); err == nil {
		t.Error("an empty series passes")
	}
}
