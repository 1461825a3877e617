package calc

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/defaultstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/migrationstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/pdtab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/returnstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/studytab"
)

// registry lists the workspaces in the order of the page's tabs. A new tab is one more line.
var registry = []workspace.Workspace{
	defaultstab.Tab,
	migrationstab.Tab,
	returnstab.Tab,
	stresstab.Tab,
	pdtab.Tab,
	studytab.Tab,
}

// Workspace is a kind of calculation: a tab of the page, and a command.
type Workspace string

// Names of workspaces. Workspaces lists them all.
const (
	Defaults   Workspace = "defaults"
	Migrations Workspace = "migrations"
	Returns    Workspace = "returns"
	Stress     Workspace = "stress"
	PDs        Workspace = "pd"
	Study      Workspace = "study"
)

// Workspaces lists them in the order of the page's tabs.
func Workspaces() (names []Workspace) {
	for _, w := range registry {
		names = append(names, Workspace(w.Describe().Name))
	}
	return names
}

// find returns the workspace's descriptor, or nil if there is none of that name.
func (w Workspace) find() workspace.Workspace {
	if at := slices.Index(Workspaces(), w); at >= 0 {
		return registry[at]
	}
	return nil
}

func (w Workspace) about() workspace.About {
	if found := w.find(); found != nil {
		return found.Describe()
	}
	return workspace.About{}
}

// Title is the name of the workspace's tab.
func (w Workspace) Title() string { return w.about().Title }

// Slots lists the workspace's inputs. The first is its main one.
func (w Workspace) Slots() (slots []Slot) {
	for _, in := range w.about().Inputs {
		slots = append(slots, Slot(in.Slot))
	}
	return slots
}

// Templates lists the layouts that one of the workspace's inputs accepts.
func (w Workspace) Templates(slot string) []form.Template {
	for _, in := range w.about().Inputs {
		if in.Name == slot {
			return slices.Clone(in.Templates)
		}
	}
	return nil
}

// Options lists the workspace's options. Links leave out an option that has
// its default, so a default never changes.
func (w Workspace) Options() (options []Option) {
	if found := w.find(); found != nil {
		for _, o := range found.Form() {
			options = append(options, newOption(o))
		}
	}
	return options
}

// Example returns the workspace's worked example, and a sentence that gives its
// true parameters. The data are simulated.
func (w Workspace) Example() (Request, string) {
	var example workspace.Example
	if build := w.about().Example; build != nil {
		example = build()
	}
	r := Request{Workspace: w, Options: example.Options}.Clone()
	for slot, text := range example.Inputs {
		r.Inputs[slot] = Input{Name: simulated, Text: text}
	}
	return r, example.Caption
}

// claimedColumns is enough of a wide table to recognise it: two of the largest matrices fit side by side.
const claimedColumns = 150

// home returns the workspace with the strongest claim on a source. Of equal claims the first wins.
func home(source table.Source) (name string, strongest work.Claim) {
	for _, w := range registry {
		about := w.Describe()
		if about.Claim == nil {
			continue
		}
		claim, reading, err := table.Read(source, func(t *table.Table) (work.Claim, error) {
			t.Narrow(claimedColumns)
			if claim := about.Claim(t); claim != work.NoClaim {
				return claim, nil
			}
			return work.NoClaim, errors.ErrUnsupported // so that a workbook's next sheet is tried
		})
		if len(reading.Findings) > 0 { // a reading that is in doubt gives way to one that is not
			claim = min(claim, work.Possible)
		}
		if err == nil && claim > strongest {
			name, strongest = about.Name, claim
		}
	}
	return name, strongest
}
