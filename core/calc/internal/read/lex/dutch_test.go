package lex

import "testing"

func TestDutchPeriods(t *testing.T) {
	for cell, want := range map[string]string{
		"mrt-08": "2008-03", "mei 2008": "2008-05", "31 augustus 2008": "2008-08-31", "2008 januari": "2008-01",
		"2008 1e kwartaal": "2008Q1", "3e kwartaal 2008": "2008Q3", "2de kwartaal 2008": "2008Q2", "Kwartaal 4 2008": "2008Q4",
		"2008K3": "2008Q3", "2008-K3": "2008Q3", "2008JJ00": "2008", "2008KW03": "2008Q3", "2008MM09": "2008-09",
		"2008 KW3": "", "KW 3 2008": "", "2008KW05": "", "2008KW12": "", "2008e": "", "2008K": "", "2008KB": "", "2008MM13": "",
	} {
		got := ""
		if p, ok := ParsePeriod(cell, true); ok {
			got = p.String()
		}
		if got != want {
			t.Errorf("%q is %q, want %q", cell, got, want)
		}
	}
}
