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

// Model is a workspace's switch between models, and the options that it sets.
type Model struct {
	Switch calc.Option
	Parts  []calc.Option
}

// ModelOf returns the workspace's switch, if it has one that sets anything.
func ModelOf(w calc.Workspace) (m Model, found bool) {
	options := w.Options()
	at := slices.IndexFunc(options, func(o calc.Option) bool { return o.Role == form.Model })
	if at < 0 {
		return m, false
	}
	m.Switch = options[at]
	m.Parts = slices.DeleteFunc(options, func(o calc.Option) bool { return o.Implied.Option != m.Switch.Key })
	return m, len(m.Parts) > 0
}

// modelInPlay returns the switch, unless another option takes its place.
func modelInPlay(r calc.Request) (m Model, found bool) {
	m, found = ModelOf(r.Workspace)
	return m, found && m.Switch.InPlay(r.Workspace.Options(), r.Options)
}

// Unset is the value that an option would have among the given ones, were it not set itself.
func Unset(o calc.Option, given map[string]string) string {
	return o.Value(map[string]string{o.Implied.Option: given[o.Implied.Option]})
}

// isSet reports whether an option has another value than it would have if left alone.
func isSet(o calc.Option, given map[string]string) bool {
	if o.Kind == calc.SomeOf {
		return !slices.Equal(ChosenMethods(o, o.Value(given)), ChosenMethods(o, Unset(o, given)))
	}
	return o.Value(given) != Unset(o, given)
}

// Departures lists the parts that are set against the model. Methods that are only added to its own are not.
func (m Model) Departures(given map[string]string) (parts []calc.Option) {
	for _, o := range m.Parts {
		departs := isSet(o, given)
		if o.Kind == calc.SomeOf {
			chosen := ChosenMethods(o, o.Value(given))
			departs = Unset(o, given) != "" &&
				slices.ContainsFunc(ChosenMethods(o, Unset(o, given)), func(name string) bool { return !slices.Contains(chosen, name) })
		}
		if departs {
			parts = append(parts, o)
		}
	}
	return parts
}

// ModelSwitch is the control that selects the request's model, with the one for new work first.
func ModelSwitch(r calc.Request) g.Node {
	m, found := modelInPlay(r)
	if !found {
		return nil
	}
	o := m.Switch
	var segments g.Group
	for _, c := range o.Choices {
		segment := button(c.Label, SetModel, "", h.ID("model-"+c.Value), h.Value(c.Value),
			h.Aria("pressed", strconv.FormatBool(c.Value == o.Value(r.Options))))
		if c.Value == o.Fresh {
			segments = slices.Insert(segments, 0, segment)
		} else {
			segments = append(segments, segment)
		}
	}
	return h.Div(h.ID("model"), h.Class("segments"), h.Role("group"), h.Aria("label", o.Label), h.Title(o.Help), segments)
}

// ModelNote stands above the results. It offers the recommended model until one is chosen, and names what is set against the chosen one.
func ModelNote(r calc.Request) g.Node {
	m, found := modelInPlay(r)
	if !found {
		return nil
	}
	o := m.Switch
	note := func(text string, buttons ...g.Node) g.Node {
		return h.Div(h.ID("model-note"), h.Class("note"), h.P(g.Text(text)), h.Div(h.Class("buttons"), g.Group(buttons)))
	}
	var changes []string
	for _, part := range m.Departures(r.Options) {
		changes = append(changes, part.Label+": "+SettingText(r, part))
	}
	switch {
	case changes != nil:
		return note("Set apart from the "+strings.ToLower(SettingText(r, o))+" model. "+strings.Join(changes, ". ")+".",
			button("Reset", SetModel, "", h.Value(o.Value(r.Options))))
	case r.Options[o.Key] == "":
		return note("This work was saved on the classical model. It takes periods as independent and parameters as known, which understates the uncertainty of most real histories.",
			button("Use recommended", SetModel, "", h.Value(o.Fresh), h.Class("primary")), button("Keep classical", KeepModel, ""))
	}
	return nil
}
