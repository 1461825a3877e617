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
