package view

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

func TestACopiedTableHoldsItsFindings(t *testing.T) {
	table := &report.Table{Columns: []string{"Group", "ρ"}, Rows: [][]report.Cell{
		{{Text: "=Oil"}, {Value: 0.125, Format: report.Percent, Findings: []string{"Few periods."}}},
		{{Text: "Gas"}, {Value: 0.5, Format: report.Percent}},
	}}
	text, markup := Clipboard(table, ",")
	if text != "Group\tρ\tNotes\r\n'=Oil\t12,50%\tFew periods.\r\nGas\t50,00%\t\r\n" || !strings.Contains(markup, "Few periods.") {
		t.Errorf("copied %q and %s", text, markup)
	}
	if shown := Render(resultTable(table, 10, false)); strings.Contains(shown, "Few periods.") {
		t.Errorf("the finding is also a footnote: %s", shown)
	}
}

func TestAFindingIsTextWithButtonsOnTheScreenOnly(t *testing.T) {
	f := report.Finding{Text: "<b>Oil</b> is thin.", Remedies: []report.Remedy{{Label: "Pool"}, {Label: "Drop"}}}
	r := &report.Report{}
	screen, paper := Render(Results{Report: r}.finding(f, "0/2")), Render(Results{Report: r, Print: true}.finding(f, "0/2"))
	if !strings.Contains(screen, `data-key="0/2/1">Drop`) || strings.Contains(screen, "<b>") {
		t.Errorf("the screen has %s", screen)
	}
	if strings.Contains(paper, "<button") || !strings.Contains(paper, "is thin.") {
		t.Errorf("the paper has %s", paper)
	}
}

func TestPrintGoesByRoles(t *testing.T) {
	r := report.Report{Sections: []report.Section{
		{Title: "More", Folded: true, Blocks: []report.Block{{Role: report.ScreenOnly}, {Text: "kept"}}},
		{Title: "Main", Blocks: []report.Block{{}}},
	}}
	_, printed := forPrint(r)
	got := printed.Sections
	if got[0].Title != "Main" || len(got[1].Blocks) != 1 || got[1].Blocks[0].Text != "kept" || r.Sections[0].Blocks[0].Text != "" {
		t.Errorf("got %+v of %+v", got, r.Sections)
	}
}
