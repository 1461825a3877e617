package numeric

import (
	"math"
	"testing"
)

func TestTabulatedLogMatchesTheLibrary(t *testing.T) {
	for power := -700.0; power < 700; power += 0.0137 {
		x := math.Exp(power)
		if got, want := TabulatedLog(x), math.Log(x); math.Abs(got-want) > 1e-15*(1+math.Abs(want)) {
			t.Fatalf("ln %v is %v, not %v", x, got, want)
		}
	}
}

func TestLogCDFBeyondTheTableMatchesTheLibrary(t *testing.T) {
	for x := float64(NormalReach); x < 37; x += 0.01 {
		tail := CDF(-x)
		low, lowSlope := LogCDF(-x)
		high, highSlope := LogCDF(x)
		for _, ratio := range []float64{low / math.Log(tail), lowSlope * tail / PDF(x), -high / tail, highSlope / PDF(x)} {
			if !(math.Abs(ratio-1) < 1e-12) {
				t.Fatalf("at ±%v a value is %v times the library's", x, ratio)
			}
		}
	}
}
