package web

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

var errUnread = errors.New("the data have not been read yet; any rows of single loans are counted then, and need not be shared")

// counted returns the tab's request with counts in place of rows.
func (t *tab) counted() (calc.Request, error) {
	if t.report == nil || t.outdated {
		return calc.Request{}, errUnread
	}
	return t.request.Counted(t.report)
}

// mayHoldRows reports whether the tab has rows of single obligors, or much data that are still to be read.
func (t *tab) mayHoldRows() bool {
	return t.report != nil && t.report.Counted() || (t.report == nil || t.outdated) && t.request.Size() > view.LongText
}

// share copies a link or saves a file. Unless the key asks for all rows, their counts stand in for them.
func (a *App) share(action view.Action, key string) {
	t := a.active
	request, dialog := t.request, view.Dialog{Key: key}
	if key != view.AllRows && t.mayHoldRows() {
		var err error
		if request, err = t.counted(); err != nil {
			a.dialog = view.Dialog{Name: view.HeldDialog, Message: err.Error(), Held: action}
			return
		}
		dialog.Counts = true
		dialog.Warned = slices.ContainsFunc(t.report.Readings, func(r report.Reading) bool { return r.Counts != "" && r.Findings != nil })
	}
	if action == view.SaveFile {
		a.host.Download("rhoscope-"+string(request.Workspace)+".json", "application/json", request.File())
		if dialog.Name = view.SavedDialog; dialog.Counts {
			a.dialog = dialog
		} else if a.dialog.Name != view.LinkDialog {
			a.dialog = view.Dialog{}
		}
		return
	}
	dialog.Name = view.LinkDialog
	if fragment, fits := request.LinkWithin(calc.MaxLinkLength - len(a.setting.Address)); fits {
		dialog.Link = a.setting.Address + fragment
		a.copy("The link", dialog.Link, "")
	}
	a.dialog = dialog
}

// useCounts puts the counts in place of the rows that they were made from.
func (a *App) useCounts() {
	request, err := a.active.counted()
	if err != nil {
		a.dialog = view.Dialog{Name: view.HeldDialog, Message: err.Error()}
		return
	}
	a.replace(request, "The counts took the place of the rows.")
}
