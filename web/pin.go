package web

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/compare"
	"github.com/rhoscope/rhoscope/web/internal/pool"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// maxPinned leaves most of the session's storage to the work itself.
const maxPinned = 1 << 20

func pinKey(w calc.Workspace) string { return "pinned/" + calc.Version + "/" + string(w) }

// togglePin pins the finished calibration, or lets go of the pinned one.
func (a *App) togglePin() {
	t := a.active
	key := pinKey(t.request.Workspace)
	a.host.Remember(key, "")
	if t.pinned != nil || t.status.Phase != view.Finished || t.report.Questions() != nil {
		t.pinned = nil
		return
	}
	t.pinned = &compare.Calibration{Request: t.request.Clone(), Report: t.report}
	if t.request.Size() <= maxPinned {
		if text := pool.Freeze(t.report) + "\n" + string(t.request.File()); len(text) <= maxPinned && a.host.Remember(key, text) {
			return
		}
	}
	a.toast("This pin is too large to survive a reload. Use Save file to keep its calibration.")
}

// recallPin returns the calibration that was pinned before a reload, or nil.
func (a *App) recallPin(w calc.Workspace) *compare.Calibration {
	frozen, file, found := strings.Cut(a.host.Recall(pinKey(w)), "\n")
	if !found {
		return nil
	}
	request, err := calc.ParseFile([]byte(file))
	if r := pool.Thaw(frozen); err == nil && r != nil {
		return &compare.Calibration{Request: request, Report: r}
	}
	return nil
}
