package comove

import (
	"errors"
	"math"
	"sync"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// sphere is points spread evenly over the unit sphere, with the poles of its first axis.
var sphere = sync.OnceValue(func() [][3]float64 {
	points := make([][3]float64, 300)
	for i := range points {
		height := 1 - 2*float64(i)/float64(len(points)-1)
		sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
		radius := math.Sqrt(1 - height*height)
		points[i] = [3]float64{height, radius * cos, radius * sin}
	}
	return points
})

// Obligors is the asset correlation γ·√(ρ₁ρ₂) of two groups' obligors. Its interval
// is its range over the ellipsoid that the three intervals span, each end at its own
// distance (after Zou and Donner 2008). The three errors go together as those of a
// normal correlation and its variances: by γ/√2 between γ and a ρ, and by γ² between the ρs.
// Where one of the three lacks an interval or a standard error, so does the result.
func Obligors(gamma, first, second estimate.Estimate) estimate.Estimate {
	if !numeric.Within(gamma.Value, -1, 1) || !numeric.Within(first.Value, 0, 1) || !numeric.Within(second.Value, 0, 1) {
		return estimate.Undefined(errors.New("γ must lie from −1 to 1, and each ρ from 0 to 1"))
	}
	g, a, b := gamma.Value, root(first), root(second)
	e := estimate.Point(g * math.Sqrt(first.Value*second.Value))
	// In independent errors u, γ's is u₀, and the ρs' are with·u₀ + common·u₁ ± own·u₂.
	with, common, own := g/math.Sqrt2, math.Sqrt(0.5), math.Sqrt((1-g*g)/2)
	byGamma, byFirst, bySecond := gamma.SE*a.Value*b.Value, g*a.SE*b.Value, g*a.Value*b.SE
	e.SE = math.Hypot(byGamma+with*(byFirst+bySecond), math.Hypot(common*(byFirst+bySecond), own*(byFirst-bySecond)))
	if !numeric.Finite(e.SE) {
		e.SE = math.NaN()
	}
	if math.IsNaN(gamma.Lower + gamma.Upper + a.Lower + a.Upper + b.Lower + b.Upper) {
		return e
	}
	e.Lower, e.Upper = e.Value, e.Value
	for _, u := range sphere() {
		shared := with*u[0] + common*u[1]
		at := towards(&gamma, u[0]) * towards(&a, shared+own*u[2]) * towards(&b, shared-own*u[2])
		e.Lower, e.Upper = min(e.Lower, at), max(e.Upper, at)
	}
	return e
}

// root turns the estimate of ρ into that of √ρ.
func root(rho estimate.Estimate) estimate.Estimate {
	value := math.Sqrt(rho.Value)
	return estimate.Estimate{Value: value, SE: rho.SE / (2 * value), Lower: math.Sqrt(max(0, rho.Lower)), Upper: math.Sqrt(rho.Upper)}
}

// towards goes a share of the way to the interval's upper end, or to the lower one if the share is negative.
func towards(e *estimate.Estimate, share float64) float64 {
	if share < 0 {
		return e.Value + share*(e.Value-e.Lower)
	}
	return e.Value + share*(e.Upper-e.Value)
}
