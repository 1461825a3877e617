package table

import (
	"errors"

	"github.com/rhoscope/rhoscope/core/report"
)

// maxBadCells is how many are listed.
const maxBadCells = 20

// Bad takes the error of reading a cell or row, and reports whether there was
// one. The reader skips that row and goes on, so that one refusal lists them all.
func (t *Table) Bad(err error) bool {
	if err == nil {
		return false
	}
	p, ok := errors.AsType[*report.Problem](err)
	if !ok {
		p = &report.Problem{Message: err.Error()}
	}
	if p == t.bad { // listed already
		return true
	}
	if t.bad == nil {
		t.bad = p
	}
	t.Reading.BadCount++
	if len(t.Reading.BadCells) < maxBadCells {
		t.Reading.BadCells = append(t.Reading.BadCells, report.BadCell{Line: p.Line, Column: p.Column, Message: p.Message})
		t.markBad(p)
	}
	return true
}

// BadCells returns the refusal of the bad cells so far, or nil. A reader calls
// it before any step that needs whole data. Read calls it in the end.
func (t *Table) BadCells() error {
	if t.bad == nil {
		return nil
	}
	return t.bad
}
