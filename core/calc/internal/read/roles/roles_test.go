package roles

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func framed(show func(*table.Frame, []string) (string, error)) func(*table.Table) (string, error) {
	return func(t *table.Table) (string, error) {
		f, err := t.Frame(false)
		if err != nil {
			return "", err
		}
		return show(f, make([]string, len(f.Columns)))
	}
}

func TestPeriods(t *testing.T) {
	show := framed(func(f *table.Frame, _ []string) (string, error) {
		m := Weigh(f, &Layout{Roles: []Role{PeriodRole(), PartRole()}})[0]
		periods, err := ReadPeriods(f, m.Roles)
		return fmt.Sprint(periods), err
	})
	readtest.Check(t, []readtest.Transcript{
		{"beside counts that look like years", "n,year / 2001,1995 / 2002,1996", "[1995 1996]"},
		{"year and month", "year,month,x / 2001,12,5 / 2002,1,7", "[2001-12 2002-01]"},
		{"no fifth quarter", "year,quarter,x / 2001,4,5 / 2002,5,7", "!line 3, column 2: “5” is not a quarter"},
		{"none", "x,y / 50,5 / 70,7", "[1 2] & No column of periods"},
	}, show)
	_, _, err := table.Read(readtest.Source("name,y / a,5 / b,7"), show)
	readtest.Refused(t, err, report.Unmapped)
}

func TestUnitsOfRates(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"all below 1", "year,x / 2001,0.5 / 2002,0.25", "0.5 ± 0.05 & fractions"},
		{"one above 1", "year,x / 2001,0.5 / 2002,1.25", "0.005 ± 0.0005 & percent"},
		{"marked", "year,x (bp) / 2001,50 / 2002,25", "0.005 ± 5e-05 & basis points"},
	}, framed(func(f *table.Frame, _ []string) (string, error) {
		n, err := f.Number(f.Body[0], 1, "a rate")
		rate, rounding := RateUnit(f.Table, "rates", "rates in", GuessUnit(f, []int{1}))(n)
		return fmt.Sprintf("%.3g ± %.3g", rate, rounding), err
	}))
}

func TestCountsAreRoundedOnlyIfAllAreNearlyWhole(t *testing.T) {
	for slack, want := range map[float64][2]float64{0.5: {4, 9}, 0.1: {4.05, 9.3}} {
		counts := [2]float64{4.05, 9.3}
		var whole WholeCounts
		whole.Add(&counts[0], slack)
		whole.Add(&counts[1], slack)
		whole.Finish(&table.Table{Reading: &report.Reading{}})
		if counts != want {
			t.Errorf("with a slack of %g got %v, want %v", slack, counts, want)
		}
	}
}
