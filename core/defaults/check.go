package defaults

import (
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

var errAxis = errors.New("the series differ in length; put them on one time axis, with a zero Observation where a group is absent")

// Check names the first period, counted from 0, whose numbers are impossible or
// contradict each other. Count and Rate fill an Observation consistently.
func (s Series) Check() error {
	for t, o := range s {
		if err := o.check(); err != nil {
			return fmt.Errorf("period %d: %w", t, err)
		}
	}
	return nil
}

func (o Observation) check() error {
	switch {
	case !o.Observed && o != Observation{}:
		return errors.New("it has numbers but is not marked Observed; build it with Count or Rate")
	case !numeric.NonNegative(o.Obligors) || !numeric.NonNegative(o.Defaults):
		return errors.New("counts must be finite and not negative")
	case !numeric.Within(o.Rate, 0, 1):
		return errRange
	case math.Abs(o.Rate*o.Obligors-o.Defaults) > 1e-6*o.Obligors:
		return errors.New("its Rate is not Defaults over Obligors; build it with Count or Rate")
	}
	return nil
}

// checkTogether checks series that are to share a time axis.
func checkTogether(groups ...Series) error {
	for g, s := range groups {
		if err := s.Check(); err != nil {
			return fmt.Errorf("group %d, %w", g, err)
		}
		if len(s) != len(groups[0]) {
			return errAxis
		}
	}
	return nil
}

// Check says why the options cannot be used, if so.
func (o Options) Check() error {
	switch {
	case !(o.PD >= 0 && o.PD < 1):
		return fmt.Errorf("the given PD is %v; it must be a fraction below 1, or 0 for the mean default rate", o.PD)
	case o.Lags < 0:
		return fmt.Errorf("the number of lags is %d; it must not be negative", o.Lags)
	}
	return nil
}
