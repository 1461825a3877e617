package view

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

const printWidth = 680

// Document is the report to be filed: one HTML file with no script, which prints on A4. It has a one-page summary, then
// the contents, the results, the data, the methods with their references, and the audit trail. Equal arguments give equal files.
func Document(request calc.Request, r *report.Report, f Filing) string {
	title, style := f.title(request.Workspace), Style()
	styleHash := sha256.Sum256([]byte(style))
	summary, printed := forPrint(*r)
	results := Results{Workspace: request.Workspace, Report: printed, Width: printWidth, Print: true}
	var contents, chapters g.Group
	chapter := func(id, title string, content ...g.Node) {
		id = "section-" + id
		contents = append(contents, h.Li(h.A(h.Href("#"+id), g.Text(title))))
		chapters = append(chapters, h.Section(h.ID(id), h.Class("card"),
			h.H2(g.Text(strconv.Itoa(len(contents))+". "+title)), g.Group(content)))
	}
	provisional := g.If(r.Questions() != nil, h.P(provisionalMark()))
	for i, s := range printed.Sections {
		chapter(s.ID, s.Title, provisional, results.section(i))
	}
	chapter("explained", "Methods", Methods(r.Methods))
	if works := References(r); works != nil {
		chapter("references", "References", h.Ul(h.Class("references"), g.Map(works, func(work string) g.Node {
			return h.Li(g.Text(work))
		})))
	}
	chapter("audit", "Audit trail", h.P(g.Text("The same data, options and version reproduce every figure.")),
		g.Map(audit(request, r), trail.node))
	return Render(h.Doctype(h.HTML(h.Lang("en"),
		h.Head(h.Meta(h.Charset("utf-8")), h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(g.Attr("http-equiv", "Content-Security-Policy"),
				h.Content("default-src 'none'; style-src 'sha256-"+base64.StdEncoding.EncodeToString(styleHash[:])+"'")),
			h.TitleEl(g.Text(title)), h.StyleEl(g.Raw(style))),
		h.Body(h.Class("document"), h.Main(
			h.Section(h.ID("summary"), h.H1(g.Text(title)), h.P(h.Class("byline"), g.Text(f.byline())),
				Questions(request.Workspace, r, true), summary.node(results), findingList(r)),
			h.Nav(h.Class("card"), h.Aria("label", "Contents"), h.H2(g.Text("Contents")), h.Ol(contents)), chapters)))))
}

// summary is the leading card: the blocks of the comparison, or else of the answer, before its findings and its sequel.
type summary []report.Section

// summaryRows is the length to which the summary's tables are cut, so that it fits a page.
const summaryRows = 12

func (s summary) node(results Results) g.Node {
	return g.Map(s, func(card report.Section) g.Node {
		return h.Div(h.Class("card"), h.H2(g.Text(card.Title)), h.Div(h.Class("blocks"), g.Map(card.Blocks, func(b report.Block) g.Node {
			if b.Table == nil || len(b.Table.Rows) <= summaryRows {
				return results.block(b, "")
			}
			cut := *b.Table
			cut.Rows, b.Table = cut.Rows[:summaryRows], &cut
			return g.Group{results.block(b, ""), h.P(h.Class("help"), g.Text("The whole table is among the results."))}
		})))
	})
}

// leadingRole is that of the section which a reader is to take for the conclusion.
func leadingRole(r *report.Report) report.SectionRole {
	if slices.ContainsFunc(r.Sections, func(s report.Section) bool { return s.Role == report.Comparison }) {
		return report.Comparison
	}
	return report.Answer
}

// findings returns those of a report, or of both sides of its comparison, and any that the page has added
// to its answer, gravest first. Questions stand apart.
func findings(r *report.Report) (all []report.Finding) {
	if leadingRole(r) == report.Answer {
		all = slices.Clone(r.Findings)
	}
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			same := func(f report.Finding) bool { return f.Text == b.Text }
			if b.Finding != nil && (s.Role == report.Comparison || s.Role == report.Answer && !slices.ContainsFunc(r.Findings, same)) {
				all = append(all, *b.Finding)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b report.Finding) int { return cmp.Compare(b.Severity, a.Severity) })
	return slices.DeleteFunc(all, func(f report.Finding) bool { return f.Kind == report.Question })
}

func findingList(r *report.Report) g.Node {
	all := findings(r)
	return h.Div(h.Class("card"), h.H2(g.Text("Findings")), g.If(len(all) == 0, h.P(g.Text("None of the checks raised one."))),
		h.Dl(h.Class("listed"), g.Map(all, func(f report.Finding) g.Node {
			return g.Group{h.Dt(h.Data("severity", strconv.Itoa(int(f.Severity))), g.Text(f.Severity.Label())),
				h.Dd(h.Data("finding", string(f.Kind)), g.Text(f.Text))}
		})))
}

// forPrint takes the leading card out of a report. Of the rest, folded sections follow the others and the data come last,
// and what is for the screen only is left out.
func forPrint(r report.Report) (cards summary, rest *report.Report) {
	var parts [3][]report.Section
	leading := leadingRole(&r)
	for _, s := range r.Sections {
		// The summary lists the findings.
		dropped := func(b report.Block) bool {
			return b.Role == report.ScreenOnly || b.Action != nil || (s.Role == report.Answer || s.Role == leading) && b.Finding != nil
		}
		s.Blocks = condensed(slices.DeleteFunc(slices.Clone(s.Blocks), dropped))
		if s.Role == report.Answer && leading != report.Answer {
			s.Title, s.Role = "The second side alone. "+s.Title, report.Supporting
		}
		if s.Role == leading {
			card := s
			card.Blocks = s.Card()
			cards, s.Role = append(cards, card), report.Supporting
			if !slices.ContainsFunc(card.Blocks, func(b report.Block) bool { return b.Table != nil && len(b.Table.Rows) > summaryRows }) {
				s.Title, s.Blocks = s.Title+", continued", s.Blocks[len(card.Blocks):]
			}
		}
		part := 0
		if s.Role == report.Data {
			part = 2
		} else if s.Folded {
			part = 1
		}
		if len(s.Blocks) > 0 {
			parts[part] = append(parts[part], s)
		}
	}
	r.Sections = slices.Concat(parts[:]...)
	return cards, &r
}

// condensed shortens what is repeated for many choices: their charts go two to a row, and plots of intervals give way to their tables.
func condensed(blocks []report.Block) (kept []report.Block) {
	const few = 3
	choices, tabled := map[string]map[string]bool{}, map[report.View]bool{}
	for _, b := range blocks {
		if choices[b.View.Key] == nil {
			choices[b.View.Key] = map[string]bool{}
		}
		choices[b.View.Key][b.View.Choice], tabled[b.View] = true, tabled[b.View] || b.Table != nil
	}
	for _, b := range blocks {
		if b.Chart != nil && len(choices[b.View.Key]) > few {
			if tabled[b.View] && b.Chart.Kind == report.Intervals {
				continue
			}
			half := *b.Chart
			half.Half, b.Chart = half.Half || half.Kind == report.Histogram || half.Kind == report.Lines, &half
		}
		kept = append(kept, b)
	}
	return kept
}
