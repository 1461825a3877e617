package macrodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// countForecasts counts the last periods that are marked as forecasts, by their year or by a cell of their row.
func countForecasts(t *table.Table, periods []table.Period, rows map[table.Period]table.Row) (n int) {
	for _, p := range slices.Backward(periods) {
		if !t.Forecast(p) && !slices.ContainsFunc(rows[p].Cells, terms.ForecastWords.Is) {
			break
		}
		n++
	}
	return n
}

// settleForecasts asks about forecasts at the end of a history. They are kept until the answer.
func (s *Series) settleForecasts(t *table.Table) {
	observed := len(s.Periods) - s.forecasts
	if s.forecasts == 0 || observed == 0 {
		return
	}
	doubt := "The values from " + s.Periods[observed].String() + " on are marked as forecasts. They were kept as history, and so bear on its trend."
	if t.AskToLeaveOut(doubt, "forecasts", "Forecasts") {
		t.Say(table.Several(s.forecasts, "forecast") + " left out")
		s.Periods, s.Values = s.Periods[:observed], s.Values[:observed]
	}
}
