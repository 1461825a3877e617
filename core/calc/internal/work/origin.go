package work

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Origin says where an input came from. Its phrases can follow "from".
type Origin struct {
	Brief, Full string
	Findings    []report.Finding // those of its calibration
}

// Origin returns that of one of the workspace's inputs.
func (w *Work) Origin(name string) Origin { return w.input(name).Origin() }

// Origin says where the input came from.
func (in Input) Origin() Origin {
	var o Origin
	edited := in.Edited
	switch s := in.From; {
	case s != nil:
		o.Brief = "the " + clip(cmp.Or(s.Workspace, "other"), maxInheritedKind) + " tab's calibration"
		o.Full, o.Findings = o.Brief+" on "+clip(facts(s), maxInheritedText), gravest(s.Findings)
		if s.Example {
			o.Brief += " on simulated example data"
		}
		edited = s.Digest != Digest(in.Source.Text)
	case in.Example:
		o.Brief = "the made-up example"
	case in.MadeUp:
		o.Brief = "made-up, illustrative values"
	case in.HandedOver:
		o.Brief = "a calibration of unrecorded data, perhaps a simulated example's"
	case in.File != "":
		o.Brief = "the file " + table.Quote(in.File)
	default:
		o.Brief = "typed or pasted text"
	}
	o.Full = cmp.Or(o.Full, o.Brief)
	if edited {
		o.Brief, o.Full = o.Brief+" (edited since)", o.Full+" (edited since)"
	}
	return o
}

// facts lists a calibration's data, periods and model.
func facts(s *report.Source) string {
	data := "pasted data"
	switch {
	case s.Example:
		data = "simulated example data"
	case s.Data != "":
		data = table.Quote(s.Data)
	}
	return strings.Join(slices.DeleteFunc([]string{data, s.Periods, s.Model}, func(fact string) bool { return fact == "" }), ", ")
}

// FlagMadeUp enters a finding that names the inputs which were read and which the user did not
// supply. The more of the user's own stands beside them, the likelier the results pass for real, and the graver it is.
func (w *Work) FlagMadeUp() {
	var labels []string
	f := report.Finding{Kind: Illustrative, Severity: report.Remark}
	for i, in := range w.setup.Inputs {
		own := !in.MadeUp && !in.HandedOver && in.From == nil
		switch {
		case w.reading(in.Slot.Name) == nil:
		case in.Edited:
			labels, f.Severity = append(labels, in.Slot.Label+" (edited)"), max(f.Severity, report.Caution)
		case in.MadeUp:
			labels = append(labels, in.Slot.Label)
		case own && i == 0:
			f.Severity = report.Grave
		case own:
			f.Severity = max(f.Severity, report.Caution)
		}
	}
	if labels == nil {
		return
	}
	f.Text = "These inputs are illustrative, so the results are too: " + strings.Join(labels, ", ") + "."
	if f.Severity > report.Remark {
		f.Text += " Made-up numbers are mixed with your own; replace them before you rely on any figure."
	}
	w.Find(f)
}
