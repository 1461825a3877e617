package macrodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// forecastYear matches 2025F and "2025 (forecast)".
var forecastYear = lex.Pattern(`(?i)^\d{4} ?\(?(?:f|fc|fcst|forecast|proj|projection|projected)\.?\)?$`)

// countForecasts counts the last periods that are marked as forecasts, by their year or by a cell of their row.
func countForecasts(t *table.Table, periods []table.Period, rows map[table.Period]table.Row) (n int) {
	years := map[string]bool{}
	for _, r := range t.Rows {
		for _, cell := range r.Cells {
			if len(cell) > 4 && lex.AllDigits(cell[:4]) && forecastYear().MatchString(cell) {
				years[cell[:4]] = true
			}
		}
	}
	for _, p := range slices.Backward(periods) {
		if !years[p.String()] && !slices.ContainsFunc(rows[p].Cells, terms.ForecastWords.Is) {
			break
		}
		n++
	}
	return n
}

// settleForecasts asks about forecasts at the end of a history. They are kept until the answer.
func (s *Series) settleForecasts(t *table.Table) {
	const key, kept = "forecasts", "kept"
	observed := len(s.Periods) - s.forecasts
	if s.forecasts == 0 || observed == 0 {
		return
	}
	t.Doubt("The values from "+s.Periods[observed].String()+" on are marked as forecasts. They were kept as history, and so bear on its trend.",
		key, kept, terms.LeftOut)
	if t.Guess(key, "Forecasts", kept, kept, terms.LeftOut) == terms.LeftOut {
		t.Say(table.Several(s.forecasts, "forecast") + " left out")
		s.Periods, s.Values = s.Periods[:observed], s.Values[:observed]
	}
}
