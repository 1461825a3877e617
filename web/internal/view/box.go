package view

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
)

// tabStops are the widths for which the style sheet has a rule, since the page's policy allows no style attribute.
var tabStops = []int{4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 40}

// boxShape gives a box the height of its text, within limits, and tab stops that clear its widest cell.
func boxShape(text string, mostRows int) g.Node {
	const leastRows = 5
	rows, widest := 1, 0
	for line := range strings.Lines(text) {
		rows++
		for cell, rest, more := strings.Cut(line, "\t"); more; cell, rest, more = strings.Cut(rest, "\t") {
			widest = max(widest, utf8.RuneCountInString(cell))
		}
	}
	at, _ := slices.BinarySearch(tabStops, widest+1)
	return g.Group{h.Rows(strconv.Itoa(min(max(rows, leastRows), mostRows))),
		h.Data("tabs", strconv.Itoa(tabStops[min(at, len(tabStops)-1)]))}
}

// Spans returns the options that select a part of the main input's periods.
func Spans(w calc.Workspace) []calc.Option {
	return slices.DeleteFunc(w.Options(), func(o calc.Option) bool { return o.Role != form.Span })
}

// span is those options, for their place under the box.
func (s Side) span() g.Node {
	var fields, faults g.Group
	set := false
	for _, o := range Spans(s.Request.Workspace) {
		id, value := "option-"+o.Key, s.Request.Options[o.Key]
		set = set || value != ""
		fields = append(fields, h.Label(h.For(id), g.Text(o.Label)),
			h.Input(h.ID(id), h.Type("text"), on(SetOption, o.Key), h.Value(value), h.Title(o.Help), h.Placeholder("any"),
				h.AutoComplete("off"), g.If(s.blames(o), g.Group{h.Aria("invalid", "true"), h.Aria("describedby", id+"-help")})))
		if s.blames(o) {
			faults = append(faults, h.P(h.ID(id+"-help"), h.Class("error"), g.Text(Capital(s.Problem.Message)+".")))
		}
	}
	return g.If(fields != nil, h.Div(h.ID("span"), h.Role("group"), h.Aria("label", "Periods to use"), fields,
		g.If(set, quiet("Use all", UseAllPeriods, "")), faults))
}

// welcome says what the page is, for as long as it shows an example.
func welcome() g.Node {
	return h.P(h.ID("welcome"), h.Strong(g.Text("Rhoscope estimates credit correlations and stresses portfolios.")),
		g.Text(" Paste your own data from Excel into the box below, over the example. Nothing leaves this computer."))
}

// notice says what the last step took away.
func (s Side) notice() g.Node {
	buttons := g.Group{quiet("Undo", Undo, "")}
	for i, label := range s.Others {
		buttons = append(buttons, quiet(label, Instead, strconv.Itoa(i)))
	}
	return g.If(s.Notice != "", h.P(h.ID("undo"), h.Class("note"), g.Text(s.Notice+" "), buttons))
}
