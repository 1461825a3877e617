package main

import (
	"strings"
	"testing"
)

func TestTheTerminalSaysHowToAnswerARefusal(t *testing.T) {
	for book, want := range map[string]string{
		"rating,face,maturity\nA,100,2031-05-15\nBB,100,2033-01-20\n": "--read valuation-date=VALUE",
		"name,exposure\nAsh,100\nElm,250\n":                           "--read column-N=ROLE",
	} {
		_, stderr, status := rhoscope(book, "stress", "-")
		notes, refusal, _ := strings.Cut(stderr, "rhoscope:")
		if status != 1 || !strings.Contains(notes, want) || strings.Contains(refusal, "--") {
			t.Errorf("status %d: %s", status, stderr)
		}
	}
}

func TestRolesAreNounsInTheReading(t *testing.T) {
	_, stderr, _ := rhoscope("year,from,to,count\n2001,A,A,90\n2001,A,B,9\n2001,B,B,40\n2001,B,D,2\n", "migrations", "-",
		"--bootstrap", "0")
	if !strings.Contains(stderr, "initial grade from “from”") || !strings.Contains(stderr, "final grade from “to”") {
		t.Error(stderr)
	}
}
