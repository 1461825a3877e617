package view

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/report"
)

// Fingerprint is the SHA-256 of a workbook's bytes, or of a text as UTF-8.
func Fingerprint(in calc.Input) string {
	data := in.Workbook
	if data == nil {
		data = []byte(in.Text)
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Document is the calibration report: one HTML file with no script, which
// prints on A4. It has no date, so equal requests give equal files.
func Document(request calc.Request, r *report.Report) string {
	const printWidth = 680
	title, styleHash := "Calibration report: "+request.Workspace.Title(), sha256.Sum256([]byte(Style()))
	item := func(term string, description g.Node) g.Node { return g.Group{h.Dt(g.Text(term)), h.Dd(description)} }
	var inputs, options g.Group
	for _, slot := range request.Workspace.Slots() {
		for _, reading := range r.Readings {
			if reading.Input != slot.Name {
				continue
			}
			in, decisions := request.Inputs[slot.Name], []string{}
			for _, guess := range reading.Guesses {
				decisions = append(decisions, Capital(guess.Label)+": "+guess.Value)
				if guess.Overridden {
					decisions[len(decisions)-1] += " (set by the user)"
				}
			}
			inputs = append(inputs, h.H3(g.Text(slot.Label)), h.Dl(item("Source", g.Text(Capital(in.Origin()))),
				item("SHA-256", h.Code(g.Text(Fingerprint(in)))),
				item("Read as", g.Text(strings.Join(reading.Summary, ", "))), item("Decisions", g.Text(strings.Join(decisions, "; "))),
				g.Map(reading.Notes, func(note string) g.Node { return item("Note", g.Text(note)) })))
		}
	}
	seed := ""
	for _, o := range request.Workspace.Options() {
		if o.Role == form.Seed {
			seed = " with seed " + o.Value(request.Options)
		}
		if value := settingText(request, o); value != "" && applies(request, o) && !slices.Contains(r.Needs.IdleOptions, o.Key) {
			options = append(options, h.Li(g.Text(o.Label+" — "), h.Strong(g.Text(value))))
		}
	}
	return Render(h.Doctype(h.HTML(h.Lang("en"),
		h.Head(h.Meta(h.Charset("utf-8")), h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(g.Attr("http-equiv", "Content-Security-Policy"),
				h.Content("default-src 'none'; style-src 'sha256-"+base64.StdEncoding.EncodeToString(styleHash[:])+"'")),
			h.TitleEl(g.Text(title)), h.StyleEl(g.Raw(Style()))),
		h.Body(h.Class("document"), h.Main(
			h.H1(g.Text(title)), h.P(h.Class("help"), g.Text("Computed by Rhoscope "+calc.Version+seed+". The same data, options and version reproduce every figure.")),
			Questions(request.Workspace, r, true),
			g.If(inputs != nil, h.Section(h.Class("card"), h.H2(g.Text("Data")), inputs)),
			h.Section(h.Class("card"), h.H2(g.Text("Options")), h.Ul(h.Class("settings"), options)),
			Results{Workspace: request.Workspace, Report: forPrint(*r), Width: printWidth, Print: true}.Node(),
			h.Section(h.Class("card"), h.H2(g.Text("Methods and sources")), Methods(r.Methods)))))))
}

// settingText is an option's value in the words that the page uses for it.
func settingText(request calc.Request, o calc.Option) string {
	value := o.Value(request.Options)
	if at := slices.IndexFunc(o.Choices, func(c calc.Choice) bool { return c.Value == value }); at >= 0 && o.Kind == calc.OneOf {
		return o.Choices[at].Label
	}
	if o.Kind == calc.Switch {
		return cmp.Or(map[string]string{"true": "yes", "false": "no"}[value], value)
	}
	return value
}

// applies is false for an option that has no bearing on the request.
func applies(request calc.Request, o calc.Option) bool {
	given := o.When.Input == "" || !request.Inputs[o.When.Input].Empty()
	return request.Options[o.Key] != "" || given && o.InPlay(request.Workspace.Options(), request.Options)
}

// forPrint moves the folded sections to the end, and leaves out what is for the screen only.
func forPrint(r report.Report) *report.Report {
	var main, appendix []report.Section
	for _, s := range r.Sections {
		s.Blocks = slices.DeleteFunc(slices.Clone(s.Blocks), func(b report.Block) bool { return b.Role == report.ScreenOnly })
		if s.Folded {
			s.Title = "Appendix: " + s.Title
			appendix = append(appendix, s)
		} else {
			main = append(main, s)
		}
	}
	r.Sections = append(main, appendix...)
	return &r
}
