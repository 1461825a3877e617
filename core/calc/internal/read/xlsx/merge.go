package xlsx

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// place is a cell's position. Columns count from 0.
type place struct{ line, column int }

type area struct{ from, to place }

// parsePlace reads a reference such as C12.
func parsePlace(reference string) (p place, ok bool) {
	letters := 0
	for ; letters < min(3, len(reference)) && reference[letters] >= 'A'; letters++ {
		p.column = 26*p.column + int(reference[letters]&^0x20-'A') + 1
	}
	if letters == 0 {
		return p, false
	}
	p.column--
	p.line, _ = strconv.Atoi(reference[letters:])
	return p, p.column < maxColumns
}

func parseArea(reference string) (area, bool) {
	first, last, _ := strings.Cut(reference, ":")
	from, fromOK := parsePlace(first)
	to, toOK := parsePlace(last)
	return area{from, to}, fromOK && toOK && from.line <= to.line && from.column <= to.column
}

// ColumnName returns the letters of a column, which counts from 0.
func ColumnName(column int) (name string) {
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// merge puts the rows in order, and repeats a merged cell down the rows of data
// that it spans. Across columns and in headers it stays one cell, as in a pasted
// range. Whatever else lies under it is not shown, and is dropped.
func (r *sheetReader) merge() error {
	slices.SortStableFunc(r.Rows, func(a, b Row) int { return cmp.Compare(a.Line, b.Line) })
	if r.merges == nil {
		return nil
	}
	isData := make([]bool, len(r.Rows))
	for i, row := range r.Rows {
		isData[i] = slices.ContainsFunc(row.Cells, func(c Cell) bool {
			return c.Kind != Text || c.Text != "" && c.Text[0] >= '0' && c.Text[0] <= '9'
		})
	}
	covered := 0 // areas may overlap, so the work is counted
	for _, a := range r.merges {
		top, found := slices.BinarySearchFunc(r.Rows, a.from.line, func(row Row, line int) int { return cmp.Compare(row.Line, line) })
		if !found || a.from.column >= len(r.Rows[top].Cells) {
			continue
		}
		shown := r.Rows[top].Cells[a.from.column]
		for i := top; i < len(r.Rows) && r.Rows[i].Line <= a.to.line; i++ {
			row := &r.Rows[i]
			under := row.Cells[min(a.from.column, len(row.Cells)):min(a.to.column+1, len(row.Cells))]
			clear(under)
			covered += 1 + len(under)
			shown.Merged = i > top
			if covered > maxCells || (i == top || isData[i]) && !r.put(row, a.from.column, shown) {
				return errCells
			}
		}
	}
	return nil
}
