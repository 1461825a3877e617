package figure

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Ledger holds a calculation's numbers and findings, in the order of their entry.
type Ledger struct {
	figures   []*Figure
	findings  []report.Finding
	explained []*Method
	derived   []func()
	reviews   []func() []report.Finding
	awaited   int
}

// Await notes slow work that will add intervals or adjusted values. Until it calls done, those that are missing are pending.
func (l *Ledger) Await() (done func()) {
	l.awaited++
	return func() { l.awaited-- }
}

// Put enters a number.
func (l *Ledger) Put(k Key, e estimate.Estimate) *Figure {
	f := New(k, e)
	l.figures = append(l.figures, f)
	l.Explain(k.Method)
	return f
}

// Reserve keeps the present place for numbers and reviews that are entered later, by the function that is given to fill.
// Only one place can be kept at a time.
func (l *Ledger) Reserve() (fill func(enter func())) {
	place := *l
	return func(enter func()) {
		old := *l
		enter()
		l.figures = movedUp(l.figures, len(old.figures), len(place.figures))
		l.explained = movedUp(l.explained, len(old.explained), len(place.explained))
		l.reviews = movedUp(l.reviews, len(old.reviews), len(place.reviews))
	}
}

// movedUp returns the list with its tail, which starts at from, moved to an earlier place.
func movedUp[E any](list []E, from, to int) []E {
	return slices.Concat(list[:to], list[from:], list[to:from])
}

// PutValue enters a number that has no uncertainty, or the reason why it is missing.
func (l *Ledger) PutValue(k Key, value float64, err error) *Figure {
	if err != nil {
		f := l.Put(k, estimate.Undefined(err))
		f.Pending = errors.Is(err, ErrPending)
		return f
	}
	return l.Put(k, estimate.Point(value))
}

// Explain adds a method to those that the report explains. Put does so for a number's own method.
func (l *Ledger) Explain(m *Method) {
	if m.Formula != "" && !slices.ContainsFunc(l.explained, func(e *Method) bool { return e == m || e.Heading == m.Heading }) {
		l.explained = append(l.explained, m)
	}
}

// Derive has update called before every report, to bring numbers that follow
// from others up to date with resampling.
func (l *Ledger) Derive(update func()) { l.derived = append(l.derived, update) }

// Find enters a finding. It reaches the rows in its scope, also those entered later.
func (l *Ledger) Find(f report.Finding) { l.findings = append(l.findings, f) }

// Review has review called before every report, for findings that slow work may
// change, such as those on a resampled interval.
func (l *Ledger) Review(review func() []report.Finding) { l.reviews = append(l.reviews, review) }

// Remark enters a remark on every estimate.
func (l *Ledger) Remark(kind report.FindingKind, text string) {
	l.Find(report.Finding{Kind: kind, Severity: report.Remark, Text: text})
}

// Unused enters a remark on something given that changed no number.
func (l *Ledger) Unused(text string) {
	l.Find(report.Finding{Kind: "unused", Severity: report.Remark, Text: text, Concerns: report.Scope{NoRows: true}})
}

// Findings returns the distinct findings, gravest first.
func (l *Ledger) Findings() (findings []report.Finding) {
	all := slices.Clone(l.findings)
	for _, review := range l.reviews {
		all = append(all, review()...)
	}
	for _, f := range all {
		if !slices.ContainsFunc(findings, func(old report.Finding) bool { return old.Kind == f.Kind && old.Text == f.Text }) {
			findings = append(findings, f)
		}
	}
	slices.SortStableFunc(findings, func(a, b report.Finding) int { return cmp.Compare(b.Severity, a.Severity) })
	return findings
}

// Groups returns the names of the groups that have a number so far, sorted.
func (l *Ledger) Groups() []string {
	names := map[string]bool{}
	for _, f := range l.figures {
		names[f.Group] = true
	}
	return slices.Sorted(maps.Keys(names))
}

// Settle brings the derived numbers up to date, and ties each finding to its figures.
func (l *Ledger) Settle() {
	for _, update := range l.derived {
		update()
	}
	for _, f := range l.figures {
		f.findings, f.growing = nil, l.awaited > 0 && f.Defined() && !f.Aside
	}
	for _, finding := range l.Findings() {
		for _, f := range Concerned(finding.Concerns, l.figures) {
			f.findings = append(f.findings, finding.Text)
		}
	}
}

// Fill writes the rows, terms, findings and explanations into a report. Settle comes first.
func (l *Ledger) Fill(r *report.Report) {
	r.Rows, r.Terms, r.Findings = make([]report.Row, 0, len(l.figures)), map[report.Code]report.Term{}, l.Findings()
	for _, f := range l.figures {
		if f.Aside {
			continue
		}
		q := f.Quantity
		r.Rows = append(r.Rows, f.row())
		r.Terms[report.Code{Quantity: q.Code, Method: f.Method.Code}] = report.Term{
			Quantity: q.Name, Method: f.Method.Name, Format: q.Format, Role: q.Role, Rank: q.Rank}
	}
	for _, m := range l.explained {
		r.Methods = append(r.Methods, report.Method{
			Name: m.Heading, Title: m.Name, Formula: m.Formula, Assumes: m.Assumes, Use: m.Use, Source: m.Source})
	}
}
