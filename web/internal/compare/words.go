package compare

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// both describes each side in the same way.
func (c comparison) both(describe func(Calibration) string) [2]string {
	return [2]string{describe(c.sides[0]), describe(c.sides[1])}
}

func sameData(a, b calc.Input) bool { return a.Text == b.Text && slices.Equal(a.Workbook, b.Workbook) }

func periodsOf(side Calibration) string {
	s := side.Report.Sample
	switch {
	case s.First == s.Last:
		return s.First
	case strings.Contains(s.First, "-"):
		return s.First + " to " + s.Last
	}
	return s.First + "–" + s.Last
}

// sideNames tells the sides apart by the first two things in which they differ: data, periods, model, other inputs, options.
func (c comparison) sideNames() [2]string {
	var parts [2][]string
	add := func(words [2]string) bool {
		differ := words[0] != words[1] && words[0] != "" && words[1] != ""
		if differ && len(parts[0]) < 2 {
			parts[0], parts[1] = append(parts[0], words[0]), append(parts[1], words[1])
		}
		return differ
	}
	a, b := c.sides[0].Request, c.sides[1].Request
	for i, slot := range b.Workspace.Slots() {
		if !sameData(a.Inputs[slot.Name], b.Inputs[slot.Name]) {
			for _, way := range c.inputNames(slot, i == 0) {
				if add(way) {
					break
				}
			}
		}
		if i == 0 && parts[0] == nil {
			add(c.both(periodsOf))
		}
	}
	options := b.Workspace.Options()
	slices.SortStableFunc(options, func(o, p calc.Option) int { return nameOrder(o) - nameOrder(p) })
	for _, o := range options {
		// An option that merely follows the model is not named, nor a range, which the periods tell.
		if a.Options[o.Key] != b.Options[o.Key] && (c.simulated() || o.Key != "from" && o.Key != "to") {
			add(c.both(func(side Calibration) string { return optionName(side.Request, o) }))
		}
	}
	if parts[0] == nil {
		return [2]string{"Pinned", "Current"}
	}
	return [2]string{strings.Join(parts[0], ", "), strings.Join(parts[1], ", ")}
}

func nameOrder(o calc.Option) int {
	if o.Role == form.Model {
		return 0
	}
	return 1
}

func optionName(r calc.Request, o calc.Option) string {
	if o.Role == form.Model {
		return optionValue(r, o)
	}
	return o.Label + " " + optionValue(r, o)
}

// optionValue is an option's value with no codes in it.
func optionValue(r calc.Request, o calc.Option) string {
	value := cmp.Or(view.SettingText(r, o), "not set")
	if o.Kind != calc.SomeOf {
		return value
	}
	chosen := strings.Split(value, ",")
	for i, code := range chosen {
		chosen[i] = strings.TrimSpace(code)
		if at := slices.IndexFunc(o.Choices, func(c calc.Choice) bool { return c.Value == chosen[i] }); at >= 0 {
			chosen[i] = o.Choices[at].Label
		}
	}
	return strings.Join(chosen, " and ")
}

// inputNames lists ways to name two tables in one input, best first.
func (c comparison) inputNames(slot calc.Slot, main bool) (ways [][2]string) {
	way := func(name func(calc.Input) string) {
		ways = append(ways, c.both(func(side Calibration) string { return name(side.Request.Inputs[slot.Name]) }))
	}
	source := func(in calc.Input) report.Source { return *cmp.Or(in.Source, &report.Source{}) }
	way(func(in calc.Input) string { return source(in).Data })
	way(func(in calc.Input) string { return source(in).Periods })
	way(func(in calc.Input) string {
		if in.Empty() {
			return "without “" + slot.Label + "”"
		} else if main {
			return cmp.Or(in.Name, "pasted data")
		}
		return "with " + cmp.Or(in.Name, "“"+slot.Label+"”")
	})
	if main {
		ways = append(ways, c.both(periodsOf), [2]string{"Pinned data", "Current data"})
	}
	return ways
}

