package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// The dialogs.
const (
	LinkDialog  = "link"
	PasteDialog = "open"
	AboutDialog = "about"
	FileDialog  = "file"
)

// Header is the tabs and the actions on the whole calibration.
func Header(active calc.Workspace) g.Node {
	return g.Group{
		h.Nav(h.Aria("label", "Workspaces"), h.Div(h.Role("tablist"), g.Map(calc.Workspaces(), func(w calc.Workspace) g.Node {
			return button(w.Title(), SwitchTab, string(w), h.ID("tab-"+string(w)), h.Role("tab"),
				h.Aria("selected", strconv.FormatBool(w == active)),
				h.Aria("controls", "workspace"), g.If(w != active, h.TabIndex("-1")))
		}))),
		h.Div(h.Class("buttons"), button("Copy link", CopyLink, ""), button("Open link", OpenDialog, PasteDialog),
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
}

// Phase is how far a calculation has come.
type Phase string

// The phases.
const (
	Waiting   Phase = "waiting" // for its tab to be shown
	Running   Phase = "running"
	Finished  Phase = "done"
	Refused   Phase = "refused"
	Cancelled Phase = "cancelled"
	Failed    Phase = "failed"
)

// Node is the bar above the results.
func (s Status) Node() g.Node {
	var content g.Group
	switch s.Phase {
	case Running, Waiting:
		content = g.Group{h.Span(h.Class("stage"), g.Text(s.Stage+"…")),
			h.Progress(h.Aria("label", "Progress"),
				g.If(s.Total > 0, g.Group{h.Max("100"), h.Value(strconv.Itoa(100 * s.Done / max(1, s.Total)))})),
			button("Cancel", Cancel, "", h.ID("run"))}
	case Cancelled:
		content = g.Group{h.Span(h.Class("stage"), g.Text("Cancelled. What was still being computed is missing.")), button("Run again", Restart, "", h.ID("run"))}
	case Failed:
		content = g.Group{h.Span(h.Class("stage error"), g.Text("A worker stopped, perhaps for lack of memory. Your data is still here.")), button("Run again", Restart, "", h.ID("run"))}
	case Finished:
		pin := "Pin to compare"
		if s.Pinned {
			pin = "Unpin"
		}
		content = g.Group{h.Span(h.Class("stage"), g.Text("Complete.")), button(pin, Pin, "", h.ID("run")),
			button("Download report", DownloadDoc, ""), button("All numbers (CSV)", DownloadRows, "")}
	case Refused:
		content = g.Group{h.Span(h.Class("stage"), g.Text("No results."))}
	}
	return h.Div(h.Class("bar"), h.Data("phase", string(s.Phase)), content)
}

// Refusal explains why there are no results.
func Refusal(r calc.Request, p *report.Problem) g.Node {
	subject := "The calculation cannot start"
	for i, slot := range r.Workspace.Slots() {
		if in := r.Inputs[slot.Name]; slot.Name == p.Input && i == 0 && in.Empty() {
			return h.Section(h.Class("card"), h.H2(g.Text("The box is empty")), h.P(g.Text("There is no data yet. Paste a range from Excel into the box, drop a file on it or choose one. "+slot.Help)),
				button("Show the example", LoadExample, ""))
		} else if slot.Name == p.Input {
			subject = slot.Label + ": this cannot be used"
		}
	}
	for _, o := range r.Workspace.Options() {
		if o.Key == p.Option {
			subject = "Check the option “" + o.Label + "”"
		}
	}
	if p.Workspace != "" {
		return h.Section(h.Class("card refusal"), h.H2(g.Text("This looks like data for the "+calc.Workspace(p.Workspace).Title()+" tab")),
			button("Move it to "+calc.Workspace(p.Workspace).Title(), MoveInput, p.Workspace, h.Class("primary")),
			h.P(g.Text("Why it cannot be used here: "+p.Error()+".")))
	}
	return h.Section(h.Class("card refusal"), h.H2(g.Text(subject)), h.P(g.Text(Capital(p.Error())+".")))
}

// Dialog is the open dialog's state.
type Dialog struct {
	Name     string
	Link     string // to be copied, or as typed
	Message  string // why a link or file was refused
	Licences string
}

// mailLimit is about where mail programs cut a link.
const mailLimit = 2000

// Node is the dialog's content.
func (d Dialog) Node() g.Node {
	frame := func(title string, content ...g.Node) g.Node {
		return g.Group{h.Div(h.Class("caption"), h.H2(h.ID("dialog-title"), g.Text(title)), quiet("Close", CloseDialog, "")),
			g.Group(content)}
	}
	switch {
	case d.Name == LinkDialog && d.Link == "":
		return frame("Too much data for a link", h.P(g.Text("Save the calibration as a file and send that; Open file reads it.")), button("Save file", SaveFile, "", h.Class("primary")))
	case d.Name == LinkDialog:
		return frame("Link to this calibration",
			h.P(h.Class("warning"), g.Text("The link contains your data. Anyone who has it can read the data.")),
			h.Input(h.ID("link"), h.Type("text"), h.ReadOnly(), h.Value(d.Link), h.Aria("label", "The link")),
			h.P(h.Class("help"), g.Text("If a click on it shows only the example, as Windows does with links to files, paste it into Open link.")),
			g.If(len(d.Link) > mailLimit, h.P(g.Text("It has "+report.Count.Show(float64(len(d.Link)))+" characters, and mail programs cut links near 2,000. Send the saved file as well."))),
			h.Div(h.Class("buttons"), button("Copy again", CopyLink, "", h.Class("primary")),
				g.If(len(d.Link) > mailLimit, button("Save file", SaveFile, ""))))
	case d.Name == PasteDialog:
		return frame("Open link", h.Form(on(OpenLink, ""),
			h.Label(h.For("link"), g.Text("Paste a link made on any host or computer")),
			h.Input(h.ID("link"), h.Type("text"), h.Value(d.Link), h.AutoFocus(), h.AutoComplete("off"),
				g.If(d.Message != "", h.Aria("invalid", "true"))),
			g.If(d.Message != "", h.P(h.Class("error"), h.Role("alert"), g.Text(Capital(d.Message)+"."))),
			h.Div(h.Class("buttons"), h.Button(h.Type("submit"), h.Class("primary"), g.Text("Open")))))
	case d.Name == AboutDialog:
		return frame("Rhoscope "+calc.Version,
			h.P(g.Text("A credit-correlation calculator in one file. Its security policy forbids every network request, so it works offline and your data stay on this computer. It contains these libraries:")),
			h.Pre(h.Class("licences"), h.TabIndex("0"), g.Text(d.Licences)))
	case d.Name == FileDialog:
		return frame("The file cannot be opened", h.P(h.Class("error"), h.Role("alert"), g.Text(Capital(d.Message)+".")))
	}
	return g.Group{}
}
