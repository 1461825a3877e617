package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on a sheet's cells.
const (
	HiddenCells     report.FindingKind = "hidden-cells"
	UnsavedFormulas report.FindingKind = "unsaved-formulas"
	ErrorCells      report.FindingKind = "error-cells"
	MergedNumbers   report.FindingKind = "merged-numbers"
)

// FromSheet reports whether the table is a sheet of a workbook.
func (t *Table) FromSheet() bool { return t.separator == "sheet" }

// readSheet fills the table from a sheet, and counts the rows that look like data.
func (t *Table) readSheet(book *xlsx.Book, sheet int) (dataRows int, err error) {
	t.separator, t.from1904 = "sheet", book.From1904()
	grid, err := book.Read(sheet)
	if err != nil {
		return 0, err
	}
	rows := t.settleHiddenRows(grid.Rows)
	t.settleHiddenColumns(rows, grid.HiddenColumns)
	t.nameOddCells(rows)
	t.settleUnformatted(rows)
	mark := t.markOfTexts(rows)
	for i, row := range rows {
		r, filled, values := Row{Line: row.Line, Cells: make([]string, len(row.Cells))}, 0, false
		for c, cell := range row.Cells {
			r.Cells[c] = cellText(cell, mark)
			if r.Cells[c] != "" && cell.Kind != xlsx.Error && cell.Kind != xlsx.Unsaved {
				filled, values = filled+1, values || cell.Kind != xlsx.Text || lex.KindOf(r.Cells[c]) == lex.Value
			}
		}
		if filled > 0 {
			t.Rows = append(t.Rows, r)
		}
		if filled > 1 && values {
			dataRows++
		}
		rows[i].Cells = nil
	}
	return dataRows, nil
}

// cellText writes a stored number with the given decimal mark, and so that it cannot be read with the other.
func cellText(cell xlsx.Cell, mark string) string {
	switch {
	case cell.Kind == xlsx.Error || cell.Kind == xlsx.Unsaved:
		return "#N/A"
	case !cell.Numeric():
		return clean(cell.Text)
	}
	whole, fraction, found := strings.Cut(cell.Text, ".")
	digits := strings.TrimPrefix(whole, "-")
	if len(fraction) == 3 && !strings.ContainsAny(fraction, "e%") && len(digits) <= 3 && digits != "0" {
		fraction += "0" // a stored 1.234 is never a thousand
	} else if !found || mark == "." {
		return cell.Text
	}
	return whole + mark + fraction
}

// markOfTexts returns the decimal mark of the numbers that a sheet holds as
// text. Its stored numbers are written with that mark, so that they mean the same whichever it is.
func (t *Table) markOfTexts(rows []xlsx.Row) string {
	var lead int // commas less points
	var settled, fractions bool
	var doubtful string
	for _, row := range rows {
		for _, cell := range row.Cells {
			if cell.Kind != xlsx.Text || !strings.ContainsAny(cell.Text, ".,") {
				fractions = fractions || cell.Numeric() && strings.Contains(cell.Text, ".")
				continue
			}
			text := clean(cell.Text)
			asPoint, point := lex.ParseNumber(text, '.')
			asComma, comma := lex.ParseNumber(text, ',')
			switch {
			case point && comma && asPoint.Value != asComma.Value && !asPoint.Percent:
				doubtful = text
			case comma && (!point || asPoint.Percent && strings.Contains(text, ",")):
				lead, settled = lead+1, true
			case point && !comma:
				lead, settled = lead-1, true
			}
		}
	}
	if doubtful != "" && !settled && fractions {
		t.Doubt("Which decimal mark has the text "+Quote(doubtful)+"? It was read with a decimal point. Cells that hold numbers are not affected.",
			"decimal", "point", "comma")
	}
	if t.Override("decimal") == "comma" || lead > 0 && !t.Overridden("decimal") {
		return ","
	}
	return "."
}

// leaveOut records the choice on hidden rows or columns, and names them until the user has made it.
func (t *Table) leaveOut(noun, how string, names []string) bool {
	if names == nil {
		return false
	}
	key, what := "hidden-"+noun+"s", Several(len(names), how+" "+noun)
	choice := t.Guess(key, "Hidden "+noun+"s", "read", "read", "left out")
	t.Say(what + " " + choice)
	if !t.Overridden(key) {
		t.Warn(HiddenCells, "The sheet has "+what+" ("+List(names)+"). What is hidden was read like the rest.",
			Set("Leave hidden "+noun+"s out", key, "left out"), Set("Keep them", key, "read"))
	}
	return choice == "left out"
}

