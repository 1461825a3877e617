package view

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// The actions of the answer card.
const (
	CopyCard Action = "copy-card"
	Heed     Action = "heed" // key: finding/remedy, for a remark, which has no block
)

// OfComparison is the key of CopyCard for the comparison. The answer has none.
const OfComparison = "comparison"

// cardHeading is a heading with the button that quotes its section's card, if that has a table.
func cardHeading(heading g.Node, s report.Section, key string) g.Node {
	quotable := slices.ContainsFunc(s.Card(), func(b report.Block) bool { return b.Table != nil })
	return h.Div(h.Class("caption"), heading, g.If(quotable, button("Copy for my document", CopyCard, key, h.Class("primary"))))
}

// answer is the card, which fits the screen, and below it the rest of its section.
func (r Results) answer(index int, heading g.Node) g.Node {
	s := r.Report.Sections[index]
	card := s.Card()
	warnings := slices.IndexFunc(card, func(b report.Block) bool { return b.Finding != nil })
	if warnings < 0 {
		warnings = len(card)
	}
	return h.Section(h.ID("section-"+s.ID), h.Class("card answer"),
		h.Div(h.ID("answer-card"),
			h.Div(h.Class("fitted"),
				cardHeading(heading, s, ""),
				r.blocks(index, 0, warnings),
				g.If(warnings < len(card), h.Div(h.Class("findings"), r.blocks(index, warnings, len(card))))),
			r.remarks()),
		g.If(len(card) < len(s.Blocks), h.Div(h.Class("blocks sequel"), r.blocks(index, len(card), len(s.Blocks)))))
}

func facts(all []report.Fact) g.Node {
	return h.P(h.Class("facts"), g.Map(all, func(f report.Fact) g.Node {
		return g.Group{h.Span(h.Strong(g.Text(f.Label)), g.Text(" "+f.Text)), g.Text(" ")}
	}))
}

// remarks folds the mildest findings behind a line that gives their number and the start of their text.
func (r Results) remarks() g.Node {
	var items g.Group
	var texts []string
	for i, f := range r.Report.Findings {
		if f.Severity == report.Remark && f.Kind != report.Question {
			items, texts = append(items, r.gradedFinding(f, Heed, strconv.Itoa(i))), append(texts, f.Text)
		}
	}
	if items == nil {
		return nil
	}
	title := "1 remark"
	if len(items) > 1 {
		title = strconv.Itoa(len(items)) + " remarks"
	}
	summary := g.Group{h.Strong(g.Text(title)), h.Span(g.Text(strings.Join(texts, " ")))}
	return r.Folds.details("remarks", "inner remarks", false, summary, func() g.Node { return h.Div(h.Class("findings"), items) })
}

// finding is a warning with a button for each of its remedies.
func (r Results) finding(f report.Finding, address string) g.Node {
	return r.gradedFinding(f, Mend, address)
}

func (r Results) gradedFinding(f report.Finding, action Action, address string) g.Node {
	remedies := fills(r.Report.Needs, func(fill report.Fill) bool { return fill.Answers != "" && fill.Answers == f.Kind })
	for i, remedy := range f.Remedies {
		remedies = append(remedies, button(remedy.Label, action, address+"/"+strconv.Itoa(i)))
	}
	if f.Kind == report.FromMigrations {
		remedies = append(remedies, button("Move it to "+calc.Migrations.Title(), MoveInput, string(calc.Migrations)))
	}
	class := "warning"
	if f.Severity == report.Remark {
		class = "note"
	} else if f.Severity >= report.Grave {
		class += " grave"
	}
	return h.Div(h.Class(class+" finding"), h.Data("finding", string(f.Kind)),
		h.P(h.Strong(h.Class("grade"), g.Text(f.Severity.Label())), g.Text(" "+f.Text)),
		g.If(remedies != nil && !r.Print, h.Div(h.Class("buttons"), remedies)))
}

// graded is a finding's text after the word for its severity.
func graded(f report.Finding) string { return f.Severity.Label() + ": " + f.Text }
