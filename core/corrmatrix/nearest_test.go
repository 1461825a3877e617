package corrmatrix

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// clipped is the positive part by gonum's eigenvectors.
func clipped(m Matrix) *mat.Dense {
	values, vectors := m.eigen()
	for k, v := range values {
		values[k] = max(v, 1e-8)
	}
	var out mat.Dense
	out.Product(vectors, mat.NewDiagDense(len(m), values), vectors.T())
	return &out
}

func TestNearestIsTheLimitOfAlternatingProjections(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	entries := []func() float64{
		func() float64 { return 2*rng.Float64() - 1 },
		func() float64 { return float64(2*rng.IntN(2) - 1) },
		func() float64 { return min(1, 0.9+0.2*rng.NormFloat64()) },
		func() float64 { return float64(rng.IntN(5) / 4) },
		func() float64 { return -0.7 },
	}
	for trial := range 100 {
		m := Uniform(3+trial/5, 0)
		for i := range m {
			for j := range i {
				m.Set(i, j, entries[trial%len(entries)]())
			}
		}
		if values, _ := m.eigen(); !(math.Abs(m.SmallestEigenvalue()-values[0]) < 1e-12) {
			t.Errorf("trial %d: the smallest eigenvalue is %v, not %v", trial, m.SmallestEigenvalue(), values[0])
		}
		y := m.Filled(m)
		var want *mat.Dense
		for miss := 1.0; miss > 1e-11; {
			want, miss = clipped(y), 0
			for i := range y {
				y[i][i] += 1 - want.At(i, i)
				miss = max(miss, math.Abs(1-want.At(i, i)))
			}
		}
		for i, row := range m.Nearest() {
			for j, got := range row {
				if !(math.Abs(got-want.At(i, j)) < 2e-8) {
					t.Fatalf("trial %d: entry %d, %d is %v, not %v", trial, i, j, got, want.At(i, j))
				}
			}
		}
	}
}
