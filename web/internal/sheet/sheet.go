// Package sheet writes tables as an .xlsx workbook. Numbers stay numbers, at full
// precision, and text is written as text, so that none of it can become a formula.
package sheet

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/core/report"
)

// Sheet is one worksheet under construction.
type Sheet struct {
	Name   string
	rows   strings.Builder
	count  int
	widths []int // by column, in characters
}

// The cell styles, as indices into styles. Those of numbers follow, in the order of report's formats from Percent.
const (
	plain = iota
	bold
	header
	numbers
)

const styles = `<styleSheet xmlns="` + mainSpace + `"><numFmts count="2"><numFmt numFmtId="164" formatCode="0.000%"/>` +
	`<numFmt numFmtId="165" formatCode="0.000"/></numFmts>` +
	`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
	`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
	`<borders count="2"><border/><border><bottom style="thin"/></border></borders>` +
	`<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="9"><xf/><xf fontId="1" applyFont="1"/>` +
	`<xf fontId="1" borderId="1" applyFont="1" applyBorder="1" applyAlignment="1"><alignment wrapText="1"/></xf>` +
	`<xf numFmtId="10" applyNumberFormat="1"/><xf numFmtId="164" applyNumberFormat="1"/><xf numFmtId="165" applyNumberFormat="1"/>` +
	`<xf/><xf numFmtId="4" applyNumberFormat="1"/><xf/></cellXfs></styleSheet>`

// General is the format of a number that is shown with all its digits.
const General = report.Amount + 1

// Excel's limits.
const maxRows, maxText, maxName = 1 << 20, 32000, 31

// Heading adds a line in bold, after an empty one unless it is the first.
func (s *Sheet) Heading(text string) {
	s.count += min(1, s.count)
	s.row(bold, []report.Cell{{Text: text}})
}

// Line adds a row of texts.
func (s *Sheet) Line(texts ...string) { s.row(plain, cellsOf(texts)) }

// Table adds a table under its title, with its notes in a last column.
func (s *Sheet) Table(t *report.Table) {
	titles, noted := t.Columns, t.Noted()
	if noted {
		titles = append(slices.Clip(titles), "Notes")
	}
	if t.Title != "" {
		s.Heading(t.Title)
	}
	s.row(header, cellsOf(titles))
	for _, row := range t.Rows {
		if noted {
			row = append(slices.Clip(row), report.Cell{Text: report.RowNotes(row)})
		}
		s.row(plain, row)
	}
}

func cellsOf(texts []string) (cells []report.Cell) {
	for _, text := range texts {
		cells = append(cells, report.Cell{Text: text})
	}
	return cells
}

func (s *Sheet) row(style int, cells []report.Cell) {
	if s.count++; s.count > maxRows {
		return
	} else if s.count == maxRows {
		cells = cellsOf([]string{"Further rows do not fit on a sheet."})
	}
	fmt.Fprintf(&s.rows, `<row r="%d">`, s.count)
	for c, cell := range cells {
		at := columnName(c) + strconv.Itoa(s.count)
		switch {
		case cell.Format == report.Text && cell.Text != "":
			fmt.Fprintf(&s.rows, `<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, at, style, escape(cell.Text))
		case cell.Format != report.Text && !math.IsNaN(cell.Value-cell.Value):
			fmt.Fprintf(&s.rows, `<c r="%s" s="%d"><v>%s</v></c>`, at, numbers+int(cell.Format-report.Percent),
				strconv.FormatFloat(cell.Value, 'g', -1, 64))
		}
		if c == len(s.widths) {
			s.widths = append(s.widths, 12)
		}
		if style == plain && len(cells) > 1 { // a heading or a sentence runs over its neighbours
			s.widths[c] = max(s.widths[c], min(44, utf8.RuneCountInString(cell.String())+3))
		}
	}
	s.rows.WriteString("</row>")
}

func columnName(c int) string {
	if c >= 26 {
		return columnName(c/26-1) + columnName(c%26)
	}
	return string(rune('A' + c))
}

// escape makes text fit for a cell. Excel reads _x0041_ as a character's code, unless its first mark is written so too.
func escape(text string) string {
	text = strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text[:min(len(text), maxText)])
	return html.EscapeString(strings.ReplaceAll(text, "_x", "_x005F_x"))
}
