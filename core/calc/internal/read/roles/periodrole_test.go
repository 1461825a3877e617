package roles

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestThePeriodIsChosenOnEvidence(t *testing.T) {
	dated := &Layout{Name: "dated", Roles: []Role{PeriodRole(), PartRole(), {Name: Count, Title: Title{Names: "n"}}}}
	readtest.Check(t, []readtest.Transcript{
		{Name: "counts that look like years", Text: "n,year / 2001,1995 / 2002,1996", Want: "[1995 1996]"},
		{Name: "no date of birth", Text: "birth date,seen / 1960-01-05,2001 / 1971-03-09,2002", Want: "[2001 2002]"},
		{Name: "a date and its year", Text: "date,year / 2000-12-31,2000 / 2001-12-31,2001", Want: "[2000-12-31 2001-12-31]"},
		{Name: "two dates", Text: "a,b / 2001,2005 / 2002,2006", Want: "[2001 2002] & Which column is the period?"},
		{Name: "years before a counter", Text: "a,b / 1,2005 / 2,2006", Want: "[2005 2006]"},
		{Name: "a counter at last", Text: "a,n / 1,50 / 2,70", Want: "[1 2]"},
		{Name: "prices are no decimal years", Text: "a,n / 2010.5,50 / 1990.25,70", Want: "!no column was recognised as the period"},
		{Name: "named months", Text: "Jahr,x,n / 2001,Dez,5 / 2002,Jan,7", Want: "[2001-12 2002-01]"},
		{Name: "marked quarters", Text: "n,part,year / 5,Q4,2001 / 7,Q1,2002", Want: "[2001Q4 2002Q1]"},
		{Name: "bad periods and numbers together", Text: "year,n / 2001,5 / 2OO2,7 / 2003,1O / 2004,8 / 2005,9",
			Want: "!“2OO2” is not a period & “1O” is not a number"},
	}, func(t *table.Table) (string, error) {
		f, err := t.Frame(false)
		if err != nil {
			return "", err
		}
		m, err := Resolve(f, dated)
		if err != nil {
			return "", err
		}
		periods, err := ReadPeriods(f, m.Roles)
		return fmt.Sprint(periods), err
	})
}
