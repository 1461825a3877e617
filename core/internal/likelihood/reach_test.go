package likelihood

import (
	"math"
	"testing"
)

func TestATermKeepsItsValueBeyondTheNormalTable(t *testing.T) {
	cdf := func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
	times := func(count, p float64) float64 {
		if count == 0 {
			return 0
		}
		return count * math.Log(p)
	}
	for outcomes := 1; outcomes < 8; outcomes++ {
		term := Term{Three: true, Below: float64(outcomes & 1), Middle: float64(outcomes & 2), Above: float64(outcomes & 4)}
		for lo := -20.1; lo < 20; lo += 0.7 {
			for hi := lo + 0.3; hi < 20; hi += 0.9 {
				middle := cdf(hi) - cdf(lo)
				if lo > 0 {
					middle = cdf(-lo) - cdf(-hi)
				}
				var e Expansion
				term.Expand(&e, lo, hi)
				want := times(term.Below, cdf(lo)) + times(term.Middle, middle) + times(term.Above, cdf(-hi))
				if !(math.Abs(e.Value-want) < 1e-8) {
					t.Fatalf("%+v between %v and %v gives %v, not %v", term, lo, hi, e.Value, want)
				}
			}
		}
	}
}
