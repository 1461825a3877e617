package panel

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestNamesAreNumberedHoweverSpelt(t *testing.T) {
	var names Names
	got := []int{names.Add("Oil"), names.Add("Banks"), names.Add("OIL")}
	if _, known := names.Find("Gas"); known || !slices.Equal(got, []int{0, 1, 0}) || !slices.Equal(names.List, []string{"Oil", "Banks"}) {
		t.Errorf("got %v for %v", got, names.List)
	}
}

func TestARangeSelectsPeriods(t *testing.T) {
	const years = "2003 / 2001 / 2002 / 2001 / 2005"
	for selection, want := range map[Range]string{
		{}:                         "[2001 2002 2003 2005] & no rows for 2004",
		{From: "2002", To: "2003"}: "[2002 2003] & 2 years outside the range",
		{From: "2010"}:             "!the data run from 2001 to 2005",
		{To: "soon"}:               "!“soon” is not a period",
		{To: "01/02/2003"}:         "!day first or month first",
	} {
		readtest.Check(t, []readtest.Transcript{{fmt.Sprint(selection), years, want}}, func(t *table.Table) (string, error) {
			axis, err := NewAxis(t, testenv.Must(t.Periods(t.Rows, 0)), selection)
			if err == nil {
				axis.Describe(t, 1, "group")
			}
			return fmt.Sprint(axis.Periods), err
		})
	}
}

func TestCounts(t *testing.T) {
	show := func(t *table.Table) (string, error) {
		n, err := ReadCount(t, t.Rows[0], 1, "a count")
		return fmt.Sprint(n), err
	}
	readtest.Check(t, []readtest.Transcript{
		{"a number", "a,12,b", "12"},
		{"a dash", "a,-,b", "0"},
		{"a blank", "a,,b", "NaN"},
		{"negative", "a,-1,b", "!line 1, column 2: “-1” is negative"},
		{"a percentage", "a,5%,b", "!is a percentage"},
	}, show)
	_, _, err := table.Read(readtest.Source("a,2e9,b"), show)
	readtest.Refused(t, err, report.OverLimit)
}
