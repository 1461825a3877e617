package stress

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Check says why d is not a law, if so. Its methods then give NaN.
func (d DefaultRate) Check() error {
	if !numeric.NonNegative(d.Obligors) || d.Obligors != math.Floor(d.Obligors) {
		return fmt.Errorf("the number of obligors is %v; it must be whole, or 0 for an infinite cohort", d.Obligors)
	}
	return cmp.Or(checkFraction("the PD", d.PD), checkRho(d.Rho), checkOneIn(d.OneIn))
}

func checkFraction(what string, v float64) error {
	if !numeric.Within(v, 0, 1) {
		return fmt.Errorf("%s is %v; it must lie between 0 and 1", what, v)
	}
	return nil
}

func checkRho(rho float64) error {
	if !(rho >= 0 && rho < 1) {
		return fmt.Errorf("ρ is %v; it must be at least 0 and below 1", rho)
	}
	return nil
}

func checkOneIn(n float64) error {
	if n != 0 && !(n >= 1 && numeric.Finite(n)) {
		return fmt.Errorf("OneIn is %v; it must be 1 or more, such as 25 for the worst 4%%", n)
	}
	return nil
}

// check names the first parameter of the model that is out of range.
func (m Model) check() error {
	if !numeric.AllFinite(m.Shocks) {
		return errors.New("a shock is not a finite number")
	}
	for i, s := range m.Sectors {
		if err := s.check(len(m.Shocks) > 0); err != nil {
			return fmt.Errorf("sector %d: %w", i, err)
		}
	}
	if len(m.Phi) > 0 && len(m.Phi) != len(m.Sectors) {
		return fmt.Errorf("the model has %d sectors and %d values of Phi", len(m.Sectors), len(m.Phi))
	}
	for i, phi := range m.Phi {
		if !(phi >= 0 && phi < 1) {
			return fmt.Errorf("sector %d: the persistence is %v; it must be at least 0 and below 1", i, phi)
		}
	}
	for i, b := range m.Bonds {
		if b.Count < 0 || !numeric.Within(b.Maturity, 0, maxMaturity) {
			return fmt.Errorf("bond %d: its count must not be negative, and its maturity must be 0 to %d years from now", i, maxMaturity)
		}
	}
	for i, l := range m.Loans {
		if l.Count < 0 {
			return fmt.Errorf("loan %d: its count is negative", i)
		}
		if err := cmp.Or(checkFraction("the PD", l.PD), checkFraction("the LGD", l.LGD)); err != nil {
			return fmt.Errorf("loan %d: %w", i, err)
		}
	}
	if n := len(m.Bonds) + len(m.Loans); m.Borrowers != nil && len(m.Borrowers) != n {
		return fmt.Errorf("the model has %d positions and %d Borrowers", n, len(m.Borrowers))
	}
	if m.Doubts != nil && len(m.Doubts) != len(m.Sectors) {
		return fmt.Errorf("the model has %d sectors and Doubts for %d", len(m.Sectors), len(m.Doubts))
	}
	for i, doubts := range m.Doubts {
		if err := checkDoubts(doubts); err != nil {
			return fmt.Errorf("sector %d: %w", i, err)
		}
	}
	if m.Dof != 0 && !numeric.Within(m.Dof, 1, maxDof) {
		return fmt.Errorf("the t copula has %v degrees of freedom; it must have 1 to %d", m.Dof, maxDof)
	}
	return cmp.Or(checkFraction("the recovery", m.Recovery), checkOneIn(m.OneIn))
}

// maxMaturity keeps a calendar year from being taken for a number of years.
const maxMaturity = 1000

// maxDof is where the t copula can no longer be told from the normal one.
const maxDof = 1000

func (s Sector) check(shocked bool) error {
	if s.Rho == nil {
		return errors.New("it has no Rho; FixedRho gives a constant one")
	}
	if shocked && !numeric.Within(s.Loading, -1, 1) {
		return fmt.Errorf("the loading is %v; it must lie between −1 and 1", s.Loading)
	}
	return s.Matrix.CheckProbabilities()
}

func checkGamma(gamma corrmatrix.Matrix, sectors int) error {
	if err := gamma.Check(); err != nil {
		return fmt.Errorf("the model's γ: %w", err)
	}
	if len(gamma) != sectors || !gamma.Complete() {
		return errors.New("the model needs a γ for every pair of sectors")
	}
	for i, row := range gamma {
		for j, v := range row[:i] {
			if math.Abs(v) > 1+1e-9 {
				return fmt.Errorf("the γ of sectors %d and %d is %v; it must lie between −1 and 1", j, i, v)
			}
		}
	}
	return nil
}
