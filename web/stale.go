package web

import (
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// A hand-over is recorded in the browser's session and not in the request: to someone who opens a link, their own tabs are no source.

// handOver is the record of one.
type handOver struct {
	from         calc.Workspace
	stamp, label string   // of the request that it was computed from, and of its button
	options      []string // the keys of those that it set
}

// stamp tells a request from one with other data or options.
func stamp(r calc.Request) string {
	sum := crc32.NewIEEE()
	for _, slot := range r.Workspace.Slots() {
		in := r.Inputs[slot.Name]
		sum.Write(in.Workbook)
		for text := in.Text; text != ""; text = text[min(len(text), view.LongText):] { // in pieces, as each is copied
			sum.Write([]byte(text[:min(len(text), view.LongText)]))
		}
		fmt.Fprintln(sum, in.Overrides, in.MadeUp())
	}
	for _, o := range r.Workspace.Options() {
		fmt.Fprintln(sum, o.Value(r.Options))
	}
	return fmt.Sprintf("%x", sum.Sum32())
}

// handOverKey names the calibration in a request, or is empty if there is none.
func handOverKey(r calc.Request) string {
	for _, slot := range r.Workspace.Slots() {
		if source := r.Inputs[slot.Name].Source; source != nil {
			return "handed/" + source.Workspace + "/" + source.Digest
		}
	}
	return ""
}

// hand gives a calibration from a tab's report to the request that it leads to.
func (a *App) hand(from *tab, action *report.Action, next calc.Request) {
	if key := handOverKey(next); key != "" {
		options := strings.Join(slices.Sorted(maps.Keys(action.Options)), " ")
		a.host.Remember(key, strings.Join([]string{string(from.request.Workspace), stamp(from.reported), options, action.Label}, "\n"))
	}
	a.replace(fresh(next), "The calibration took the place of the earlier set-up.")
	a.host.Reveal("tab-" + string(next.Workspace))
}

// stale returns the hand-over of the active tab's calibration, if its source has changed since.
func (a *App) stale() (h handOver, changed bool) {
	key := handOverKey(a.active.request)
	if key == "" {
		return h, false
	}
	record := strings.SplitN(a.host.Recall(key), "\n", 4)
	if len(record) < 4 || !slices.Contains(calc.Workspaces(), calc.Workspace(record[0])) {
		return h, false
	}
	h = handOver{from: calc.Workspace(record[0]), stamp: record[1], options: strings.Fields(record[2]), label: record[3]}
	source := a.tab(h.from)
	if source.stamp == "" {
		source.stamp = stamp(source.request)
	}
	return h, source.stamp != h.stamp
}

// staleFinding is the warning on that, or nil.
func (a *App) staleFinding() *report.Finding {
	h, changed := a.stale()
	if !changed {
		return nil
	}
	return &report.Finding{Kind: "stale-calibration", Severity: report.Caution, Text: "The data or options of the " + h.from.Title() +
		" tab have changed since this calibration was handed over. These results still rest on the earlier one."}
}

// printed is the active tab's report with that warning in its answer.
func (a *App) printed() *report.Report {
	r := *a.active.report
	if f := a.staleFinding(); f != nil && r.Sections != nil {
		r.Sections = slices.Clone(r.Sections)
		r.Sections[0].Blocks = append(slices.Clip(r.Sections[0].Blocks), report.Block{Text: f.Text, Warning: true, Finding: f})
	}
	return &r
}

// renew takes the source's present calibration. If that is still to be computed, its tab is shown until it is.
func (a *App) renew() {
	h, changed := a.stale()
	if !changed {
		return
	}
	source, target := a.tab(h.from), a.active
	take := func() {
		if !a.retake(source, target, h) {
			a.show(source)
			a.toast("This tab has no calibration to hand over.")
		}
	}
	if source.status.Phase == view.Finished || source.status.Phase == view.Refused {
		take()
		return
	}
	source.status.Phase = view.Waiting
	a.show(source)
	a.afterRun = take
}

// retake follows the source's action with the label of the last one, or else its first. The options that are the user's own stay.
func (a *App) retake(source, target *tab, last handOver) (taken bool) {
	var action *report.Action
	for _, s := range source.report.Sections {
		for _, b := range s.Blocks {
			leads := b.Action != nil && b.Action.Source != nil && b.Action.Workspace == string(target.request.Workspace)
			if leads && (action == nil || action.Label != last.label && b.Action.Label == last.label) {
				action = b.Action
			}
		}
	}
	if action == nil {
		return false
	}
	next := target.request.Follow(*action)
	for _, o := range next.Workspace.Options() {
		if value := target.request.Options[o.Key]; value != "" && next.Options[o.Key] == "" && !slices.Contains(last.options, o.Key) {
			next.Options[o.Key] = value
		}
	}
	a.hand(source, action, next)
	return true
}
