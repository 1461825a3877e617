// Package form describes what a workspace asks for: its inputs and its options.
// The page builds its controls from these values, and the command line its flags.
package form

import (
	"cmp"
	"strings"
)

// Slot describes one input of a workspace.
type Slot struct {
	Name, Label, Help string
	// Kept lets the user's own table stay when a calibration is handed to the
	// workspace, unless the calibration has estimates for this input.
	Kept bool
	// Bound ties the example's table to the example's main input: it would be
	// wrong for any other data, and leaves with them.
	Bound bool
	// Optional marks a main input without which the workspace still has something to compute.
	Optional bool
}

// Template shows one accepted layout of an input, with made-up numbers.
type Template struct{ Title, Text string }

// Option describes one setting of a workspace. Key is also its flag.
type Option struct {
	Key, Label, Help string
	Default          string // empty where Help says what happens without it
	Group            string // options of a group are shown together
	Kind             OptionKind
	Choices          []Choice

	Role  Role
	Place Place     // of its group
	When  Condition // under which it has any bearing
	Kept  bool      // it stays when a calibration is handed to the workspace

	Implied Implied // takes the place of Default while another option has some value
	Fresh   string  // the value that new work in the page starts on, if not Default
}

// Implied is the Value that an option has, unless it is set, while another Option Is something.
type Implied struct{ Option, Is, Value string }

// Value returns the option's value among those given, or else the implied one, or its default.
func (o Option) Value(given map[string]string) string {
	unset := o.Default
	if o.Implied.Option != "" && strings.TrimSpace(given[o.Implied.Option]) == o.Implied.Is {
		unset = o.Implied.Value
	}
	return cmp.Or(strings.TrimSpace(given[o.Key]), unset)
}

// IdleMark is the key under which a front end notes, among the given values, that the data leave an option no bearing.
func IdleMark(key string) string { return "idle:" + key }

// OptionKind is the form of an option's value.
type OptionKind int

// The kinds of option.
const (
	Typed  OptionKind = iota // a number or other short text
	Switch                   // true or false
	OneOf                    // one of Choices
	SomeOf                   // some of Choices, separated by commas, or "all"
)

// Choice is a value that an option can take.
type Choice struct{ Value, Label string }

// Role marks an option that a front end treats in a way of its own.
type Role int

// The roles of options.
const (
	Ordinary Role = iota
	Seed          // of the random numbers
	Scenario      // the kind and size of a stress
	Model         // the switch that sets several other options
	Span          // an end of the span of periods to use; it belongs to the main input
)

// Place is where a group of options stands in the page.
type Place int

// The places.
const (
	Folded  Place = iota // below the inputs, closed at first
	Open                 // below the inputs, open
	Leading              // open, right under the main input
)

// Condition says when an option has a bearing on the result. The zero value always holds.
type Condition struct {
	Input  string   // this input is given
	Option string   // this option has one of Values
	Values []string // "" stands for an option that has no default and is not set
}
