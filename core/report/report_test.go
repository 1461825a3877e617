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

func TestNoSeparatorUncoversAFormula(t *testing.T) {
	names := []string{"x;=2+3;", `x;"=2+3";`, "x; +1", "x,@a", "x\t=1", "x\r\n-1", "\x00=1", "x;\t=1", "x\u2028=1",
		`a,b;-1`, ";=;=", "x;＝1"}
	for _, name := range names {
		var file strings.Builder
		(&Table{Columns: []string{"a", name}, Rows: [][]Cell{{{Text: name}, {Text: "b", Notes: []string{name}}}}}).WriteCSV(&file)
		(&Report{Rows: []Row{{Quantity: "rho", Group: name, Other: name, Period: name}}}).WriteCSV(&file)
		for _, cell := range strings.FieldsFunc(file.String(), func(r rune) bool { return strings.ContainsRune(";,\t\r\n\u2028", r) }) {
			if strings.IndexAny(strings.TrimLeft(cell, "\" \x00"), "=+-@＝") == 0 {
				t.Errorf("%q gives the cell %q", name, cell)
			}
		}
	}
	for _, plain := range []string{"", "BBB-", "Oil; gas", "a;", "from 1, -2", "x=1"} {
		if Inert(plain) != plain {
			t.Errorf("%q became %q", plain, Inert(plain))
		}
	}
}
