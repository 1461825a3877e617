package migrations_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func ExampleMLE() {
	// Two grades; the columns are those grades and default.
	history := migrations.History{
		{{92, 8, 0}, {9, 86, 5}}, {{80, 18, 2}, {3, 84, 13}}, {{96, 4, 0}, {15, 83, 2}},
		{{89, 10, 1}, {6, 88, 6}}, {{85, 14, 1}, {4, 85, 11}},
	}
	fit, _ := migrations.MLE(history.Panel())
	fmt.Printf("ρ = %.4f\n", fit.Rho)
	// Output: ρ = 0.0766
}

func TestConditionalMatricesAverageToTheUnconditional(t *testing.T) {
	m := migrations.Matrix{{0.9, 0.1, 0}, {0.05, 0.85, 0.1}}
	mean := migrations.NewMatrix(2)
	numeric.Legendre(80).Each(-9, 9, func(shock, weight float64) {
		for g, row := range m.Conditional(0.2, -0.7, shock) {
			for to, p := range row {
				mean[g][to] += weight * numeric.PDF(shock) * p
			}
		}
	})
	for g := range m {
		for to, want := range m[g] {
			testenv.Near(t, "probability", mean[g][to], want, 1e-12)
		}
	}
	if m.Conditional(0.2, 0.7, -2)[1][2] <= m[1][2] {
		t.Error("a bad shock must raise the PD under a positive loading")
	}
}

func TestKendallGamma(t *testing.T) {
	history := func(downs ...float64) (h migrations.History) {
		for _, d := range downs {
			h = append(h, migrations.Matrix{{100 - d, d}})
		}
		return h
	}
	// Five of the six pairs of periods agree, so τ = 2/3.
	gamma := testenv.Must(migrations.KendallGamma(history(1, 2, 3, 4).Panel(), history(2, 1, 5, 9).Panel()))
	testenv.Near(t, "γ", gamma, math.Sin(math.Pi/3), 1e-15)
}

func TestPowerFollowsEveryPath(t *testing.T) {
	two := migrations.Matrix{{0.9, 0.08, 0.02}, {0.1, 0.7, 0.2}}.Power(2)
	testenv.Near(t, "stay", two[0][0], 0.9*0.9+0.08*0.1, 1e-15)
	testenv.Near(t, "default", two[0][2], 0.02+0.9*0.02+0.08*0.2, 1e-15)
}
