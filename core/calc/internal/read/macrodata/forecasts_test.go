package macrodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestForecastsAtTheEndOfAHistory(t *testing.T) {
	const marked = "Year,GDP / 2001,1.5 / 2002,-2 / 2003,3 / 2004F,2 / 2005F,2.5"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"marked years", marked, "forecasts", "left out", want},
		{"flagged years", "Year,GDP / 2001,1.5 / 2002,-2 / 2003,3 / 2004 (f),2", "forecasts", "left out", want},
		{"a column", "Year,GDP,Type / 2001,1.5,Actual / 2002,-2,Actual / 2003,3,Actual / 2004,2,Forecast", "forecasts", "left out", want},
	}, series)
	readtest.Check(t, []readtest.Transcript{
		{"all are forecasts", "Year,GDP,Type / 2001,1.5,Forecast / 2002,-2,Forecast / 2003,3,Forecast", want},
	}, readtest.Calm(series))
	readtest.Check(t, []readtest.Transcript{{"a scenario", marked, "[2001 2002 2003 2004 2005] [1.5 -2 3 2 2.5]"}},
		readtest.Calm(func(t *table.Table) (string, error) { return show(ReadNamed(t, "GDP")) }))
}
