package returns

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/choice"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Check says why the firms cannot be used over the given dates: their series
// differ in length, a return is infinite, or a date is not a position in them.
// Functions that have no error to return give NaN or nothing for such firms.
func Check(firms []Firm, dates []int) error {
	return cmp.Or(checkAxis(firms, dates), checkFinite(firms...))
}

// checkAxis is the part of Check that does not read the returns.
func checkAxis(firms []Firm, dates []int) error {
	if len(firms) == 0 {
		return nil
	}
	length := len(firms[0].Returns)
	for _, f := range firms {
		if len(f.Returns) != length {
			return fmt.Errorf("the firm %q has %d returns and %q has %d; put them on one axis of dates, with NaN for a gap",
				f.Name, len(f.Returns), firms[0].Name, length)
		}
	}
	if !onAxis(dates, length) {
		return fmt.Errorf("a date is not a position among the %d returns, counted from 0", length)
	}
	return nil
}

func onAxis(dates []int, length int) bool {
	for _, t := range dates {
		if t < 0 || t >= length {
			return false
		}
	}
	return true
}

func checkFinite(firms ...Firm) error {
	for _, f := range firms {
		for t, r := range f.Returns {
			if math.IsInf(r, 0) {
				return fmt.Errorf("the firm %q has an infinite return at date %d; mark a gap with NaN", f.Name, t)
			}
		}
	}
	return nil
}

// checkLevels looks for the price that mean reversion needs before each return.
func checkLevels(firms []Firm) error {
	for _, f := range firms {
		if f.Levels == nil {
			return errors.New("a mean-reverting drift needs prices; returns do not give their level")
		}
		for t, r := range f.Returns {
			if t >= len(f.Levels) || !math.IsNaN(r) && !numeric.Finite(f.Levels[t]) {
				return fmt.Errorf("the firm %q has no level at date %d", f.Name, t)
			}
		}
	}
	return nil
}

// CheckHoldings is Check, and also that each firm has one finite weight.
func CheckHoldings(firms []Firm, weights []float64) error {
	if len(weights) != len(firms) || !numeric.AllFinite(weights) {
		return fmt.Errorf("the %d firms need one finite weight each", len(firms))
	}
	return Check(firms, nil)
}

// ParseDrift finds a drift by its name, in any case. The empty name is ZeroDrift.
func ParseDrift(name string) (Drift, error) {
	return choice.Parse("drift", cmp.Or(name, string(ZeroDrift)), ZeroDrift, ConstantDrift, MeanReverting)
}

// ParseRestriction finds a restriction by its name, in any case.
func ParseRestriction(name string) (Restriction, error) {
	return choice.Parse("restriction", name, OneFactor, EqualRho)
}

// Check says why the options cannot be used, if so.
func (o BlockOptions) Check() error {
	if !(o.Step > 0 && numeric.Finite(o.Step)) {
		return fmt.Errorf("the step is %v; it must be the years between dates, such as 1.0/252", o.Step)
	}
	_, err := ParseDrift(string(o.Drift))
	return cmp.Or(err, estimate.Inference{Level: o.Level}.Check())
}

// Check says why n is not a normal law, if so. Its methods then give NaN.
func (n Normal) Check() error {
	if !numeric.Finite(n.Mean) || !numeric.NonNegative(n.SD) {
		return fmt.Errorf("a normal law needs a finite mean and a deviation of 0 or more, not %v and %v", n.Mean, n.SD)
	}
	return nil
}

// Check says why m is not a mixture, if so. Its methods then give NaN.
func (m Mixture) Check() error {
	if !numeric.Within(m.P, 0, 1) {
		return fmt.Errorf("the probability of a crash is %v; it must lie between 0 and 1", m.P)
	}
	return cmp.Or(m.Crash.Check(), m.Ordinary.Check())
}
