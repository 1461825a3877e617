package draw

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/report"
)

// Columns is a run of a table's columns, with their roles.
type Columns struct {
	titles []string
	roles  []report.ColumnRole
}

// Titles returns plain columns.
func Titles(titles ...string) Columns { return Columns{titles, make([]report.ColumnRole, len(titles))} }

// Level is a confidence level.
type Level float64

// String writes it as people do, such as 95%.
func (l Level) String() string { return strconv.FormatFloat(100*float64(l), 'g', 6, 64) + "%" }

// Columns are those of Figure.Cells.
func (l Level) Columns(title string) Columns {
	return Columns{
		[]string{title, l.String() + " lower", l.String() + " upper", "Std. error", "Bias-adjusted"},
		[]report.ColumnRole{report.PointEstimate, report.LowerBound, report.UpperBound, report.StandardError, report.BiasAdjusted},
	}
}

// Interval is the columns of an estimate and its interval's ends, under titles of their own.
func Interval(estimate, lower, upper string) Columns {
	return Columns{[]string{estimate, lower, upper}, []report.ColumnRole{report.PointEstimate, report.LowerBound, report.UpperBound}}
}

// Table is a table under construction.
type Table struct{ *report.Table }

// NewTable starts a table. Its first column labels the rows.
func NewTable(id, title string, columns ...Columns) Table {
	t := Table{&report.Table{ID: id, Title: title}}
	for _, c := range columns {
		t.Columns, t.Roles = append(t.Columns, c.titles...), append(t.Roles, c.roles...)
	}
	return t
}

// Row adds a row.
func (t Table) Row(label string, cells ...report.Cell) {
	t.Rows = append(t.Rows, slices.Concat([]report.Cell{Text(label)}, cells))
}

// Drop removes the first column that has a role, if any has.
func (t Table) Drop(role report.ColumnRole) {
	c := slices.Index(t.Roles, role)
	if c < 0 {
		return
	}
	t.Columns, t.Roles = slices.Delete(t.Columns, c, c+1), slices.Delete(t.Roles, c, c+1)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, c, c+1)
	}
}

// Block is the table as a block.
func (t Table) Block() report.Block { return report.Block{Table: t.Table} }

// Text is a cell of text.
func Text(text string) report.Cell { return report.Cell{Text: text} }

// Number is a cell with a number that is no figure of the report.
func Number(format report.Format, v float64) report.Cell {
	return report.Cell{Value: v, Format: format}
}

// Count is a cell with a whole number.
func Count(n int) report.Cell { return Number(report.Count, float64(n)) }

// PCell is a cell with a p-value.
func PCell(p float64) report.Cell {
	cell := Number(report.Decimal, p)
	if p < 0.0005 {
		cell.Notes = []string{"Below 0.0005."}
	}
	return cell
}
