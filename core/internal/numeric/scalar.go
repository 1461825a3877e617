package numeric

import "math"

// Root finds a zero of f between a and b, where f has opposite signs, to
// within tol.
func Root(f func(float64) float64, a, b, tol float64) float64 {
	return RootBetween(f, a, f(a), b, f(b), tol)
}

// RootBetween is Root for a caller that already has fa = f(a) and fb = f(b).
// It interpolates through the last three points and bisects when that stalls.
func RootBetween(f func(float64) float64, a, fa, b, fb, tol float64) float64 {
	if fa == 0 {
		return a
	}
	c, fc := a, fa
	previous, before := math.Inf(1), math.Inf(1)
	for range 200 {
		if math.Abs(fa) < math.Abs(fb) {
			a, fa, b, fb = b, fb, a, fa
		}
		if fb == 0 || math.Abs(b-a) <= tol {
			break
		}
		x := b - fb*(b-a)/(fb-fa)
		if fc != fa && fc != fb {
			x = a*fb*fc/((fa-fb)*(fa-fc)) + b*fa*fc/((fb-fa)*(fb-fc)) + c*fa*fb/((fc-fa)*(fc-fb))
		}
		if math.Abs(x-b) < tol/2 {
			x = b + math.Copysign(tol/2, a-b)
		}
		if !((x-a)*(x-b) < 0) || math.Abs(x-b) >= before/2 {
			x = (a + b) / 2
		}
		before, previous = previous, math.Abs(x-b)
		if fx := f(x); (fx < 0) == (fb < 0) {
			c, fc, b, fb = b, fb, x, fx
		} else {
			c, fc, a, fa = a, fa, x, fx
		}
	}
	return b
}

// Crossing walks from x towards limit and returns the first point at which f,
// equal to −height at x and roughly linear, reaches zero; or limit if it does
// not. The first trial is step away.
func Crossing(f func(float64) float64, x, height, step, limit, tol float64) float64 {
	from, below := x, -height
	for range 60 {
		if from == limit {
			break
		}
		to := limit
		if step < math.Abs(limit-x) {
			to = x + math.Copysign(step, limit-x)
		}
		value := f(to)
		if value >= 0 {
			return RootBetween(f, from, below, to, value, tol)
		}
		from, below = to, value
		step *= Clamp(1.15*height/(value+height+1e-9), 1.2, 4)
	}
	return limit
}

// Peak returns the maximiser of f on [a, b]: the best of a coarse grid,
// refined by Brent's method. An end is returned exactly when it is best.
func Peak(f func(float64) float64, a, b, tol float64) float64 {
	const cells, golden = 8, 0.3819660112501051
	x, fx := a, math.Inf(-1)
	for i := range cells + 1 {
		at := a + (b-a)*float64(i)/cells
		if v := f(at); v > fx {
			x, fx = at, v
		}
	}
	lo, hi := max(a, x-(b-a)/cells), min(b, x+(b-a)/cells)
	w, fw, v, fv := x, fx, x, fx
	var step, earlier float64
	for i := 0; i < 200 && max(x-lo, hi-x) > 2*tol; i++ {
		r, q := (x-w)*(fx-fv), (x-v)*(fx-fw)
		parabolic := -((x-v)*q - (x-w)*r) / (2 * (q - r))
		if math.Abs(parabolic) < math.Abs(earlier)/2 && x+parabolic > lo+tol && x+parabolic < hi-tol {
			earlier, step = step, parabolic
		} else {
			earlier = hi - x
			if x-lo > hi-x {
				earlier = lo - x
			}
			step = golden * earlier
		}
		u := x + math.Copysign(max(math.Abs(step), tol), step)
		fu := f(u)
		if (fu > fx) == (u > x) {
			lo = min(u, x)
		} else {
			hi = max(u, x)
		}
		switch {
		case fu > fx:
			v, fv, w, fw, x, fx = w, fw, x, fx, u, fu
		case fu > fw || w == x:
			v, fv, w, fw = w, fw, u, fu
		case fu > fv || v == x || v == w:
			v, fv = u, fu
		}
	}
	return x
}
