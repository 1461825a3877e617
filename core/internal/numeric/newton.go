package numeric

import "math"

// Jet is a function's value with its gradient and Hessian at one point.
type Jet struct {
	Value float64
	Grad  []float64
	Hess  []float64 // row-major and full
}

// NewJet returns a zero jet in n variables.
func NewJet(n int) Jet {
	store := make([]float64, n+n*n)
	return Jet{Grad: store[:n:n], Hess: store[n:]}
}

// Reset zeroes the jet.
func (j *Jet) Reset() {
	j.Value = 0
	clear(j.Grad)
	clear(j.Hess)
}

// AddPair adds v to the Hessian at (a, b) and, off the diagonal, at (b, a).
func (j *Jet) AddPair(a, b int, v float64) {
	n := len(j.Grad)
	j.Hess[a*n+b] += v
	if a != b {
		j.Hess[b*n+a] += v
	}
}

// Variable is a coordinate that Newton may move, with its bounds.
type Variable struct {
	Index        int
	Lower, Upper float64
}

// Newton maximises eval over the free coordinates of x, in place, and returns
// the maximum. The jet that eval returns is read before the next call.
//
// Where the Hessian is not negative definite its pivots are reflected, which
// turns a saddle into an ascent. The last step, once it promises less than
// 1e-7 in value, is taken without a further evaluation.
func Newton(eval func(x []float64) *Jet, x []float64, free []Variable) (value float64, converged bool) {
	n := len(free)
	store := make([]float64, n*n+n+len(x))
	factor, step, trial := store[:n*n], store[n*n:n*n+n], store[n*n+n:]
	active := make([]Variable, 0, n)
	jet := eval(x)
	for range 200 {
		value = jet.Value
		if !Finite(value) {
			return value, false
		}
		active = active[:0]
		for _, v := range free {
			if g := jet.Grad[v.Index]; !(x[v.Index] <= v.Lower && g <= 0 || x[v.Index] >= v.Upper && g >= 0) {
				active = append(active, v)
			}
		}
		gain, saddle := newtonStep(jet, active, factor, step)
		if !Finite(gain) {
			return value, false
		}
		move := func(to []float64, length float64) {
			copy(to, x)
			for i, v := range active {
				to[v.Index] = Clamp(x[v.Index]+length*step[i], v.Lower, v.Upper)
			}
		}
		length, longest := 1.0, 0.0
		for i, v := range active {
			longest = max(longest, math.Abs(step[i])/(0.6+math.Abs(x[v.Index])/2))
		}
		noise := 1e-7 + 4e-16*math.Abs(value)*float64(len(x))
		switch {
		case gain < noise && saddle < 0 && longest < 0.01:
			move(x, 1)
			return value + gain, true
		case gain < noise:
			// A ridge or a saddle: only a real improvement justifies going on.
			if saddle >= 0 {
				step[saddle] += math.Copysign(0.05, step[saddle])
			}
			noise = -1e-9
		}
		if longest > 1 {
			length = 1 / longest
		}
		for tries := 0; ; tries++ {
			if tries == 25 || noise < 0 && tries == 5 {
				return value, gain < 1e-3
			}
			move(trial, length)
			jet = eval(trial)
			if jet.Value > value-noise {
				break
			}
			length *= 0.4
		}
		copy(x, trial)
	}
	return jet.Value, false
}

// newtonStep solves −H·step = g on the active variables by an LDLᵀ
// factorisation with reflected pivots. It returns the predicted gain and the
// first reflected pivot, or −1.
func newtonStep(jet *Jet, active []Variable, factor, step []float64) (gain float64, saddle int) {
	n, size := len(active), len(jet.Grad)
	saddle = -1
	for i, v := range active {
		row, hess := factor[i*n:i*n+n], jet.Hess[v.Index*size:]
		for j := range i + 1 {
			sum, other := -hess[active[j].Index], factor[j*n:j*n+n]
			for k := range j {
				sum -= row[k] * other[k] * factor[k*n+k]
			}
			if j < i {
				row[j] = sum / other[j]
				continue
			}
			if sum <= 0 && saddle < 0 {
				saddle = i
			}
			row[i] = max(math.Abs(sum), 1e-12*math.Abs(hess[v.Index]), 1e-12)
		}
		step[i] = jet.Grad[v.Index]
		for k := range i {
			step[i] -= row[k] * step[k]
		}
		gain += step[i] * step[i] / row[i] / 2
	}
	for i := n - 1; i >= 0; i-- {
		step[i] /= factor[i*n+i]
		for k := i + 1; k < n; k++ {
			step[i] -= factor[k*n+i] * step[k]
		}
	}
	return gain, saddle
}
