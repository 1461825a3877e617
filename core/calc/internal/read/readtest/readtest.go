// Package readtest runs the readers' tests as transcripts.
package readtest

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Transcript is a table, with " / " between its lines, and what it must be read as.
type Transcript = struct{ Name, Text, Want string }

// Source is the input for a text that has " / " between its lines.
func Source(text string) table.Source {
	return table.Source{Text: strings.ReplaceAll(text, " / ", "\n")}
}

// Check compares what a reader makes of each table with its transcript. A Want
// that starts with "!" is part of the refusal; phrases after " & " must be in
// what the reader says.
func Check(t *testing.T, cases []Transcript, show func(*table.Table) (string, error)) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			got, reading, err := table.Read(Source(c.Text), show)
			want := strings.Split(c.Want, " & ")
			if refusal, refused := strings.CutPrefix(want[0], "!"); refused {
				if err == nil || !strings.Contains(err.Error(), refusal) {
					t.Fatalf("got %q, %v\nwant a refusal with %q", got, err, refusal)
				}
			} else if err != nil || got != want[0] {
				t.Fatalf("got  %q, %v\nwant %q\n%v", got, err, want[0], reading.Summary)
			}
			said := strings.Join(append(reading.Summary, reading.Notes...), "\n")
			for _, f := range reading.Findings {
				said += "\n" + f.Text
			}
			for _, cell := range reading.BadCells {
				said += "\n" + cell.Message
			}
			CheckAnswers(t, Source(c.Text), show)
			for _, phrase := range want[1:] {
				if !strings.Contains(said, phrase) {
					t.Errorf("the reading lacks %q:\n%s", phrase, said)
				}
			}
		})
	}
}

// CheckAnswers holds every question on a source to its word: each answer closes
// it, and where the table was read, the first keeps the result and some other changes it.
func CheckAnswers(t testing.TB, source table.Source, show func(*table.Table) (string, error)) {
	t.Helper()
	taken, reading, refusal := table.Read(source, show)
	for _, question := range reading.Findings {
		if question.Kind != report.Question {
			continue
		}
		changed := false
		for i, answer := range question.Remedies {
			answered := source
			answered.Overrides = map[string]string{}
			maps.Copy(answered.Overrides, source.Overrides)
			maps.Copy(answered.Overrides, answer.Overrides)
			got, after, _ := table.Read(answered, show)
			if slices.ContainsFunc(after.Findings,
				func(f report.Finding) bool { return f.Text == question.Text || f.Kind == table.IdleOverride }) {
				t.Errorf("%q does not close %q: %v", answer.Label, question.Text, after.Findings)
			}
			if i == 0 && refusal == nil && got != taken {
				t.Errorf("confirming %q changes %q to %q", question.Text, taken, got)
			}
			changed = changed || got != taken
		}
		if refusal == nil && len(question.Remedies) > 1 && !changed {
			t.Errorf("every answer to %q gives the same data", question.Text)
		}
	}
}

// Refused fails the test unless err is a Problem with the given cause.
func Refused(t *testing.T, err error, want report.Cause) {
	t.Helper()
	if p, ok := errors.AsType[*report.Problem](err); !ok || p.Cause != want {
		t.Errorf("got %#v, want a Problem with the cause %d", err, want)
	}
}

// Answered is a table that raises a question, with an answer and what the table must then be read as.
type Answered = struct{ Name, Text, Key, Value, Want string }

// CheckAnswered holds that each table's answer is offered, and gives the data that are wanted with no finding left.
func CheckAnswered(t *testing.T, cases []Answered, show func(*table.Table) (string, error)) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			source := Source(c.Text)
			CheckAnswers(t, source, show)
			_, reading, _ := table.Read(source, show)
			if !slices.ContainsFunc(reading.Findings, func(f report.Finding) bool {
				return f.Kind == report.Question &&
					slices.ContainsFunc(f.Remedies, func(r report.Remedy) bool { return r.Overrides[c.Key] == c.Value })
			}) {
				t.Errorf("no question offers %s=%s: %v", c.Key, c.Value, reading.Findings)
			}
			source.Overrides = map[string]string{c.Key: c.Value}
			if got, reading, err := table.Read(source, show); err != nil || got != c.Want || reading.Findings != nil {
				t.Errorf("got  %q, %v\nwant %q\n%v", got, err, c.Want, reading.Findings)
			}
		})
	}
}

// Calm fails a reading that raises a question or a warning.
func Calm(show func(*table.Table) (string, error)) func(*table.Table) (string, error) {
	return func(t *table.Table) (string, error) {
		text, err := show(t)
		if err == nil && len(t.Reading.Findings) > 0 {
			return text, errors.New(t.Reading.Findings[0].Text)
		}
		return text, err
	}
}
