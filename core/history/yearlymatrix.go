package history

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// YearlyMatrix turns one period's transition probabilities into a year's: the mean, over the factor's paths,
// of the product of the periods' matrices given the factor. That is m.Power where ρ or φ is 0, and it treats
// default and rows of NaN as Power does. Its accuracy is that of Yearly. It is NaN if ρ or φ lies
// outside 0 to 1, the year has no period, or m fails CheckProbabilities.
func YearlyMatrix(m migrations.Matrix, rho, phi float64, periodsInYear int) migrations.Matrix {
	if !numeric.Within(rho, 0, 1) || !numeric.Within(phi, 0, 1) || periodsInYear < 1 {
		return m.Power(-1)
	}
	year := m.Power(periodsInYear)
	if rho == 0 || phi == 0 || periodsInYear == 1 || m.CheckProbabilities() != nil {
		return year
	}
	b, kept := hermite(), outlasting(phi)
	var given [hermiteOrder]migrations.Matrix
	for i, f := range b.nodes {
		given[i] = m.Conditional(min(rho, MaxRho), 1, f)
	}
	for from, row := range year {
		if math.IsNaN(row[0]) {
			continue
		}
		// Each is the chance of being in a grade, as a function of the latest factor.
		chances := make([]series, len(row))
		chances[from][0] = 1
		for range periodsInYear {
			chances = b.migrate(chances, &given, kept)
		}
		for to := range row {
			row[to] = max(0, chances[to][0])
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	return year
}

// migrate takes the coefficients of each grade's chance through a step of the factor, and then through the matrix given it.
func (b *basis) migrate(chances []series, given *[hermiteOrder]migrations.Matrix, kept []float64) []series {
	after := make([]series, len(chances))
	for via := range chances {
		for i, share := range b.values(&chances[via], kept) {
			if via == len(given[i]) || math.IsNaN(given[i][via][0]) {
				after[via][i] += share
				continue
			}
			for to, p := range given[i][via] {
				after[to][i] += share * p
			}
		}
	}
	for to := range after {
		after[to] = b.coefficients(&after[to], len(kept))
	}
	return after
}
