// Package records reads a table that has one thing a row, such as a loan or a grade, once its columns have their roles.
package records

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Records is a table of one thing a row, whose columns have their roles.
type Records struct {
	*table.Frame
	roles.Mapping
}

// Field is a column of numbers that must lie in [lo, hi].
type Field struct {
	Role     string
	Lo, Hi   float64
	Absent   float64 // stands for a column that the table lacks, and for a blank if optional
	Optional bool
	Whole    bool
	Convert  func(table.Number) float64 // nil keeps the number as written
}

// Numbers reads a field in every row, and lists its bad cells.
func (r Records) Numbers(x Field) []float64 {
	values, c := slices.Repeat([]float64{x.Absent}, len(r.Body)), r.Column(x.Role)
	if c < 0 {
		return values
	}
	what := "the " + x.Role
	for i, row := range r.Body {
		n, err := r.Number(row, c, what)
		v := n.Value
		if x.Convert != nil {
			v = x.Convert(n)
		}
		switch {
		case r.Bad(err), n.Missing() && x.Optional:
		case n.Missing():
			r.Bad(r.Fault(row, c, what+" is missing"))
		case v < x.Lo || v > x.Hi || x.Whole && v != math.Floor(v):
			r.Bad(r.Fault(row, c, table.Quote(row.Cell(c))+" is out of range for "+what))
		default:
			values[i] = v
		}
	}
	return values
}

// Label returns a row's text in the role's column c, which must not be blank if there is such a column.
func (r Records) Label(row table.Row, c int) string {
	if c >= 0 && table.IsMissing(row.Cell(c)) {
		r.Bad(r.Fault(row, c, "the "+r.Mapping.Roles[c]+" is missing"))
	}
	return row.Cell(c)
}

// ColumnOf returns the column of a role that has one.
func (r Records) ColumnOf(role string) table.Column { return r.Frame.Columns[r.Column(role)] }
