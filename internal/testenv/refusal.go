package testenv

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// Refused fails unless there is an error that mentions the cause.
func Refused(t testing.TB, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got the error %v, want one about %q", err, cause)
	}
}

// NaN fails unless there are values and each is NaN.
func NaN(t testing.TB, what string, values ...float64) {
	t.Helper()
	if len(values) == 0 || slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) }) {
		t.Errorf("%s = %v, want NaN", what, values)
	}
}

// ErrorOf returns the error of a call, without its value.
func ErrorOf[T any](_ T, err error) error { return err }
