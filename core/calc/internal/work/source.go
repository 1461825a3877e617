package work

import (
	"cmp"
	"hash/crc32"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on where numbers came from.
const (
	FromCalibration report.FindingKind = "from-calibration"
	FromExample     report.FindingKind = "from-example"
	Illustrative    report.FindingKind = "illustrative"
	Footnote        report.FindingKind = "footnote"
)

// Digest tells one text from another, whatever a text box did to its line ends.
func Digest(text string) string {
	text = strings.TrimSpace(strings.ReplaceAll(text, "\r", ""))
	return strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(text))), 16)
}

// Source describes a calibration that is about to be handed over. It takes along
// the findings on the figures handed, and their footnotes.
func (w *Work) Source(periods, model string, handed []*figure.Figure) *report.Source {
	s := &report.Source{Workspace: w.setup.Title, Periods: periods, Model: model}
	if main := w.setup.Inputs[0]; !main.MadeUp {
		s.Data = main.File
	}
	s.Example = slices.ContainsFunc(w.setup.Inputs, func(in Input) bool { return in.MadeUp })
	for _, finding := range w.Findings() {
		if figure.Concerned(finding.Concerns, handed) != nil {
			// Elsewhere its remedies change nothing, and every number of its groups rests on these.
			groups := slices.Clone(finding.Concerns.Groups)
			for _, pair := range finding.Concerns.Pairs {
				groups = append(groups, pair[:]...)
			}
			slices.Sort(groups)
			finding.Remedies, finding.Concerns = nil, report.Scope{Groups: slices.Compact(groups)}
			s.Findings = append(s.Findings, finding)
		}
	}
	s.Findings = append(s.Findings, footnotes(handed)...)
	return s
}

// footnotes makes a finding of each distinct note on the figures, for the groups that have it.
func footnotes(figures []*figure.Figure) (findings []report.Finding) {
	type noted struct {
		quantity *figure.Quantity
		note     string
	}
	var order []noted
	holders := map[noted][]*figure.Figure{}
	for _, f := range figures {
		notes := f.Notes
		if f.Quantity == figure.Rho && !math.IsNaN(f.Adjusted) { // the one adjusted value that is handed over
			notes = slices.Concat(notes, f.AdjustedNotes)
		}
		for _, note := range notes {
			key := noted{f.Quantity, note}
			if holders[key] == nil {
				order = append(order, key)
			}
			holders[key] = append(holders[key], f)
		}
	}
	for _, key := range order {
		var names, groups []string
		for _, f := range holders[key] {
			if f.Other == "" {
				names, groups = append(names, f.Group), append(groups, f.Group)
			} else {
				names, groups = append(names, f.Group+"–"+f.Other), append(groups, f.Group, f.Other)
			}
		}
		slices.Sort(groups)
		findings = append(findings, report.Finding{Kind: Footnote, Severity: report.Remark,
			Concerns: report.Scope{Groups: slices.Compact(groups)},
			Text:     key.quantity.Name + " of " + table.List(names) + ": " + key.note})
	}
	return findings
}

// These bound what a link can make every row repeat: the findings, and the bytes of a text and of a kind.
const maxInherited, maxInheritedText, maxInheritedKind = 40, 1500, 60

// clip cuts a text to so many bytes, and marks the cut.
func clip(text string, most int) string {
	if len(text) > most {
		text = text[:most] + "…"
	}
	return strings.ToValidUTF8(text, "")
}

// gravest returns the findings that are taken from a source, within the bounds.
// A last one stands for any that are left out, and is as grave as they are.
func gravest(all []report.Finding) (kept []report.Finding) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b report.Finding) int { return cmp.Compare(b.Severity, a.Severity) })
	for i, f := range all {
		severity := max(report.Remark, min(f.Severity, report.Grave))
		if i == maxInherited {
			return append(kept, report.Finding{Kind: FromCalibration, Severity: severity,
				Text: "The calibration has " + table.Several(len(all)-i, "further note") + "; see the tab that it came from."})
		}
		kept = append(kept, report.Finding{
			Kind: report.FindingKind(clip(string(f.Kind), maxInheritedKind)), Severity: severity,
			Text: "From the calibration. " + clip(f.Text, maxInheritedText), Concerns: report.Scope{Groups: f.Concerns.Groups},
		})
	}
	return kept
}

// inherit enters what an input that was handed over says of itself.
func (w *Work) inherit(in Input) {
	s := in.From
	if s == nil {
		return
	}
	if s.Example {
		w.Find(report.Finding{Kind: FromExample, Severity: report.Grave,
			Text: "The calibration rests on a simulated example, so these results say nothing about real obligors."})
	}
	origin := "The calibration comes from the " + cmp.Or(s.Workspace, "other") + " tab: " + facts(s) + "."
	w.Remark(FromCalibration, clip(origin, maxInheritedText))
	if s.Digest != Digest(in.Source.Text) {
		w.Find(report.Finding{Kind: FromCalibration, Severity: report.Caution,
			Text: "“" + in.Slot.Label + "” has been edited since the calibration was handed over."})
	}
	kept := gravest(s.Findings)
	w.Review(func() []report.Finding {
		inherited, own := slices.Clone(kept), w.Groups()
		for i, f := range kept {
			inherited[i].Concerns.Groups = respell(f.Concerns.Groups, own)
		}
		return inherited
	})
}

// respell returns a calibration's groups as this workspace's own inputs spell
// them. The one group of ungrouped data stands for all, and gives no limit.
func respell(groups, own []string) []string {
	if slices.Contains(groups, report.WholeGroup) {
		return nil
	}
	spelling := map[string]string{}
	for _, name := range own {
		spelling[table.NameKey(name)] = name
	}
	var spelt []string
	for _, name := range groups {
		spelt = append(spelt, cmp.Or(spelling[table.NameKey(name)], name))
	}
	return spelt
}
