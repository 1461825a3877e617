package basel

import (
	"math"
	"testing"
)

func TestExtendedCapitalIsContinuousAndVanishesWithThePD(t *testing.T) {
	for _, class := range []Class{Corporate, Mortgage} {
		e := Exposure{Class: class, LGD: 0.45, Maturity: 4}
		at, below := e.Capital(leastPD, 0.3), e.ExtendedCapital(leastPD*(1-1e-9), 0.3)
		if !(math.Abs(below/at-1) < 1e-8 && e.ExtendedCapital(2.9e-6, 0.3) < at && e.ExtendedCapital(0, 0.3) == 0) {
			t.Errorf("%s: K is %v at the least PD and %v just below", class, at, below)
		}
	}
}
