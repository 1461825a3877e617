// Package pd is what follows from a known asset correlation: backtests of assigned PDs, bounds on the PD
// of grades that hardly ever default, and term structures under scenarios. A low factor is a bad period.
package pd

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Model is the one-factor model with a persistent factor, fₜ = φ·fₜ₋₁ + √(1−φ²)·ηₜ.
type Model struct {
	Rho, Phi float64
	// Curve, if set, gives ρ by PD in place of Rho, as basel.Exposure.Correlation does.
	Curve func(pd float64) float64
}

// MaxCorrelation bounds ρ and φ.
const MaxCorrelation = 0.99

func (m Model) rho(pd float64) float64 {
	if m.Curve != nil {
		return m.Curve(pd)
	}
	return m.Rho
}

// Check says why the model cannot be used, if so.
func (m Model) Check() error {
	for _, rho := range []float64{m.rho(0), m.rho(0.01), m.rho(1)} {
		if !numeric.Within(rho, 0, MaxCorrelation) {
			return fmt.Errorf("ρ is %v; it must lie between 0 and %v", rho, MaxCorrelation)
		}
	}
	if !numeric.Within(m.Phi, 0, MaxCorrelation) {
		return fmt.Errorf("φ is %v; it must lie between 0 and %v", m.Phi, MaxCorrelation)
	}
	return nil
}

// Cohort is one period of one grade. One with no obligors was not observed, and still counts as a period that passes.
type Cohort struct{ Obligors, Defaults float64 }

// ErrNoObligors says that no period was observed.
var ErrNoObligors = errors.New("there are no obligors")

// observed checks a history, and returns its periods from the first to the last that have obligors.
func observed(history []Cohort) (from, to int, err error) {
	from = len(history)
	for t, c := range history {
		if !numeric.NonNegative(c.Obligors) || !numeric.Within(c.Defaults, 0, c.Obligors) {
			return 0, 0, fmt.Errorf("period %d has %v defaults among %v obligors", t, c.Defaults, c.Obligors)
		}
		if c.Obligors > 0 {
			from, to = min(from, t), t+1
		}
	}
	if to-from > MaxPeriods {
		return 0, 0, fmt.Errorf("there are more periods than the limit of %d", MaxPeriods)
	}
	if to == 0 {
		return 0, 0, ErrNoObligors
	}
	return from, to, nil
}

func checkLevel(level float64) error {
	if !(level > 0 && level < 1) {
		return fmt.Errorf("the level is %v; it must be a fraction such as 0.95", level)
	}
	return nil
}

func checkPD(pd float64) error {
	if !(pd > 0 && pd < 1) {
		return fmt.Errorf("the PD is %v; it must lie above 0 and below 1", pd)
	}
	return nil
}

// line is Φ⁻¹ of a PD given the factor: cutoff − slope·f.
type line struct{ cutoff, slope float64 }

func (m Model) line(pd float64) line {
	rho := m.rho(pd)
	return line{numeric.Quantile(pd) / math.Sqrt(1-rho), math.Sqrt(rho / (1 - rho))}
}

func (l line) at(f float64) float64 { return numeric.QuickCDF(l.cutoff - l.slope*f) }

// betaCDF is the regularised incomplete beta function. Where both shapes are large, the continued fraction
// is slow to settle, and the normal law corrected for skewness is good to 1e-5.
func betaCDF(a, b, x float64) float64 {
	const large, tiny = 1e4, 1e-9
	switch n := a + b; {
	case a <= 0 || x >= 1:
		return 1
	case b <= 0 || x <= 0:
		return 0
	case min(a, b) > large:
		z := numeric.Clamp((x-a/n)/math.Sqrt(a*b/(n*n*(n+1))), -30, 30)
		return numeric.CDF(z - (b-a)/(3*math.Sqrt(a*b*n))*(z*z-1))
	case x < tiny:
		return mathext.GammaIncReg(a, (n-1)*x)
	}
	return mathext.RegIncBeta(a, b, x)
}

// atLeast is the binomial probability of k or more among n, continued to counts that are not whole.
func atLeast(k, n, p float64) float64 { return betaCDF(k, n-k+1, p) }

// solve returns the PD at which a rising probability reaches its target, searching from a guess.
func solve(probability func(pd float64) float64, target, guess float64) float64 {
	const reach = 7.5
	gap := func(z float64) float64 {
		return numeric.Quantile(numeric.Clamp(probability(numeric.CDF(z)), 1e-15, 1-1e-15)) - numeric.Quantile(target)
	}
	from := numeric.Clamp(numeric.Quantile(guess), -reach+1, reach-1)
	before := gap(from)
	for step := math.Copysign(0.4, -before); ; step *= 2 {
		to := numeric.Clamp(from+step, -reach, reach)
		if after := gap(to); after*before <= 0 {
			return numeric.CDF(numeric.RootBetween(gap, from, before, to, after, 1e-7))
		} else if from, before = to, after; math.Abs(to) == reach {
			return math.Round(numeric.CDF(to))
		}
	}
}
