// Package estimate holds the result type that every estimator shares.
package estimate

import (
	"errors"
	"fmt"
	"math"
)

// Estimate is a number with its uncertainty. A field that is not available
// is NaN; where that is Value, Note says why.
type Estimate struct {
	Value        float64
	SE           float64 // standard error
	Lower, Upper float64 // confidence interval
	Note         string  // a caveat, such as a value on its boundary
}

// Point returns an estimate without a standard error or an interval.
func Point(value float64) Estimate {
	return Estimate{Value: value, SE: math.NaN(), Lower: math.NaN(), Upper: math.NaN()}
}

// Undefined returns the estimate of something that the data cannot give.
func Undefined(reason error) Estimate {
	if reason == nil {
		reason = errors.New("no estimate is available")
	}
	e := Point(math.NaN())
	e.Note = reason.Error()
	return e
}

// Defined reports whether the estimate has a value.
func (e Estimate) Defined() bool { return !math.IsNaN(e.Value) }

// Inference says how a likelihood's uncertainty is measured.
type Inference struct {
	// Level is the interval's confidence level, such as 0.95. Zero asks for no
	// interval. One that fails Check gives none either, and a Note.
	Level float64
	// Sandwich takes the standard error from H⁻¹·Σ(score²)·H⁻¹ (Perraudin and
	// Zhou 2017, A2) in place of the observed information.
	Sandwich bool
}

// Check says why the level cannot be used, if so.
func (inf Inference) Check() error {
	if !(inf.Level >= 0 && inf.Level < 1) {
		return fmt.Errorf("the confidence level is %v; it must be a fraction below 1, such as 0.95", inf.Level)
	}
	return nil
}
