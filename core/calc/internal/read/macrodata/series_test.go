package macrodata

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestMacroSeriesIsAveragedOverCompletePeriods(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"quarters", "DATE,GDP / 2000-10-01,9 / 2001-01-01,1 / 2001-04-01,2 / 2001-07-01,3 / 2001-10-01,6 / 2002-01-01,9", "[2001] [3]"},
		{"a missing quarter", "observation_date,GDP / Q1 2001,1 / Q2 2001,. / Q3 2001,3 / Q4 2001,6", "[] []"},
		{"years", "year;value / 2002;2,5 / 2001;−1,5", "[2001 2002] [-1.5 2.5]"},
	}, func(t *table.Table) (string, error) {
		s, err := Read(t)
		if err == nil {
			s, err = s.Average(table.Year)
		}
		return fmt.Sprint(s.Periods, s.Values), err
	})
}
