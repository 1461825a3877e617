package numeric

import (
	"math"
	"math/rand/v2"
	"sync"
)

const (
	layers     = 256
	tailStart  = 3.6541528853610088
	layerArea  = 0.004928673233974658
	signedUnit = 1.0 / (1 << 52)
)

// edges[i] is the half-width of layer i under exp(−x²/2), from the base up.
var edges = sync.OnceValue(func() *[layers + 1]float64 {
	x := &[layers + 1]float64{layerArea / bell(tailStart), tailStart}
	for i := 2; i < layers; i++ {
		x[i] = math.Sqrt(-2 * math.Log(layerArea/x[i-1]+bell(x[i-1])))
	}
	return x
})

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

// FillNormal fills z with standard normal values by the ziggurat method
// (Marsaglia and Tsang 2000). Unlike rng.NormFloat64 it makes no call for most
// values, and calls are what WebAssembly is slow at. Links depend on its output.
func FillNormal(rng *rand.Rand, z []float64) {
	source, x := Source(rng.Uint64()), edges()
	for i := range z {
		bits := source.Uint64()
		layer := bits % layers
		v := float64(int64(bits)>>11) * signedUnit * x[layer]
		if math.Abs(v) >= x[layer+1] {
			v = pastEdge(rng, v, x[layer], x[layer+1], layer == 0)
		}
		z[i] = v
	}
}

// pastEdge finishes a draw that fell beyond the part of its layer that lies wholly under the curve.
func pastEdge(rng *rand.Rand, v, outer, inner float64, base bool) float64 {
	if base {
		return math.Copysign(Quantile((1-rng.Float64())*CDF(-tailStart)), v)
	}
	if bell(outer)+rng.Float64()*(bell(inner)-bell(outer)) < bell(v) {
		return v
	}
	return rng.NormFloat64()
}
