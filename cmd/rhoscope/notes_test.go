package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// shellWords has a real shell split a line.
func shellWords(t *testing.T, line string) []string {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	out := testenv.Must(exec.Command("bash", "-c", `printf '%s\0' `+line).Output())
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

var printedFlags = regexp.MustCompile(`: ('?--.*?) \]`)

func TestPrintedFlagsGiveTheRemedy(t *testing.T) {
	for _, remedy := range []report.Remedy{
		{Input: "data", Overrides: map[string]string{"column-2": "cohort size", "a.b": "it's 1.5; $HOME `x`", "macro.c": "é\t\\"}},
		{Input: "macro", Overrides: map[string]string{"x.y": "a=b"}, Options: map[string]string{"method": "mle,amm", "from": ""}},
	} {
		line := printable(findingLine(calc.Defaults, report.Finding{Text: "Why?", Remedies: []report.Remedy{remedy}}))
		args := append([]string{"defaults", "-", "--macro", "-"}, shellWords(t, printedFlags.FindStringSubmatch(line)[1])...)
		got := testenv.Must(parse(args, strings.NewReader(counts), nil)).request
		for key, want := range remedy.Overrides {
			if value := got.Inputs[remedy.Input].Overrides[key]; value != want {
				t.Errorf("%s: %s is %q", line, key, value)
			}
		}
		for key, want := range remedy.Options {
			if value, set := got.Options[key]; !set || value != want {
				t.Errorf("%s: --%s is %q", line, key, value)
			}
		}
	}
}

func TestAnIdleOverrideIsRemovedByItsPrintedFlag(t *testing.T) {
	args := []string{"defaults", "-", "--bootstrap", "0", "--read", "no.such=1.5"}
	_, stderr, _ := rhoscope(counts, args...)
	_, finding, _ := strings.Cut(stderr, "no.such")
	flags := shellWords(t, printedFlags.FindStringSubmatch(finding)[1])
	if _, after, status := rhoscope(counts, append(args, flags...)...); status != 0 || strings.Contains(after, "no.such") {
		t.Errorf("%q left: %s", flags, after)
	}
}

func TestARefusalPrintsItsQuestionsAndBadCells(t *testing.T) {
	r := &report.Report{Problem: &report.Problem{Message: "no"},
		Readings: []report.Reading{{Input: "data", BadCount: 5,
			BadCells: []report.BadCell{{Line: 2, Column: 3, Message: "a"}, {Line: 9, Message: "b"}}}},
		Findings: []report.Finding{{Kind: report.Question, Text: "Which?", Remedies: []report.Remedy{
			{Label: "One", Input: "data", Overrides: map[string]string{"k": "1"}},
			{Label: "Two", Input: "macro", Overrides: map[string]string{"k": "2 3"}}}}}}
	var out strings.Builder
	writeNotes(&out, calc.Request{Workspace: calc.Defaults}, r)
	want := []string{"Question: Which?  [One: --read k=1 ]  [Two: --read 'macro.k=2 3' ]",
		"data: line 2, column 3: a", "data: line 9: b", "data: and 3 more that cannot be read", ""}
	if got := strings.Split(out.String(), "\n"); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
