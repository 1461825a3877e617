package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// QuasiNewton maximises f over x, in place, by BFGS. f writes its gradient to
// grad, and may return −Inf outside its domain, which gonum's line searches do
// not allow. scale holds a rough standard error of each coordinate.
func QuasiNewton(f func(x, grad []float64) float64, x, scale []float64) (value float64, converged bool) {
	n := len(x)
	vector := func() []float64 { return make([]float64, n) }
	grad, next, step, trial, change, bent := vector(), vector(), vector(), vector(), vector(), vector()
	inverse := make([]float64, n*n)
	for i, s := range scale {
		inverse[i*n+i] = s * s
	}
	times := func(out, v []float64) {
		for i := range out {
			out[i] = floats.Dot(inverse[i*n:][:n], v)
		}
	}
	value = f(x, grad)
	for range 200 + 20*n {
		times(step, grad)
		gain := floats.Dot(step, grad)
		if !Finite(value+gain) || gain < 1e-10 {
			return value, Finite(value + gain)
		}
		length, reached := 1.0, 0.0
		for {
			floats.AddScaledTo(trial, x, length, step)
			reached = f(trial, next)
			if reached >= value+1e-4*length*gain-1e-14*math.Abs(value) {
				break
			}
			length *= 0.3
			if length < 1e-12 {
				return value, gain < 1e-5
			}
		}
		floats.Scale(length, step)
		floats.SubTo(change, grad, next)
		if curvature := floats.Dot(step, change); curvature > 0 {
			times(bent, change)
			stretch := (1 + floats.Dot(change, bent)/curvature) / curvature
			for i := range n {
				row := inverse[i*n:][:n]
				floats.AddScaled(row, stretch*step[i]-bent[i]/curvature, step)
				floats.AddScaled(row, -step[i]/curvature, bent)
			}
		}
		copy(x, trial)
		value, grad = reached, slices.Clone(next)
	}
	return value, false
}
