package migrations

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// rowMiss is how far a row of probabilities may be from adding up to 1, which
// leaves room for the rounding of a published table.
const rowMiss = 0.01

// Check says why m is not a matrix of counts or probabilities, if so. A row
// that is all NaN is a grade without obligors. Methods that have no error to
// return give NaN for such a matrix.
func (m Matrix) Check() error { return m.check(len(m) + 1) }

func (m Matrix) check(columns int) error {
	for g, row := range m {
		if len(row) != columns {
			return fmt.Errorf("row %d has %d entries; it needs %d, one for each row and then one for default", g, len(row), len(m)+1)
		}
		if !undefinedRow(row) && slices.ContainsFunc(row, func(v float64) bool { return !numeric.NonNegative(v) }) {
			return fmt.Errorf("row %d has an entry that is negative or not finite", g)
		}
	}
	return nil
}

// CheckProbabilities is Check, and also that each row adds up to 1 within 0.01.
func (m Matrix) CheckProbabilities() error {
	if err := m.Check(); err != nil {
		return err
	}
	for g, row := range m {
		if !undefinedRow(row) && !isDistribution(row) {
			return fmt.Errorf("row %d adds up to %v and not to 1; Probabilities turns counts into fractions", g, floats.Sum(row))
		}
	}
	return nil
}

// Check names the first period, counted from 0, whose matrix is malformed or
// has another number of grades than those before it.
func (h History) Check() error {
	grades := 0
	for t, m := range h {
		if err := m.Check(); err != nil {
			return fmt.Errorf("period %d: %w", t, err)
		}
		grades = cmp.Or(grades, len(m))
		if len(m) > 0 && len(m) != grades {
			return fmt.Errorf("period %d has %d grades, and those before it %d", t, len(m), grades)
		}
	}
	return nil
}

// grades is the size of the largest matrix.
func (h History) grades() (n int) {
	for _, m := range h {
		n = max(n, len(m))
	}
	return n
}

func undefinedRow(row []float64) bool {
	return !slices.ContainsFunc(row, func(v float64) bool { return !math.IsNaN(v) })
}

func isDistribution(row []float64) bool {
	return slices.Min(row) >= 0 && math.Abs(floats.Sum(row)-1) <= rowMiss
}

func undefinedMatrix(grades int) Matrix {
	m := make(Matrix, grades)
	for g := range m {
		m[g] = numeric.Filled(grades+1, math.NaN())
	}
	return m
}
