package returndata

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

// weekly writes a table with a row a week.
func weekly(header string, rows ...string) string {
	for i, row := range rows {
		header += fmt.Sprintf(" / 2024-W%02d,%s", i+1, row)
	}
	return header
}

func TestSeriesThatAreNoFirms(t *testing.T) {
	const want = "1/52 X{ } 1.1 1 2 Y{ } 1.2 0.5 1"
	var cases []readtest.Answered
	for _, name := range []string{"Portfolio value", "Average", "Total", "Euribor 3M", "US 10Y yield", "Risk-free rate"} {
		cases = append(cases, readtest.Answered{Name: name, Key: "other-series", Value: "left out", Want: want,
			Text: weekly("Date,X,Y,"+name, "10,10,20", "11,12,23", "11,6,17", "22,6,28")})
	}
	readtest.CheckAnswered(t, cases, showReturns)
	readtest.Check(t, []readtest.Transcript{
		{"a ticker", weekly("Date,X,Y,WTI", "10,10,5", "11,12,5", "11,6,5", "22,6,6"), want + " WTI{ } 1 1 1.2"},
		{"a company", weekly("Date,X,Y,Libor Holding", "10,10,5", "11,12,5", "11,6,5", "22,6,6"), want + " Libor Holding{ } 1 1 1.2"},
		{"market caps", weekly("Date,X Price,X Mkt Cap,Y Price,Y Market Cap", "10,100,10,50", "11,110,12,60", "11,110,6,30", "22,220,6,30"), want},
	}, readtest.Calm(showReturns))
}

func TestReturnsInBasisPoints(t *testing.T) {
	rows := []string{"100,-200", "-100,300", "200,-100", "0,100"}
	const want = "1/52 X{ } 1.01 0.99 1.02 1 Y{ } 0.98 1.03 0.99 1.01"
	readtest.Check(t, []readtest.Transcript{
		{"above", weekly("Returns in basis points / Date,X,Y", rows...), want},
		{"in the titles", weekly("Date,X (bp),Y (bp)", rows...), strings.ReplaceAll(want, "{", " (bp){")},
		{"the firm", weekly("Date,X,Oil (BP)", "1,-2", "-1,3", "2,-1", "0,1"), strings.ReplaceAll(want, "Y", "Oil (BP)")},
	}, readtest.Calm(showReturns))
}

func TestCumulativeReturns(t *testing.T) {
	var logs, simple []string
	want, total := "1/52 X{ }", -0.1
	for i := range 30 {
		r := []float64{0.02, -0.01, 0.01}[i%3]
		if total += r; i > 0 {
			want += fmt.Sprintf(" %.3g", math.Exp(r))
		}
		logs, simple = append(logs, fmt.Sprintf("%.6f", total)), append(simple, fmt.Sprintf("%.4f%%", 100*math.Expm1(total)))
	}
	readtest.CheckAnswered(t, []readtest.Answered{
		{"log", weekly("Date,X", logs...), "values", runningLog, want},
		{"simple", weekly("Date,X", simple...), "values", runningSimple, want},
	}, showReturns)
}

func TestPricesCumDividendAreNotCumulative(t *testing.T) {
	var prices []string
	want := "1/52 X{ }"
	for i := range 30 {
		if prices = append(prices, fmt.Sprintf("%.6f", 0.1*math.Pow(1.02, float64(i)))); i > 0 {
			want += " 1.02"
		}
	}
	readtest.Check(t, []readtest.Transcript{{"pennies", weekly("Prices cum dividend / Date,X", prices...), want}},
		readtest.Calm(showReturns))
}
