package table

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// Answer is one reading of a table, with the overrides that select it.
type Answer struct {
	Label     string
	Overrides map[string]string
}

// Set returns the answer that overrides one guess.
func Set(label, key, value string) Answer { return Answer{label, map[string]string{key: value}} }

func remedies(answers []Answer) (list []report.Remedy) {
	for _, a := range answers {
		list = append(list, report.Remedy{Label: a.Label, Overrides: a.Overrides})
	}
	return list
}

// given reports whether the user has set every guess of the answer, to whatever value.
func (t *Table) given(a Answer) bool {
	for key := range a.Overrides {
		if !t.Overridden(key) {
			return false
		}
	}
	return len(a.Overrides) > 0
}

func (t *Table) find(f report.Finding) {
	if !slices.ContainsFunc(t.Reading.Findings, func(old report.Finding) bool { return old.Text == f.Text }) {
		t.Reading.Findings = append(t.Reading.Findings, f)
	}
}

// Ask raises a question where two readings are plausible and give different
// data. The text says what was taken and what else it could be; the first answer
// confirms what was taken. Once the user has given an answer it is not raised.
func (t *Table) Ask(text string, answers ...Answer) {
	if !slices.ContainsFunc(answers, t.given) {
		t.find(report.Finding{Kind: report.Question, Severity: report.Grave, Text: text, Remedies: remedies(answers)})
	}
}

// Undecided raises a question to which no answer is better than another, and
// returns the refusal to read on. The text is a phrase, as in any error.
func (t *Table) Undecided(text string, answers ...Answer) error {
	t.find(report.Finding{Kind: report.Question, Severity: report.Grave, Text: "Which is right? " + sentence(text),
		Remedies: remedies(answers)})
	return &report.Problem{Message: text, Cause: report.Unmapped}
}

// Doubt asks about one guess, with its rival values as the answers. The first is what was taken.
func (t *Table) Doubt(text, key string, rivals ...string) {
	var answers []Answer
	for _, value := range rivals {
		answers = append(answers, Set(capital(value), key, value))
	}
	t.Ask(text, answers...)
}

// AskToLeaveOut doubts a part of the table, which is kept until the user answers. It reports whether the answer is to leave it out.
func (t *Table) AskToLeaveOut(text, key, label string) bool {
	const kept, leftOut = "kept", "left out"
	t.Doubt(text, key, kept, leftOut)
	return t.Guess(key, label, kept, kept, leftOut) == leftOut
}

// Warn says that the data as read make little sense, with any overrides that would mend that.
func (t *Table) Warn(kind report.FindingKind, text string, fixes ...Answer) {
	t.find(report.Finding{Kind: kind, Severity: report.Grave, Text: text, Remedies: remedies(fixes)})
}

// Override returns what the user has set a guess to, or nothing.
func (t *Table) Override(key string) string { return t.overrides[key] }

// IdleOverride is the kind of finding on an override that no guess took.
const IdleOverride report.FindingKind = "idle-override"

// checkOverrides lets no override look obeyed that was not.
func (t *Table) checkOverrides() {
	for _, key := range slices.Sorted(maps.Keys(t.overrides)) {
		if t.Overridden(key) && !slices.ContainsFunc(t.Reading.Guesses, func(g report.Guess) bool { return g.Key == key }) {
			t.Warn(IdleOverride, "The setting "+Quote(key+"="+t.overrides[key])+" had no effect: reading this table involves no such decision.",
				Set("Remove it", key, ""))
		}
	}
}

// Offer proposes to put a table that was found in this one into an input, such as a macro series beside the rates.
func (t *Table) Offer(label, input, text string) {
	t.Reading.Offers = append(t.Reading.Offers, report.Offer{Label: label, Input: input, Text: text})
}

func capital(text string) string {
	if text != "" && text[0] >= 'a' && text[0] <= 'z' {
		return string(text[0]-'a'+'A') + text[1:]
	}
	return text
}

func sentence(phrase string) string { return capital(phrase) + "." }
