package view

import (
	"cmp"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// entry is one line of the audit trail.
type entry struct {
	term, text string
	code       bool
}

// trail is the entries under one heading.
type trail struct {
	heading string
	entries []entry
}

// fingerprint is the SHA-256 of a file as it was given, or else of the text as UTF-8.
func fingerprint(in calc.Input) entry {
	term, sum := "SHA-256 of the file", in.SHA256
	if in.Workbook != nil {
		sum = calc.Fingerprint(in.Workbook)
	} else if sum == "" {
		term, sum = "SHA-256 of the text", calc.Fingerprint([]byte(in.Text))
	}
	return entry{term, sum, true}
}

// audit lists all that it takes to reproduce a report: how each input was read, and the options that bear on it.
func audit(request calc.Request, r *report.Report) (trails []trail) {
	for _, slot := range request.Workspace.Slots() {
		reading, in := r.Reading(slot.Name), request.Inputs[slot.Name]
		if reading.Input == "" {
			continue
		}
		var decisions []string
		for _, guess := range reading.Guesses {
			decision := Capital(guess.Label) + ": " + guess.Value
			if guess.Overridden {
				decision += " (set by the user)"
			}
			decisions = append(decisions, decision)
		}
		entries := []entry{{term: "Source", text: Capital(in.Origin())}, fingerprint(in),
			{term: "Read as", text: strings.Join(reading.Summary, ", ")}, {term: "Decisions", text: strings.Join(decisions, "; ")}}
		for _, note := range reading.Notes {
			entries = append(entries, entry{term: "Note", text: note})
		}
		trails = append(trails, trail{slot.Label, entries})
	}
	options := trail{"Options", []entry{{term: "Version", text: "Rhoscope " + calc.Version}}}
	for _, o := range request.Workspace.Options() {
		if value := SettingText(request, o); value != "" && applies(request, o) && !slices.Contains(r.Needs.IdleOptions, o.Key) {
			options.entries = append(options.entries, entry{term: o.Label, text: value})
		}
	}
	return append(trails, options)
}

func (t trail) node() g.Node {
	return g.Group{h.H3(g.Text(t.heading)), h.Dl(h.Class("trail"), g.Map(t.entries, func(e entry) g.Node {
		text := g.Text(e.text)
		if e.code {
			text = h.Code(text)
		}
		return g.Group{h.Dt(g.Text(e.term)), h.Dd(text)}
	}))}
}

// SettingText is an option's value in the words that the page uses for it.
func SettingText(request calc.Request, o calc.Option) string {
	value := o.Value(request.Options)
	switch o.Kind {
	case calc.Switch:
		return cmp.Or(map[string]string{"true": "yes", "false": "no"}[value], value)
	case calc.OneOf, calc.SomeOf:
		var labels []string
		for _, c := range o.Choices {
			if c.Value == value || o.Kind == calc.SomeOf && slices.Contains(ChosenMethods(o, value), c.Value) {
				labels = append(labels, c.Label)
			}
		}
		return cmp.Or(strings.Join(labels, "; "), value)
	}
	return value
}

// applies is false for an option that has no bearing on the request.
func applies(request calc.Request, o calc.Option) bool {
	given := o.When.Input == "" || !request.Inputs[o.When.Input].Empty()
	return request.Options[o.Key] != "" || given && o.InPlay(request.Workspace.Options(), request.Options)
}
