package returndata

import (
	"fmt"
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// showReturns writes each return as the ratio of prices that it stands for.
func showReturns(t *table.Table) (string, error) {
	r, err := Read(t, panel.Range{}, true)
	text := fmt.Sprintf("1/%.0f", 1/r.Step)
	for i, f := range r.Firms {
		text += fmt.Sprint(" ", f.Name, r.Labels[i])
		for _, v := range f.Returns {
			text += fmt.Sprintf(" %.3g", math.Exp(v))
		}
	}
	return text, err
}

func TestReturnLayouts(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"wide", "date,X,Y / 2024-01-05,10,40 / 2024-01-12,20,20 / 2024-01-19,10,10 / 2024-01-26,11,20",
			"1/52 X{ } 2 0.5 1.1 Y{ } 0.5 0.5 2"},
		{"no return spans a gap", "date,X,Y / 20240131,10,#N/A / 20240229,,20 / 20240331,10,10 / 20240430,11,20",
			"1/12 X{ } NaN NaN 1.1 Y{ } NaN 0.5 2"},
		{"nor a missing date", "date,X / 2024-01,10 / 2024-02,20 / 2024-04,10 / 2024-05,11",
			"1/12 X{ } 2 NaN 1.1 & Dates are missing after 2024-02"},
		{"sectors merged above", ",Banks,,Oil / date,X,Y,Z / 45296,1.5,1,1 / 45297,3,1,2 / 45300,3,2,2 / 45301,3,1,2",
			"1/252 X{Banks } 2 1 1 Y{Banks } 1 2 0.5 Z{Oil } 2 1 1"},
		{"numbered firms", "date,10107,14593 / 2024-01-05,10,40 / 2024-01-12,20,20 / 2024-01-19,10,10 / 2024-01-26,11,20",
			"1/52 10107{ } 2 0.5 1.1 14593{ } 0.5 0.5 2"},
		{"long, with a firm called Total", "Ticker,Date,Open,Close,Volume / Total,1/31/2024,1,10,5 / Total,2/29/2024,1,20,5 / " +
			"Total,3/31/2024,1,10,5 / Total,4/30/2024,1,11,5 / Y,1/31/2024,1,4,5 / Y,2/29/2024,1,2,5 / Y,3/31/2024,1,1,5 / " +
			"Y,4/30/2024,1,2,5",
			"1/12 Total{ } 2 0.5 1.1 Y{ } 0.5 0.5 2 & month first"},
		{"dates across", "ticker,sector,2024-01-05,2024-01-12,2024-01-19,2024-01-26 / X,Banks,10,20,10,11 / Y,Oil,40,20,10,20",
			"1/52 X{Banks } 2 0.5 1.1 Y{Oil } 0.5 0.5 2"},
		{"log returns in percent", "date;X / 05.01.2024;10% / 12.01.2024;−10% / 19.01.2024;0% / 26.01.2024;1,0%",
			"1/52 X{ } 1.11 0.905 1 1.01 & log returns"},
		{"simple returns", "Simple returns / date,X / 2024-01-05,0.1 / 2024-01-12,-0.1 / 2024-01-19,0 / 2024-01-26,0.02",
			"1/52 X{ } 1.1 0.9 1 1.02 & simple returns"},

		{"a price of zero", "date,X / 2024-01-05,10 / 2024-01-12,0 / 2024-01-19,10 / 2024-01-26,11", "!line 3, column 2: the price “0”"},
		{"a repeated date", "date,X / 2024-01-05,10 / 2024-01-12,9 / 2024-01-19,10 / 2024-01-12,11",
			"!line 5, column 1: the date 2024-01-12 appears twice"},
		{"a repeated firm", "date,X,X / 2024-01-05,10,1 / 2024-01-12,9,1", "!line 1, column 3: the firm “X” heads two columns"},
		{"too few dates", "date,X,Y / 2024-01-05,10,1 / 2024-01-12,9,1", "!2 dates"},
	}, showReturns)
}

var firms = []returns.Firm{{Name: "X"}, {Name: "Y"}}

func TestSectorsFollowTheFirmsOrder(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"another order", "ticker,sector / Y,Oil / Z,Gas / X,Banks", "[{Banks } {Oil }] & 1 row for other firms ignored"},
		{"a firm twice", "ticker,sector / X,Oil / X,Banks", "!line 3, column 1: the firm “X” appears twice"},
		{"other firms", "ticker,sector / P,Oil / Q,Banks", "!names none of the firms"},
	}, func(t *table.Table) (string, error) {
		labels, err := ReadSectors(t, firms)
		return fmt.Sprint(labels), err
	})
}

func TestHoldingsFollowTheFirmsOrder(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"another order", "ticker,weight / Y,30 / X,70", "[70 30]"},
		{"a firm with no returns", "ticker,weight / X,70 / Z,30", "!no usable returns: Z"},
	}, func(t *table.Table) (string, error) {
		amounts, err := ReadHoldings(t, firms)
		return fmt.Sprint(amounts), err
	})
}
