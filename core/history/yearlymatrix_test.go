package history

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

func TestYearlyMatrixOfTwoPeriodsIsBivariateNormal(t *testing.T) {
	// From the best grade only two moves down in a row reach default, and the two latent variables correlate by ρφ.
	m := migrations.Matrix{{0.95, 0.05, 0}, {0, 0.9, 0.1}}
	for _, c := range [][2]float64{{0.2, 0.9}, {0.6, 0.97}, {0.05, 0.3}, {0.3, 0}, {0, 0.5}} {
		year := YearlyMatrix(m, c[0], c[1], 2)
		want := numeric.BivariateCDF(numeric.Quantile(0.05), numeric.Quantile(0.1), c[0]*c[1])
		if !(math.Abs(year[0][2]/want-1) < 1e-6) || year[1][0] != 0 || year.CheckProbabilities() != nil {
			t.Errorf("at ρ and φ of %v the matrix is %v, and its PD should be %v", c, year, want)
		}
	}
}

func TestYearlyMatrixOfOneGradeHasTheYearlyPD(t *testing.T) {
	for _, periods := range []int{1, 4, 12, 52} {
		for _, rho := range []float64{0.12, 0.7} {
			want, _ := Yearly(0.004, rho, 0.95, periods)
			if got := YearlyMatrix(migrations.Matrix{{0.996, 0.004}}, rho, 0.95, periods)[0][1]; !(math.Abs(got/want-1) < 1e-6) {
				t.Errorf("%d periods at a ρ of %v give %v, not %v", periods, rho, got, want)
			}
		}
	}
}

func TestYearlyMatrixKeepsEmptyGradesAndRefusesBadInput(t *testing.T) {
	nan := math.NaN()
	m := migrations.Matrix{{0.9, 0.1, 0}, {nan, nan, nan}}
	want, _ := Yearly(0.1, 0.2, 0.8, 4)
	if year := YearlyMatrix(m, 0.2, 0.8, 4); !(math.Abs(year[0][1]-want) < 1e-7) || year[0][2] != 0 || !math.IsNaN(year[1][0]) {
		t.Errorf("with an empty grade the matrix is %v", year)
	}
	for _, year := range []migrations.Matrix{
		YearlyMatrix(m, nan, 0.5, 4), YearlyMatrix(m, 0.2, 2, 4), YearlyMatrix(m, 0.2, 0.5, 0),
		YearlyMatrix(migrations.Matrix{{2, 3}}, 0.2, 0.5, 4),
	} {
		if !math.IsNaN(year[0][0]) {
			t.Errorf("bad input gives %v", year)
		}
	}
}
