package calc

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/analysis"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Option describes one setting of a workspace. Key is also its flag.
type Option struct {
	Key, Label, Help string
	Default          string // empty where Help says what happens without it
	Group            string // options of a group are shown together
	Kind             OptionKind
	Choices          []Choice

	set func(s *settings, text string) error
}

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

type settings = analysis.Settings

// settingsOf checks the request's options and fills in the defaults.
func settingsOf(r Request) (settings, *report.Problem) {
	var s settings
	options := r.Workspace.Options()
	for _, key := range slices.Sorted(maps.Keys(r.Options)) {
		if !slices.ContainsFunc(options, func(o Option) bool { return o.Key == key }) {
			return s, &report.Problem{Message: fmt.Sprintf("%s has no option %s; it may come from a newer Rhoscope", r.Workspace, table.Quote(key))}
		}
	}
	for _, o := range options {
		text := strings.TrimSpace(r.Options[o.Key])
		if text == "" {
			text = o.Default
		}
		if err := o.set(&s, text); err != nil {
			return s, &report.Problem{Option: o.Key, Message: table.Quote(text) + " " + err.Error()}
		}
	}
	return s, nil
}

// about holds an option's description, and makes options of each type.
type about struct{ group, key, label, help string }

func (a about) typed(fallback string, set func(*settings, string) error) Option {
	return Option{Key: a.key, Label: a.label, Help: a.help, Group: a.group, Default: fallback, set: set}
}

// whole is a whole number in [lo, hi]. Left empty, it is 0.
func (a about) whole(fallback string, lo, hi int, field func(*settings) *int) Option {
	return a.typed(fallback, func(s *settings, text string) error {
		v, ok := table.ParseTyped(text, true)
		if text != "" && (!ok || v != math.Floor(v) || v < float64(lo) || v > float64(hi)) {
			return fmt.Errorf("is not a whole number from %s to the limit of %s", report.Count.Show(float64(lo)), report.Count.Show(float64(hi)))
		}
		*field(s) = int(v)
		return nil
	})
}

// number is a number in [lo, hi], which may be written in percent. Left empty, it is NaN.
func (a about) number(fallback string, lo, hi float64, field func(*settings) *float64) Option {
	return a.typed(fallback, func(s *settings, text string) (err error) {
		if *field(s) = math.NaN(); text != "" {
			*field(s), err = numberIn(text, lo, hi)
		}
		return err
	})
}

func numberIn(text string, lo, hi float64) (float64, error) {
	v, ok := table.ParseTyped(text, hi > 1000)
	if ok && v >= lo && v <= hi {
		return v, nil
	}
	if hi <= 1 {
		example := "0.15 or 15%"
		if lo > 0.15 {
			example = "0.95 or 95%"
		}
		return 0, fmt.Errorf("is not a number from %.6g%% to %.6g%%; write it like %s", 100*lo, 100*hi, example)
	}
	return 0, fmt.Errorf("is not a number from %s to %s", strconv.FormatFloat(lo, 'f', -1, 64), strconv.FormatFloat(hi, 'f', -1, 64))
}

func (a about) toggle(field func(*settings) *bool) Option {
	o := a.typed("false", func(s *settings, text string) (err error) {
		if *field(s), err = strconv.ParseBool(text); err != nil {
			return errors.New("is neither true nor false")
		}
		return nil
	})
	o.Kind = Switch
	return o
}

// oneOf is a choice among pairs of value and label. The first is the default.
func (a about) oneOf(store func(*settings, string), pairs ...string) Option {
	var values []string
	o := a.typed(pairs[0], func(s *settings, text string) error {
		if !slices.Contains(values, text) {
			return errors.New("is not one of " + strings.Join(values, ", "))
		}
		store(s, text)
		return nil
	})
	for i := 0; i < len(pairs); i += 2 {
		values, o.Choices = append(values, pairs[i]), append(o.Choices, Choice{pairs[i], pairs[i+1]})
	}
	o.Kind = OneOf
	return o
}

func (a about) methods(w Workspace) Option {
	names := analysis.MethodNames(string(w))
	o := a.typed("", func(s *settings, text string) error {
		for _, name := range items(text, ", ;") {
			switch name = strings.ToLower(name); {
			case name == "all":
				s.Methods = slices.Clone(names)
			case !slices.Contains(names, name):
				return errors.New("names an unknown method; the methods are all, " + strings.Join(names, ", "))
			case !slices.Contains(s.Methods, name):
				s.Methods = append(s.Methods, name)
			}
		}
		return nil
	})
	for _, name := range names {
		o.Choices = append(o.Choices, Choice{name, analysis.MethodTitle(string(w), name)})
	}
	o.Kind = SomeOf
	return o
}

func items(text, separators string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// numbers reads a list. Commas separate its items too, unless one could be a decimal comma.
func numbers(text string, lo, hi float64) (list []float64, err error) {
	separators := "; "
	text = strings.ReplaceAll(strings.ReplaceAll(text, ", ", " "), " %", "%")
	if !strings.ContainsAny(text, separators) && (strings.Contains(text, ".") || strings.Count(text, ",") > 1 || strings.Contains(text, ",-") || strings.Contains(text, "%,")) {
		separators = ","
	}
	for _, item := range items(text, separators) {
		v, err := numberIn(item, lo, hi)
		if err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, nil
}

func setShock(s *settings, text string) (err error) {
	if s.Shock.Worst = strings.EqualFold(text, "worst"); s.Shock.Worst {
		return nil
	}
	marks := strings.Count(text, "%")
	s.Shock.Path, err = numbers(text, -20, 20)
	if s.Shock.OfTrend = marks > 0; err != nil || len(s.Shock.Path) > maxYears || marks > 0 && marks != len(s.Shock.Path) {
		return errors.New("is not a shock; write standard deviations like -2, a path like -2; -1, percent of trend like -3%, or worst")
	}
	return nil
}

func setMixture(s *settings, text string) (err error) {
	s.Mixture, err = numbers(text, -10, 10)
	if m := s.Mixture; err != nil || m != nil && (len(m) != 5 || m[0] < 0 || m[0] > 1 || m[2] <= 0 || m[4] <= 0) {
		return errors.New("is not five numbers: the crash probability, the crash regime's mean and deviation, and the ordinary regime's")
	}
	return nil
}
