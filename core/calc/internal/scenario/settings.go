package scenario

import (
	"cmp"
	"encoding/csv"
	"maps"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/report"
)

// The names of the inputs.
const (
	PathInput    = form.ScenarioInput
	HistoryInput = "macro"
)

const (
	historyLabel = "Macro history"

	perYearKey = "macro-per-year"
	meanKey    = "macro-mean"
	sdKey      = "macro-deviation"
	yearSDKey  = "macro-year-deviation"
	yearEndKey = "macro-year-end"
)

// Inputs are those of a workspace that takes scenarios.
var Inputs = []workspace.Input{
	{
		Slot: form.Slot{Name: PathInput, Label: "Scenario file", Kept: true,
			Help: "A path of the calibrated macro series in its own units, such as the Federal Reserve's. It takes the place of the shock."},
		SheetWords: "scenario*|szenari*|escenario*|adverse",
		Templates:  []form.Template{workspace.Template("Dates and values", "year,Output", "2025,99", "2026,98.5")},
	},
	{
		Slot: form.Slot{Name: HistoryInput, Label: historyLabel,
			Help: "The series that the loadings were calibrated on, which a scenario continues. A calibration brings it along."},
		SheetWords: "macro*|makro*",
		Templates: []form.Template{workspace.Template("Dates and values", "year,Output",
			"2019,102", "2020,96.5", "2021,101", "2022,104", "2023,103.5", "2024,103")},
	},
}

// Settings say how the calibration made its factor. A number that is not given is NaN, and is taken from the history.
type Settings struct {
	Recipe
	PerYear  int     // the calibration's periods in a year; 0 if not given
	Mean, SD float64 // of the cycle, in the calibration's periods
	YearSD   float64 // of a year's mean of the credit factor, as a share of a period's
	YearEnd  bool    // the calibration's rows each counted twelve months, so a year's shock is its last period's
}

// Options lists those that set them.
func (s *Settings) Options() []option.Option {
	const largest = 1e18
	g := option.Group{Title: "From scenario to shocks", Input: PathInput}
	return append(s.Recipe.Options(g),
		g.About(perYearKey, "Periods in a year", "Of the calibration. Without it, those of the history.").Whole("", 1, 366, &s.PerYear),
		g.About(meanKey, "Mean", "Of the transformed series in the calibration's periods. Without it, in the whole history.").
			Number("", -largest, largest, &s.Mean),
		g.About(sdKey, "Deviation", "Of the transformed series in the calibration's periods. Without it, in the whole history.").
			Number("", 0, largest, &s.SD),
		g.About(yearSDKey, "Deviation of a year's mean", "Of the credit factor, as a share of a period's. Without it, that of the history.").
			Number("", 0.01, 1, &s.YearSD),
		g.About(yearEndKey, "A year's shock is its last period's", "For a calibration whose rows each counted twelve months.").
			Switch(&s.YearEnd))
}

// Calibrated is a macro series as a calibration used it.
type Calibrated struct {
	Settings
	History macrodata.Series
}

// AddTo puts the series into a hand-over, as a table and options.
func (c Calibrated) AddTo(a *report.Action) {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = '\t'
	records := [][]string{{"period", cmp.Or(c.History.Name, "value")}}
	for t, p := range c.History.Periods {
		records = append(records, []string{p.String(), number(c.History.Values[t])})
	}
	writer.WriteAll(records) // a Builder does not fail
	a.Inputs[HistoryInput] = text.String()

	options := map[string]string{
		transformKey: string(c.Transform), filterKey: string(c.Filter), lambdaKey: draw.Exact(c.Lambda), lagKey: strconv.Itoa(c.Lag),
		perYearKey: strconv.Itoa(c.PerYear), meanKey: number(c.Mean), sdKey: number(c.SD), yearSDKey: draw.Exact(c.YearSD),
	}
	if c.YearEnd {
		options[yearEndKey] = "true"
	}
	maps.DeleteFunc(options, func(_, value string) bool { return value == "" })
	maps.Copy(a.Options, options)
}
