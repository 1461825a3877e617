package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/report"
)

// withIdle returns the request with a mark on each option that its data leave no bearing. It is for display only.
func withIdle(r calc.Request, needs report.Needs) calc.Request {
	r = r.Clone()
	for _, key := range needs.IdleOptions {
		r.Options[form.IdleMark(key)] = "true"
	}
	return r
}

// faulty reports whether an input is one that needs mending.
func (s Side) faulty(slot string) bool {
	return s.Problem != nil && (s.Problem.Input == slot || slices.Contains(s.Needs.Missing, slot))
}

// hidden reports whether an input's box is left out. The user's own text never is.
func (s Side) hidden(slot string) bool {
	return slices.Contains(s.Needs.IdleInputs, slot) && !s.Request.Inputs[slot].Own() && !s.faulty(slot)
}

// state is the word beside a folded input's label.
func (s Side) state(slot string) g.Node {
	class, text := "given", "given"
	switch in := s.Request.Inputs[slot]; {
	case s.faulty(slot) && in.Empty():
		class, text = "faulty", "needed"
	case s.faulty(slot):
		class, text = "faulty", "needs mending"
	case in.Empty():
		class, text = "none", "none"
	case slices.Contains(s.Needs.IdleInputs, slot):
		class, text = "none", "not used"
	case in.MadeUp():
		text = "made up"
	case in.Source != nil && in.Source.Example:
		text = "from an example"
	}
	return h.Span(h.Class("state "+class), g.Text(text))
}

// fills is a button for each of the offered tables that passes the test.
func fills(needs report.Needs, wanted func(report.Fill) bool) (buttons g.Group) {
	for i, fill := range needs.Fills {
		if wanted(fill) {
			buttons = append(buttons, button(fill.Label, Fill, strconv.Itoa(i)))
		}
	}
	return buttons
}

func offerButtons(offers []Offer) g.Group {
	return g.Map(offers, func(o Offer) g.Node { return button(o.Label, Follow, o.Address) })
}

// WaysOut stands below a refusal of data that were understood, with what could supply the rest.
func WaysOut(refused *report.Report, offers []Offer) g.Node {
	offers = slices.DeleteFunc(slices.Clone(offers), func(o Offer) bool {
		return slices.ContainsFunc(refused.Needs.Missing, func(slot string) bool { return o.Inputs[slot] == "" })
	})
	buttons := append(offerButtons(offers), fills(refused.Needs, func(report.Fill) bool { return true })...)
	return g.If(refused.Needs.Fills != nil || refused.Needs.Missing != nil && len(buttons) > 0,
		h.Section(h.ID("ways-out"), h.Class("card"), h.H2(g.Text("To go on")), h.Div(h.Class("buttons"), buttons)))
}

// Stale stands above results whose calibration's source has changed.
func Stale(f *report.Finding) g.Node {
	if f == nil {
		return nil
	}
	return h.Div(h.ID("stale"), h.Class("warning"), h.Data("finding", string(f.Kind)), h.P(g.Text(f.Text)),
		h.Div(h.Class("buttons"), button("Take the new calibration", Renew, "")))
}
