package counts

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
)

// MacroInput is the input that holds a macro series.
var MacroInput = workspace.Input{
	Slot: form.Slot{
		Name: "macro", Label: "Macro series", Bound: true,
		Help: "Dates and values, such as real GDP. It adds loadings and a macro stress.",
	},
	SheetWords: "macro*|makro*|gdp|bip|pib|pil|unemployment|econom*|konjunktur",
	Templates: []form.Template{
		workspace.Template("Dates and values", "date,GDP", "2023-01-01,101.2", "2023-04-01,101.9", "2023-07-01,102.1", "2023-10-01,102.8"),
	},
}

// MacroSettings say how a macro series becomes a factor, and how it is used.
type MacroSettings struct {
	Transform    Transform
	Filter       Filter
	Lambda       float64 // NaN chooses by the frequency
	Lag          int
	Shock        stresstab.Shock
	JointLoading bool
}

// Transform is what is done to the series' values first.
type Transform string

// Filter is how the series' trend is removed.
type Filter string

// The transforms and filters.
const (
	Logarithm       Transform = "log"
	Untransformed   Transform = "none"
	HodrickPrescott Filter    = "hp"
	Unfiltered      Filter    = "none"
)

// Options lists the options of the macro step.
func (s *MacroSettings) Options() []option.Option {
	g := option.Group{Title: "Macro options", Input: MacroInput.Name}
	return []option.Option{
		option.OneOf(g.About("macro-transform", "Transform", "Take logs of a level such as GDP."), &s.Transform,
			option.Is(Logarithm, "Logarithm"), option.Is(Untransformed, "None")),
		option.OneOf(g.About("macro-filter", "Trend filter", "A growth rate needs none."), &s.Filter,
			option.Is(HodrickPrescott, "Hodrick–Prescott"), option.Is(Unfiltered, "None")),
		g.About("lambda", "Smoothing λ", "Without it: 100 yearly, 400 half-yearly, 1600 quarterly, 14400 monthly.").Number("", 0.001, 1e9, &s.Lambda),
		g.About("macro-lag", "Lag, periods", "How long the series takes to act.").Whole("0", -100, 100, &s.Lag),
		g.About(stresstab.ShockKey, "Shock", "Standard deviations (-2) or percent of trend (-3%). Without it, the worst observed.").
			Parsed("", s.Shock.Set),
		g.About("joint-loading", "Fit ρ and the loading together", "Otherwise ρ is held at its estimate without the series.").
			Switch(&s.JointLoading),
	}
}

// Cycle is a macro series made into a factor for the calibration's periods.
type Cycle struct {
	Series   macrodata.Series // at the data's frequency
	Trend    []float64        // in the series' own units; nil without the filter
	Standard []float64        // by period of the calibration
	SD       float64          // of the cycle, as a fraction of trend; NaN unless logged and filtered
}

// ReadCycle reads the macro input. It returns nil if there is none, or if it cannot be used.
func (f Fitter) ReadCycle() (*Cycle, error) {
	s := f.Calibration.Settings.Macro
	switch {
	case !f.Given(MacroInput.Name):
		if s.Shock.Worst || s.Shock.Path != nil || s.JointLoading {
			f.Unused("The shock and the joint loading need a macro series, and were not used.")
		}
		return nil, nil
	case len(f.Periods) < 2:
		f.Unused("One period gives no loading, so the macro series was not used.")
		return nil, nil
	}
	return work.Read(f.Work, MacroInput.Name, func(t *table.Table) (*Cycle, error) {
		series, err := macrodata.Read(t)
		if err != nil {
			return nil, err
		}
		unit, stride := f.Periods[0].Unit, 1
		noun := unit.Noun()
		if table.HalfYearly(f.Periods) && f.Clock.PerYear == 2 {
			noun, stride = f.Clock.Noun(), 2
		}
		if series.Periods[0].Unit != unit || stride == 2 && !table.HalfYearly(series.Periods) {
			t.Say("averaged over complete " + noun + "s")
		}
		if series, err = series.Average(unit); err != nil {
			return nil, err
		}
		if stride == 2 {
			series = byHalfYear(series, f.Periods[0])
		}
		return s.cycle(series, f.Periods, stride)
	})
}

// cycle makes the factor for periods that are each stride of their unit long.
func (s MacroSettings) cycle(series macrodata.Series, periods []table.Period, stride int) (*Cycle, error) {
	positions, err := s.align(series, periods, stride)
	if err != nil {
		return nil, err
	}
	c, values, logs := &Cycle{Series: series}, slices.Clone(series.Values), s.Transform == Logarithm
	for t := 0; logs && t < len(values); t++ {
		if values[t] <= 0 {
			return nil, fmt.Errorf("the macro series is %v in %s, and has no logarithm; for a growth rate, switch off the logs and the trend filter",
				values[t], series.Periods[t])
		}
		values[t] = math.Log(values[t])
	}
	if s.Filter == HodrickPrescott {
		if c.Trend, err = s.trend(values, series.Periods, stride); err != nil {
			return nil, err
		}
		floats.Sub(values, c.Trend)
		for t := 0; logs && t < len(values); t++ {
			c.Trend[t] = math.Exp(c.Trend[t])
		}
	}
	c.Standard, c.SD, err = macro.Standardise(numeric.Pick(values, positions))
	if !logs || c.Trend == nil {
		c.SD = math.NaN()
	}
	return c, err
}

// align returns where in the series each period's value stands, at the lag.
func (s MacroSettings) align(series macrodata.Series, periods []table.Period, stride int) (positions []int, err error) {
	var missing []table.Period
	for _, p := range periods {
		p.N -= s.Lag * stride
		at, found := slices.BinarySearchFunc(series.Periods, p, table.Period.Compare)
		positions = append(positions, at)
		if !found {
			missing = append(missing, p)
		}
	}
	n := len(missing)
	if n == 0 {
		return positions, nil
	}
	lacking := table.List(draw.PeriodNames(missing))
	if n > 12 && missing[n-1].N-missing[0].N == (n-1)*stride {
		lacking = draw.Span(missing)
	}
	return nil, errors.New("the macro series does not wholly cover " + lacking + "; extend it, or narrow the range of periods")
}

func (s MacroSettings) trend(values []float64, periods []table.Period, stride int) ([]float64, error) {
	if skipped := table.Skipped(periods); skipped != nil {
		return nil, errors.New("the trend filter needs an unbroken series, and " + table.List(skipped) + " is missing or incomplete")
	}
	lambda := s.Lambda
	if math.IsNaN(lambda) {
		lambda = macro.Smoothing(float64(periods[0].Unit.PerYear() / stride))
	}
	return macro.Trend(values, lambda)
}
