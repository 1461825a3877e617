// Package migrations estimates asset correlations from rating-migration
// counts, after Perraudin and Zhou (2017).
package migrations

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Matrix has a row for each starting grade, best first, and a column for each
// of those grades and then one for default.
type Matrix [][]float64

// NewMatrix returns a matrix of zeros for a scale of so many live grades.
func NewMatrix(grades int) Matrix {
	m := make(Matrix, max(0, grades))
	for g := range m {
		m[g] = make([]float64, grades+1)
	}
	return m
}

// History is one sector's count matrices by period, nil where it is absent.
type History []Matrix

// Panel reduces each row to down (default included), stay and up. The column
// for default may be left out. A period that is malformed in any other way gets
// NaN counts, which no estimator accepts; Check gives the reason.
func (h History) Panel() probit.Panel {
	periods := make([][]probit.Cohort, len(h))
	grades := h.grades()
	for t, m := range h {
		if len(m) > 0 && (len(m) != grades || m.Check() != nil && m.check(grades) != nil) {
			periods[t] = []probit.Cohort{{Down: math.NaN(), Stay: math.NaN(), Up: math.NaN()}}
			continue
		}
		for g, row := range m {
			periods[t] = append(periods[t], probit.Cohort{Down: floats.Sum(row[g+1:]), Stay: row[g], Up: floats.Sum(row[:g])})
		}
	}
	return probit.Panel{Cohorts: periods}
}

// Pooled adds the counts of all periods. It is NaN if h fails Check.
func (h History) Pooled() Matrix {
	if h.Check() != nil {
		return undefinedMatrix(h.grades())
	}
	var pooled Matrix
	for _, m := range h {
		if pooled == nil && len(m) > 0 {
			pooled = NewMatrix(len(m))
		}
		for g, row := range m {
			floats.Add(pooled[g], row)
		}
	}
	return pooled
}

// Probabilities divides each row by its sum. A row with no obligors is NaN.
func (m Matrix) Probabilities() Matrix {
	if m.Check() != nil {
		return undefinedMatrix(len(m))
	}
	shares := NewMatrix(len(m))
	for g, row := range m {
		total := floats.Sum(row)
		for to, count := range row {
			shares[g][to] = count / total
		}
	}
	return shares
}

// Cutoffs returns, for a row of probabilities, the value of the latent
// variable below which an obligor ends worse than each live grade. They are NaN
// if the row does not add up to 1.
func Cutoffs(row []float64) []float64 {
	if len(row) == 0 || !isDistribution(row) {
		return numeric.Filled(max(0, len(row)-1), math.NaN())
	}
	cutoffs := make([]float64, len(row)-1)
	for g := range cutoffs {
		// The smaller side keeps the digits, and makes an empty side infinite.
		if better, worse := floats.Sum(row[:g+1]), floats.Sum(row[g+1:]); better < worse {
			cutoffs[g] = -numeric.Quantile(better)
		} else {
			cutoffs[g] = numeric.Quantile(worse)
		}
	}
	return cutoffs
}

// Power returns the transition probabilities over so many periods. Default
// absorbs; a grade whose row is NaN stays NaN, and keeps those who reach it.
// It is NaN if periods is negative or m fails CheckProbabilities.
func (m Matrix) Power(periods int) Matrix {
	if periods < 0 || m.CheckProbabilities() != nil {
		return undefinedMatrix(len(m))
	}
	if periods == 0 {
		identity := NewMatrix(len(m))
		for g := range identity {
			identity[g][g] = 1
		}
		return identity
	}
	power := m
	for range periods - 1 {
		power = m.follow(power)
	}
	return power
}

// follow returns the probabilities of the moves in before and then one period of m.
func (m Matrix) follow(before Matrix) Matrix {
	after := NewMatrix(len(m))
	for from := range m {
		for via, share := range before[from] {
			if via == len(m) || math.IsNaN(m[via][0]) {
				after[from][via] += share
				continue
			}
			for to, next := range m[via] {
				after[from][to] += share * next
			}
		}
		if math.IsNaN(m[from][0]) {
			copy(after[from], m[from])
		}
	}
	return after
}

// Conditional returns the transition probabilities given a macro shock, in
// standard deviations, for a sector with the given ρ and loading. It is NaN if
// one of them is out of range or m fails CheckProbabilities.
func (m Matrix) Conditional(rho, loading, shock float64) Matrix {
	if m.CheckProbabilities() != nil || !numeric.Within(rho, 0, 1) || !numeric.Within(loading, -1, 1) || !numeric.Finite(shock) {
		return undefinedMatrix(len(m))
	}
	shift, spread := math.Sqrt(rho)*loading*shock, math.Sqrt(1-rho*loading*loading)
	shifted := NewMatrix(len(m))
	for g, row := range m {
		above := 1.0
		for to, cutoff := range Cutoffs(row) {
			worse := numeric.CDF((cutoff - shift) / spread)
			shifted[g][to], above = max(0, above-worse), worse
		}
		shifted[g][len(m)] = above
	}
	return shifted
}

// MLE maximises the likelihood over ρ and the cutoffs.
func MLE(p probit.Panel) (*probit.Fit, error) { return probit.Maximise(p) }

// Cohort is the paper's estimator: the cutoffs are fixed from the pooled
// matrix. The fit's curvature then understates the error, so take its standard
// error and interval from a bootstrap.
func Cohort(p probit.Panel) (*probit.Fit, error) { return probit.MaximiseHeld(p, p.PooledCutoffs()) }

// NetUpgrades returns (ups − downs)/obligors by period, NaN where absent
// and throughout if the panel fails its Check.
func NetUpgrades(p probit.Panel) []float64 {
	if p.Check() != nil {
		return numeric.Filled(p.Periods(), math.NaN())
	}
	net := make([]float64, len(p.Cohorts))
	for t, period := range p.Cohorts {
		obligors := 0.0
		for _, c := range period {
			net[t], obligors = net[t]+c.Up-c.Down, obligors+c.Size()
		}
		net[t] /= obligors
	}
	return net
}

// KendallGamma is sin(πτ/2), τ being tau-b of two sectors' net upgrades.
func KendallGamma(a, b probit.Panel) (float64, error) {
	if err := cmp.Or(a.Check(), b.Check()); err != nil {
		return math.NaN(), err
	}
	if len(a.Cohorts) != len(b.Cohorts) {
		return math.NaN(), errors.New("a pair needs two panels of cohorts on one time axis")
	}
	var x, y []float64
	netB := NetUpgrades(b)
	for t, v := range NetUpgrades(a) {
		if !math.IsNaN(v + netB[t]) {
			x, y = append(x, v), append(y, netB[t])
		}
	}
	if len(x) < 3 {
		return math.NaN(), probit.ErrFewShared
	}
	tau := numeric.KendallTau(x, y)
	if math.IsNaN(tau) {
		return tau, errors.New("one sector's net upgrades do not vary over the shared periods")
	}
	return math.Sin(math.Pi / 2 * tau), nil
}
