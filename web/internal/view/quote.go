package view

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// Quotation is the card of the answer or the comparison for a document, as text and as HTML: each table that is shown, captioned and
// ruled, and then a paragraph with the sample, the method and every finding.
func (r Results) Quotation(role report.SectionRole, decimal string) (text, markup string) {
	at := slices.IndexFunc(r.Report.Sections, func(s report.Section) bool { return s.Role == role })
	if at < 0 {
		return "", ""
	}
	s := r.Report.Sections[at]
	q := quotation{decimal: decimal}
	var basis, methods, meaning, caveats []string
	if r.Report.Questions() != nil {
		caveats = append(caveats, report.Provisional)
	}
	if r.Pending {
		caveats = append(caveats, "The calculation had not finished, so numbers and caveats may be missing.")
	}
	for _, b := range s.Card() {
		switch key := b.View.Key; {
		case b.Finding != nil, role == report.Answer && key != "" && r.choice(key, choicesOf(s.Blocks, key), 0) != b.View.Choice:
		case b.Table != nil && role == report.Comparison: // its title names the sides, and its verdict their methods
			q.table(b.Table.Title, b.Table)
		case b.Table != nil:
			q.table(stopped(s.Title)+" "+b.Table.Title, b.Table)
			methods = append(methods, r.methodsOf(b.Table)...)
		case b.Basis != nil:
			basis = append(basis, b.Text)
		case b.Text != "":
			meaning = append(meaning, b.Text)
		}
	}
	if methods != nil {
		basis = append(basis, "Method: "+strings.Join(methods, "; ")+".")
	}
	all := r.Report.Findings
	if role == report.Comparison {
		all = findings(r.Report)
	}
	for _, f := range all {
		caveats = append(caveats, graded(f))
	}
	q.paragraph(strings.Join(slices.Concat(basis, meaning, caveats, []string{"Computed by Rhoscope " + calc.Version + "."}), " "))
	return strings.Join(q.lines, "\r\n") + "\r\n", `<meta charset="utf-8">` + Render(q.nodes)
}

// stopped ends a title as a sentence.
func stopped(title string) string {
	if strings.TrimRight(title, ".?!") != title {
		return title
	}
	return title + "."
}

// methodsOf names the methods of a table's title and rows, with their sources. A table that names none is by the report's first.
func (r Results) methodsOf(t *report.Table) (names []string) {
	cite := func(m report.Method) string { return m.Title + ", after " + m.Source }
	for _, m := range r.Report.Methods {
		if m.Name == t.Method || slices.ContainsFunc(t.Rows, func(row []report.Cell) bool { return row[0].Method == m.Name }) {
			names = append(names, cite(m))
		}
	}
	if names == nil && len(r.Report.Methods) > 0 {
		names = append(names, cite(r.Report.Methods[0]))
	}
	return names
}

// quotation is built in both forms at once.
type quotation struct {
	decimal string
	lines   []string
	nodes   g.Group
}

func (q *quotation) paragraph(text string) {
	q.lines, q.nodes = append(q.lines, "", report.Inert(text)), append(q.nodes, h.P(g.Text(report.Inert(text))))
}

// table adds a table and its footnotes. A row's marks stand beside its label, so that numbers stay numbers.
// The rules are attributes, which Word and Excel keep and the page's security policy allows.
func (q *quotation) table(caption string, t *report.Table) {
	notes, pending := t.Footnotes(), false
	var head, rows g.Group
	var titles []string
	align := func(c int) g.Node {
		if isText(t, c) {
			return g.Group{g.Attr("align", "left"), g.Attr("x:str")}
		}
		return g.Attr("align", "right")
	}
	aligned := make([]g.Node, len(t.Columns))
	for c, title := range t.Columns {
		aligned[c] = align(c)
		head, titles = append(head, h.Th(aligned[c], g.Text(report.Inert(title)))), append(titles, tabField(report.Inert(title)))
	}
	q.lines = append(q.lines, report.Inert(caption), strings.Join(titles, "\t"))
	for _, row := range t.Rows {
		var marks, fields []string
		for _, note := range (&report.Table{Rows: [][]report.Cell{row}}).Footnotes() {
			marks = append(marks, footnoteMark(slices.Index(notes, note)))
		}
		var cells g.Group
		for c, cell := range row {
			field := report.Inert(cell.Text)
			if cell.Format != report.Text {
				if field = strings.Replace(cell.Plain(), ".", q.decimal, 1); field == "" {
					field = cell.String()
				}
			}
			if c == 0 && marks != nil {
				field += " (" + strings.Join(marks, ", ") + ")"
			}
			pending = pending || cell.Pending
			cells, fields = append(cells, h.Td(aligned[c], g.Text(field))), append(fields, tabField(field))
		}
		rows, q.lines = append(rows, h.Tr(cells)), append(q.lines, strings.Join(fields, "\t"))
	}
	q.nodes = append(q.nodes, h.Table(g.Attr("border", "1"), g.Attr("cellspacing", "0"), g.Attr("cellpadding", "4"), g.Attr("rules", "all"),
		h.Caption(h.B(g.Text(report.Inert(caption)))), h.THead(h.Tr(head)), h.TBody(rows)))
	for i, note := range notes {
		notes[i] = "(" + footnoteMark(i) + ") " + note
	}
	if pending {
		notes = append(notes, "Numbers shown as … had not been computed yet.")
	}
	if notes != nil {
		q.paragraph(strings.Join(notes, " "))
	}
}
