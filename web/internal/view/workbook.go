package view

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/sheet"
)

// Workbook is a report's tables as an .xlsx file: a summary, a sheet for each section, every number, and the audit trail.
func Workbook(request calc.Request, r *report.Report, f Filing) []byte {
	summary := &sheet.Sheet{Name: "Summary"}
	summary.Heading(f.title(request.Workspace))
	summary.Line(f.byline())
	summary.Heading("Findings")
	for _, question := range r.Questions() {
		summary.Line("Open question", question.Text)
	}
	for _, finding := range findings(r) {
		summary.Line(finding.Severity.Label(), finding.Text)
	}
	sheets := []*sheet.Sheet{summary}
	for _, section := range r.Sections {
		s := &sheet.Sheet{Name: section.Title}
		var seen []*report.Table
		for _, b := range section.Blocks {
			if b.Table == nil {
				if b.Basis != nil {
					for _, fact := range b.Basis.Facts {
						s.Line(fact.Label + ": " + fact.Text)
					}
				} else if b.Text != "" && b.Finding == nil {
					s.Line(b.Text)
				}
				continue
			}
			if !slices.Contains(seen, b.Table) {
				if seen = append(seen, b.Table); r.Questions() != nil {
					b = Provisional(b)
				}
				s.Table(b.Table)
				s.Line()
			}
		}
		if seen != nil {
			sheets = append(sheets, s)
		}
	}
	numbers, trails := &sheet.Sheet{Name: "All numbers"}, &sheet.Sheet{Name: "Audit trail"}
	numbers.Table(allNumbers(r))
	for _, t := range audit(request, r) {
		trails.Heading(t.heading)
		for _, e := range t.entries {
			trails.Line(e.term, e.text)
		}
	}
	return sheet.Book(append(sheets, numbers, trails))
}

// allNumbers has the columns of the CSV of all numbers.
func allNumbers(r *report.Report) *report.Table {
	t := &report.Table{Columns: []string{"quantity", "method", "group", "other", "period", "value", "se", "lower", "upper",
		"adjusted", "note"}}
	provisional := ""
	if r.Questions() != nil {
		provisional = report.Provisional + " "
	}
	for _, row := range r.Rows {
		cells := []report.Cell{{Text: row.Quantity}, {Text: row.Method}, {Text: row.Group}, {Text: row.Other}, {Text: row.Period}}
		for _, v := range []float64{row.Value, row.SE, row.Lower, row.Upper, row.Adjusted} {
			cells = append(cells, report.Cell{Value: v, Format: sheet.General})
		}
		t.Rows = append(t.Rows, append(cells, report.Cell{Text: provisional + row.Note}))
	}
	return t
}
