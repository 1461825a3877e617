package counts

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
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
	scenario.Recipe
	Shock        stresstab.Shock
	JointLoading bool
}

// Options lists the options of the macro step.
func (s *MacroSettings) Options() []option.Option {
	g := option.Group{Title: "Macro options", Input: MacroInput.Name}
	return append(s.Recipe.CalibrationOptions(g),
		g.About(stresstab.ShockKey, "Shock", "Standard deviations (-2) or percent of trend (-3%). Without it, the worst observed.").
			Parsed("", s.Shock.Set),
		g.About("joint-loading", "Fit ρ and the loading together", "Otherwise ρ is held at its estimate without the series.").
			Switch(&s.JointLoading))
}

// Cycle is a macro series made into a factor for the calibration's periods.
type Cycle struct {
	Series   macrodata.Series // at the data's frequency; for growth, that in percent
	Trend    []float64        // in the units of Series; nil without the filter
	Standard []float64        // by period of the calibration
	SD       float64          // of the cycle, as a fraction of trend; NaN unless logged and filtered

	given, averaged macrodata.Series // as read, and at the data's frequency
	stride          int              // a period's length, in its unit
	mean, deviation float64          // that standardise it
}

// ReadCycle reads the macro input, and resolves the settings' recipe. It returns nil if there is none, or if it cannot be used.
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
		given, err := macrodata.Read(t)
		if err != nil {
			return nil, err
		}
		unit, stride := f.Periods[0].Unit, 1
		noun := unit.Noun()
		if table.HalfYearly(f.Periods) && f.Clock.PerYear == 2 {
			noun, stride = f.Clock.Noun(), 2
		}
		if given.Periods[0].Unit != unit || stride == 2 && !table.HalfYearly(given.Periods) {
			t.Say("averaged over complete " + noun + "s")
		}
		series, err := given.Average(unit)
		if err != nil {
			return nil, err
		}
		if stride == 2 {
			series = series.ByHalfYear(f.Periods[0])
		}
		recipe, onRate := s.Resolve(given)
		c, err := newCycle(recipe, series, f.Periods, stride)
		if err != nil {
			offerRange(t, err)
			return nil, scenario.OfferRemedy(t, err)
		}
		c.given, f.Calibration.Settings.Macro.Recipe = given, recipe
		for _, finding := range onRate {
			finding.Concerns.Quantities = figure.Codes(figure.Loading, beta)
			t.Reading.Findings = append(t.Reading.Findings, finding)
		}
		return c, nil
	})
}

// newCycle makes the factor for periods that are each stride of their unit long.
func newCycle(r scenario.Recipe, series macrodata.Series, periods []table.Period, stride int) (*Cycle, error) {
	if len(series.Periods) == 0 {
		return nil, &uncovered{lacking: draw.Span(periods)}
	}
	made, err := r.Apply(series, stride)
	if err != nil {
		return nil, err
	}
	positions, err := align(made.Periods, periods, r.Lag, stride)
	if err != nil {
		if r.Transform == macro.Growth {
			err = fmt.Errorf("growth needs the period before each, and %w", err)
		}
		return nil, err
	}
	c, used := &Cycle{averaged: series, stride: stride, SD: math.NaN(), Series: series}, numeric.Pick(made.Cycle, positions)
	c.mean, c.Trend = stat.Mean(used, nil), made.Trend
	c.Standard, c.deviation, err = macro.Standardise(used)
	switch {
	case r.Transform == macro.Growth:
		c.Series.Periods, c.Series.Values = made.Periods, made.Values
		floats.Scale(100, c.Series.Values)
		floats.Scale(100, c.Trend)
	case r.Transform == macro.Logarithm && c.Trend != nil:
		c.SD = c.deviation
		for t, v := range c.Trend {
			c.Trend[t] = math.Exp(v)
		}
	}
	return c, err
}

// align returns where in the series each period's value stands, at the lag.
func align(series, periods []table.Period, lag, stride int) (positions []int, err error) {
	var missing, covered []table.Period
	for _, own := range periods {
		p := own
		p.N -= lag * stride
		at, found := slices.BinarySearchFunc(series, p, table.Period.Compare)
		positions = append(positions, at)
		if !found {
			missing = append(missing, p)
		} else {
			covered = append(covered, own)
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
	refusal := &uncovered{lacking: lacking}
	if len(covered) > 1 && slices.Equal(covered, periods[slices.Index(periods, covered[0]):][:len(covered)]) {
		refusal.covered = covered
	}
	return nil, refusal
}

// uncovered is the refusal of a series that lacks some of the calibration's periods.
type uncovered struct {
	lacking string
	covered []table.Period // nil unless they are one run
}

func (u *uncovered) Error() string {
	return "the macro series does not wholly cover " + u.lacking + "; extend it, or narrow the range of periods"
}

// MacroTooShort is the kind of finding beside that refusal.
const MacroTooShort report.FindingKind = "macro-too-short"

// offerRange puts beside that refusal the range of periods that mends it.
func offerRange(t *table.Table, err error) {
	if u, ok := errors.AsType[*uncovered](err); ok && u.covered != nil {
		span, names := draw.Span(u.covered), draw.PeriodNames(u.covered)
		t.Reading.Findings = append(t.Reading.Findings, report.Finding{Kind: MacroTooShort, Severity: report.Grave,
			Text:     "The macro series serves the data's periods from " + span + ".",
			Remedies: []report.Remedy{{Label: "Use " + span, Options: map[string]string{"from": names[0], "to": names[len(names)-1]}}}})
	}
}
