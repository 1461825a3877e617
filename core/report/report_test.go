package report

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func ExampleFormat_Show() {
	fmt.Println(Percent.Show(0.04916), Fine.Show(0.000405), Amount.Show(-1234567.891), Count.Show(140),
		Percent.Show(-1e-9), Decimal.Show(math.NaN()))
	// Output: 4.92% 0.0405% −1,234,567.89 140 0.00% –
}

func TestTextCannotBecomeAFormula(t *testing.T) {
	table := &Table{Columns: []string{"@name", "ρ"}, Rows: [][]Cell{
		{{Text: "=1+1"}, {Value: -0.25, Format: Percent, Notes: []string{"-note"}}},
		{{Text: " +a\tb"}, {Value: math.NaN(), Format: Percent}},
	}}
	var got strings.Builder
	table.WriteCSV(&got)
	if want := "'@name,ρ,Notes\n'=1+1,-0.25,'-note\n' +a b,,\n"; got.String() != want {
		t.Errorf("got %q, want %q", got.String(), want)
	}
}
