// Package readtest runs the readers' tests as transcripts.
package readtest

import (
	"errors"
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
			for _, phrase := range want[1:] {
				if !strings.Contains(said, phrase) {
					t.Errorf("the reading lacks %q:\n%s", phrase, said)
				}
			}
		})
	}
}

// Refused fails the test unless err is a Problem with the given cause.
func Refused(t *testing.T, err error, want report.Cause) {
	t.Helper()
	if p, ok := errors.AsType[*report.Problem](err); !ok || p.Cause != want {
		t.Errorf("got %#v, want a Problem with the cause %d", err, want)
	}
}
