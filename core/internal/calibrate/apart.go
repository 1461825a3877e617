package calibrate

import "github.com/rhoscope/rhoscope/core/internal/numeric"

// Apart returns the group with a fit of its own. A fit keeps working storage, so
// tasks that may run together or in any order each need one.
func (g *Group) Apart() *Group {
	return g.pick(numeric.Indices(0, g.periods())).Persisting(g.phi, g.steps)
}
