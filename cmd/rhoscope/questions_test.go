package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// twoDefaults has two columns that could each be the defaults.
const twoDefaults = "year,obligors,defaults A,defaults B\n2001,500,4,6\n2002,510,19,11\n2003,520,2,3\n2004,530,7,12\n"

func TestEveryPrintedAnswerClosesItsQuestion(t *testing.T) {
	args := []string{"defaults", "-", "--bootstrap", "0", "--format", "csv", "--strict"}
	stdout, stderr, status := rhoscope(twoDefaults, args...)
	_, question, _ := strings.Cut(stderr, "Question: ")
	question, _, _ = strings.Cut(question, "\n")
	answers := printedFlags.FindAllStringSubmatch(question, -1)
	if status != 1 || stdout != "" || len(answers) < 2 {
		t.Fatalf("status %d, %q, %q", status, stdout, stderr)
	}
	var results []string
	for _, answer := range answers {
		stdout, stderr, status = rhoscope(twoDefaults, append(args, shellWords(t, answer[1])...)...)
		if status != 0 || strings.Contains(stderr+stdout, "Question") || slices.Contains(results, stdout) {
			t.Errorf("%s: status %d, %s", answer[1], status, stderr)
		}
		results = append(results, stdout)
	}
}

func TestALinkWithCountsGivesTheSameResultsAndNamesNobody(t *testing.T) {
	loans := "loan_id,year,default\n"
	for i := range 800 {
		loans += fmt.Sprintf("Smith%d,%d,%d\n", i, 2001+i/200, min(1, max(0, 3+i/200*4-i%200)))
	}
	args := []string{"defaults", "-", "--bootstrap", "0", "--format", "csv"}
	want, _, _ := rhoscope(loans, args...)
	link, stderr, status := rhoscope(loans, append(args, "--link", "--counts")...)
	if status != 0 {
		t.Fatal(stderr)
	}
	got, _, _ := rhoscope("", "run", link, "--format", "csv")
	if file := string(testenv.Must(calc.ParseLink(link)).File()); got != want || want == "" || strings.Contains(file, "Smith") {
		t.Errorf("other results from %s", file)
	}
	if link, stderr, _ = rhoscope(counts, append(args, "--link", "--counts")...); link != "" || !strings.Contains(stderr, "no counts") {
		t.Errorf("data with no rows to count gave %q, %q", link, stderr)
	}
}
