package web

import (
	"slices"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/compare"
	"github.com/rhoscope/rhoscope/web/internal/sheet"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// Filing is what the user adds to a report: its Title, Author and Date. Each may be empty.
type Filing struct{ Title, Author, Date string }

// Document returns the report as one self-contained HTML file, which prints on A4.
func (f Filing) Document(request calc.Request, r *report.Report) string {
	return view.Document(request, r, view.Filing(f))
}

// Workbook returns the report's tables as an .xlsx file.
func (f Filing) Workbook(request calc.Request, r *report.Report) []byte {
	return view.Workbook(request, r, view.Filing(f))
}

// Document is that of an empty Filing, so equal requests give equal files.
func Document(request calc.Request, r *report.Report) string { return Filing{}.Document(request, r) }

// file handles the actions on the report that can be filed, and reports whether this is one.
func (a *App) file(action view.Action, key, name string) bool {
	if action != view.DownloadDoc {
		return false
	}
	t, f := a.active, a.dialog.Filing
	switch key {
	case view.AsDocument:
		a.host.Download(name+"-report.html", "text/html", []byte(view.Document(t.request, a.compared(a.printed()), f)))
	case view.AsWorkbook:
		a.host.Download(name+".xlsx", sheet.MediaType, view.Workbook(t.request, a.compared(a.printed()), f))
	default:
		a.dialog = view.Dialog{Name: view.FilingDialog, Filing: view.Filing{Date: time.Now().Format("2 January 2006"),
			Title: a.host.Recall(a.titleKey()), Author: a.host.Recall(view.SetAuthor)}}
	}
	return true
}

func (a *App) titleKey() string { return view.SetTitle + "/" + string(a.active.request.Workspace) }

// fillReport keeps what is typed in the dialog. A title belongs to its tab, and the author to all.
func (a *App) fillReport(key, text string) {
	if key == view.SetTitle {
		a.dialog.Filing.Title, key = text, a.titleKey()
	} else {
		a.dialog.Filing.Author = text
	}
	a.host.Remember(key, text)
}

// compared returns a report with the comparison before its answer, if one is pinned.
func (a *App) compared(r *report.Report) *report.Report {
	if t := a.active; t.pinned != nil {
		comparison := compare.Comparison(*t.pinned, compare.Calibration{Request: t.request, Report: t.report})
		r.Sections = slices.Insert(slices.Clone(r.Sections), 0, comparison)
	}
	return r
}
