package calc_test

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestCountsLeaveNoRowAndHideNoQuestion(t *testing.T) {
	book := []byte("a workbook")
	request := calc.Request{Workspace: calc.Defaults, Options: map[string]string{"seed": "3"}, Inputs: map[string]calc.Input{
		"data": {Name: "Smith.xlsx", Workbook: book, Overrides: map[string]string{"sheet": "Smith"}}, "macro": {Text: "gdp"}}}
	read := &report.Report{Readings: []report.Reading{{Input: "data", Counts: "the counts"}, {Input: "macro"}}}
	got, err := request.Counted(read)
	if in := got.Inputs["data"]; err != nil || in.Text != "the counts" || in.Workbook != nil ||
		strings.Contains(string(got.File()), "Smith") || got.Inputs["macro"].Text != "gdp" || got.Options["seed"] != "3" {
		t.Errorf("%v: %s", err, got.File())
	}
	refused := func(r *report.Report, cause string) {
		if _, err := request.Counted(r); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	refused(&report.Report{}, "no counts")
	request.Inputs["macro"] = calc.Input{Workbook: book}
	refused(read, "the workbook that holds the rows")
	read.Readings[0].Findings = []report.Finding{{Kind: report.Question}}
	refused(read, "still open")
}

func TestALinkFitsUpToItsLastCharacter(t *testing.T) {
	for n := range 8 {
		r := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: "abcdefgh"[:n]}}}
		link, fits := r.LinkWithin(len(r.Link()))
		if _, shorter := r.LinkWithin(len(r.Link()) - 1); link != r.Link() || !fits || shorter {
			t.Errorf("%q: %v and %v", link, fits, shorter)
		}
	}
}
