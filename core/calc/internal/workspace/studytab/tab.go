// Package studytab is the Study workspace: it applies estimators to data that are
// simulated from known parameters, and measures how far off they are.
package studytab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
)

// Name is the workspace's name.
const Name = "study"

// Tab is the workspace. It has no inputs.
var Tab = workspace.Descriptor[Settings, *Result]{
	About:   workspace.About{Name: Name, Title: "Study", Example: workedExample},
	Options: options,
	Run:     run,
	Layout:  (*Result).sections,
}

func workedExample() workspace.Example {
	return workspace.Example{
		Caption: "Every data set here is simulated from the true values below.",
		Options: map[string]string{phiKey: "0.6", trialsKey: "60", option.ReplicatesKey: "0"},
	}
}
