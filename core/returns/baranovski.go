package returns

import (
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Baranovski is the root of his cubic (8), as printed, for n firms, T dates and
// mass μ. It is not the maximiser of his model and runs high; it is here so
// that published figures can be compared.
func Baranovski(firms, dates int, mass float64) (float64, error) {
	if firms < 1 || dates < 1 || !numeric.Within(mass, -1, 1) {
		return math.NaN(), errors.New("the cubic needs a positive number of firms and of dates, and a mass that is a fraction")
	}
	n, T := float64(firms), float64(dates)
	m := n - 1
	a := (m*(2+n-3*T) + n*n*(T-1)*mass) / (m - T*m*m)
	b := (3 + n - 2*T) / (m - T*m*m)
	c := (2*n - T - 1 + n*n*(T-1)*mass) / (m*m - T*m*m*m)
	p, q := b-a*a/3, 2*a*a*a/27-a*b/3+c
	root := math.Sqrt(p*p*p/27 + q*q/4)
	rho := math.Cbrt(-q/2+root) + math.Cbrt(-q/2-root) - a/3
	if !(rho >= 0 && rho <= 1) {
		return math.NaN(), errors.New("the published cubic has no single root between 0 and 1 for so few firms or dates")
	}
	return rho, nil
}

// biasCurve is slope(x)/√n + level(x), with coefficients from the constant term up.
type biasCurve struct{ slope, level []float64 }

// The curves of Baranovski's section 2.1.4, by value (up to 0.3, above) and
// then by firms (up to 100, above).
var (
	rhoBias = [2][2]biasCurve{{
		{[]float64{0.64, 0.588, -4.029}, []float64{0.00093, -0.551, 2.65, -4.654, 2.159}},
		{[]float64{0.546, -1.281}, []float64{0.0136, -0.375, 2.672, -5.817}},
	}, {
		{[]float64{1.66, -5.482, 5.129}, []float64{1.487, -14.12, 36.89, 0, -85.624, 0, 107.98}},
		{[]float64{0.608, -1.74476, 1.31987}, []float64{-0.0068, 0, 0, 0.492, 0, -2.79346, 0, 4.33}},
	}}
	massBias = [2][2]biasCurve{{
		{[]float64{0.411, -0.4252}, []float64{-0.0292, -0.139, 1.265, -2.5}},
		{[]float64{0.106, 0.492, -4.634, 0, 42.168}, []float64{0.00313, -0.18346, 1.624, -4.075}},
	}, {
		{[]float64{0.553, -1.147, 0.903}, []float64{1.173, -11.264, 29.771, 0, -70.812, 0, 91.074}},
		{[]float64{0.219, -0.429, 0.249}, []float64{0.406, -3.16, 7.067, 0, -12.605, 0, 12.457}},
	}}
)

// AdjustBaranovski subtracts his fitted bias from a result of Baranovski.
func AdjustBaranovski(firms int, rho float64) (float64, error) { return adjust(&rhoBias, firms, rho) }

// AdjustMass subtracts his fitted bias from a mass.
func AdjustMass(firms int, mass float64) (float64, error) { return adjust(&massBias, firms, mass) }

func adjust(curves *[2][2]biasCurve, firms int, x float64) (float64, error) {
	// With gaps, a mass can fall a little below 0.
	if firms < 10 || firms > 1000 || !numeric.Within(x, -0.1, 0.6) {
		return math.NaN(), errors.New("the published bias curves cover only 10 to 1,000 firms and values up to 60%")
	}
	byFirms := curves[0]
	if x > 0.3 {
		byFirms = curves[1]
	}
	curve := byFirms[0]
	if firms > 100 {
		curve = byFirms[1]
	}
	at := func(coefficients []float64) (sum float64) {
		for power, c := range coefficients {
			sum += c * math.Pow(x, float64(power))
		}
		return sum
	}
	return max(0, x-at(curve.slope)/math.Sqrt(float64(firms))-at(curve.level)), nil
}

// BucketWeight is the ν of his (9): a sector's ρ over the mean of its buckets'
// ρs, each weighted by its number of firms. It is NaN if the lengths differ or a
// number is out of range.
func BucketWeight(sectorRho float64, bucketRhos []float64, bucketFirms []int) float64 {
	if len(bucketRhos) != len(bucketFirms) || !numeric.Within(sectorRho, -1, 1) {
		return math.NaN()
	}
	var weighted, firms float64
	for i, rho := range bucketRhos {
		if !numeric.Within(rho, -1, 1) || bucketFirms[i] < 0 {
			return math.NaN()
		}
		weighted, firms = weighted+rho*float64(bucketFirms[i]), firms+float64(bucketFirms[i])
	}
	return sectorRho * firms / weighted
}
