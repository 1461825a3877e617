package macro

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestBadInputGivesNoNumber(t *testing.T) {
	gap := []float64{1, 3, math.NaN(), 2, 5}
	testenv.Refused(t, testenv.ErrorOf(Trend(gap, 100)), "missing")
	testenv.Refused(t, testenv.ErrorOf(Trend([]float64{1, 3, 4, 2}, -0.01)), "λ is -0.01")
	_, _, err := Standardise(gap)
	testenv.Refused(t, err, "missing")
	_, _, err = Standardise(nil)
	testenv.Refused(t, err, "does not vary")
	testenv.NaN(t, "out of range", Implied(2, 2, 0), Implied(0, 0, 30), Smoothing(-4))
	if rows := LjungBox(gap, 2); rows != nil {
		t.Errorf("a series with a gap gave %v", rows)
	}
}
