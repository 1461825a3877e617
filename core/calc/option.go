package calc

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
)

// The types here repeat those of package form, in which the workspaces describe
// themselves: programs know them by this package's name, and an alias would change that.

// Slot describes one input of a workspace: its Name, Label and Help, and what form.Slot adds.
type Slot form.Slot

// Option describes one setting of a workspace. Key is also its flag.
type Option struct {
	Key, Label, Help string
	Default          string // empty where Help says what happens without it
	Group            string // options of a group are shown together
	Kind             OptionKind
	Choices          []Choice

	Role  form.Role
	Place form.Place     // of its group
	When  form.Condition // under which it has any bearing
	Kept  bool           // it stays when a calibration is handed to the workspace

	Implied form.Implied // takes the place of Default while another option has some value
	Fresh   string       // the value that new work in the page starts on, if not Default
}

// OptionKind is the form of an option's value.
type OptionKind int

// The kinds of option.
const (
	Typed  = OptionKind(form.Typed)  // a number or other short text
	Switch = OptionKind(form.Switch) // true or false
	OneOf  = OptionKind(form.OneOf)  // one of Choices
	SomeOf = OptionKind(form.SomeOf) // some of Choices, separated by commas, or "all"
)

// Choice is a value that an option can take.
type Choice struct{ Value, Label string }

func newOption(o form.Option) Option {
	out := Option{
		Key: o.Key, Label: o.Label, Help: o.Help, Default: o.Default, Group: o.Group, Kind: OptionKind(o.Kind),
		Role: o.Role, Place: o.Place, When: o.When, Kept: o.Kept, Implied: o.Implied, Fresh: o.Fresh,
	}
	for _, c := range o.Choices {
		out.Choices = append(out.Choices, Choice(c))
	}
	return out
}

// Value returns the option's value among those given, or else the implied one, or its default.
func (o Option) Value(given map[string]string) string {
	return form.Option{Key: o.Key, Default: o.Default, Implied: o.Implied}.Value(given)
}

// InPlay reports whether the given values of a workspace's options leave this one a bearing on the result.
func (o Option) InPlay(options []Option, given map[string]string) bool {
	if given[form.IdleMark(o.Key)] != "" {
		return false
	}
	at := slices.IndexFunc(options, func(other Option) bool { return other.Key == o.When.Option })
	return at < 0 || slices.Contains(o.When.Values, options[at].Value(given))
}
