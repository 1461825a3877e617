package pd

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var matrix = migrations.Matrix{{0.9, 0.08, 0.019, 0.001}, {0.05, 0.85, 0.08, 0.02}, {0, 0.1, 0.7, 0.2}}

func TestConditionalMatricesAverageBackToTheUnconditionalOne(t *testing.T) {
	rng := numeric.Stream(1, "matrices", 0)
	for range 40 {
		m, counts := Model{Rho: 0.8 * rng.Float64(), Phi: 0.9 * rng.Float64()}, migrations.NewMatrix(1+rng.IntN(6))
		for g, row := range counts {
			for to := range row {
				row[to] = math.Floor(math.Exp(8*rng.Float64() - 2))
			}
			row[g]++
		}
		want, sum := counts.Probabilities(), migrations.NewMatrix(len(counts))
		numeric.Legendre(150).Each(-8, 8, func(f, weight float64) {
			for g, row := range testenv.Must(m.Project(want, Scenario{Path: []float64{f}}, 1)).Matrices[0] {
				floats.AddScaled(sum[g], weight*numeric.PDF(f), row)
			}
		})
		unconditional := testenv.Must(m.Project(want, Scenario{}, 3))
		for g := range want {
			if !floats.EqualApprox(sum[g], want[g], 1e-9) || !floats.EqualApprox(unconditional.Matrices[2][g], want[g], 1e-9) {
				t.Fatalf("%+v: %v and %v for %v", m, sum[g], unconditional.Matrices[2][g], want[g])
			}
			near(t, "the first year", unconditional.Cumulative[g][0], want[g][len(want)], 1e-9)
		}
	}
}

func TestIndependentYearsGiveTheMatrixPowers(t *testing.T) {
	for _, m := range []Model{{Rho: 0.3}, {Phi: 0.8}, {Rho: 0.99}, {Curve: basel.Exposure{}.Correlation}} {
		terms := testenv.Must(m.Project(matrix, Scenario{}, 8))
		for g := range matrix {
			near(t, "the eighth year", terms.Cumulative[g][7], matrix.Power(8)[g][3], 1e-8)
		}
	}
}

// The oracle draws the factor's paths, and multiplies the matrices given each.
func TestScenariosAgainstSimulatedPaths(t *testing.T) {
	const years, draws, loading = 5, 20_000, 0.7
	m, rng := Model{Rho: 0.25, Phi: 0.8}, numeric.Stream(1, "scenarios", 0)
	for name, s := range map[string]Scenario{
		"none": {}, "typed": {Path: []float64{-2, -1}}, "macro": {Path: []float64{-3, 1}, Loading: new(loading)},
		"last": {Last: &history.Normal{Mean: -1.5, SD: 0.3}},
	} {
		var gone []float64
		for range draws {
			f, rest, shares := rng.NormFloat64(), rng.NormFloat64(), []float64{0, 1, 0, 0}
			if s.Last != nil {
				f = s.Last.Mean + s.Last.SD*f
			}
			for year := range years {
				noise := 0.6 * rng.NormFloat64()
				if f, rest = 0.8*f+noise, 0.8*rest+noise; year < len(s.Path) && s.Loading == nil {
					f = s.Path[year]
				} else if year < len(s.Path) {
					f = loading*s.Path[year] + math.Sqrt(1-loading*loading)*rest
				}
				next := []float64{0, 0, 0, shares[3]}
				for g, row := range matrix.Conditional(m.Rho, 1, f) {
					floats.AddScaled(next, shares[g], row)
				}
				shares = next
			}
			gone = append(gone, shares[3])
		}
		mean, sd := stat.MeanStdDev(gone, nil)
		near(t, name, testenv.Must(m.Project(matrix, s, years)).Cumulative[1][years-1], mean, 4*sd/math.Sqrt(draws))
	}
}

func TestAGradeWithNoRowLeavesLaterYearsUndefined(t *testing.T) {
	holed := migrations.Matrix{{0.9, 0.09, 0.01}, numeric.Filled(3, math.NaN())}
	c := testenv.Must(Model{Rho: 0.1}.Project(holed, Scenario{}, 2)).Cumulative
	if near(t, "the first year", c[0][0], 0.01, 1e-9); !math.IsNaN(c[0][1]) || !math.IsNaN(c[1][0]) {
		t.Error(c)
	}
}
