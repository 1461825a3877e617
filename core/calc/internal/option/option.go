// Package option binds a workspace's options to the fields of its settings: one
// value describes an option to the user, and parses and checks what is typed.
// Links leave out an option that has its default, so a default never changes.
package option

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Option is a described option with the way to store its value.
type Option struct {
	form.Option
	set func(text string) error
}

// When limits the option's bearing to where another option has one of the values.
func (o Option) When(key string, values ...string) Option {
	o.Option.When.Option, o.Option.When.Values = key, values
	return o
}

// As gives the option a role.
func (o Option) As(role form.Role) Option {
	o.Role = role
	return o
}

// Or lets a word stand for an option that is left empty.
func (o Option) Or(word string) Option {
	set := o.set
	o.set = func(text string) error {
		if strings.EqualFold(text, word) {
			text = ""
		}
		return set(text)
	}
	return o
}

// Keep makes the option stay when a calibration is handed to its workspace.
func (o Option) Keep() Option {
	o.Kept = true
	return o
}

// Apply checks the given values, and stores each option's value or default.
func Apply(workspace string, options []Option, given map[string]string) *report.Problem {
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if !slices.ContainsFunc(options, func(o Option) bool { return o.Key == key }) {
			return &report.Problem{Message: fmt.Sprintf("%s has no option %s; it may come from a newer Rhoscope", workspace, table.Quote(key))}
		}
	}
	for _, o := range options {
		text := o.Value(given)
		if err := o.set(text); err != nil {
			return &report.Problem{Option: o.Key, Message: table.Quote(text) + " " + err.Error()}
		}
	}
	return nil
}

// Problem is the refusal of an option's value.
func Problem(key, message string) error { return &report.Problem{Option: key, Message: message} }

// Group is a set of options that are shown together.
type Group struct {
	Title string
	Place form.Place
	Input string // without which they have no bearing, if any
}

// About starts an option of the group. One of the result's methods gives it a type.
func (g Group) About(key, label, help string) About {
	return About{form.Option{Key: key, Label: label, Help: help, Group: g.Title, Place: g.Place, When: form.Condition{Input: g.Input}}}
}

// About is an option that has no type yet.
type About struct{ described form.Option }

// Parsed is an option that set reads. Its errors continue a sentence that starts with the text.
func (a About) Parsed(fallback string, set func(text string) error) Option {
	a.described.Default = fallback
	return Option{a.described, set}
}

// Text is an option that is stored as typed.
func (a About) Text(field *string) Option {
	return a.Parsed("", func(text string) error {
		*field = text
		return nil
	})
}

// Whole is a whole number in [lo, hi]. Left empty, it is 0.
func (a About) Whole(fallback string, lo, hi int, field *int) Option {
	return a.Parsed(fallback, func(text string) error {
		v, ok := table.ParseTyped(text, true)
		if text != "" && (!ok || v != math.Floor(v) || v < float64(lo) || v > float64(hi)) {
			return fmt.Errorf("is not a whole number from %s to the limit of %s", report.Count.Show(float64(lo)), report.Count.Show(float64(hi)))
		}
		*field = int(v)
		return nil
	})
}

// Number is a number in [lo, hi], which may be written in percent. Left empty, it is NaN.
func (a About) Number(fallback string, lo, hi float64, field *float64) Option {
	return a.Parsed(fallback, func(text string) (err error) {
		*field = math.NaN()
		if text != "" {
			*field, err = numberIn(text, lo, hi)
		}
		return err
	})
}

// Switch is an option that is off unless set.
func (a About) Switch(field *bool) Option {
	a.described.Kind = form.Switch
	return a.Parsed("false", func(text string) (err error) {
		if *field, err = strconv.ParseBool(text); err != nil {
			return errors.New("is neither true nor false")
		}
		return nil
	})
}

// Choice is a value of a typed option, with its words.
type Choice[T ~string] struct {
	Value T
	Label string
}

// Is returns a choice.
func Is[T ~string](value T, label string) Choice[T] { return Choice[T]{value, label} }

// OneOf is an option with a fixed set of values. The first is the default.
func OneOf[T ~string](a About, field *T, choices ...Choice[T]) Option {
	var values []string
	for _, c := range choices {
		values = append(values, string(c.Value))
		a.described.Choices = append(a.described.Choices, form.Choice{Value: string(c.Value), Label: c.Label})
	}
	a.described.Kind = form.OneOf
	return a.Parsed(values[0], func(text string) error {
		if !slices.Contains(values, text) {
			return errors.New("is not one of " + strings.Join(values, ", "))
		}
		*field = T(text)
		return nil
	})
}

// Methods is the option that selects some of a workspace's methods, or all.
// Their codes are stored in the order typed; left empty, the list is nil.
func (a About) Methods(choices []form.Choice, field *[]string) Option {
	var codes []string
	for _, c := range choices {
		codes = append(codes, c.Value)
	}
	a.described.Kind, a.described.Choices = form.SomeOf, choices
	return a.Parsed("", func(text string) error {
		for _, code := range Items(strings.ToLower(text)) {
			switch {
			case code == "all":
				*field = slices.Clone(codes)
			case !slices.Contains(codes, code):
				return errors.New("names an unknown method; the methods are all, " + strings.Join(codes, ", "))
			case !slices.Contains(*field, code):
				*field = append(*field, code)
			}
		}
		return nil
	})
}
