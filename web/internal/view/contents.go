package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/report"
)

// The places that the list of sections leads to, besides the report's sections.
const (
	ExplainedPlace = "explained"
	DataPlace      = "side-data"
	OptionsPlace   = "side-options"
)

// Contents lists the sections of the results: as buttons, and for a narrow screen as a drop-down list that also leads to the inputs.
func Contents(sections []report.Section, hasData bool) g.Node {
	var places []choice
	for _, s := range sections {
		places = append(places, choice{s.ID, s.Title})
	}
	if places != nil {
		places = append(places, choice{ExplainedPlace, "The methods explained"})
	}
	all := slices.Concat([]choice{{"", "Go to…"}, {DataPlace, "Data"}, {OptionsPlace, "Options"}}, places)
	if !hasData {
		all = slices.Delete(all, 1, 2)
	}
	return g.Group{
		h.Ul(g.Map(places, func(p choice) g.Node { return h.Li(quiet(p.label, GoTo, p.value)) })),
		dropDown(GoTo, "", "", all, h.Aria("label", "Go to a section")),
	}
}
