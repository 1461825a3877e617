// Package scenario makes a macro series into a factor, and takes a path of that
// series, in its own units, through the same steps to yearly shocks.
package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// Recipe is how a macro series becomes a cycle. As the options set it, it needs Resolve.
type Recipe struct {
	Transform macro.Transform
	Filter    Filter
	Lambda    float64 // NaN chooses by the frequency
	Lag       int
}

// Filter is how the series' trend is removed.
type Filter string

// The filters.
const (
	HodrickPrescott Filter = "hp"
	Unfiltered      Filter = "none"
)

const (
	transformKey = "macro-transform"
	filterKey    = "macro-filter"
	lambdaKey    = "lambda"
	lagKey       = "macro-lag"
)

// Options lists those that set the recipe.
func (r *Recipe) Options(g option.Group) []option.Option {
	filter := option.OneOf(g.About(filterKey, "Trend filter", "A growth rate needs none. The automatic transform leaves a rate unfiltered."), &r.Filter,
		option.Is(HodrickPrescott, "Hodrick–Prescott"), option.Is(Unfiltered, "None"))
	filter.Implied = form.Implied{Option: transformKey, Is: string(macro.Growth), Value: string(Unfiltered)}
	return []option.Option{
		option.OneOf(g.About(transformKey, "Transform", "Take the log or the growth of a level such as GDP, and leave a rate as it is."),
			&r.Transform, option.Is(macro.Logarithm, "Logarithm"), option.Is(macro.Growth, "Growth: the change in the log"),
			option.Is(macro.Untransformed, "None"), option.Is(bySeries, "Automatic")),
		filter,
		g.About(lambdaKey, "Smoothing λ", "Without it: 100 yearly, 400 half-yearly, 1600 quarterly, 14400 monthly.").
			Number("", 0.001, 1e9, &r.Lambda),
		g.About(lagKey, "Lag, periods", "How long the series takes to act.").Whole("0", -100, 100, &r.Lag),
	}
}

// CalibrationOptions is Options where the loadings are yet to be fitted, so that the recommended model may go by the series.
func (r *Recipe) CalibrationOptions(g option.Group) []option.Option {
	options := r.Options(g)
	at := slices.IndexFunc(options, func(o option.Option) bool { return o.Key == transformKey })
	options[at] = options[at].Recommend(string(bySeries))
	return options
}

// Short names the transform and the filter.
func (r Recipe) Short() string {
	name := map[macro.Transform]string{macro.Logarithm: "log", macro.Growth: "growth", macro.Untransformed: "value"}[r.Transform]
	if r.Filter == HodrickPrescott {
		name += " less trend"
	}
	return name
}

// Transformed is a series after a recipe. Growth has no value for a period whose predecessor is missing.
type Transformed struct {
	Periods []table.Period
	Values  []float64
	Trend   []float64 // nil without the filter
	Cycle   []float64 // the values less any trend
}

var errNoLogarithm = errors.New("has no logarithm")

// Apply transforms and filters a series whose periods are each stride of their unit long.
func (r Recipe) Apply(s macrodata.Series, stride int) (out Transformed, err error) {
	for t, v := range s.Values {
		if v <= 0 && r.Transform != macro.Untransformed {
			return out, fmt.Errorf("the macro series is %.6g in %s, and %w", v, s.Periods[t], errNoLogarithm)
		}
		previous := math.NaN()
		if t > 0 && (s.Periods[t].N-s.Periods[t-1].N == stride || s.Periods[t].Unit == table.Day) {
			previous = s.Values[t-1]
		}
		if x := r.Transform.Of(previous, v); !math.IsNaN(x) {
			out.Periods, out.Values = append(out.Periods, s.Periods[t]), append(out.Values, x)
		}
	}
	if out.Cycle = slices.Clone(out.Values); r.Filter != HodrickPrescott {
		return out, nil
	}
	if skipped := table.Skipped(s.Periods); skipped != nil {
		return out, errors.New("the trend filter needs an unbroken series, and " + table.List(skipped) + " is missing or incomplete")
	}
	lambda := r.Lambda
	if math.IsNaN(lambda) {
		lambda = macro.Smoothing(float64(s.Periods[0].Unit.PerYear() / stride))
	}
	if out.Trend, err = macro.Trend(out.Values, lambda); err == nil {
		floats.Sub(out.Cycle, out.Trend)
	}
	return out, err
}

// NoLogarithm is the kind of finding on a series that is not always positive.
const NoLogarithm report.FindingKind = "no-logarithm"

// OfferRemedy returns an error of Apply, and puts beside it the options that mend it, if any do.
func OfferRemedy(t *table.Table, err error) error {
	if !errors.Is(err, errNoLogarithm) {
		return err
	}
	t.Reading.Findings = append(t.Reading.Findings, report.Finding{Kind: NoLogarithm, Severity: report.Grave,
		Text:     "A macro series that is not always positive is most likely a rate of growth already.",
		Remedies: asItIs()})
	return fmt.Errorf("%w; for a growth rate, switch off the logs and the trend filter", err)
}
