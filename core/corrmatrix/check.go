package corrmatrix

import (
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

const (
	// rounding is how far a matrix may be from symmetric, and its diagonal from 1.
	rounding = 1e-6
	// farthest bounds an entry. A pairwise estimate may pass ±1 and be worth
	// repairing; one beyond this is in other units, such as percent.
	farthest = 2
)

// Check says why m is not even an estimate of a correlation matrix: it is
// empty, not square, not symmetric, lacks a unit diagonal or has an entry
// beyond ±2. The methods give NaN or false for such a matrix. One that passes
// may still have undefined entries, or need repair: see Complete and Valid.
func (m Matrix) Check() error {
	if len(m) == 0 {
		return errors.New("the matrix is empty")
	}
	for i, row := range m {
		if len(row) != len(m) {
			return fmt.Errorf("row %d has %d entries, and the matrix %d rows", i, len(row), len(m))
		}
		if !(math.Abs(row[i]-1) <= rounding) {
			return fmt.Errorf("the diagonal entry of row %d is %v and not 1", i, row[i])
		}
		for j, v := range row[:i] {
			if math.Abs(v) > farthest {
				return fmt.Errorf("the entry (%d, %d) is %v, which is no correlation", i, j, v)
			}
			if math.Abs(v-m[j][i]) > rounding || math.IsNaN(v) != math.IsNaN(m[j][i]) {
				return fmt.Errorf("the entries (%d, %d) and (%d, %d) differ", i, j, j, i)
			}
		}
	}
	return nil
}

// matches reports whether both matrices pass Check and have one size.
func (m Matrix) matches(other Matrix) bool {
	return len(m) == len(other) && m.Check() == nil && other.Check() == nil
}

// undefined is the n × n matrix of NaN, diagonal included.
func undefined(n int) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = numeric.Filled(n, math.NaN())
	}
	return m
}
