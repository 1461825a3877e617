// Package scale orders the grades of a rating scale, and tells them from the labels of default and exit.
package scale

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Where a rating leads, besides the live grades from 0 up.
const (
	Defaulted = -1 - iota
	Withdrawn
)

// Flag stands in a Flow for a default that a column beside the ratings gives.
const Flag = "\x00"

// The keys of the guesses.
const (
	gradesKey  = "grades"
	defaultKey = "default"
	exitsKey   = "exits"

	gradesLabel = "Grades, best first"
)

// maxLabels leaves room for each grade to be spelt in several ways.
const maxLabels = 4 * panel.MaxGrades

const sizeRule = "a rating scale must have between 1 and 60 grades"

// Scale is an ordered rating scale with what each label in the data means.
type Scale struct {
	Grades []string
	State  map[string]int // by label as written
	Agency bool
}

// Hints is what the layout knows besides the labels.
type Hints struct {
	Merge   bool   // notches become letter grades unless the user says otherwise
	Ordered bool   // the labels come in the file's own order of grades
	DMoves  bool   // obligors leave the grade D
	Title   string // of the column of ratings, which may say that 1, 2 and 3 are stages
	Flagged bool   // some flows lead to Flag
	Flows   []Flow // the moves, by which an unknown scale is ordered and any other is checked
}

// New orders the labels, which are distinct and in order of appearance.
func New(t *table.Table, labels []string, hints Hints) (*Scale, error) {
	s := sorting{Table: t, hints: hints, given: listed(t.Override(gradesKey), labels)}
	plain, seen := map[string]string{Flag: Flag}, map[string]string{}
	for _, label := range labels {
		name := label
		if !holds(s.given, label) {
			name = Plain(label)
		}
		if name != label && !table.IsNumber(label) {
			t.Say("outlook and watch marks ignored")
		}
		if _, known := seen[table.Fold(name)]; !known {
			seen[table.Fold(name)], s.labels = name, append(s.labels, name)
		}
		plain[label] = seen[table.Fold(name)]
	}
	if len(s.labels) > maxLabels {
		return nil, panel.OverLimit(sizeRule)
	}
	s.flows = newFlows(hints.Flows, func(label string) string { return plain[label] })
	if err := s.findEnds(); err != nil {
		return nil, err
	}
	if len(s.exits) > 0 {
		t.Note("Obligors whose rating was withdrawn or who left (" + table.List(s.exits) +
			") leave their cohort, so the probabilities are among those still rated.")
	}
	grades, name, err := s.grades()
	if err != nil {
		return nil, err
	}
	result := &Scale{Grades: grades, State: map[string]int{}, Agency: s.agency()}
	position := map[string]int{}
	for g, grade := range slices.Backward(grades) {
		position[GradeKey(grade)] = g
	}
	for _, label := range labels {
		g, placed := position[GradeKey(name(plain[label]))]
		switch {
		case slices.Contains(s.defaults, plain[label]):
			g = Defaulted
		case slices.Contains(s.exits, plain[label]):
			g = Withdrawn
		case !placed:
			return nil, errors.New("the grade " + table.Quote(label) + " is in the data but not in the given order of grades")
		}
		result.State[label] = g
	}
	return result, nil
}

// grades returns the live grades, best first, and the function that names a label's grade.
func (s *sorting) grades() (grades []string, name func(string) string, err error) {
	live := s.live()
	name = func(label string) string { return label }
	switch {
	case s.agency():
		rank := func(label string) int { r, _, _ := AgencyGrade(label); return r }
		letters := func(label string) string { _, l, _ := AgencyGrade(label); return l }
		slices.SortStableFunc(live, func(a, b string) int { return rank(a) - rank(b) })
		guess := "kept"
		if s.hints.Merge {
			guess = "merged"
		}
		if slices.ContainsFunc(live, func(l string) bool { return letters(l) != l }) &&
			s.Guess("notches", "Notches", guess, "merged", "kept") == "merged" {
			name = letters
			s.Say("notches merged")
		}
	case len(live) > 0 && len(live) <= panel.MaxGrades && !s.Overridden(gradesKey):
		live = s.ownOrder(live)
	}
	seen := map[string]bool{}
	for _, label := range live {
		if key := GradeKey(name(label)); !seen[key] {
			seen[key], grades = true, append(grades, name(label))
		}
	}
	s.Guess(gradesKey, gradesLabel, written(grades))
	if s.Overridden(gradesKey) {
		grades = s.given
	}
	if len(grades) == 0 {
		return nil, nil, errors.New(sizeRule)
	} else if len(grades) > panel.MaxGrades {
		return nil, nil, panel.OverLimit(sizeRule)
	}
	return grades, name, nil
}

// unknownGrade is a label that does not belong on an agency's scale.
type unknownGrade struct{ label string }

func (e *unknownGrade) Error() string {
	return table.Quote(e.label) + " is not a grade of the agency scale that the other ratings use; " +
		"correct it, or give the order of grades under “How it was read”"
}

// Locate turns an error of New about an unknown grade into a refusal at the first of the rows that holds it.
func Locate(t *table.Table, err error, rows []table.Row) error {
	unknown, ok := errors.AsType[*unknownGrade](err)
	if !ok {
		return err
	}
	for _, r := range rows {
		if c := slices.Index(r.Cells, unknown.label); c >= 0 {
			return t.Refuse(report.Unmapped, r, c, err.Error())
		}
	}
	return &report.Problem{Message: err.Error(), Cause: report.Unmapped}
}
