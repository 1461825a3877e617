package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// The dialogs.
const (
	LinkDialog  = "link"
	SavedDialog = "saved" // after the counts alone were saved
	HeldDialog  = "held"  // the counts cannot be taken yet
	PasteDialog = "open"
	AboutDialog = "about"
	FileDialog  = "file"
)

// AllRows is the key of CopyLink and SaveFile that takes the data as given, and not their counts.
const AllRows = "rows"

// Dialog is the open dialog's state.
type Dialog struct {
	Name     string
	Link     string // to be copied, or as typed
	Message  string // why a link, a file or the counts were refused
	Licences string
	Filing   Filing
	Counts   bool   // the link or file holds counts in place of rows
	Warned   bool   // the reader warned of those rows
	Key      string // with which the link was asked for
	Held     Action // what the user asked for, in a HeldDialog
}

// mailLimit is about where mail programs cut a link.
const mailLimit = 2000

func frame(title string, content ...g.Node) g.Node {
	return g.Group{h.Div(h.Class("caption"), h.H2(h.ID("dialog-title"), g.Text(title)), quiet("Close", CloseDialog, "")),
		g.Group(content)}
}

// Node is the dialog's content.
func (d Dialog) Node() g.Node {
	switch d.Name {
	case LinkDialog:
		return d.link()
	case SavedDialog:
		return frame("Saved with the counts alone", d.countsNote("file"),
			h.Div(h.Class("buttons"), button("Save with every row", SaveFile, AllRows)))
	case HeldDialog:
		whole := map[Action]string{CopyLink: "Copy a link with every row", SaveFile: "Save with every row"}[d.Held]
		return frame("The counts cannot be taken yet", h.P(g.Text(Capital(d.Message)+".")),
			g.If(whole != "", h.Div(h.Class("buttons"), button(whole, d.Held, AllRows))))
	case PasteDialog:
		return frame("Open link", h.Form(on(OpenLink, ""),
			h.Label(h.For("link"), g.Text("Paste a link made on any host or computer")),
			h.Input(h.ID("link"), h.Type("text"), h.Value(d.Link), h.AutoFocus(), h.AutoComplete("off"),
				g.If(d.Message != "", h.Aria("invalid", "true"))),
			g.If(d.Message != "", h.P(h.Class("error"), h.Role("alert"), g.Text(Capital(d.Message)+"."))),
			h.Div(h.Class("buttons"), h.Button(h.Type("submit"), h.Class("primary"), g.Text("Open")))))
	case AboutDialog:
		return frame("Rhoscope "+calc.Version,
			h.P(g.Text("A credit-correlation calculator in one file. Its security policy forbids every network request, so it works offline and your data stay on this computer. It contains these libraries:")),
			h.Pre(h.Class("licences"), h.TabIndex("0"), g.Text(d.Licences)))
	case FilingDialog:
		return d.Filing.dialog()
	case FileDialog:
		return frame("The file cannot be opened", h.P(h.Class("error"), h.Role("alert"), g.Text(Capital(d.Message)+".")))
	}
	return g.Group{}
}

func (d Dialog) countsNote(carrier string) g.Node {
	return g.Group{
		h.P(h.Class("note"), g.Text("The "+carrier+" holds the counts made from your rows, and no row of any customer. Anyone who has it can read the counts and your other inputs.")),
		g.If(d.Warned, h.P(h.Class("warning"), g.Text("The warnings on how the rows were read are not in it, so pass them on yourself."))),
	}
}

func (d Dialog) link() g.Node {
	if d.Link == "" {
		return frame("Too much data for a link",
			h.P(g.Text("Browsers do not open a link as long as this one would be. Save the calibration as a file and send that; Open file reads it.")),
			button("Save file", SaveFile, d.Key, h.Class("primary")))
	}
	content := h.P(h.Class("warning"), g.Text("The link contains your data. Anyone who has it can read the data."))
	if d.Counts {
		content = d.countsNote("link")
	}
	return frame("Link to this calibration", content,
		h.Input(h.ID("link"), h.Type("text"), h.ReadOnly(), h.Value(d.Link), h.Aria("label", "The link")),
		h.P(h.Class("help"), g.Text("If a click on it shows only the example, as Windows does with links to files, paste it into Open link.")),
		g.If(len(d.Link) > mailLimit, h.P(g.Text("It has "+report.Count.Show(float64(len(d.Link)))+" characters, and mail programs cut links near 2,000. Send the saved file as well."))),
		h.Div(h.Class("buttons"), button("Copy again", CopyLink, d.Key, h.Class("primary")),
			g.If(len(d.Link) > mailLimit, button("Save file", SaveFile, d.Key)),
			g.If(d.Counts, quiet("Copy a link with every row", CopyLink, AllRows))))
}
