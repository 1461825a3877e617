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

// optionGroups returns a folding panel for each group of options: those that
// stand right under the main input, by input those that belong to another, and the rest.
func (s Side) optionGroups() (leading g.Group, attached map[string]g.Group, rest g.Group) {
	attached = map[string]g.Group{}
	var order []string
	options, members := s.Request.Workspace.Options(), map[string][]calc.Option{}
	for _, o := range options {
		if o.Role == form.Model { // it stands above the results
			continue
		}
		if members[o.Group] == nil {
			order = append(order, o.Group)
		}
		// An option that has no bearing is out of the way, unless it needs mending. The span stands with the data.
		if o.Role != form.Span && (o.InPlay(options, s.Request.Options) && !s.displaced(o, options) || s.blames(o)) {
			members[o.Group] = append(members[o.Group], o)
		} else if members[o.Group] == nil {
			members[o.Group] = []calc.Option{}
		}
	}
	for i, title := range order {
		group := members[title]
		if len(group) == 0 {
			continue
		}
		changed := 0
		for _, o := range group {
			if isSet(o, s.Request.Options) {
				changed++
			}
		}
		summary := g.Group{g.Text(title), g.If(changed > 0, h.Span(h.Class("state given"), g.Text(strconv.Itoa(changed)+" set")))}
		input := group[0].When.Input
		belongs := slices.IndexFunc(s.Request.Workspace.Slots(), func(slot calc.Slot) bool { return slot.Name == input }) > 0 &&
			!s.hidden(input)
		open := group[0].Place != form.Folded || belongs && s.Folds["input-"+input] && !s.Request.Inputs[input].Empty() ||
			slices.ContainsFunc(group, s.blames)
		panel := s.Folds.details("options-"+strconv.Itoa(i), "panel", open, summary, func() g.Node {
			return h.Div(h.Class("fields"), g.Map(group, s.option))
		})
		switch {
		case belongs:
			attached[input] = append(attached[input], panel)
		case group[0].Place == form.Leading:
			leading = append(leading, panel)
		default:
			rest = append(rest, panel)
		}
	}
	return leading, attached, rest
}

func (s Side) blames(o calc.Option) bool { return s.Problem != nil && s.Problem.Option == o.Key }

func (s Side) option(o calc.Option) g.Node {
	value, id := s.Request.Options[o.Key], "option-"+o.Key
	described := h.Aria("describedby", id+"-help")
	help := h.P(h.ID(id+"-help"), h.Class("help"), g.Text(o.Help))
	faulty := s.blames(o)
	if faulty {
		help = h.P(h.ID(id+"-help"), h.Class("error"), g.Text(Capital(s.Problem.Message)+"."))
	}
	control := h.Input(h.ID(id), h.Type("text"), on(SetOption, o.Key), h.Value(value), h.Placeholder(Unset(o, s.Request.Options)),
		h.AutoComplete("off"), described, g.If(faulty, h.Aria("invalid", "true")))
	class := "field"
	switch {
	case o.Role == form.Scenario:
		return s.scenario(o, control, help)
	case o.Kind == calc.Switch:
		checked, _ := strconv.ParseBool(o.Value(s.Request.Options))
		return h.Div(h.ID(id+"-field"), h.Class("field wide"), h.Label(h.Class("check"),
			h.Input(h.ID(id), h.Type("checkbox"), on(SetOption, o.Key), described, g.If(checked, h.Checked())), g.Text(o.Label)), help)
	case o.Kind == calc.SomeOf:
		return s.methodList(o, help)
	case o.Kind == calc.OneOf:
		var choices []choice
		for _, c := range o.Choices {
			choices = append(choices, choice{c.Value, c.Label})
		}
		control, class = dropDown(SetOption, o.Key, o.Value(s.Request.Options), choices, h.ID(id), described), "field wide"
	case len(o.Help) > 48:
		class = "field wide"
	}
	return h.Div(h.ID(id+"-field"), h.Class(class), h.Label(h.For(id), g.Text(o.Label)), control, help)
}

// ChosenMethods returns the methods that the option's value stands for.
func ChosenMethods(o calc.Option, value string) (chosen []string) {
	typed := strings.FieldsFunc(strings.ToLower(value), func(r rune) bool { return strings.ContainsRune(", ;", r) })
	for i, c := range o.Choices {
		if slices.Contains(typed, c.Value) || slices.Contains(typed, "all") || len(typed) == 0 && i == 0 {
			chosen = append(chosen, c.Value)
		}
	}
	return chosen
}
