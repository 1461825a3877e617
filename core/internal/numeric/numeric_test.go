package numeric

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

func TestTablesAgreeWithTheMathLibrary(t *testing.T) {
	for x := -37.0; x < 8; x += 0.0137 {
		want := math.Log(CDF(x))
		if x > 0 {
			want = math.Log1p(-CDF(-x))
		}
		value, slope := LogCDF(x)
		near(t, "ln Φ", value, want, 1e-14*math.Abs(want)+0x1p-53)
		near(t, "φ/Φ", slope, PDF(x)/CDF(x), 1e-12*slope+1e-15)
		near(t, "exp", TabulatedExp(x-5), math.Exp(x-5), 1e-15*math.Exp(x-5))
	}
	for p := 0.505; p <= 1; p += 0.000371 {
		near(t, "ln", LogAboveHalf(p), math.Log(p), 3e-16)
	}
}

func TestBivariateCDF(t *testing.T) {
	// Values from an independent dense-grid integration.
	for _, c := range [][4]float64{
		{-2, -2, 0.2, 1.369813808381e-3}, {-3.5, -3, 0.05, 5.660305650117e-7},
		{-1, 0.5, -0.6, 4.963347121014e-2}, {-2.5, -2.5, 0.95, 4.046561003769e-3},
	} {
		near(t, "Φ₂", BivariateCDF(c[0], c[1], c[2]), c[3], 1e-12*c[3])
	}
	rapid.Check(t, func(t *rapid.T) {
		rho := rapid.Float64Range(-1, 1).Draw(t, "rho")
		near(t, "Φ₂(0,0)", BivariateCDF(0, 0, rho), 0.25+math.Asin(rho)/(2*math.Pi), 1e-14)
		h, k := rapid.Float64Range(-4, 4).Draw(t, "h"), rapid.Float64Range(-4, 4).Draw(t, "k")
		near(t, "Φ₂(h,k;ρ) + Φ₂(h,−k;−ρ)", BivariateCDF(h, k, rho)+BivariateCDF(h, -k, -rho), CDF(h), 1e-14)
		near(t, "inverse", SolveExcess(h, h, Excess(h, h, math.Abs(rho)*0.99)), math.Abs(rho)*0.99, 1e-9)
	})
}

func TestBinomialFollowsItsLaw(t *testing.T) {
	for _, c := range [][2]float64{{10, 0.3}, {200, 0.02}, {200, 0.9}, {150, 0.25}, {1e5, 0.004}} {
		const draws = 40000
		rng, counts := Stream(1, "binomial", 0), map[float64]float64{}
		for range draws {
			counts[Binomial(rng, c[0], c[1])]++
		}
		law, seen := distuv.Binomial{N: c[0], P: c[1]}, 0.0
		for k := 0.0; k <= min(c[0], 600); k++ {
			seen += counts[k] / draws
			near(t, "empirical CDF", seen, law.CDF(k), 1.95/math.Sqrt(draws)) // Kolmogorov's 0.1% point
		}
	}
}

func TestScalarSearches(t *testing.T) {
	near(t, "root", Root(func(x float64) float64 { return math.Exp(9*x) - 2 }, -3, 3, 1e-13), math.Ln2/9, 1e-12)
	near(t, "peak", Peak(func(x float64) float64 { return math.Log(x) - 3*x }, 0, 1, 1e-9), 1.0/3, 1e-7)
	near(t, "peak at an end", Peak(func(x float64) float64 { return x }, -1, 1, 1e-9), 1, 0)
	near(t, "crossing", Crossing(func(x float64) float64 { return x*x - 4 }, 0, 4, 0.1, -9, 1e-10), -2, 1e-9)
	near(t, "no crossing", Crossing(func(x float64) float64 { return x*x - 4 }, 0, 4, 0.1, 1, 1e-10), 1, 0)
}

func TestNewtonLeavesASaddleAndRespectsBounds(t *testing.T) {
	jet := NewJet(2)
	eval := func(x []float64) *Jet { // x₀² − x₀⁴ − (x₁−3)²
		jet.Value = x[0]*x[0] - math.Pow(x[0], 4) - (x[1]-3)*(x[1]-3)
		copy(jet.Grad, []float64{2*x[0] - 4*math.Pow(x[0], 3), -2 * (x[1] - 3)})
		copy(jet.Hess, []float64{2 - 12*x[0]*x[0], 0, 0, -2})
		return &jet
	}
	x := []float64{0, 0}
	if _, ok := Newton(eval, x, []Variable{{0, -9, 9}, {1, -1, 2}}); !ok {
		t.Fatal("no convergence")
	}
	near(t, "x₀", math.Abs(x[0]), math.Sqrt(0.5), 1e-7)
	near(t, "x₁", x[1], 2, 0)
}

func TestRankStatistics(t *testing.T) {
	// R: cor(c(1,2,2,3,5), c(2,2,1,4,4), method = "kendall")
	near(t, "tau-b", KendallTau([]float64{1, 2, 2, 3, 5}, []float64{2, 2, 1, 4, 4}), 0.5892556510, 1e-9)
	near(t, "mid-rank", Ranks([]float64{5, 2, 2, 9})[1], 1.5, 0)
}

func TestFillNormalFollowsTheNormalLaw(t *testing.T) {
	z := make([]float64, 4_000_000)
	FillNormal(Stream(1, "ziggurat", 0), z)
	if x := edges(); math.Abs(x[layers-1]*(1-bell(x[layers-1]))-layerArea) > 1e-9 {
		t.Error("the top layer does not have the others' area")
	}
	for _, at := range []float64{-4.2, -3.7, -3, -2, -1, -0.2, 0, 0.2, 1, 2, 3, 3.7, 4.2} {
		below := 0.0
		for _, v := range z {
			if v < at {
				below++
			}
		}
		n, p := float64(len(z)), math.Erfc(-at/math.Sqrt2)/2
		if math.Abs(below-n*p) > 4*math.Sqrt(n*p*(1-p)) {
			t.Errorf("%v values are below %v, against %v", below, at, n*p)
		}
	}
}
