package lex

import (
	"math"
	"strconv"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		cell    string
		decimal byte
		want    float64 // NaN for a refusal
	}{
		{"1,234.5", '.', 1234.5}, {"1.234,5", ',', 1234.5}, {"1'234'567", '.', 1234567},
		{"1 234,5", ',', 1234.5}, {"12,34,567", '.', 1234567},
		{"−2,5 %", ',', -2.5}, {"(3.5)", '.', -3.5}, {"1.5E-3", ',', 0.0015}, {".5", '.', 0.5},
		{"402.0", ',', 402}, {"$1,000", '.', 1000}, {"+7", '.', 7},
		{"1,23", '.', math.NaN()}, {"0,323", '.', math.NaN()}, {"1.2.3", '.', math.NaN()}, {"1e999", '.', math.NaN()},
		{"0x10", '.', math.NaN()}, {"1_000", '.', math.NaN()}, {"Inf", '.', math.NaN()},
	} {
		if n, ok := ParseNumber(c.cell, c.decimal); ok == math.IsNaN(c.want) || ok && n.Value != c.want {
			t.Errorf("%q with %c: got %v, %v; want %v", c.cell, c.decimal, n.Value, ok, c.want)
		}
	}
}

func TestPeriods(t *testing.T) {
	for want, cells := range map[string][]string{
		"2008":    {"2008", "FY2008", "FY 08", "2008.0", "X2008", "2008-2009"},
		"2008Q3":  {"2008Q3", "Q3 2008", "2008-Q3", "3Q08", "q3/2008", "T3 2008", "2008H2"},
		"2008-09": {"2008-09", "Sep 2008", "09/2008", "200809", "2008M09", "Sep-08", "septiembre de 2008"},
		"2008-09-30": {"2008-09-30", "30.09.2008", "30/9/08", "30-Sep-08", "20080930", "39721",
			"2008/09/30 00:00:00", "2008-09-30T23:59:59Z", "September 30, 2008", "30th Sept 2008", "Tue, 30 Sep 2008"},
		"": {"30/02/2008", "2008Q5", "1234", "12.5", "Q3", "2008.5", "soon"},
	} {
		for _, cell := range cells {
			if p, ok := ParsePeriod(cell, true); ok != (want != "") || ok && p.String() != want {
				t.Errorf("%q: got %v, %v; want %q", cell, p, ok, want)
			}
		}
	}
}

// Whatever strconv reads as a plain decimal must be read the same, and nothing
// may be read as NaN or infinity.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1,234.5", "-0.5e3", "(1 000,5%)", "12-", "1'2", "0.1234567890123456"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		n, ok := ParseNumber(cell, '.')
		want, err := strconv.ParseFloat(cell, 64)
		if ok && (math.IsNaN(n.Value) || math.IsInf(n.Value, 0) || err == nil && n.Value != want) {
			t.Errorf("%q read as %v", cell, n.Value)
		}
		ParseNumber(cell, ',')
		ParseTyped(cell, false)
	})
}

// A period's own name must read back as that period.
func FuzzPeriod(f *testing.F) {
	for _, seed := range []string{"2008", "Q3 2008", "30-Sep-20", "39721", "1/2/03 4:05", "2008/09", "3Q08"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, cell string, dayFirst bool) {
		if p, ok := ParsePeriod(cell, dayFirst); ok {
			if back, _ := ParsePeriod(p.String(), dayFirst); back != p {
				t.Errorf("%q is %v, which reads back as %v", cell, p, back)
			}
		}
	})
}
