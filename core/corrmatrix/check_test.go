package corrmatrix

import (
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestAMalformedMatrixGivesNoNumber(t *testing.T) {
	inf := math.Inf(1)
	for cause, m := range map[string]Matrix{
		"empty": nil, "row 1 has 1": {{1, 0}, {0}}, "+Inf": {{1, inf}, {inf, 1}}, "is 30": Uniform(2, 30),
		"differ": {{1, 0.5}, {0, 1}}, "diagonal": {{4, 1}, {1, 9}},
	} {
		testenv.Refused(t, m.Check(), cause)
		if m.Valid() || m.Complete() || m.Nearest().Valid() || m.FactorFit(1).Valid() || m.Filled(Uniform(2, 0)).Valid() {
			t.Errorf("%v passes for a correlation matrix", m)
		}
		largest, rms := Uniform(2, 0).Change(m)
		drawn := make([]float64, 2)
		m.Sampler()(numeric.Stream(1, "test", 0), drawn)
		testenv.NaN(t, cause, m.SmallestEigenvalue(), largest, rms, drawn[0], drawn[1])
	}
}

func TestASamplerDrawsOnlyWhatWasAskedFor(t *testing.T) {
	rng, out := numeric.Stream(1, "test", 0), [3][3]float64{}
	Uniform(3, -0.9).Sampler()(rng, out[0][:])
	Uniform(2, 0.5).Sampler()(rng, out[1][:])
	Uniform(3, 0.5).Sampler()(nil, out[2][:])
	testenv.NaN(t, "draws", slices.Concat(out[0][:], out[1][:], out[2][:])...)
}

func TestAnEstimateJustBeyondOneIsRepaired(t *testing.T) {
	testenv.Near(t, "γ", Uniform(2, 1.05).Nearest()[0][1], 1, 1e-6)
}
