package table

import (
	"strings"
	"testing"
)

func TestCellsInBasisPoints(t *testing.T) {
	for text, want := range map[string]string{
		"year,x\n2001,45bp\n2002,125 BPS\n2003,1.5%": "x: 0.45 1.25 1.5",
		"year;x\n2001;45bp\n2002;12,5 bp\n2003;1,5%": "x: 0.45 0.125 1.5",
		"year;x\n2001;45bp\n2002;1,200bp\n2003;9bp":  "“1,200bp” is not a number",
	} {
		if got, _, err := Read(Source{Text: text}, secondColumn); got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestCommasAgainstSpaces(t *testing.T) {
	firstRow := func(t *Table) (string, error) { return strings.Join(t.Rows[0].Cells, "|"), nil }
	for _, c := range []struct {
		text, want string
		questions  int
	}{
		{"2001 1,5\n2002 2,5\n2003 1,7", "2001|1,5", 1},
		{"2001 1,5\n2001 2,5\n2001 3,7", "2001 1|5", 1},
		{"2001 Q1,5\n2001 Q2,5\n2001 Q3,7", "2001 Q1|5", 0},
		{"Stufe 3,Stufe 2,Stufe 1\nStufe 1,Stufe 2,Stufe 1", "Stufe 3|Stufe 2|Stufe 1", 0},
	} {
		if got, reading, err := Read(Source{Text: c.text}, firstRow); got != c.want || len(reading.Findings) != c.questions {
			t.Errorf("%q: got %q, %v, %v; want %q", c.text, got, reading.Findings, err, c.want)
		}
	}
}
