package table

import "github.com/rhoscope/rhoscope/core/calc/internal/read/lex"

// forecastYear matches 2025F, 2025B and "2025 (forecast)".
var forecastYear = lex.Pattern(`(?i)^\d{4} ?\(?(?:f|fc|fcst|forecast|proj|projection|projected|b|budget|plan|prognose)\.?\)?$`)

// noteForecasts remembers the years that are marked as forecasts, before their marks are dropped.
func (t *Table) noteForecasts() {
	t.forecasts = map[string]bool{}
	for _, r := range t.Rows {
		for _, cell := range r.Cells {
			if len(cell) > 4 && cell[:2] == "20" && !lex.AllDigits(cell[len(cell)-1:]) && forecastYear().MatchString(cell) {
				t.forecasts[cell[:4]] = true
			}
		}
	}
}

// Forecast reports whether the table marks a period as a forecast, as in 2025F.
func (t *Table) Forecast(p Period) bool { return p.Unit == Year && t.forecasts[p.String()] }
