package work

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Input is one of a workspace's inputs, with what is known of where it came from.
type Input struct {
	Slot   form.Slot
	Source table.Source
	File   string         // its name, if it came from one
	MadeUp bool           // it is an example's, or an illustration that came with a calibration
	From   *report.Source // if it was handed over

	Example    bool // it is MadeUp as the workspace's example
	Edited     bool // it is MadeUp, and the user has changed a part of it
	HandedOver bool // also where From was not recorded

	SheetWords table.Vocabulary // in the name of a sheet that is meant for it
}

func (w *Work) input(name string) Input {
	at := slices.IndexFunc(w.setup.Inputs, func(in Input) bool { return in.Slot.Name == name })
	if at < 0 {
		panic("the workspace has no input " + name)
	}
	return w.setup.Inputs[at]
}

// Given reports whether the user filled an input.
func (w *Work) Given(name string) bool {
	source := w.input(name).Source
	return source.Workbook != nil || strings.TrimSpace(source.Text) != ""
}

// HandedOver reports whether an input came from another workspace's calibration.
func (w *Work) HandedOver(name string) bool {
	return w.input(name).HandedOver || w.input(name).From != nil
}

// Read interprets one input, and keeps the record of how. The input's origin
// becomes findings. If the main input is refused and another workspace's reader
// takes it, the refusal says which, unless it is for a limit.
func Read[T any](w *Work, name string, interpret func(*table.Table) (T, error)) (T, error) {
	in := w.input(name)
	value, reading, err := table.Read(w.withSheets(in, in.Source), interpret)
	reading.Input = name
	for _, f := range reading.Findings {
		for i := range f.Remedies {
			f.Remedies[i].Input = name
		}
		w.Find(f)
	}
	w.readings = append(w.readings, reading)
	if name == w.setup.Inputs[0].Slot.Name {
		w.offerNamedSheets()
	}
	if err == nil {
		w.inherit(in)
		return value, nil
	}
	problem := Blame(name, err)
	if name == w.setup.Inputs[0].Slot.Name && w.Given(name) && problem.Workspace == "" && problem.Cause != report.OverLimit {
		if other, claim := w.Elsewhere(); claim > Possible || !mistyped(reading) {
			problem.Workspace = other
		}
	}
	return value, problem
}

// mistyped reports whether a table fits its reader but for a few cells, which outweighs another reader's weak claim.
func mistyped(r report.Reading) bool {
	sound := func(line int) bool {
		return !slices.ContainsFunc(r.BadRows, func(row report.BadRow) bool { return row.Line == line })
	}
	return r.BadCount > 0 && r.BadCount == len(r.BadCells) && slices.ContainsFunc(r.Preview.Lines, sound)
}

// Claim is how plainly a table is meant for a workspace.
type Claim int

// The claims, weakest first.
const (
	NoClaim     Claim = iota
	Possible          // almost any table of numbers could be read so
	Likely            // its columns and periods are of the right kind
	Distinctive       // no other kind of data has such a layout
)

// Home returns the workspace with the strongest claim on a source.
type Home func(table.Source) (workspace string, claim Claim)

// Elsewhere returns the other workspace that the main input is meant for, if there is one.
func (w *Work) Elsewhere() (workspace string, claim Claim) {
	if w.setup.Home == nil {
		return "", NoClaim
	}
	source := w.setup.Inputs[0].Source
	source.Overrides, source.Text = nil, firstLines(source.Text)
	if workspace, claim = w.setup.Home(source); workspace == w.setup.Name {
		return "", NoClaim
	}
	return workspace, claim
}

// firstLines cuts a long text to whole lines that are enough to recognise it.
func firstLines(text string) string {
	const enoughLines, enoughBytes = 8, 300_000
	at, lines := 0, 0
	for line := range strings.Lines(text) {
		at, lines = at+len(line), lines+1
		if lines > enoughLines && at > enoughBytes {
			break
		}
	}
	return text[:at]
}
