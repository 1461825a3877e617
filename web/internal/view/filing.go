package view

import (
	"cmp"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
)

// Filing is what the user adds to a report. Each part may be empty.
type Filing struct{ Title, Author, Date string }

// FilingDialog asks for it.
const FilingDialog = "filing"

// FillReport is the action of its fields.
const FillReport Action = "fill-report"

// The keys of FillReport, and those of DownloadDoc, which without one opens the dialog.
const (
	SetTitle, SetAuthor    = "title", "author"
	AsDocument, AsWorkbook = "html", "xlsx"
)

func (f Filing) title(w calc.Workspace) string {
	return cmp.Or(strings.TrimSpace(f.Title), "Rhoscope report: "+w.Title())
}

func (f Filing) byline() string {
	parts := []string{strings.TrimSpace(f.Author), f.Date, "Computed by Rhoscope " + calc.Version}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func (f Filing) dialog() g.Node {
	field := func(key, label, value string, more ...g.Node) g.Node {
		return h.Div(h.Class("field"), h.Label(h.For("filing-"+key), g.Text(label)),
			h.Input(h.ID("filing-"+key), h.Type("text"), on(FillReport, key), h.Value(value), h.MaxLength("200"), g.Group(more)))
	}
	return frame("Download report", field(SetTitle, "Title", f.Title, h.AutoFocus()), field(SetAuthor, "Author", f.Author),
		h.P(h.Class("help"), g.Text("The report is one HTML file with a summary, all results, the data as read, references and an audit trail. Print it from the browser for a PDF with numbered pages.")),
		h.Div(h.Class("buttons"), button("Download the report", DownloadDoc, AsDocument, h.Class("primary")),
			button("Download the tables (.xlsx)", DownloadDoc, AsWorkbook)))
}
