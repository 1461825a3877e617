package table

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// markBad keeps the row of a bad cell, so that the cell can be shown among its neighbours.
func (t *Table) markBad(p *report.Problem) {
	const mostCells = 40
	line, column := p.Line, p.Column-1
	if t.lines != nil {
		line, column = p.Column, slices.Index(t.lines, p.Line)
	}
	rows := &t.Reading.BadRows
	at := slices.IndexFunc(*rows, func(r report.BadRow) bool { return r.Line == line })
	if at < 0 {
		source := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Line == line })
		if source < 0 {
			return
		}
		row := report.BadRow{Line: line}
		for c := range min(len(t.Rows[source].Cells), mostCells) {
			row.Cells = append(row.Cells, shorten(t.Rows[source].Cell(c)))
		}
		at, *rows = len(*rows), append(*rows, row)
	}
	if column >= 0 {
		(*rows)[at].Bad = append((*rows)[at].Bad, column)
	}
}
