package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Table is a table for people. Its first column labels the rows.
type Table struct {
	ID, Title string
	Columns   []string
	Rows      [][]Cell
	Roles     []ColumnRole // by column; see Role
	Exact     bool         // it is meant for other models, so a copy holds more digits than are shown
	// Method is the Name of the Method that the title speaks of, and Methods those that head the columns, by title.
	Method  string
	Methods map[string]string
}

// ColumnRole is the part that a column plays in its table.
type ColumnRole int

// The roles of columns.
const (
	Plain         ColumnRole = iota
	PointEstimate            // which the columns after it qualify
	LowerBound
	UpperBound
	StandardError
	BiasAdjusted
)

// Role returns a column's role, which is Plain unless Roles gives another.
func (t *Table) Role(column int) ColumnRole {
	if column < len(t.Roles) {
		return t.Roles[column]
	}
	return Plain
}

// Cell is text or a number, with the footnotes that concern it.
type Cell struct {
	Text   string
	Value  float64 // NaN where undefined
	Format Format
	Notes  []string
	// Findings holds the texts of those that concern the number. A report shows
	// each once, above its tables, so they are no footnotes; exports repeat them.
	Findings []string
	// Step is 0, or the power of ten to which the number is rounded where it is shown or copied.
	Step float64
	// Pending marks a number that is still to be computed, unlike one that cannot be. Its Value is NaN.
	Pending bool
	// Method is the Name of the Method that the text names.
	Method string
}

// Format is how a number is shown.
type Format int

// The formats.
const (
	Text    Format = iota
	Percent        // a fraction, as 4.92%
	Fine           // a fraction, as 4.92% but with three significant digits below 1%
	Decimal        // three decimals
	Count          // whole where it is whole
	Amount         // two decimals
)

// Plain writes v with a decimal point, an ASCII minus and no thousands marks.
// An undefined value is empty.
func (f Format) Plain(v float64) string { return f.plain(v, 0) }

func (f Format) plain(v, step float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return ""
	}
	decimals, suffix := 2, ""
	switch f {
	case Percent, Fine:
		v, step, suffix = 100*v, 100*step, "%"
		if size := math.Abs(v); f == Fine && size > 1e-6 && size < 1 {
			decimals = 2 - int(math.Floor(math.Log10(size)))
		}
	case Decimal:
		decimals = 3
	case Count:
		if math.Abs(v-math.Round(v)) < 0.005 {
			decimals = 0
		}
	}
	if step > 0 {
		decimals = min(decimals, max(0, -int(math.Round(math.Log10(step)))))
	}
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return text + suffix
}

// Show writes v for reading: with thousands marks, a true minus, and a dash
// where it is undefined.
func (f Format) Show(v float64) string { return readable(f.Plain(v)) }

func readable(plain string) string {
	text, negative := strings.CutPrefix(plain, "-")
	if text == "" {
		return "–"
	}
	for i := strings.IndexAny(text+".", ".%") - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if negative {
		return "−" + text
	}
	return text
}

// String is the cell as it is shown.
func (c Cell) String() string {
	if c.Format == Text {
		return c.Text
	}
	if c.Pending {
		return "…"
	}
	return readable(c.Plain())
}

// Shown is the number rounded to its Step.
func (c Cell) Shown() float64 {
	if c.Step > 0 {
		return math.Round(c.Value/c.Step) * c.Step
	}
	return c.Value
}

// Plain is that number as Format.Plain writes it.
func (c Cell) Plain() string { return c.Format.plain(c.Shown(), c.Step) }

// Footnotes returns the table's distinct notes in reading order.
func (t *Table) Footnotes() (notes []string) {
	for _, row := range t.Rows {
		for _, cell := range row {
			for _, note := range cell.Notes {
				if !slices.Contains(notes, note) {
					notes = append(notes, note)
				}
			}
		}
	}
	return notes
}

// Noted reports whether any cell has a footnote or a finding, or is pending.
func (t *Table) Noted() bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool {
		return slices.ContainsFunc(row, func(c Cell) bool { return len(c.Notes)+len(c.Findings) > 0 || c.Pending })
	})
}

// RowNotes joins the notes and findings of a row's cells, for exports that have no footnotes.
func RowNotes(row []Cell) string {
	notes := (&Table{Rows: [][]Cell{row}}).Footnotes()
	if slices.ContainsFunc(row, func(c Cell) bool { return c.Pending }) {
		notes = append(notes, "Some numbers of this row had not been computed yet.")
	}
	for _, cell := range row {
		for _, text := range cell.Findings {
			if !slices.Contains(notes, text) {
				notes = append(notes, text)
			}
		}
	}
	return strings.Join(notes, " ")
}
