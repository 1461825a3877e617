package choice

import (
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestSpellingIsForgivenAndNothingElse(t *testing.T) {
	for _, name := range []string{"other-retail", "OtherRetail", " other retail ", "OTHER_RETAIL"} {
		if got, err := Parse("class", name, "other", "other-retail"); got != "other-retail" || err != nil {
			t.Errorf("%q gave %q, %v", name, got, err)
		}
	}
	for _, name := range []string{"", "retail", "others"} {
		testenv.Refused(t, testenv.ErrorOf(Parse("class", name, "other", "other-retail")), "class; choose from other, other-retail")
	}
}