func (t *Table) settleHiddenRows(rows []xlsx.Row) []xlsx.Row {
	var lines []string
	for _, row := range rows {
		if row.Hidden {
			lines = append(lines, strconv.Itoa(row.Line))
		}
	}
	if t.leaveOut("row", "hidden or filtered", lines) {
		return slices.DeleteFunc(rows, func(row xlsx.Row) bool { return row.Hidden })
	}
	return rows
}

// settleHiddenColumns blanks the columns that are left out, so that the others keep their numbers.
func (t *Table) settleHiddenColumns(rows []xlsx.Row, columns []int) {
	each := func(visit func(column int, cell *xlsx.Cell)) {
		for _, row := range rows {
			within, _ := slices.BinarySearch(columns, len(row.Cells))
			for _, c := range columns[:within] {
				visit(c, &row.Cells[c])
			}
		}
	}
	filled := map[int]bool{}
	each(func(c int, cell *xlsx.Cell) { filled[c] = filled[c] || *cell != xlsx.Cell{} })
	var names []string
	for _, c := range columns {
		if filled[c] {
			names = append(names, xlsx.ColumnName(c))
		}
	}
	if t.leaveOut("column", "hidden", names) {
		each(func(_ int, cell *xlsx.Cell) { *cell = xlsx.Cell{} })
	}
}

// cellList names the first of some cells, and counts them all.
type cellList struct {
	names []string
	count int
}

func (l *cellList) add(row xlsx.Row, column int, remark string) {
	l.count++
	if len(l.names) < 8 {
		l.names = append(l.names, strings.TrimSpace(xlsx.ColumnName(column)+strconv.Itoa(row.Line)+" "+shorten(remark)))
	}
}

func (l cellList) String() string {
	if more := l.count - len(l.names); more > 0 {
		return List(l.names) + " and " + strconv.Itoa(more) + " more"
	}
	return List(l.names)
}

// nameOddCells says which cells are not read just as they are shown.
func (t *Table) nameOddCells(rows []xlsx.Row) {
	var unsaved, failed, scaled, repeated cellList
	for _, row := range rows {
		labelled := false // something stands to the left, so that a number is hardly a key
		for c, cell := range row.Cells {
			switch {
			case cell.Kind == xlsx.Unsaved:
				unsaved.add(row, c, "")
			case cell.Kind == xlsx.Error:
				failed.add(row, c, cell.Text)
			case cell.Merged && cell.Numeric() && labelled && !IsPeriod(cell.Text):
				repeated.add(row, c, "")
			case cell.Kind == xlsx.Scaled:
				scaled.add(row, c, "")
			}
			labelled = labelled || cell.Text != ""
		}
	}
	if unsaved.count > 0 {
		t.Warn(UnsavedFormulas, "The sheet has "+Several(unsaved.count, "formula")+" with no saved value, read as missing ("+unsaved.String()+
			"). Open the workbook in Excel and save it, so that the values are stored.")
	}
	if failed.count > 0 {
		t.find(report.Finding{Kind: ErrorCells, Severity: report.Caution,
			Text: "The sheet has " + Several(failed.count, "error cell") + ", read as missing (" + failed.String() + ")."})
	}
	if repeated.count > 0 {
		t.Warn(MergedNumbers, "A number that is merged over several rows counts in each of them ("+repeated.String()+").")
	}
	if scaled.count > 0 {
		t.Note("Numbers that are shown in thousands or millions were read in full (" + scaled.String() + ").")
	}
}

// settleUnformatted asks about a cell such as 0.02 in a column that is mostly
// formatted as percent. It has probably lost its format, and means 2%.
func (t *Table) settleUnformatted(rows []xlsx.Row) {
	var lead []int // by column, the percentages less the other numbers
	for _, row := range rows {
		lead = append(lead, make([]int, max(0, len(row.Cells)-len(lead)))...)
		for c, cell := range row.Cells {
			if cell.Kind == xlsx.Percent {
				lead[c]++
			} else if cell.Numeric() {
				lead[c]--
			}
		}
	}
	const key = "unformatted"
	shift := 2
	if t.Override(key) == "percent" {
		shift = 0
	}
	var odd cellList
	for _, row := range rows {
		for c, cell := range row.Cells {
			if lead[c] <= 0 || cell.Kind != xlsx.Number {
				continue
			}
			if v, err := strconv.ParseFloat(cell.Text, 64); err == nil && v != 0 && math.Abs(v) < 1 {
				odd.add(row, c, "")
				row.Cells[c].Text = xlsx.Decimal(v, shift) + "%"
			}
		}
	}
	if odd.count > 0 {
		t.Guess(key, "Plain numbers among percentages", "fractions", "fractions", "percent")
		t.Doubt("Are the plain numbers among percentages ("+odd.String()+") fractions or percent? They were read as fractions, so that 0.02 is 2%.",
			key, "fractions", "percent")
	}
}
