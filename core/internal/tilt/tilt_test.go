package tilt

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestWeightsGiveBackTheNormalLaw(t *testing.T) {
	const n, beyond3 = 200_000, 0.001349898
	m, rng := Mixture{{0.25, nil}, {0.5, []float64{3}}, {0.25, []float64{2, -1}}}, rand.New(rand.NewPCG(1, 2))
	var mass, tail, second float64
	for range n {
		u := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		w := m.Move(rng, u)
		if w > 4 {
			t.Fatalf("a weight is %v", w)
		}
		mass, second = mass+w/n, second+w*u[1]/n
		if u[0] > 3 {
			tail += w / n
		}
	}
	if math.Abs(mass-1) > 0.015 || math.Abs(second) > 0.015 || math.Abs(tail/beyond3-1) > 0.025 {
		t.Errorf("mass %v, mean %v, tail %v", mass, second, tail)
	}
}

// For 3·u₀ − 4·u₁ plus noise of variance v, the point is r·(3, −4)/√(25 + v).
func TestALinearLossHasItsKnownPoint(t *testing.T) {
	for variance, length := range map[float64]float64{0: 5, 144: 13} {
		u := Towards(func(u []float64) (float64, float64) { return 3*u[0] - 4*u[1], variance }, make([]float64, 3), 2, 3)
		if math.Abs(u[0]-6/length) > 0.01 || math.Abs(u[1]+8/length) > 0.01 || u[2] != 0 {
			t.Errorf("variance %v: %v", variance, u)
		}
	}
}
