//go:build !js

package e2e

import (
	"fmt"
	"strings"
	"testing"
)

func TestAGradeWithoutDefaultsLeadsToItsBound(t *testing.T) {
	w, data := open(t), "year\trating\tobligors\tdefaults\n"
	for year, d := range []int{3, 9, 22, 14, 4, 2, 6, 17} {
		data += fmt.Sprintf("%[1]d\tAA\t200\t0\n%[1]d\tB\t400\t%[2]d\n", 2015+year, d)
	}
	w.paste("textarea", data)
	w.settle()
	w.click("#answer-card [data-on=follow]")
	w.waitFor("#tab-pd[aria-selected=true]")
	w.settle()
	if row := w.cells("bounds")[1]; row[0] != "AA" || !strings.HasSuffix(row[3], "%") {
		t.Errorf("the first row is %q", row)
	}
	w.expect("#answer-card", "Defaults tab")

	w.paste("#option-pd", "0.03%; 1%")
	w.paste("#option-factor-path", "-2; -1")
	w.settle()
	w.expect("#answer-card", "negative is bad")
	w.waitFor("[data-table=term-structure]")
	w.waitFor("[data-chart=band]")
	w.waitFor("[data-chart=fan]")
}
