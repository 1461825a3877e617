package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// Header is the tabs and the actions on the whole calibration.
func Header(active calc.Workspace, canUndo, canRedo bool) g.Node {
	// A button that is disabled outright would drop the focus.
	travel := func(text string, action Action, keys string, can bool) g.Node {
		return quiet(text, action, "", h.Title(keys), h.Aria("disabled", strconv.FormatBool(!can)))
	}
	return g.Group{
		h.Nav(h.Aria("label", "Workspaces"), h.Div(h.Role("tablist"), g.Map(calc.Workspaces(), func(w calc.Workspace) g.Node {
			return button(w.Title(), SwitchTab, string(w), h.ID("tab-"+string(w)), h.Role("tab"),
				h.Aria("selected", strconv.FormatBool(w == active)),
				h.Aria("controls", "workspace"), g.If(w != active, h.TabIndex("-1")))
		}))),
		h.Div(h.Class("buttons"), travel("Undo", Undo, "Ctrl+Z", canUndo), travel("Redo", Redo, "Ctrl+Y", canRedo),
			button("Copy link", CopyLink, ""), button("Open link", OpenDialog, PasteDialog),
			button("Save file", SaveFile, ""), fileButton("Open file", "")),
	}
}

// Footer gives the version and the page's own settings.
func Footer(decimal string) g.Node {
	return g.Group{
		h.Span(g.Text("Rhoscope " + calc.Version + ". Everything is computed in this page; no data leaves it.")),
		h.Label(g.Text("Decimal mark in copied tables "), dropDown(SetDecimal, "", decimal, []choice{{".", "1.5"}, {",", "1,5"}})),
		quiet("Download offline copy", DownloadPage, ""), quiet("About and licences", OpenDialog, AboutDialog),
	}
}

// Status is the state of a tab's calculation.
type Status struct {
	Phase       Phase
	Stage       string
	Done, Total int
	Pinned      bool
	Results     bool // there are some to take away
	Questions   int  // those that are open
}

// Phase is how far a calculation has come.
type Phase string

// The phases.
const (
	Waiting   Phase = "waiting" // for its tab to be shown
	Unasked   Phase = "unasked" // an example, where computing is slow
	Paused    Phase = "paused"  // at the first report, likewise
	Running   Phase = "running"
	Finished  Phase = "done"
	Refused   Phase = "refused"
	Cancelled Phase = "cancelled"
	Failed    Phase = "failed"
)

// Node is the bar above the request's results.
func (s Status) Node(r calc.Request) g.Node {
	var content g.Group
	downloads := g.Group{button("Download report", DownloadDoc, ""), button("All numbers (CSV)", DownloadRows, "")}
	again := g.Group{button("Run again", Restart, "", h.ID("run")), g.If(s.Pinned, button("Unpin", Pin, "")), g.If(s.Results, downloads)}
	switch s.Phase {
	case Running, Waiting:
		content = g.Group{h.Span(h.Class("stage"), g.Text(s.Stage+"…")),
			h.Progress(h.Aria("label", "Progress"),
				g.If(s.Total > 0, g.Group{h.Max("100"), h.Value(strconv.Itoa(100 * s.Done / max(1, s.Total)))})),
			button("Cancel", Cancel, "", h.ID("run"))}
	case Unasked:
		content = g.Group{h.Span(h.Class("stage"), g.Text("The example is not computed. You can paste your own data over it.")),
			button("Compute the example", Restart, "", h.ID("run"))}
	case Paused:
		content = g.Group{h.Span(h.Class("stage"), g.Text("Paused. "), h.Span(h.Class("provisional"), g.Text("Incomplete"))),
			button("Compute the rest", Resume, "", h.ID("run"), h.Class("primary")), g.If(s.Pinned, button("Unpin", Pin, "")), downloads}
	case Cancelled:
		content = g.Group{h.Span(h.Class("stage"), g.Text("Cancelled. "),
			g.If(s.Results, h.Span(h.Class("provisional"), g.Text("Incomplete")))),
			again}
	case Failed:
		content = g.Group{h.Span(h.Class("stage error"), g.Text("A worker stopped, perhaps for lack of memory. Your data is still here.")), again}
	case Finished:
		pin := "Pin to compare"
		if s.Pinned {
			pin = "Unpin"
		}
		state := h.Span(h.Class("stage"), g.Text("Complete."))
		if s.Questions > 0 {
			state = h.Span(h.Class("stage"), provisionalMark(), g.Text(" "+openQuestions(s.Questions)+"."))
		}
		// A comparison would show pinned numbers without their question.
		content = g.Group{state, g.If(s.Pinned || s.Questions == 0, button(pin, Pin, "", h.ID("run"))), downloads}
	case Refused:
		content = g.Group{h.Span(h.Class("stage"), g.Text("No results."))}
	}
	return h.Div(h.Class("bar"), h.Data("phase", string(s.Phase)), ModelSwitch(r), content)
}

// Refusal explains why there are no results.
func Refusal(r calc.Request, refused *report.Report) g.Node {
	p, subject := refused.Problem, "The calculation cannot start"
	for i, slot := range r.Workspace.Slots() {
		if in := r.Inputs[slot.Name]; slot.Name == p.Input && i == 0 && in.Empty() {
			return h.Section(h.Class("card"), h.H2(g.Text("The box is empty")), h.P(g.Text("There is no data yet. Paste a range from Excel into the box, drop a file on it or choose one. "+slot.Help)),
				button("Show the example", LoadExample, ""))
		} else if slot.Name == p.Input {
			subject = slot.Label + ": this cannot be used"
		}
	}
	if refused.Needs.Missing != nil {
		subject = "More input is needed"
	}
	for _, o := range r.Workspace.Options() {
		if o.Key == p.Option {
			subject = "Check the option “" + o.Label + "”"
		}
	}
	if p.Workspace != "" {
		return h.Section(h.Class("card refusal"), h.H2(g.Text("This looks like data for the "+calc.Workspace(p.Workspace).Title()+" tab")),
			button("Move it to "+calc.Workspace(p.Workspace).Title(), MoveInput, p.Workspace, h.Class("primary")),
			h.P(g.Text("Why it cannot be used here: "+p.Error()+".")), refusalDetails(r, refused))
	}
	listed := slices.ContainsFunc(refused.Reading(p.Input).BadCells, func(c report.BadCell) bool { return c.String() == p.Error() })
	return h.Section(h.Class("card refusal"), h.H2(g.Text(subject)), g.If(!listed, h.P(g.Text(Capital(p.Error())+"."))),
		refusalDetails(r, refused))
}
