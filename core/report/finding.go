package report

import "slices"

// Finding is a warning as a value. It goes wherever the numbers that it
// concerns go: into their rows' notes, their tables' exports and a hand-over.
type Finding struct {
	Kind     FindingKind `json:"kind"`
	Severity Severity    `json:"severity"`
	Text     string      `json:"text"` // whole sentences
	Concerns Scope       `json:"concerns,omitzero"`
	Remedies []Remedy    `json:"remedies,omitempty"`
}

// FindingKind is a finding's code for scripts, such as "serial-dependence". It
// stays the same when the text is reworded.
type FindingKind string

// Severity is how grave a finding is. Saved files hold its number.
type Severity int

// The severities, mildest first.
const (
	Remark  Severity = iota // an assumption or a choice that the reader should know of
	Caution                 // the numbers need care
	Grave                   // the numbers may well mislead
)

// Scope says which rows a finding concerns. A list that is empty sets no limit,
// so the zero value is every estimate.
type Scope struct {
	Quantities []string    `json:"quantities,omitempty"` // by code; without them, all but Observed ones
	Methods    []string    `json:"methods,omitempty"`    // by code
	Groups     []string    `json:"groups,omitempty"`     // also their pairs, and numbers of the whole model
	Pairs      [][2]string `json:"pairs,omitempty"`      // these pairs alone, in either order
	// WholeSpan leaves out the rows that have a Period, which rest on a part of the data.
	WholeSpan bool   `json:"wholeSpan,omitempty"`
	Except    []Code `json:"except,omitempty"`
	// NoRows marks a finding on something that changed no number, such as an unused option.
	NoRows bool `json:"noRows,omitempty"`
}

// WholeGroup is the Group of a number of all groups together, and of data that have no groups.
const WholeGroup = "all"

// Test returns a function that reports whether a row, whose quantity has the
// given role, lies in the scope. Its cost does not grow with the groups or pairs.
func (s Scope) Test() func(Row, QuantityRole) bool {
	groups, pairs := map[string]bool{WholeGroup: true}, map[[2]string]bool{}
	for _, group := range s.Groups {
		groups[group] = true
	}
	for _, p := range s.Pairs {
		pairs[p], pairs[[2]string{p[1], p[0]}] = true, true
	}
	return func(row Row, role QuantityRole) bool {
		switch {
		case s.NoRows, s.WholeSpan && row.Period != "", len(s.Quantities) == 0 && role == Observed:
			return false
		case slices.Contains(s.Except, Code{row.Quantity, row.Method}):
			return false
		case len(s.Quantities) > 0 && !slices.Contains(s.Quantities, row.Quantity):
			return false
		case len(s.Methods) > 0 && !slices.Contains(s.Methods, row.Method):
			return false
		case len(s.Pairs) > 0:
			return pairs[[2]string{row.Group, row.Other}]
		}
		return len(s.Groups) == 0 || row.Group == "" || groups[row.Group] || groups[row.Other]
	}
}

// Remedy is a change to the request that mends a finding, or answers it.
type Remedy struct {
	Label     string            `json:"label"`
	Options   map[string]string `json:"options,omitempty"`   // by option key; empty restores the default
	Input     string            `json:"input,omitempty"`     // whose Overrides change
	Overrides map[string]string `json:"overrides,omitempty"` // by Guess.Key
}

// Source says where a calibration that was handed over came from.
type Source struct {
	Workspace string    `json:"workspace"`          // the tab's title
	Data      string    `json:"data,omitempty"`     // the file's name; empty for pasted text
	Periods   string    `json:"periods,omitempty"`  // such as "1981 to 2000"
	Model     string    `json:"model,omitempty"`    // in plain words
	Example   bool      `json:"example,omitempty"`  // the data were the simulated example
	Findings  []Finding `json:"findings,omitempty"` // on the numbers handed over
	// Digest is that of the text as it was handed over, so that a later edit shows.
	Digest string `json:"digest,omitempty"`
}
