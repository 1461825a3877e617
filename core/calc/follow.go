package calc

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// The names of inputs that the user did not supply. Saved files hold them.
const (
	// Illustrative is the Input.Name of made-up starting values.
	Illustrative = "illustrative"
	simulated    = "simulated example"
	handedOver   = "calibration"
)

// MadeUp reports whether the input is an example's, or an illustration that came with a calibration.
func (in Input) MadeUp() bool { return in.Name == simulated || in.Name == Illustrative }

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
		case slot.Kept && old.Own():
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
