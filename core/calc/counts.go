package calc

import (
	"bytes"
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// Counted returns the request with counts in place of every input that has rows
// for single obligors, given the request's own report. It refuses where that
// would hide an open question, or leave the rows in another input.
func (r Request) Counted(own *report.Report) (Request, error) {
	if !own.Counted() {
		return Request{}, errors.New("no input was read as rows of single loans or obligors, so there are no counts to take")
	}
	next := r.Clone()
	var books [][]byte
	for _, reading := range own.Readings {
		if reading.Counts == "" {
			continue
		}
		if slices.ContainsFunc(reading.Findings, func(f report.Finding) bool { return f.Kind == report.Question }) {
			return Request{}, errors.New("the counts depend on a question that is still open; answer it first")
		}
		in := r.Inputs[reading.Input]
		counts := Input{Name: "counts", Text: reading.Counts}
		if in.MadeUp() {
			counts.Name = in.Name
		}
		next.Inputs[reading.Input], books = counts, append(books, in.Workbook)
	}
	for _, slot := range r.Workspace.Slots() {
		book := next.Inputs[slot.Name].Workbook
		if book != nil && slices.ContainsFunc(books, func(counted []byte) bool { return bytes.Equal(counted, book) }) {
			return Request{}, errors.New("“" + slot.Label + "” comes from the workbook that holds the rows, and would take them along; give that table as text or as a file of its own")
		}
	}
	return next, nil
}
