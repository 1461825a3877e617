package work

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func rho(w *Work, group string) *figure.Figure {
	return w.PutValue(figure.Key{Quantity: figure.Rho, Method: figure.Baseline, Group: group}, 0.1, nil)
}

// receive reports a row for each of the groups A and B, on an input from the source.
func receive(t *testing.T, s *report.Source) *report.Report {
	const text = "sector,rho\nA,0.1\n"
	s.Digest = Digest(text)
	in := Input{Slot: form.Slot{Name: "in"}, Source: table.Source{Text: strings.ReplaceAll(text, "\n", "\r\n")}, From: s}
	w := New(Setup{Inputs: []Input{in}})
	if _, err := Read(w, "in", func(*table.Table) (bool, error) { return true, nil }); err != nil {
		t.Fatal(err)
	}
	rho(w, "A")
	rho(w, "B")
	return w.Report(func() []report.Section { return make([]report.Section, 1) })
}

func TestASourceTakesAlongWhatConcernsTheFiguresHanded(t *testing.T) {
	w := New(Setup{Title: "Defaults", Inputs: []Input{{File: "book.csv"}}})
	a := rho(w, "A")
	a.Notes, a.Adjusted, a.AdjustedNotes = []string{"On its boundary."}, 0, []string{"Cut off."}
	rho(w, "C")
	for _, group := range []string{"A", "C"} {
		w.Find(report.Finding{Kind: "few", Text: "Few in " + group + ".", Concerns: report.Scope{Groups: []string{group}}})
	}
	r := receive(t, w.Source("1981 to 2000", "moments", []*figure.Figure{a}))
	for text, want := range map[string][2]bool{
		"Defaults tab: “book.csv”, 1981 to 2000, moments.": {true, true},
		"Few in A.": {true, false}, "On its boundary.": {true, false}, "Cut off.": {true, false},
		"Few in C.": {}, "edited": {}, "simulated": {},
	} {
		if got := [2]bool{strings.Contains(r.Rows[0].Note, text), strings.Contains(r.Rows[1].Note, text)}; got != want {
			t.Errorf("%q reaches %v, want %v", text, got, want)
		}
	}
}

func TestAnOversizedSourceIsBoundedAndKeepsItsGravestFinding(t *testing.T) {
	long := strings.Repeat("ρ€", 5000)
	s := &report.Source{Workspace: long, Data: long, Periods: long, Model: long}
	for i := range 500 {
		s.Findings = append(s.Findings, report.Finding{Kind: report.FindingKind(long), Severity: -7, Text: strings.Repeat("x", i) + long,
			Remedies: []report.Remedy{{Label: "Press"}}})
	}
	s.Findings = append(s.Findings, report.Finding{Severity: 99, Text: "Last but gravest."})
	r := receive(t, s)
	if note := r.Rows[0].Note; len(note) > 65_000 || !utf8.ValidString(note) || !strings.Contains(note, "461 further notes") {
		t.Errorf("the note has %d bytes and ends %q", len(note), note[max(0, len(note)-100):])
	}
	if f := r.Findings[0]; f.Severity != report.Grave || !strings.HasSuffix(f.Text, "Last but gravest.") {
		t.Errorf("the first finding is %.80q", f.Text)
	}
	for _, f := range r.Findings {
		if len(f.Kind) > 100 || f.Severity < report.Remark || f.Remedies != nil {
			t.Fatalf("a finding has a kind of %d bytes, severity %d and remedies %v", len(f.Kind), f.Severity, f.Remedies)
		}
	}
}

func TestWorkQueuedAheadComesFirst(t *testing.T) {
	w := New(Setup{})
	var order []int
	w.Later("", func() { order = append(order, 3) })
	w.Ahead(func() {
		w.Later("", func() { order = append(order, 1) })
		w.Later("", func() { order = append(order, 2) })
	})
	for _, b := range w.Batches {
		b.Done()
	}
	if !slices.Equal(order, []int{1, 2, 3}) {
		t.Errorf("the order is %v", order)
	}
}
