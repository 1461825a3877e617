// Package report defines the one value that a calculation returns. The page,
// its exports and the command line all show a Report, and compute nothing.
package report

import "github.com/rhoscope/rhoscope/core/estimate"

// Report is the result of a request.
type Report struct {
	Readings []Reading         // how each input was read
	Problem  *Problem          // why there are no results, if there are none
	Rows     []Row             // every number, for scripts
	Sections []Section         // the same numbers laid out for people, with charts
	Sample   Sample            // the periods of the data
	Notes    []string          // the texts of the Findings that are remarks
	Methods  []Method          // those used
	Opening  map[string]string // by View.Key, the choice to show first where that is not the first one
	Findings []Finding         // gravest first
	Terms    map[Code]Term     // the words for the rows' codes
	Lead     string            // the method of the answer's first table, where it is not that of the first headline row
	Needs    Needs             // what these data ask of the other inputs and options
}

// Row is one number. Quantity and Method are the names of docs/methods.md.
type Row struct {
	Quantity, Method string
	Group, Other     string // a pair uses both, and appears once
	Period           string
	estimate.Estimate
	Adjusted float64 // bias-adjusted, or NaN
}

// Problem is a refusal of the input, with its place and cause.
type Problem struct {
	Input   string // the input concerned, if any
	Option  string // the option concerned, if any
	Line    int    // from 1; 0 where the cause has no one place
	Column  int
	Message string
	// Workspace names the workspace that can read this input, if another can.
	Workspace string
	// Cause says what kind of refusal this is.
	Cause Cause
}

// Method explains an estimator.
type Method struct {
	Name, Title                   string
	Formula, Assumes, Use, Source string
}

// Section is a titled part of the results.
type Section struct {
	ID, Title string
	Folded    bool // secondary: closed until asked for
	Blocks    []Block
	Role      SectionRole
}

// SectionRole is the part that a section plays in a report.
type SectionRole int

// The roles of sections.
const (
	Supporting SectionRole = iota
	Answer                 // leads the report, and holds its findings
	Data                   // shows an input as it was read, and follows the results
	Comparison             // sets two reports side by side, and leads in the place of the answer
)

// Block is one of a paragraph, a warning, a table, a chart or an action.
type Block struct {
	Text    string
	Warning bool
	Table   *Table
	Chart   *Chart
	Action  *Action
	// Blocks with the same View.Key are alternatives, shown one choice at a time.
	View View
	Role BlockRole
	// Finding is the value behind a warning, whose sentence is also in Text.
	Finding *Finding
	// Basis says what the answer rests on. Text holds that too, as sentences.
	Basis *Basis
}

// BlockRole says where a block is shown.
type BlockRole int

// The roles of blocks.
const (
	Ordinary   BlockRole = iota
	Essential            // also where folded sections are left out, as in a terminal
	ScreenOnly           // not in the printed report
	// Sequel blocks of the answer come after its warnings, from the first such block on.
	Sequel
)

// View places a block among alternatives.
type View struct{ Key, Label, Choice string }

// Action offers a follow-up calculation: the current one with Options changed
// or, with a Workspace, a new one there made of Inputs and Options.
type Action struct {
	Label     string
	Workspace string
	Inputs    map[string]string
	Options   map[string]string
	// Illustrative names the Inputs that are made up, and give way to the user's own.
	Illustrative []string
	// Source is set where the other Inputs are a calibration.
	Source *Source
}
