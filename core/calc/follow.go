package calc

import (
	"maps"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// The names of inputs that the user did not supply. Saved files hold them.
const (
	// Illustrative is the Input.Name of made-up starting values.
	Illustrative = "illustrative"
	simulated    = "simulated example"
	handedOver   = "calibration"
	edited       = ", edited" // ends the name of a made-up input that the user has changed in part
)

// MadeUp reports whether the input is an example's, or an illustration that came with a calibration.
// It stays so when a part of it is edited.
func (in Input) MadeUp() bool {
	return in.OfExample() || strings.TrimSuffix(in.Name, edited) == Illustrative
}

// OfExample reports whether the input is the workspace's example, edited or not.
func (in Input) OfExample() bool { return strings.TrimSuffix(in.Name, edited) == simulated }

// PartlyMadeUp reports whether the input is a made-up one that the user has edited.
func (in Input) PartlyMadeUp() bool { return in.MadeUp() && strings.HasSuffix(in.Name, edited) }

// Edit returns the input with a part of its text changed. It keeps its overrides, and what is known of its origin.
func (in Input) Edit(text string) Input {
	next := Input{Text: text, Encoding: in.Encoding, Overrides: in.Overrides, Source: in.Source}
	if in.MadeUp() {
		next.Name = strings.TrimSuffix(in.Name, edited) + edited
	}
	return next
}

// Origin says where the input came from, in a phrase.
func (in Input) Origin() string { return in.forWork().Origin().Full }

func (in Input) forWork() work.Input {
	return work.Input{
		Source: table.Source{Text: in.Text, Encoding: in.Encoding, Workbook: in.Workbook, Overrides: in.Overrides},
		File:   in.Name, From: in.Source,
		MadeUp: in.MadeUp(), Example: in.OfExample(), Edited: in.PartlyMadeUp(), HandedOver: in.Name == handedOver,
	}
}

// Own reports whether the user supplied the input: it is neither empty, made up nor handed over.
func (in Input) Own() bool { return !in.Empty() && !in.MadeUp() && in.Name != handedOver }

// Follow returns the request that an action leads to, from the request of the
// workspace that it leads to. Within a workspace, options change. A hand-over
// replaces the set-up, apart from the inputs and options that are marked as kept.
func (r Request) Follow(a report.Action) Request {
	if a.Workspace == "" {
		return r.Mend(report.Remedy{Options: a.Options})
	}
	next := Request{Workspace: Workspace(a.Workspace)}.Mend(report.Remedy{Options: a.Options})
	for _, slot := range next.Workspace.Slots() {
		text, offered := a.Inputs[slot.Name]
		estimated := offered && !slices.Contains(a.Illustrative, slot.Name)
		switch old := r.Inputs[slot.Name]; {
		case estimated:
			next.Inputs[slot.Name] = Input{Name: handedOver, Text: text, Source: sealed(a.Source, text)}
		case slot.Kept && (old.Own() || old.PartlyMadeUp()):
			next.Inputs[slot.Name] = old
		case offered:
			next.Inputs[slot.Name] = Input{Name: Illustrative, Text: text}
		}
	}
	for _, o := range next.Workspace.Options() {
		if value := r.Options[o.Key]; o.Kept && value != "" {
			next.Options[o.Key] = value
		}
	}
	return next
}

// sealed returns the source of one text that is handed over.
func sealed(source *report.Source, text string) *report.Source {
	if source == nil {
		return nil
	}
	own := *source
	own.Digest = work.Digest(text)
	return &own
}

// Mend returns the request with a finding's remedy applied.
func (r Request) Mend(remedy report.Remedy) Request {
	next := r.Clone()
	maps.Copy(next.Options, remedy.Options)
	maps.DeleteFunc(next.Options, func(_, value string) bool { return value == "" })
	if in, given := next.Inputs[remedy.Input]; given && len(remedy.Overrides) > 0 {
		if in.Overrides == nil {
			in.Overrides = map[string]string{}
		}
		maps.Copy(in.Overrides, remedy.Overrides)
		maps.DeleteFunc(in.Overrides, func(_, value string) bool { return value == "" })
		next.Inputs[remedy.Input] = in
	}
	return next
}
