package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
)

// methodList is a box to tick for each method, folded where there are many.
func (s Side) methodList(o calc.Option, help g.Node) g.Node {
	chosen := ChosenMethods(o, o.Value(s.Request.Options))
	summary := strconv.Itoa(len(chosen)) + " of " + strconv.Itoa(len(o.Choices)) + " chosen"
	if at := slices.IndexFunc(o.Choices, func(c calc.Choice) bool { return slices.Equal(chosen, []string{c.Value}) }); at >= 0 {
		summary = o.Choices[at].Label
	}
	return h.Div(h.ID("option-"+o.Key+"-field"), h.Class("field wide"), s.Folds.details("method-list", "inner", len(o.Choices) < 10,
		g.Text(o.Label+": "+summary), func() g.Node {
			return g.Group{
				h.Div(h.Role("group"), h.Aria("label", o.Label), g.Map(o.Choices, func(c calc.Choice) g.Node {
					return h.Label(h.Class("check"),
						h.Input(h.Type("checkbox"), on(ToggleMethod, c.Value), g.If(slices.Contains(chosen, c.Value), h.Checked())),
						h.Span(g.Text(Capital(c.Label))))
				})),
				h.Div(h.Class("buttons"), quiet("All", SetOption, o.Key, h.Value("all")), quiet("Default", SetOption, o.Key, h.Value(""))),
			}
		}), help)
}
