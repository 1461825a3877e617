package view

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// LongText is the length beyond which a text is summarised and not put in its
// box, where laying it out would freeze the page.
const LongText = 100_000

// Side is the column of data and options.
type Side struct {
	Request  calc.Request
	Caption  string // of the example, while it is shown
	Example  bool   // the main input is the example's, unchanged
	Needs    report.Needs
	Readings []report.Reading
	Problem  *report.Problem
	Folds    Folds
	Notice   string   // what the last step took away
	Others   []string // what else the user may have meant by it
	Offers   []Offer  // calibrations from other tabs
}

// Offer is a button that follows another tab's action.
type Offer struct {
	Label, Address string
	Inputs         map[string]string // those that it brings
}

// Node is the column.
func (s Side) Node() g.Node {
	slots := s.Request.Workspace.Slots()
	nodes := g.Group{
		g.If(s.Example, welcome()), s.notice(),
		g.If(s.Caption != "", h.P(h.ID("caption"), h.Class("example"), g.Text(s.Caption))),
		g.If(s.Offers != nil, h.Div(h.ID("offers"), h.Class("buttons"), offerButtons(s.Offers))),
	}
	if len(slots) > 0 {
		nodes = append(nodes, h.Div(h.ID("main-input"), h.Class("panel"),
			h.H2(h.Label(h.For("input-"+slots[0].Name), g.Text(slots[0].Label))), s.input(slots[0], true)))
	}
	options := s
	options.Request = withIdle(s.Request, s.Needs)
	panels, attached, groups := options.optionGroups()
	for i := 1; i < len(slots); i++ {
		slot := slots[i]
		if s.hidden(slot.Name) {
			continue
		}
		box := s.Folds.details("input-"+slot.Name, "panel", s.faulty(slot.Name),
			g.Group{g.Text(slot.Label), s.state(slot.Name)},
			func() g.Node { return s.input(slot, false) })
		panels = append(panels, h.Div(h.ID("with-"+slot.Name), h.Class("joined"), box, attached[slot.Name]))
	}
	return g.Group{h.Div(h.ID(DataPlace), nodes), h.Div(h.ID(OptionsPlace), panels, groups)}
}

func (s Side) input(slot calc.Slot, main bool) g.Node {
	in, id := s.Request.Inputs[slot.Name], "input-"+slot.Name
	var reading report.Reading
	if at := slices.IndexFunc(s.Readings, func(r report.Reading) bool { return r.Input == slot.Name }); at >= 0 {
		reading = s.Readings[at]
	}
	empty := in.Empty()
	faulty := s.faulty(slot.Name) && !(empty && main)
	text, summary := in.Text, ""
	if in.Workbook != nil {
		summary = "The workbook “" + in.Name + "” is loaded."
	} else if len(text) > LongText {
		text, summary = "", fmt.Sprintf("%.1f MB of text is loaded, too much to show here.", float64(len(text))/1e6)
	}
	placeholder, rows := "Paste from Excel, or drop a file here.", 12
	if summary != "" {
		placeholder = summary + " Paste or drop something else to replace it."
	}
	if main {
		rows = 24
		if s.Example { // which leaves room for the welcome
			rows = 10
		}
	}
	return h.Div(h.Class("input"), h.Data("drop", slot.Name),
		h.P(h.ID(id+"-help"), h.Class("help"), g.Text(slot.Help)),
		// The parser drops one line break that follows the tag.
		h.Textarea(h.ID(id), on(EditText, slot.Name), boxShape(text, rows), g.Attr("wrap", "off"), g.Attr("spellcheck", "false"),
			h.AutoComplete("off"), h.Placeholder(placeholder),
			g.If(!main, h.Aria("label", slot.Label)), h.Aria("describedby", id+"-help "+id+"-read"),
			g.If(faulty, h.Aria("invalid", "true")), g.Text("\n"+text)),
		h.Div(h.Class("buttons"), fileButton("Choose file", slot.Name), g.If(!empty, quiet("Clear", ClearInput, slot.Name)),
			g.If(main && !s.Example, quiet("Show the example", LoadExample, "")),
			g.If(in.PartlyMadeUp(), quiet("These are all my own figures", Adopt, slot.Name)),
			fills(s.Needs, func(f report.Fill) bool { return f.Inputs[slot.Name] != "" })),
		g.Iff(main, s.span),
		h.Div(h.ID(id+"-read"), h.Class("reading"),
			g.Iff(faulty, func() g.Node { return h.P(h.Class("error"), g.Text(Capital(s.Problem.Error())+".")) }),
			g.If(!faulty && reading.Summary != nil, h.P(h.Strong(g.Text("Read as ")), g.Text(strings.Join(reading.Summary, ", ")+"."))),
			g.Map(reading.Notes, func(note string) g.Node { return h.P(h.Class("warning"), g.Text(note)) })),
		g.If(!empty && (reading.Guesses != nil || in.Overrides != nil), s.mappingToggle(reading)),
		g.If(!empty, foundTables(s.Request, reading)),
		g.Iff(!empty && reading.Counts != "", func() g.Node { return counts(reading) }),
		s.Folds.details("layouts-"+slot.Name, "inner", false, g.Text("Accepted layouts"),
			func() g.Node { return layouts(s.Request.Workspace, slot.Name) }))
}

// mappingToggle shows and hides the card in the other column.
func (s Side) mappingToggle(reading report.Reading) g.Node {
	open, key := s.Folds.mappingOpen(reading, s.Problem), MappingFold(reading.Input)
	return h.Div(h.ID("toggle-"+key), h.Class("buttons"),
		button("How it was read", Fold, key, h.Value(strconv.FormatBool(!open)), h.Aria("expanded", strconv.FormatBool(open))))
}

func layouts(w calc.Workspace, slot string) g.Node {
	var nodes g.Group
	for i, t := range w.Templates(slot) {
		nodes = append(nodes, h.Div(h.Class("caption"), h.H3(g.Text(t.Title)),
			quiet("Copy", CopyTemplate, slot+"/"+strconv.Itoa(i), h.Aria("label", "Copy the template: "+t.Title))),
			h.Pre(h.TabIndex("0"), g.Text(t.Text)))
	}
	return append(nodes, h.P(h.Class("help"), g.Text("Any separator, decimal mark, column order or common date format will do, as text or .xlsx. Titles and totals are skipped.")))
}
