package work

import (
	"cmp"
	"hash/crc32"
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
		for _, note := range f.Notes {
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
		findings = append(findings, report.Finding{Kind: Footnote, Severity: report.Remark, Concerns: report.Scope{Groups: slices.Compact(groups)},
			Text: key.quantity.Name + " of " + table.List(names) + ": " + key.note})
	}
	return findings
}

// maxInherited bounds what a link can make every row repeat.
const maxInherited, maxInheritedText = 40, 1500

// inherit enters what an input that was handed over says of itself.
func (w *Work) inherit(in Input) {
	s := in.From
	if s == nil {
		return
	}
	clip := func(text string) string { return strings.ToValidUTF8(text[:min(len(text), maxInheritedText)], "") }
	data := "pasted data"
	switch {
	case s.Example:
		data = "simulated example data"
		w.Find(report.Finding{Kind: FromExample, Severity: report.Grave,
			Text: "The calibration rests on a simulated example, so these results say nothing about real obligors."})
	case s.Data != "":
		data = table.Quote(s.Data)
	}
	facts := slices.DeleteFunc([]string{data, s.Periods, s.Model}, func(fact string) bool { return fact == "" })
	w.Remark(FromCalibration, clip("The calibration comes from the "+cmp.Or(s.Workspace, "other")+" tab: "+strings.Join(facts, ", ")+"."))
	if s.Digest != Digest(in.Source.Text) {
		w.Find(report.Finding{Kind: FromCalibration, Severity: report.Caution,
			Text: "“" + in.Slot.Label + "” has been edited since the calibration was handed over."})
	}
	w.Review(func() (inherited []report.Finding) {
		own := w.Groups()
		for _, f := range s.Findings[:min(len(s.Findings), maxInherited)] {
			inherited = append(inherited, report.Finding{
				Kind: f.Kind, Severity: max(report.Remark, min(f.Severity, report.Grave)),
				Text: "From the calibration. " + clip(f.Text), Concerns: report.Scope{Groups: respell(f.Concerns.Groups, own)},
			})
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

// FlagMadeUp enters a finding that names the inputs which were read and which
// the user did not supply. It is for a workspace that mixes them with the user's own.
func (w *Work) FlagMadeUp() {
	var labels []string
	for _, in := range w.setup.Inputs {
		if in.MadeUp && slices.ContainsFunc(w.readings, func(r report.Reading) bool { return r.Input == in.Slot.Name }) {
			labels = append(labels, in.Slot.Label)
		}
	}
	if labels != nil {
		w.Remark(Illustrative, "These inputs are illustrative, so the results are too: "+strings.Join(labels, ", ")+".")
	}
}
