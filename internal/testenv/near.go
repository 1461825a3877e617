package testenv

import "math"

// Reporter is the part of a test that Near needs.
type Reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// Near fails the test unless got is within tolerance of want.
func Near(t Reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

// Must returns the value, and panics on an error that a test does not expect.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
