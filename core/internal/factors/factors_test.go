package factors

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestEveryKindOfModelUsesTheNormalsThatItNeeds(t *testing.T) {
	for _, phi := range [][]float64{nil, {0.5, 0.7}} {
		for _, shocks := range [][]float64{nil, {-2}, {-2, -1, 0}} {
			f := testenv.Must(New(Spec{Gamma: corrmatrix.Uniform(2, 0.5), Loadings: []float64{0.4, 0.6}, Weights: []float64{1, 1},
				Phi: phi, Shocks: shocks, OneIn: 25, Horizon: 3}))
			u := make(Normals, f.Needs(3))
			if f.DrawYears(&u, make([]float64, 6), make([]float64, 6)); len(u) != 0 {
				t.Errorf("φ %v, shocks %v: %d are left", phi, shocks, len(u))
			}
		}
	}
}

func TestTheCopulaKeepsEveryPD(t *testing.T) {
	for _, dof := range []float64{1, 3.5, 8, 1000} {
		for _, pd := range []float64{1e-4, 0.01, 0.5, 0.9} {
			cutoff, mixed := NewCopula(dof).Cutoffs([]float64{numeric.Quantile(pd)})[0], 0.0
			numeric.Legendre(400).Each(-8, 8, func(z, weight float64) {
				mixed += weight * numeric.PDF(z) * numeric.CDF(cutoff*ChiScale(dof, z))
			})
			testenv.Near(t, "Student's law", distuv.StudentsT{Sigma: 1, Nu: dof}.CDF(cutoff), pd, 1e-6*pd)
			testenv.Near(t, "the mixture", mixed, pd, 1e-5*pd)
		}
	}
}
