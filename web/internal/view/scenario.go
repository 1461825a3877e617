package view

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
)

// scenarios are the kinds of stress, each with a value of the shock option to start from.
var scenarios = []choice{{"", "Worst 1-in-N tail"}, {"-2", "Macro shock"},
	{"worst", "Worst observed macro shock"}, {"-2; -1; -0.5", "Multi-year macro path"}}

func (s Side) hasScenarioFile() bool { return !s.Request.Inputs[form.ScenarioInput].Empty() }

// displaced reports whether a scenario file leaves an option no bearing, because that hangs on the shock.
func (s Side) displaced(o calc.Option, all []calc.Option) bool {
	isShock := func(other calc.Option) bool { return other.Role == form.Scenario && other.Key == o.When.Option }
	return s.hasScenarioFile() && slices.ContainsFunc(all, isShock)
}

// scenario is the control of an option that holds a shock. A scenario file takes its place.
func (s Side) scenario(o calc.Option, text, help g.Node) g.Node {
	key, value := o.Key, s.Request.Options[o.Key]
	if s.hasScenarioFile() {
		file := "the table under “Scenario file”"
		if name := s.Request.Inputs[form.ScenarioInput].Name; name != "" {
			file = "“" + name + "”"
		}
		return h.Div(h.ID("option-"+key+"-field"), h.Class("field wide"),
			h.P(h.ID("scenario-file"), g.Text("The stress is the path in "+file+".")),
			h.Div(h.Class("buttons"), fileButton("Choose another", form.ScenarioInput), quiet("Remove it", ClearInput, form.ScenarioInput)),
			g.If(s.blames(o), g.Group{h.Label(h.For("option-"+key), g.Text("Shock, not in use")), text, help}))
	}
	kind := scenarios[1]
	switch trimmed := strings.TrimSpace(value); {
	case value == "":
		kind = scenarios[0]
	case strings.EqualFold(trimmed, "worst"):
		kind = scenarios[2]
	case strings.ContainsAny(strings.ReplaceAll(trimmed, " %", "%"), "; "):
		kind = scenarios[3]
	}
	position := "0"
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		position = value
	}
	return h.Div(h.ID("option-"+key+"-field"), h.Class("field wide"),
		h.Label(h.For("scenario"), g.Text("Stress")), dropDown(SetOption, key, kind.value, scenarios, h.ID("scenario")),
		g.If(kind == scenarios[1], h.Input(h.ID("shock-slider"), h.Type("range"), h.Min("-5"), h.Max("5"), h.Step("0.1"),
			h.Value(position), on(SetOption, key), h.Aria("label", "Macro shock in standard deviations"))),
		h.Label(h.ID("shock-label"), h.For("option-"+key), g.Text("Shock")), text, help,
		h.Div(h.Class("buttons"), fileButton("Use a scenario file", form.ScenarioInput)))
}
