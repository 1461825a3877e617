package report

import "slices"

// Reading says how one input was understood.
type Reading struct {
	Input   string
	Summary []string // such as "5 groups × 20 years" and "semicolons"
	Guesses []Guess
	Notes   []string
	Preview Preview

	// Findings holds its questions, and what made little sense. They are among the report's too.
	Findings []Finding
	BadCells []BadCell // the first twenty
	BadCount int
	BadRows  []BadRow // those that hold the BadCells
	Offers   []Offer
	// Counts is set where the input has rows for single obligors. It is a table of
	// the counts made from them, which gives the same results with no overrides and names nobody.
	Counts string
}

// Question is the kind of finding on a table that allows two readings. Its
// remedies are the answers; where there are results, the first confirms them.
const Question FindingKind = "question"

// FromMigrations is the kind of finding on default counts that were taken from migration data.
const FromMigrations FindingKind = "defaults-from-migrations"

// Questions returns the questions that are open. While there are any, results are provisional.
func (r *Report) Questions() (open []Finding) {
	for _, f := range r.Findings {
		if f.Kind == Question {
			open = append(open, f)
		}
	}
	return open
}

// Provisional is the note on every number that is exported while a question is open.
const Provisional = "Provisional: a question on the data is open."

// Reading returns how an input was read, or the zero value if it was not.
func (r *Report) Reading(input string) Reading {
	if at := slices.IndexFunc(r.Readings, func(reading Reading) bool { return reading.Input == input }); at >= 0 {
		return r.Readings[at]
	}
	return Reading{}
}

// Counted reports whether any input has rows for single obligors, which were counted.
func (r *Report) Counted() bool {
	return slices.ContainsFunc(r.Readings, func(reading Reading) bool { return reading.Counts != "" })
}

// BadRow is the first cells of a row that could not be read, in the columns of the Preview.
type BadRow struct {
	Line  int // as in Preview.Lines
	Cells []string
	Bad   []int // the columns at fault, from 0; none where it is the row as a whole
}

// BadCell is a cell or row that could not be read.
type BadCell struct {
	Line, Column int // from 1; 0 where the cause has no one place
	Message      string
}

// String gives the place and the cause in one line.
func (c BadCell) String() string {
	return (&Problem{Line: c.Line, Column: c.Column, Message: c.Message}).Error()
}

// Place names the cell, such as "line 4, column 2". It is empty where there is no one place.
func (c BadCell) Place() string { return place(c.Line, c.Column) }

// Offer is a table found in one input that would serve as another.
type Offer struct {
	Label, Input, Text string
	// Sheet is set in place of Text where the table is another sheet of the same
	// workbook: the input takes that workbook, with this as its override "sheet".
	Sheet string
}

// Guess is a decision of the reader that the user may override under Key.
type Guess struct {
	Key, Label string
	Value      string   // what was used
	Choices    []string // empty for free text
	Overridden bool
}

// Ignored is the role of a column that is not used.
const Ignored = "ignore"

// Preview is the first cells of a table as they were split.
type Preview struct {
	Header []string
	Rows   [][]string
	Lines  []int    // of the rows
	Keys   []string // by column, the Guess that holds its role, if any
	// Sole lists the roles that only one column can have.
	Sole []string
	// Turned says that the table had its periods across, so that Lines are its columns.
	Turned bool
}
