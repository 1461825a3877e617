// Package grid cuts text into rows of cells.
package grid

import (
	"slices"
	"strings"
)

// Row is one line that is not blank, with its cells trimmed.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the cell in column c, which is blank past the row's end.
func (r Row) Cell(c int) string {
	if c < 0 || c >= len(r.Cells) {
		return ""
	}
	return r.Cells[c]
}

// Filled counts the cells that are not blank.
func (r Row) Filled() (n int) {
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// Text joins the cells that are not blank.
func (r Row) Text() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(r.Cells), func(c string) bool { return c == "" }), " ")
}

// isRule reports whether a row is a drawn line, as under a Markdown header.
func isRule(r Row) bool {
	long := false
	for _, cell := range r.Cells {
		if cell != "" && (cell[0] > '_' || strings.IndexByte("-=+:_", cell[0]) < 0 || strings.Trim(cell, "-=+:_ ") != "") {
			return false
		}
		long = long || len(cell) >= 3
	}
	return long || r.Filled() > 1
}
