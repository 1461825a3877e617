package basel

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestAClassIsFoundInAnyCase(t *testing.T) {
	for given, class := range map[Class]Class{"Mortgage": Mortgage, "SME": SME, "Other retail": OtherRetail, "": Corporate} {
		got, want := Exposure{Class: given, LGD: 0.45, Maturity: 4}, Exposure{Class: class, LGD: 0.45, Maturity: 4}
		testenv.Near(t, "ρ", got.Correlation(0.01), want.Correlation(0.01), 0)
		testenv.Near(t, "K", got.Capital(0.01, 0.1), want.Capital(0.01, 0.1), 0)
	}
	testenv.Near(t, "mortgage ρ", Exposure{Class: "Mortgage"}.Correlation(0.01), 0.15, 0)
}

func TestBadInputGivesNoNumber(t *testing.T) {
	for cause, e := range map[string]Exposure{
		"exposure class": {Class: "retail"}, "LGD": {LGD: 45}, "maturity": {Maturity: -1}, "sales": {Class: SME, Sales: -5},
	} {
		testenv.Refused(t, e.Check(), cause)
		testenv.NaN(t, cause, e.Capital(0.01, 0.1))
	}
	e := Exposure{Class: Mortgage, LGD: 0.45}
	testenv.NaN(t, "ρ", Exposure{Class: "retail"}.Correlation(0.01), e.Correlation(2), e.Correlation(math.NaN()))
	testenv.NaN(t, "K", e.Capital(2, 0.1), e.Capital(-0.1, 0.1), e.Capital(0.01, 15))
}
