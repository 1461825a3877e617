package web

import (
	"html"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/compare"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

func (a *App) showMarkup(id, markup string) {
	if old, seen := a.shown[id]; !seen || old != markup {
		a.shown[id] = markup
		a.host.Show(id, markup)
	}
}

func (a *App) showText(id, text string) { a.showMarkup(id, html.EscapeString(text)) }

func (a *App) showNode(id string, node g.Node) { a.showMarkup(id, view.Render(node)) }

// Resize tells the page the new width of the results' column.
func (a *App) Resize(width int) {
	if width != a.setting.Width && width > 0 {
		a.setting.Width = width
		a.render()
	}
}

// render brings the whole page up to date. The results follow in a task of
// their own, so that no one task holds the page for long.
func (a *App) render() {
	a.renderControls()
	a.renders++
	latest := a.renders
	a.host.After(0, func() {
		if a.renders != latest {
			return
		}
		markup, sections := a.resultsMarkup()
		if len(markup) < longMarkup {
			a.showResults(markup, sections)
			return
		}
		a.host.After(0, func() {
			if a.renders == latest {
				a.showResults(markup, sections)
			}
		})
	})
}

// longMarkup takes so long to parse that this gets a task of its own too.
const longMarkup = 150_000

// renderControls is enough after a keystroke, which leaves the results as they were.
func (a *App) renderControls() {
	t := a.active
	a.showNode("header", view.Header(t.request.Workspace, len(t.history.past) > 0, len(t.history.future) > 0))
	a.showNode("footer", view.Footer(a.setting.Decimal))
	a.showNode("side", a.side().Node())
	a.showNode("dialog", a.dialog.Node())
	a.host.Modal(a.dialog.Name != "")
	a.host.SetAttribute("workspace", "aria-labelledby", "tab-"+string(t.request.Workspace))
	if t.status.Phase == view.Running {
		a.renderStatus()
	}
}

func (a *App) renderStatus() {
	t := a.active
	t.status.Pinned, t.status.Questions, t.status.Results = t.pinned != nil, 0, t.report != nil
	if t.report != nil {
		t.status.Questions = len(t.report.Questions())
	}
	a.showNode("status", t.status.Node(t.request))
	if t.outdated {
		a.host.SetAttribute("results", "aria-busy", "true")
	}
}

func (a *App) renderResults() {
	a.renders++ // what is on its way is older
	a.showResults(a.resultsMarkup())
}

func (a *App) resultsMarkup() (markup string, sections []report.Section) {
	t := a.active
	switch {
	case t.report == nil:
		return "", nil
	case t.report.Problem != nil:
		return view.Render(g.Group{view.Questions(t.request.Workspace, t.report, false), view.Refusal(t.reported, t.report),
			view.WaysOut(t.report, a.offers()), view.Stale(a.staleFinding()), view.Mappings(t.request, t.report, t.folds)}), nil
	}
	results := a.results(t)
	return view.Render(g.Group{view.Questions(t.request.Workspace, t.report, false), view.Mappings(t.request, t.report, t.folds),
		view.ModelNote(t.request), view.Stale(a.staleFinding()), results.Node()}), results.Report.Sections
}

func (a *App) showResults(markup string, sections []report.Section) {
	t := a.active
	a.showMarkup("results", markup)
	a.showNode("contents", view.Contents(sections, t.request.Workspace.Slots() != nil))
	a.renderStatus()
	a.host.SetAttribute("results", "aria-busy", strconv.FormatBool(a.active.outdated))
}

// results is a tab's report as it is shown: after the comparison, if one is pinned.
func (a *App) results(t *tab) view.Results {
	shown := *t.report
	if t.pinned != nil {
		comparison := compare.Comparison(*t.pinned, compare.Calibration{Request: t.request, Report: t.report})
		shown.Sections = slices.Insert(slices.Clone(shown.Sections), 0, comparison)
	}
	return view.Results{Workspace: t.request.Workspace, Report: &shown, Folds: t.folds, Choices: t.choices, Width: a.setting.Width,
		Pending: t.partial && t.status.Phase == view.Running}
}

func (a *App) side() view.Side {
	t := a.active
	s := view.Side{Request: t.request, Folds: t.folds, Notice: t.notice.text, Offers: a.offers(), Caption: t.caption()}
	for _, o := range t.notice.others {
		s.Others = append(s.Others, o.label)
	}
	s.Needs.IdleInputs, s.Needs.IdleOptions = t.needs.IdleInputs, t.needs.IdleOptions
	slots := t.request.Workspace.Slots()
	s.Example = len(slots) > 0 && t.isExample(slots[0].Name)
	// What was said of earlier data stays while the user types, but not for the seconds that a large file takes.
	if t.report != nil && (t.request.Size() <= view.LongText || !slices.ContainsFunc(slots, t.replaced)) {
		s.Readings, s.Problem = t.report.Readings, t.report.Problem
		s.Needs.Missing, s.Needs.Fills = t.report.Needs.Missing, t.report.Needs.Fills
	}
	return s
}
