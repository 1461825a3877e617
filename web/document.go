package web

import "github.com/rhoscope/rhoscope/web/internal/view"

// file handles the actions on the report that can be filed, and reports whether this is one.
func (a *App) file(action view.Action, _, name string) bool {
	if action == view.DownloadDoc {
		a.host.Download(name+"-report.html", "text/html", []byte(view.Document(a.active.request, a.printed())))
	}
	return action == view.DownloadDoc
}
