package web

import (
	"cmp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/compare"
	"github.com/rhoscope/rhoscope/web/internal/pool"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// App is the page's state.
type App struct {
	host    Host
	setting Setting
	pool    *pool.Pool
	tabs    map[calc.Workspace]*tab
	active  *tab
	dialog  view.Dialog
	shown   map[string]string // the markup last sent to each region
	edits   int               // counts edits, so that a timer can tell that it is stale
	toasts  int
	renders int

	progressDue bool   // a timer will show the status
	afterRun    func() // is due when the run ends, unless the user moves on
}

// tab is one workspace's state.
type tab struct {
	request  calc.Request
	example  calc.Request
	report   *report.Report
	reported calc.Request // what the report is of
	outdated bool         // the report is of an earlier request
	partial  bool         // the report is not its run's last
	status   view.Status
	folds    view.Folds
	choices  map[string]string
	pinned   *compare.Calibration
	history  history
	notice   notice
	pasting  string // what the browser is about to put into a box

	exampleCaption string
	needs          report.Needs // of the last main input that was understood
	stamp          string       // of the request while the tab is not shown; empty until it is asked for
}

// Start shows the page: on the link in the fragment, or the work from before a
// reload, or the first example.
func Start(host Host, s Setting) *App {
	a := &App{host: host, setting: s, tabs: map[calc.Workspace]*tab{}, shown: map[string]string{}}
	later := func(do func()) { host.After(0, do) }
	if s.Slow {
		a.pool = pool.New((&keeper{host: host}).spawn, 1, later)
		a.showNode("slow", view.SlowNote())
	} else {
		a.pool = pool.New(func(receive func([]byte)) pool.Port {
			post, end := host.Spawn(receive)
			return port{post, end}
		}, s.Cores, later)
	}
	a.setting.Decimal = cmp.Or(host.Recall("decimal"), s.Decimal)
	first := calc.Workspace(host.Recall("tab"))
	if !slices.Contains(calc.Workspaces(), first) {
		first = calc.Workspaces()[0]
	}
	a.active = a.tab(first)
	if s.Fragment == "" || !a.openLink(s.Fragment) {
		a.show(a.active)
	}
	a.render()
	return a
}

// tab returns a workspace's state, which is made when first needed.
func (a *App) tab(w calc.Workspace) *tab {
	if a.tabs[w] == nil {
		t := &tab{folds: view.Folds{}, choices: map[string]string{}}
		example, caption := w.Example()
		t.example, t.exampleCaption = fresh(example), caption
		t.request = t.example.Clone()
		if saved, found := a.recall(w); found {
			t.request = saved.Clone()
		}
		t.status.Phase, t.pinned = a.resting(t), a.recallPin(w)
		a.tabs[w] = t
	}
	return a.tabs[w]
}

// show makes a tab the active one. A run on the tab that is left starts again on return.
func (a *App) show(t *tab) {
	if a.active != t && a.active.status.Phase == view.Running {
		a.pool.Cancel()
		a.edits++
		a.active.status.Phase = view.Waiting
		a.remember(a.active)
	}
	a.active.stamp, t.stamp, a.active.history.typing = "", "", ""
	a.active, a.afterRun = t, nil
	a.host.Remember("tab", string(t.request.Workspace))
	if n, ok := a.host.(Navigator); ok {
		n.Visit(string(t.request.Workspace))
	}
	switch {
	case t.status.Phase != view.Waiting:
	case t.request.Size() > largeData:
		a.changed() // by then the bytes of a file that was just opened can be collected
	default:
		a.run()
	}
}

// largeData is the size from which a spare copy matters, since a module never gives memory back.
const largeData = 8 << 20

// typingPause is how long the page waits for the next keystroke before it computes.
const typingPause = 200 * time.Millisecond

// changed supersedes the run under way, and starts another once typing pauses.
func (a *App) changed() {
	a.pool.Cancel()
	a.edits++
	a.afterRun = nil
	a.active.outdated, a.active.status = true, view.Status{Phase: view.Running, Stage: "Computing"}
	edit, pause := a.edits, typingPause
	if a.setting.Slow {
		pause = slowTypingPause
	}
	a.host.After(pause, func() {
		if a.edits == edit {
			a.run()
		}
	})
}

func (a *App) run() { a.compute(!a.setting.Slow) }

// compute runs the active tab's request: the whole of it, or up to its first report.
func (a *App) compute(whole bool) {
	t := a.active
	// What a pause has left on show is of this very request.
	t.outdated, t.status = t.status.Phase != view.Paused, view.Status{Phase: view.Running, Stage: "Computing"}
	request := t.request.Clone()
	if request.Size() > largeData {
		runtime.GC()
	}
	a.pool.Start(request, pool.Listener{
		Report: func(r *report.Report, final bool) {
			t.heed(r)
			t.report, t.reported, t.outdated, t.partial = r, request, false, !final
			if t.partial && a.setting.Slow {
				markIncomplete(r, unfinished)
			}
			switch {
			case r.Problem != nil:
				t.status.Phase = view.Refused
			case final:
				t.status.Phase = view.Finished
			case !whole && a.afterRun == nil:
				a.pause(t)
			}
			if final {
				a.announce(t)
				a.host.After(0, a.ended)
			}
			a.render()
		},
		Progress: func(stage string, done, total int) {
			same := stage == t.status.Stage
			if t.status.Stage, t.status.Done, t.status.Total = stage, done, total; same {
				a.renderProgress()
			} else {
				a.renderStatus()
			}
		},
		Died: func() {
			a.stop(view.Failed)
			a.render()
		},
	})
	if request.Size() <= view.LongText {
		a.remember(t)
	} else {
		a.host.After(0, func() { a.remember(t) }) // storing takes a task's time by itself
	}
}

// ended does what was waiting for the active tab's run.
func (a *App) ended() {
	if due := a.afterRun; due != nil && a.active.status.Phase != view.Running {
		a.afterRun = nil
		due()
		a.render()
	}
}

// announce tells a screen reader how the run ended.
func (a *App) announce(t *tab) {
	var text []string
	switch t.status.Phase {
	case view.Refused:
		text = []string{"No results.", view.Capital(t.report.Problem.Error())}
	case view.Finished:
		text = []string{"Results are complete."}
		for _, s := range t.report.Sections {
			for _, b := range s.Blocks {
				if s.Role == report.Answer && b.Text != "" && b.Basis == nil && (b.Warning || len(text) == 1) {
					text = append(text, b.Text)
				}
			}
		}
	case view.Paused:
		text = []string{"Paused. The rest is computed on request."}
	case view.Failed:
		text = []string{"A worker stopped. Your data is still here."}
	default:
		text = []string{"Cancelled."}
	}
	if t.report != nil && t.report.Questions() != nil {
		text = slices.Insert(text, 0, "A question on the data is open, so any results are provisional.")
	}
	a.showText("announce", strings.Join(text, " "))
}

func (a *App) toast(text string) {
	a.showText("toast", text)
	a.toasts++
	latest := a.toasts
	a.host.After(4*time.Second, func() {
		if a.toasts == latest {
			a.showText("toast", "")
		}
	})
}
