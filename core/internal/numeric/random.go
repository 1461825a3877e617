package numeric

import (
	"math"
	"math/rand/v2"
)

// Source is the SplitMix64 generator (Steele, Lea and Flood 2014). It needs
// no 128-bit product, which WebAssembly lacks. Links depend on its output, so
// neither it nor Binomial may change.
type Source uint64

func (s *Source) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Stream returns the random stream of one replicate. It depends on nothing
// but its arguments, so results do not depend on who computes which replicate.
func Stream(seed uint64, purpose string, index int) *rand.Rand {
	return rand.New(NewSource(seed, purpose, index))
}

// NewSource returns that stream's generator. Its value is its whole state, so a copy repeats what follows.
func NewSource(seed uint64, purpose string, index int) *Source {
	s := Source(seed)
	for i := range len(purpose) {
		s = Source(s.Uint64() ^ uint64(purpose[i]))
	}
	s = Source(s.Uint64() ^ uint64(index))
	s = Source(s.Uint64())
	return &s
}

// Binomial draws the number of successes in n trials, n whole: by inversion
// for a small mean, else by Hörmann's (1993) transformed rejection.
func Binomial(rng *rand.Rand, n, p float64) float64 {
	switch {
	case !(p > 0) || n <= 0:
		return 0
	case p > 0.5:
		return n - Binomial(rng, n, 1-p)
	case n*p < 30:
		u, mass, k := rng.Float64(), math.Exp(n*math.Log1p(-p)), 0.0
		for odds := p / (1 - p); u > mass && k < n && mass > 0; k++ {
			u -= mass
			mass *= odds * (n - k) / (k + 1)
		}
		return k
	}
	sd := math.Sqrt(n * p * (1 - p))
	b := 1.15 + 2.53*sd
	a := -0.0873 + 0.0248*b + 0.01*p
	mode := math.Floor((n + 1) * p)
	for {
		u, v := rng.Float64()-0.5, rng.Float64()
		edge := 0.5 - math.Abs(u)
		k := math.Floor((2*a/edge+b)*u + n*p + 0.5)
		if !(k >= 0 && k <= n) {
			continue
		}
		if edge >= 0.07 && v <= 0.92-4.2/b {
			return k
		}
		ratio := logFactorial(mode) + logFactorial(n-mode) - logFactorial(k) - logFactorial(n-k) + (k-mode)*math.Log(p/(1-p))
		if math.Log(v*(2.83+5.1/b)*sd/(a/(edge*edge)+b)) <= ratio {
			return k
		}
	}
}

func logFactorial(n float64) float64 {
	v, _ := math.Lgamma(n + 1)
	return v
}

// Normals draws n independent standard normal values.
func Normals(rng *rand.Rand, n int) []float64 {
	z := make([]float64, n)
	for i := range z {
		z[i] = rng.NormFloat64()
	}
	return z
}
