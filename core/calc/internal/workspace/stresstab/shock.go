package stresstab

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/report"
)

// ShockKey is the key of the option that sets a Shock, in every workspace that has one.
const ShockKey = "shock"

const (
	maxYears   = 50
	maxShock   = 20 // standard deviations
	worstShock = "worst"
)

// Shock is a macro stress. The zero value is none.
type Shock struct {
	Worst   bool      // the worst observed
	Path    []float64 // by year
	OfTrend bool      // Path is in fractions of trend, not standard deviations
}

// Set reads the option's text.
func (s *Shock) Set(text string) (err error) {
	if strings.EqualFold(text, worstShock) {
		s.Worst = true
		return nil
	}
	marks := strings.Count(text, "%")
	s.OfTrend = marks > 0
	s.Path, err = option.Numbers(text, -maxShock, maxShock)
	if err != nil || len(s.Path) > maxYears || s.OfTrend && marks != len(s.Path) {
		return errors.New("is not a shock; write standard deviations like -2, a path like -2; -1, percent of trend like -3%, or worst")
	}
	return nil
}

// Resolve returns the shock in standard deviations, year by year. worst is the
// worst observed one and sd the cycle's deviation as a share of trend, each NaN if unknown.
func (s Shock) Resolve(worst, sd float64) ([]float64, error) {
	switch {
	case s.Worst && math.IsNaN(worst):
		return nil, option.Problem(ShockKey, "the worst observed shock is not known: open a calibration that has a macro series, or enter it")
	case s.Worst:
		return []float64{worst}, nil
	case s.OfTrend && math.IsNaN(sd):
		return nil, option.Problem(ShockKey, "a shock in percent of trend needs the standard deviation of a filtered, logged macro series")
	}
	path := slices.Clone(s.Path)
	for year := range path {
		if s.OfTrend {
			path[year] = math.Log1p(path[year]) / sd
		}
		if !(math.Abs(path[year]) <= maxShock) {
			return nil, option.Problem(ShockKey, "the shock is more than 20 standard deviations")
		}
	}
	return path, nil
}

// The kinds of finding on a shock that was not typed in standard deviations.
const (
	ShockConverted report.FindingKind = "shock-converted"
	WorstShockUsed report.FindingKind = "worst-shock-used"
)

// Converted states the deviation by which a shock in percent of trend became the resolved one. origin says whose it is.
func (s Shock) Converted(resolved []float64, sd float64, severity report.Severity, origin string) report.Finding {
	list := func(format report.Format, values []float64) string {
		var shown []string
		for _, v := range values {
			shown = append(shown, format.Show(v))
		}
		return strings.Join(shown, ", then ")
	}
	return report.Finding{Kind: ShockConverted, Severity: severity, Concerns: stressedRows,
		Text: "The shock of " + list(report.Percent, s.Path) + " of trend is " + list(report.Amount, resolved) +
			" standard deviations, at a deviation of " + report.Fine.Show(sd) + ": " + origin + "."}
}
