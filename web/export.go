package web

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/chart"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// block finds a block of a tab's results by its address, "section/block".
func (a *App) block(t *tab, address string) report.Block {
	section, index, _ := strings.Cut(address, "/")
	s, errS := strconv.Atoi(section)
	b, errB := strconv.Atoi(index)
	if t.report == nil || errS != nil || errB != nil {
		return report.Block{}
	}
	if sections := a.results(t).Report.Sections; s < len(sections) && b < len(sections[s].Blocks) {
		return sections[s].Blocks[b]
	}
	return report.Block{}
}

// export hands something to the user: on the clipboard, or as a file.
func (a *App) export(action view.Action, key string) {
	t := a.active
	name, b := "rhoscope-"+string(t.request.Workspace), a.block(t, key)
	if warnings := warningsBeside(t.report, b.Table); warnings != nil {
		b.Table = view.WithWarnings(b.Table, warnings)
	}
	if b.Chart != nil && (action == view.CopyTable || action == view.DownloadCSV) {
		b = report.Block{Table: chart.Table(b.Chart)}
	}
	if t.report != nil && t.report.Questions() != nil {
		b = view.Provisional(b)
	}
	// The byte-order mark makes Excel read the file as UTF-8.
	csv := bytes.NewBufferString("\ufeff")
	switch {
	case action == view.CopyLink, action == view.SaveFile:
		a.share(action, key)
	case action == view.DownloadPage:
		if name = "rhoscope.html"; a.setting.Fallback {
			name = "rhoscope-fallback.html"
		}
		a.host.Download(name, "text/html", a.host.Pristine())
	case action == view.CopyTemplate:
		slot, number, _ := strings.Cut(key, "/")
		i, _ := strconv.Atoi(number)
		a.copy("The template", strings.ReplaceAll(t.request.Workspace.Templates(slot)[i].Text, ".", a.setting.Decimal), "")
	case action == view.Explain:
		a.explain(key)
	case t.outdated || t.report == nil:
		a.toast("These results are being replaced; try again in a moment.")
	case a.file(action, key, name):
	case action == view.Heed:
		a.heed(key)
	case action == view.CopyCard:
		results := a.results(t)
		results.Pending = t.partial // also after Cancel
		what, role := "The answer", report.Answer
		if key == view.OfComparison {
			what, role = "The comparison", report.Comparison
		}
		text, markup := results.Quotation(role, a.setting.Decimal)
		a.copy(what+", with its caveats,", text, markup)
	case action == view.DownloadRows:
		t.report.WriteCSV(csv)
		a.host.Download(name+".csv", "text/csv", csv.Bytes())
	case action == view.CopyTable && b.Table != nil:
		text, markup := view.Clipboard(b.Table, a.setting.Decimal)
		a.copy("The table", text, markup)
	case action == view.DownloadCSV && b.Table != nil:
		b.Table.WriteCSV(csv)
		a.host.Download(name+"-"+b.Table.ID+".csv", "text/csv", csv.Bytes())
	case b.Chart != nil:
		d := chart.Draw(b.Chart, chart.Options{Width: 760, Pair: a.results(t).ChartOptions(b.Chart).Pair, Standalone: true})
		if name += "-" + b.Chart.ID; action == view.DownloadPNG {
			a.host.DownloadPNG(name+".png", d.SVG, d.Width, d.Height)
		} else {
			a.host.Download(name+".svg", "image/svg+xml", []byte(d.SVG))
		}
	}
}

func (a *App) copy(what, text, markup string) {
	a.host.Copy(text, markup, func(ok bool) {
		if ok {
			a.toast(what + " is on the clipboard.")
		} else {
			a.toast("The browser refused to copy. Select the text and press Ctrl+C.")
		}
	})
}
