package option

import (
	"errors"
	"strconv"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/form"
)

// The keys of options that several workspaces have.
const (
	MethodKey     = "method"
	ReplicatesKey = "bootstrap"
	AllErrorsKey  = "all-errors"
	OneInKey      = "one-in"
)

// AllErrorsLabel is what the page calls the option AllErrorsKey.
const AllErrorsLabel = "Slow intervals and adjustments"

// Level is the confidence level of the intervals.
func (g Group) Level(field *float64) Option {
	return g.About("level", "Confidence level", "Of the intervals.").Number("95%", 0.5, 0.9999, field)
}

// Seed is the seed of all random streams.
func (g Group) Seed(field *uint64) Option {
	return g.About("seed", "Seed", "The same seed gives the same digits.").Parsed("1", func(text string) (err error) {
		if *field, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("is not a whole number of zero or more")
		}
		return nil
	}).As(form.Seed).Keep()
}

// Replicates is the size of a bootstrap.
func (g Group) Replicates(field *int) Option {
	return g.About(ReplicatesKey, "Replicates", "For bias adjustment and approximate intervals; 0 switches resampling off.").
		Whole("1000", 0, 100_000, field)
}

// AllErrors asks for the intervals and adjusted values that take long.
func (g Group) AllErrors(help string, field *bool) Option {
	return g.About(AllErrorsKey, AllErrorsLabel, help).Switch(field)
}

// OneIn is the N of a stress in the worst 1-in-N tail.
func (g Group) OneIn(field *float64) Option {
	return g.About(OneInKey, "Stress: worst 1 in", "Without a macro shock, the factor lies in its worst 1-in-N tail.").
		Number("25", 1, 1e6, field)
}

// Basel is the options that select a regulatory correlation curve.
func (g Group) Basel(exposure *basel.Exposure) []Option {
	const key = "basel"
	return []Option{
		OneOf(g.About(key, "Basel class", "Selects the regulatory correlation curve."), &exposure.Class,
			Is(basel.Corporate, "Corporate"), Is(basel.SME, "SME"), Is(basel.Financial, "Large financial"),
			Is(basel.Mortgage, "Residential mortgage"), Is(basel.Revolving, "Qualifying revolving"), Is(basel.OtherRetail, "Other retail")),
		g.About("sales", "SME sales, € million", "For the SME curve, which runs from 5 to 50.").
			Number("25", 0, 1000, &exposure.Sales).When(key, string(basel.SME)),
	}
}
