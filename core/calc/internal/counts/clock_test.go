package counts

import (
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/history"
)

func TestTheSpacingComesFromTheDates(t *testing.T) {
	for dates, want := range map[string]struct {
		perYear float64
		noun    string
	}{
		"2001 2002 2004 2006":                         {perYear: 1, noun: "year"},
		"2001H1 2001H2 2002H1 2002H2":                 {perYear: 2, noun: "half-year"},
		"2001-06-30 2001-12-31 2002-06-30":            {perYear: 2, noun: "half-year"},
		"2001-01 2001-07 2002-01":                     {perYear: 2, noun: "half-year"},
		"2001Q2 2001Q4 2002Q2 2002Q4 2003Q2 2003Q3":   {perYear: 2, noun: "period"},
		"2001Q1 2001Q2 2001Q3 2001Q4 2002Q1 2002Q3":   {perYear: 4, noun: "quarter"},
		"2001-01-31 2001-02-28 2001-03-31":            {perYear: 12, noun: "month"},
		"2001-01-01 2001-01-08 2001-01-15 2001-01-22": {perYear: 52, noun: "week"},
		"2001-01-01 2001-01-20 2001-05-03 2001-07-02": {perYear: 6, noun: "period"},
	} {
		var periods []table.Period
		for _, cell := range strings.Fields(dates) {
			p, _ := table.ParsePeriod(cell, false)
			periods = append(periods, p)
		}
		table.Coarsen(periods)
		if c := NewClock(periods, Timing{}, false); c.PerYear != want.perYear || c.Noun() != want.noun ||
			c.Uneven != (want.noun == "period") {
			t.Errorf("%s: %+v, a %s", dates, c, c.Noun())
		}
	}
}

func TestAPeriodsCurveGivesTheYearlyOne(t *testing.T) {
	c, yearly := Clock{PerYear: 4}, basel.Exposure{}.Correlation
	for _, phi := range []float64{0, 0.9} {
		year := c.Yearly(history.Parameters{PD: 0.0025, Rho: c.PeriodCurve(yearly)(0.0025, phi), Phi: phi})
		if !(math.Abs(year.Rho-yearly(year.PD)) < 1e-9) {
			t.Errorf("at a φ of %v the year has %+v", phi, year)
		}
	}
}
