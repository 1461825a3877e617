package web

import (
	"html"
	"slices"
	"time"

	g "maragu.dev/gomponents"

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

// render brings the whole page up to date. The results follow in tasks of their own.
func (a *App) render() {
	a.renderControls()
	a.renders++
	a.host.SetAttribute("results", "data-drawn", "false")
	a.nextTask(a.drawResults)
}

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

// progressPause spares the page a layout for each of a run's many parts.
const progressPause = 150 * time.Millisecond

// renderProgress shows the status soon, if the run is still going by then.
func (a *App) renderProgress() {
	if a.progressDue {
		return
	}
	a.progressDue = true
	a.host.After(progressPause, func() {
		if a.progressDue = false; a.active.status.Phase == view.Running {
			a.renderStatus()
		}
	})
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
