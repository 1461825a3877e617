package report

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
	Offers   []Offer
	// Counts is set where the input has rows for single obligors. It is a table of
	// the counts made from them, which gives the same results with no overrides and names nobody.
	Counts string
}

// Question is the kind of finding on a table that allows two readings. Its
// remedies are the answers; where there are results, the first confirms them.
const Question FindingKind = "question"

// Questions returns the questions that are open. While there are any, results are provisional.
func (r *Report) Questions() (open []Finding) {
	for _, f := range r.Findings {
		if f.Kind == Question {
			open = append(open, f)
		}
	}
	return open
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