// differences lists all that was changed after pinning.
func (c comparison) differences() string {
	var changes []string
	pinned, current := c.sides[0].Request, c.sides[1].Request
	for _, slot := range current.Workspace.Slots() {
		if a, b := pinned.Inputs[slot.Name], current.Inputs[slot.Name]; !sameData(a, b) {
			changes = append(changes, slot.Label+": different data")
		} else if !maps.Equal(a.Overrides, b.Overrides) {
			changes = append(changes, slot.Label+": read differently")
		}
	}
	for _, o := range current.Workspace.Options() {
		if a, b := optionValue(pinned, o), optionValue(current, o); a != b {
			changes = append(changes, o.Label+": "+a+" → "+b)
		}
	}
	if changes == nil {
		return "Nothing differs yet. Change the data or an option, or open a colleague's link or file."
	}
	return "What differs. " + strings.Join(changes, ". ") + "."
}

// whyNoInterval is empty where the sides rest on separate samples.
func (c comparison) whyNoInterval() string {
	a, b := c.sides[0].Report.Sample, c.sides[1].Report.Sample
	same := false
	if slots := c.sides[1].Request.Workspace.Slots(); slots != nil {
		same = sameData(c.sides[0].Request.Inputs[slots[0].Name], c.sides[1].Request.Inputs[slots[0].Name])
	}
	switch {
	case c.simulated():
		return "both sides are simulated from stated assumptions, not estimated from samples. " +
			"The Monte Carlo errors show how far the simulation alone moves each"
	case a.Periods == 0 || b.Periods == 0:
		return "one side has no sample"
	case !same && (a.Numbered || b.Numbered):
		return "periods that are only numbered do not show whether two tables cover the same time"
	case !a.Apart(b) && same:
		return "the sides share periods of the same data, so their errors move together. Periods that do not overlap would give one"
	case !a.Apart(b):
		return "the sides cover some of the same time, and so the same economy, and their errors may move together"
	case a.Level != b.Level:
		return "the sides' confidence levels differ"
	}
	return ""
}

// verdict says how the headline estimates were found and how their differences are to be read.
func (c comparison) verdict(all []*match) (text string) {
	methods := c.both(func(side Calibration) string {
		if lead := leadRows(side.Report); lead.Rows != nil {
			return lead.Term(lead.Rows[0]).Method
		}
		return ""
	})
	if methods[0] != "" && methods[0] == methods[1] {
		text = "Both sides are estimated by " + methods[0] + ". "
	} else if methods[0] != "" && methods[1] != "" {
		text = "The first side is estimated by " + methods[0] + ", the second by " + methods[1] + ". "
	}
	text += "The difference is the second side (" + c.names[1] + ") less the first. "
	if c.obstacle != "" {
		return text + "It has no interval: " + c.obstacle + "."
	}
	var changed []string
	tested := 0
	for _, m := range all {
		d := recoveredDifference(m.sides[0].Estimate, m.sides[1].Estimate)
		if d.Lower <= d.Upper {
			tested++
		}
		if d.Lower > 0 || d.Upper < 0 {
			changed = append(changed, m.subject())
		}
	}
	switch {
	case tested == 0:
		return text + "It has an interval only where both sides have one."
	case changed == nil:
		text += "Every " + c.level(0) + " interval of a difference includes zero, so these data show no change; nor do they rule one out. "
	case tested == 1:
		text += "Its " + c.level(0) + " interval leaves out zero. "
	default:
		text += "Its " + c.level(0) + " interval leaves out zero for " + strings.Join(changed, ", ") +
			", with no allowance for making " + strconv.Itoa(tested) + " comparisons. "
	}
	return text + "The interval is built from the two sides' own (MOVER, Zou and Donner 2008). It takes the samples as independent, " +
		"which adjacent stretches of a slow cycle are only roughly."
}
