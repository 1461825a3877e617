package view

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/report"
)

// footnoteMark is a, b, … z, aa, ab, …: letters, which cannot be read as a power.
func footnoteMark(i int) string {
	if i >= 26 {
		return footnoteMark(i/26-1) + footnoteMark(i%26)
	}
	return string(rune('a' + i))
}

// isText reports whether a column holds no numbers.
func isText(t *report.Table, column int) bool {
	return !slices.ContainsFunc(t.Rows, func(row []report.Cell) bool { return column < len(row) && row[column].Format != report.Text })
}

// resultTable shows at most so many rows of a table, with their footnotes. A pending number gets no dash,
// which would say that it cannot be estimated. If linked, a method's name leads to its explanation.
func resultTable(whole *report.Table, most int, linked bool) g.Node {
	t := *whole
	t.Rows = t.Rows[:min(len(t.Rows), most)]
	notes := t.Footnotes()
	classes, head := make([]g.Node, len(t.Columns)), make(g.Group, len(t.Columns))
	for c, title := range t.Columns {
		if isText(&t, c) {
			classes[c] = h.Class("text")
		} else if t.Role(c) == report.PointEstimate {
			classes[c] = h.Class("lead")
		}
		head[c] = h.Th(g.Attr("scope", "col"), classes[c], methodName(title, t.Methods[title], linked))
		if title == "" {
			head[c] = h.Td()
		}
	}
	body := g.Map(t.Rows, func(row []report.Cell) g.Node {
		cells := make(g.Group, len(row))
		for c, cell := range row {
			var marks []string
			for _, note := range cell.Notes {
				marks = append(marks, footnoteMark(slices.Index(notes, note)))
			}
			content := g.Group{classes[c], methodName(cell.String(), cell.Method, linked)}
			if cell.Pending {
				content = g.Group{classes[c], h.Data("pending", ""), h.Title("Not computed yet"), h.Span(g.Text(cell.String()))}
			}
			if marks != nil {
				content = append(content, h.Sup(h.Title(strings.Join(cell.Notes, " ")), g.Text(strings.Join(marks, ""))))
			}
			cells[c] = h.Td(content)
			if c == 0 {
				cells[c] = h.Th(g.Attr("scope", "row"), content)
			}
		}
		return h.Tr(cells)
	})
	var footnotes g.Group
	for i, note := range notes {
		footnotes = append(footnotes, h.Li(h.Sup(g.Text(footnoteMark(i))), g.Text(" "+note)))
	}
	if hidden := len(whole.Rows) - len(t.Rows); hidden > 0 {
		footnotes = append(footnotes, h.Li(g.Text(strconv.Itoa(hidden)+" more rows are not shown; Copy and CSV hold them all.")))
	}
	return g.Group{
		h.Div(h.Class("scroll"), h.TabIndex("0"), h.Role("group"), h.Aria("label", t.Title),
			h.Table(h.Data("table", t.ID), h.THead(h.Tr(head)), h.TBody(body))),
		g.If(footnotes != nil, h.Ul(h.Class("footnotes"), footnotes)),
	}
}

// Clipboard returns a table for Excel and Word: as tab-separated text and as
// HTML, with plain numbers in the given decimal mark. Footnotes go in a column
// of their own.
func Clipboard(t *report.Table, decimal string) (text, markup string) {
	noted := t.Noted()
	var lines []string
	var rows g.Group
	add := func(element func(...g.Node) g.Node, cells []report.Cell) {
		var fields []string
		var nodes g.Group
		for _, cell := range cells {
			field, form := cell.Plain(), g.Attr("align", "right")
			if t.Exact && strings.HasSuffix(field, "%") {
				field = strconv.FormatFloat(100*cell.Value, 'f', 8, 64) + "%"
			}
			field = strings.Replace(field, ".", decimal, 1)
			if cell.Format == report.Text {
				// x:str keeps Excel from reading a name such as 1-2 as a date.
				field, form = report.Inert(cell.Text), g.Attr("x:str")
			}
			nodes = append(nodes, element(form, g.Text(field)))
			fields = append(fields, tabField(field))
		}
		lines, rows = append(lines, strings.Join(fields, "\t")), append(rows, h.Tr(nodes))
	}
	var header []report.Cell
	for _, title := range t.Columns {
		header = append(header, report.Cell{Text: title})
	}
	if noted {
		header = append(header, report.Cell{Text: "Notes"})
	}
	add(h.Th, header)
	for _, row := range t.Rows {
		if noted {
			row = append(slices.Clip(row), report.Cell{Text: report.RowNotes(row)})
		}
		add(h.Td, row)
	}
	return strings.Join(lines, "\r\n") + "\r\n", `<meta charset="utf-8">` + Render(h.Table(rows))
}

// tabField quotes a field of tab-separated text where a spreadsheet needs that.
func tabField(field string) string {
	if strings.Contains(field, `"`) {
		return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return field
}

// carries reports whether a finding is tied to any of a table's numbers.
func carries(t *report.Table, f report.Finding) bool {
	return slices.ContainsFunc(t.Rows, func(row []report.Cell) bool {
		return slices.ContainsFunc(row, func(c report.Cell) bool { return slices.Contains(c.Findings, f.Text) })
	})
}

// rowCount gives the length of a table that may be too long to be seen at once.
func rowCount(t *report.Table) g.Node {
	const short = 7
	return g.If(len(t.Rows) > short, h.Span(h.Class("rows"), g.Text(report.Count.Show(float64(len(t.Rows)))+" rows")))
}

// WithWarnings returns a table for export, with a last row for each of the warnings that none of its numbers carries.
func WithWarnings(t *report.Table, warnings []report.Finding) *report.Table {
	whole := *t
	whole.Rows = slices.Clip(t.Rows)
	for _, f := range warnings {
		if !carries(t, f) {
			row := make([]report.Cell, len(t.Columns))
			row[0] = report.Cell{Text: f.Severity.Label(), Findings: []string{f.Text}}
			whole.Rows = append(whole.Rows, row)
		}
	}
	return &whole
}
