package web

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/compare"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// taskMarkup is how many bytes of markup one task makes or shows before it lets the page respond.
const taskMarkup = 25_000

// drawing is the results on their way to the page.
type drawing struct {
	parts    []view.Part // still to be made
	pieces   []string    // the markup made so far, a task's worth each
	sections []report.Section
}

// nextTask does something in a later task, unless the results are rendered again before then.
func (a *App) nextTask(do func()) {
	latest := a.renders
	a.host.After(0, func() {
		if a.renders == latest {
			do()
		}
	})
}

// renderResults shows the results within this task, for what must find them in the page.
func (a *App) renderResults() {
	a.renders++ // what is on its way is older
	d := a.drawing()
	for !d.advance() {
	}
	a.showMarkup("results", strings.Join(d.pieces, ""))
	a.finishResults(d)
}

// drawResults makes the results and shows them, over as many tasks as their size needs.
func (a *App) drawResults() {
	d := a.drawing()
	var step func()
	step = func() {
		if !d.advance() {
			a.nextTask(step)
			return
		}
		markup := strings.Join(d.pieces, "")
		if host, ok := a.host.(Stager); ok && len(d.pieces) > 1 && markup != a.shown["results"] {
			delete(a.shown, "results") // the page may be left with a part of it
			a.nextTask(func() { a.stage(host, d, 0, 0) })
			return
		}
		a.showMarkup("results", markup)
		a.finishResults(d)
	}
	step()
}

// stage shows the pieces from one on, after the nodes that are in place.
func (a *App) stage(host Stager, d *drawing, piece, placed int) {
	last := piece == len(d.pieces)-1
	if placed = host.ShowAfter("results", placed, d.pieces[piece], last); !last {
		a.nextTask(func() { a.stage(host, d, piece+1, placed) })
		return
	}
	a.shown["results"] = strings.Join(d.pieces, "")
	a.finishResults(d)
}

func (a *App) finishResults(d *drawing) {
	a.showNode("contents", view.Contents(d.sections, a.active.request.Workspace.Slots() != nil))
	a.renderStatus()
	a.host.SetAttribute("results", "data-drawn", "true")
	a.host.SetAttribute("results", "aria-busy", strconv.FormatBool(a.active.outdated))
}

// advance makes a task's worth of markup, and reports whether that was the last.
func (d *drawing) advance() (done bool) {
	var piece strings.Builder
	for ; len(d.parts) > 0 && piece.Len() < taskMarkup; d.parts = d.parts[1:] {
		piece.WriteString(view.Render(d.parts[0]()))
	}
	d.pieces = append(d.pieces, piece.String())
	return len(d.parts) == 0
}

// drawing lists what the active tab has to show.
func (a *App) drawing() *drawing {
	t := a.active
	switch {
	case t.report == nil:
		return &drawing{}
	case t.report.Problem != nil:
		return &drawing{parts: []view.Part{func() g.Node {
			return g.Group{view.Questions(t.request.Workspace, t.report, false), view.Refusal(t.reported, t.report),
				view.WaysOut(t.report, a.offers()), view.Stale(a.staleFinding()), view.Mappings(t.request, t.report, t.folds)}
		}}}
	}
	results := a.results(t)
	head := func() g.Node {
		return g.Group{view.Questions(t.request.Workspace, t.report, false), view.Mappings(t.request, t.report, t.folds),
			view.ModelNote(t.request), view.Stale(a.staleFinding())}
	}
	return &drawing{parts: slices.Insert(results.Parts(), 0, head), sections: results.Report.Sections}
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
