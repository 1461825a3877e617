// Package estimation is what the workspaces that calibrate on data share: their
// common options, entering an estimator's result with its resampling, the matrix
// of γs, and the comparison of methods.
package estimation

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// DataInput is the name of such a workspace's main input.
const DataInput = "data"

// SchemeKey is the key of the option that says how replicates are made.
const SchemeKey = "resampling"

// Settings are the options that every calibration has.
type Settings struct {
	Methods    []string // codes; empty for the workspace's default
	Range      panel.Range
	Level      float64
	Errors     Errors
	Factors    int // in the repair of the γ matrix; 0 chooses
	Replicates int
	Scheme     resample.Scheme
	Block      int // 0 chooses
	Seed       uint64
	AllErrors  bool // also for the estimators that are slow to resample
}

// Errors is a kind of standard error.
type Errors string

// The kinds of standard error.
const (
	Information Errors = "information"
	Sandwich    Errors = "sandwich"
)

// Inference says how likelihoods measure their uncertainty.
func (s Settings) Inference() estimate.Inference {
	return estimate.Inference{Level: s.Level, Sandwich: s.Errors == Sandwich}
}

// Confidence is the level, for a layout.
func (s Settings) Confidence() draw.Level { return draw.Level(s.Level) }

// Chosen reports whether a method was asked for by name or as one of all.
func (s Settings) Chosen(m *figure.Method) bool { return slices.Contains(s.Methods, m.Code) }

// Options is the group of options on what is estimated.
var Options = option.Group{Title: "Estimation"}

// Choices lists methods for the option that selects them. Of two with one code the first is named.
func Choices(methods ...*figure.Method) (choices []form.Choice) {
	for _, m := range methods {
		if !slices.ContainsFunc(choices, func(c form.Choice) bool { return c.Value == m.Code }) {
			choices = append(choices, form.Choice{Value: m.Code, Label: m.Name})
		}
	}
	return choices
}

// Selection is the options that select the periods, the level and the methods.
func (s *Settings) Selection(methods []form.Choice) []option.Option {
	return []option.Option{
		Options.About("from", "From", "The first period to use.").Text(&s.Range.From).As(form.Span),
		Options.About("to", "To", "The last period to use.").Text(&s.Range.To).As(form.Span),
		Options.Level(&s.Level),
		Options.About("factors", "Factors in the repair", "Of the least-squares fit to the matrix of factor correlations γ. Without it, up to three.").
			Whole("", 1, 20, &s.Factors),
		Options.About(option.MethodKey, "Methods", "Those to report and resample. Without it, maximum likelihood.").
			Methods(methods, &s.Methods).Recommend("mle,reml"),
	}
}

// StandardErrors is the option that selects their kind.
func (s *Settings) StandardErrors() option.Option {
	about := Options.About("se", "Standard errors", "Of likelihood estimates. The sandwich form does not assume that the model is right.")
	return option.OneOf(about, &s.Errors, option.Is(Information, "Observed information"), option.Is(Sandwich, "Sandwich"))
}

// Resampling is the options of the bootstrap. Where there is a model to simulate from, that is the default.
func (s *Settings) Resampling(parametric bool) []option.Option {
	g := option.Group{Title: "Resampling"}
	schemes := []option.Choice[resample.Scheme]{
		option.Is(resample.Parametric, "Parametric bootstrap"), option.Is(resample.Blocks, "Blocks of periods"),
		option.Is(resample.Periods, "Single periods"), option.Is(resample.Jackknife, "Jackknife"),
		option.Is(resample.Double, "Double bootstrap"),
	}
	if !parametric {
		schemes = schemes[1:]
	}
	return []option.Option{
		g.Replicates(&s.Replicates),
		g.Seed(&s.Seed),
		option.OneOf(g.About(SchemeKey, "Scheme", "How the replicates are made."), &s.Scheme, schemes...),
		g.About("block-length", "Block length", "Periods drawn together. Without it, the cube root of their number.").
			Whole("", 1, 10_000, &s.Block),
		g.AllErrors("Also resample what is slow: the joint and block models, and the pairs of more than 25 groups.", &s.AllErrors),
	}
}
