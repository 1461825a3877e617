package estimate

import (
	"errors"
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestWhatIsNotAvailableIsNaN(t *testing.T) {
	point := Point(0)
	testenv.NaN(t, "a point's uncertainty", point.SE, point.Lower, point.Upper)
	if !point.Defined() {
		t.Error("0 is a value")
	}
	for _, e := range []Estimate{Undefined(errors.New("why")), Undefined(nil)} {
		if e.Defined() || e.Note == "" {
			t.Errorf("%+v must have a reason and no value", e)
		}
	}
}

func TestALevelIsAFraction(t *testing.T) {
	for _, level := range []float64{0, 0.5, 0.9999} {
		if err := (Inference{Level: level}).Check(); err != nil {
			t.Error(err)
		}
	}
	for _, level := range []float64{95, 1, -0.05, math.NaN(), math.Inf(1)} {
		testenv.Refused(t, Inference{Level: level}.Check(), "such as 0.95")
	}
}
