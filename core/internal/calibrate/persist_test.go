package calibrate

import (
	"math"
	"reflect"
	"testing"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

func TestPersistentReplicatesKeepGammaAndEachPhi(t *testing.T) {
	steps, gamma := []int{0, 1, 3}, func() corrmatrix.Matrix { return corrmatrix.Uniform(2, 0.6) }
	lawOf := func(a, b float64) groupLaw {
		return newGroupLaw([]*Group{new(Group).Persisting(a, steps), new(Group).Persisting(b, steps)}, gamma)
	}
	const draws = 40_000
	law, rng := lawOf(0.8, 0.3), numeric.Stream(1, "paths", 0)
	var got [5]float64
	for range draws {
		p := law.paths(3, rng)
		for i, product := range []float64{p[0][0] * p[1][0], p[0][2] * p[1][2], p[0][0] * p[0][1], p[1][0] * p[1][1], p[0][1] * p[0][2]} {
			got[i] += product / draws
		}
	}
	for i, want := range []float64{0.6, 0.6, 0.8, 0.3, 0.64} {
		if math.Abs(got[i]-want) > 0.025 {
			t.Errorf("moment %d is %v, not %v", i, got[i], want)
		}
	}
	if !reflect.DeepEqual(lawOf(0, 0).paths(3, numeric.Stream(1, "", 0)), newFactorLaw(gamma).paths(3, numeric.Stream(1, "", 0))) {
		t.Error("a φ of 0 changes the classical replicates")
	}
}
