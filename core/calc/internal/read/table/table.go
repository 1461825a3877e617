// Package table turns pasted text or a workbook into cells, and finds in them
// the header, the body, the numbers and the periods. Every decision that it
// takes is recorded as a guess that the user can override.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

// MaxBytes limits an input, also after unpacking.
const MaxBytes = 50 << 20

// ErrTooLarge is the refusal of an input past MaxBytes.
var ErrTooLarge = errors.New("the input is larger than the limit of 50 MB")

// Source is an input as the user gave it.
type Source struct {
	Text      string
	Encoding  string // that Text was decoded from, if not UTF-8
	Workbook  []byte
	Sheets    Sheets
	Overrides map[string]string
}

// Table is a grid of cells with a record of how it is being read.
type Table struct {
	Rows    []Row
	Reading *report.Reading

	forecasts map[string]bool // by year
	overrides map[string]string
	separator string
	decimal   byte            // see DecideDecimal
	lines     []int           // in a transposed table, the line that each column came from
	refusal   error           // of an override
	bad       *report.Problem // the first bad cell
	headless  bool
	from1904  bool // the sheet's workbook counts its days so
}

// Headed is false where Frame found no header row, or the user said that there is none.
func (t *Table) Headed() bool { return !t.headless }

// Narrow drops all but the first columns.
func (t *Table) Narrow(columns int) {
	for i, r := range t.Rows {
		t.Rows[i].Cells = r.Cells[:min(len(r.Cells), columns)]
	}
}

// Read splits the source and hands it to interpret, which for a workbook may
// see several sheets. The reading is returned even with an error, so that the
// user can correct a guess.
func Read[T any](src Source, interpret func(*Table) (T, error)) (T, report.Reading, error) {
	if len(src.Text) > MaxBytes || len(src.Workbook) > MaxBytes {
		var none T
		return none, report.Reading{}, ErrTooLarge
	}
	if src.Workbook != nil {
		return readWorkbook(src, interpret)
	}
	value, t, err := attempt(src, interpret, func(t *Table) error { return t.readText(src) })
	return value, *t.Reading, err
}

// attempt fills a table and interprets it.
func attempt[T any](src Source, interpret func(*Table) (T, error), fill func(*Table) error) (value T, t *Table, err error) {
	t = &Table{Reading: &report.Reading{}, overrides: src.Overrides, decimal: '.'}
	if err = fill(t); err == nil && len(t.Rows) == 0 {
		err = errors.New("there is no data: paste a table or choose a file")
	}
	if err == nil {
		t.noteForecasts()
		t.dropFlags()
		t.convertBasisPoints()
		t.Preview(nil, t.Rows)
		value, err = interpret(t)
	}
	if err = cmp.Or(t.refusal, t.BadCells(), err); err == nil {
		t.checkOverrides()
	} else if p, placed := errors.AsType[*report.Problem](err); placed && t.bad == nil && p.Line > 0 && p.Column > 0 {
		t.markBad(p)
	}
	return value, t, err
}

// Guess records a decision and returns the value to use: the user's override
// if there is one. With choices, an override must be one of them.
func (t *Table) Guess(key, label, guess string, choices ...string) string {
	g := report.Guess{Key: key, Label: label, Value: guess, Choices: choices}
	if override := t.overrides[key]; override != "" {
		if g.Overridden = len(choices) == 0 || slices.Contains(choices, override); g.Overridden {
			g.Value = override
		} else {
			t.refusal = fmt.Errorf("%s cannot be %s; the choices are %s", key, Quote(override), strings.Join(choices, ", "))
		}
	}
	t.Reading.Guesses = append(slices.DeleteFunc(t.Reading.Guesses, func(old report.Guess) bool { return old.Key == key }), g)
	return g.Value
}

// Overridden reports whether the user has set the guess with this key.
func (t *Table) Overridden(key string) bool { return t.overrides[key] != "" }

// Say adds a phrase to the line that tells how the input was read.
func (t *Table) Say(phrase string) {
	if !slices.Contains(t.Reading.Summary, phrase) {
		t.Reading.Summary = append(t.Reading.Summary, phrase)
	}
}

// Lead puts a phrase first in that line.
func (t *Table) Lead(phrase string) { t.Reading.Summary = slices.Insert(t.Reading.Summary, 0, phrase) }

// Note adds a sentence that the user should read.
func (t *Table) Note(sentence string) {
	if !slices.Contains(t.Reading.Notes, sentence) {
		t.Reading.Notes = append(t.Reading.Notes, sentence)
	}
}

// Fault is a refusal at a cell; column −1 means the whole row.
func (t *Table) Fault(r Row, column int, message string) error {
	return t.Refuse(report.BadInput, r, column, message)
}

// Refuse is a Fault with the given cause.
func (t *Table) Refuse(cause report.Cause, r Row, column int, message string) error {
	p := &report.Problem{Line: r.Line, Column: column + 1, Message: message, Cause: cause}
	if t.lines != nil {
		if p.Line, p.Column = 0, r.Line; column >= 0 && column < len(t.lines) {
			p.Line = t.lines[column]
		}
	}
	return p
}

// Place names where a row is, for a message.
func (t *Table) Place(r Row) string {
	if t.lines != nil {
		return "column " + strconv.Itoa(r.Line)
	}
	return "line " + strconv.Itoa(r.Line)
}

// Preview records the first cells of the table, for the user to check.
func (t *Table) Preview(header []string, rows []Row) {
	const maxRows, maxColumns = 6, 40
	clip := func(cells []string) (clipped []string) {
		for _, cell := range cells[:min(len(cells), maxColumns)] {
			clipped = append(clipped, shorten(cell))
		}
		return clipped
	}
	t.Reading.Preview = report.Preview{Header: clip(header), Turned: t.lines != nil}
	for _, r := range rows[:min(len(rows), maxRows)] {
		t.Reading.Preview.Rows = append(t.Reading.Preview.Rows, clip(r.Cells))
		t.Reading.Preview.Lines = append(t.Reading.Preview.Lines, r.Line)
	}
}
