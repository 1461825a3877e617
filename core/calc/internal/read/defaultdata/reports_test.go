package defaultdata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// yearly and quarterly write the rows of a table from 2001 on.
func yearly(rows ...string) (text string) {
	for i, row := range rows {
		text += fmt.Sprintf(" / %d,%s", 2001+i, row)
	}
	return text
}

func quarterly(rows ...string) (text string) {
	for i, row := range rows {
		text += fmt.Sprintf(" / %dQ%d,%s", 2001+i/4, 1+i%4, row)
	}
	return text
}

const (
	fiveYears   = "[2001 2002 2003 2004 2005] all:"
	sixQuarters = "[2001Q1 2001Q2 2001Q3 2001Q4 2002Q1 2002Q2] all:"
)

func TestRunningTotals(t *testing.T) {
	const key, toDate, sinceStart = "defaults-are", "of the year to date", "since the start"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"cumulative", "Year,Obligors,Cumulative defaults" + yearly("90,2", "91,5", "92,6", "93,10", "94,12"), key, sinceStart,
			fiveYears + " 2/90 3/91 1/92 4/93 2/94"},
		{"one pool, named above", "Kumulierte Ausfälle / Jahr,Kunden,Ausfälle" + yearly("90,2", "90,5", "90,6", "90,10", "90,12"),
			key, sinceStart, fiveYears + " 2/90 3/88 1/85 4/84 2/80"},
		{"begun before the table", "Year,Obligors,Cum. defaults" + yearly("90,102", "91,105", "92,106", "93,110", "94,112"), key,
			sinceStart,
			fiveYears + " - 3/91 1/92 4/93 2/94"},
		{"year to date", "Quarter,Accounts,Defaults YTD" + quarterly("90,2", "91,5", "92,6", "93,10", "94,3", "95,4"), key, toDate,
			sixQuarters + " 2/90 3/91 1/92 4/93 3/94 1/95"},
		{"a fiscal year", "Quarter,Accounts,Defaults YTD" + quarterly("90,9", "91,2", "92,6", "93,7", "94,10", "95,4"), key, toDate,
			sixQuarters + " - 2/91 4/92 1/93 3/94 4/95"},
		{"a gap, newest first", "Quarter,Accounts,Defaults YTD / 2001Q4,93,10 / 2001Q3,92,6 / 2001Q1,90,2", key, toDate,
			"[2001Q1 2001Q3 2001Q4] all: 2/90 - 4/93"},
		{"by group", "Quarter,Sector,Accounts,Defaults YTD / 2001Q1,A,90,2 / 2001Q1,B,50,1 / 2001Q2,A,91,5 / 2001Q2,B,51,7", key, toDate,
			"[2001Q1 2001Q2] A: 2/90 3/91 B: 1/50 6/51"},
		{"a measure", "Quarter,Item,Value / 2001Q1,Obligors,90 / 2001Q1,Defaults YTD,2 / 2001Q2,Obligors,91 / 2001Q2,Defaults YTD,5",
			key, toDate, "[2001Q1 2001Q2] all: 2/90 3/91"},
		{"untitled", "Quarter,Accounts,Defaults" +
			quarterly("90,2", "91,5", "92,6", "93,10", "94,3", "95,4", "96,8", "97,9", "98,1", "99,3", "98,6", "97,8"), key, toDate,
			"[2001Q1 2001Q2 2001Q3 2001Q4 2002Q1 2002Q2 2002Q3 2002Q4 2003Q1 2003Q2 2003Q3 2003Q4] all:" +
				" 2/90 3/91 1/92 4/93 3/94 1/95 4/96 1/97 1/98 2/99 3/98 2/97"},
	}, showDefaults)
	readtest.Check(t, []readtest.Transcript{
		{"rates", "Year,Cumulative default rate" + yearly("1%", "2%", "4%", "5%", "7%"),
			"[2001 2002 2003 2004 2005] Cumulative: 0.01 0.02 0.04 0.05 0.07 & running totals"},
		{"not as titled", "Quarter,Accounts,Defaults YTD" + quarterly("90,2", "91,1", "92,6", "93,4", "94,3", "95,4"),
			sixQuarters + " 2/90 1/91 6/92 4/93 3/94 4/95 & also fall within a year"},
	}, showDefaults)
	readtest.Check(t, []readtest.Transcript{
		{"whole years to date", "Year,Obligors,Defaults YTD" + yearly("90,2", "91,5", "92,6", "93,10", "94,12"),
			fiveYears + " 2/90 5/91 6/92 10/93 12/94"},
		{"beside the period's own", "Year,Obligors,Cum. obligors,Defaults,Cum. defaults" + yearly("1500,1500,4,4", "1510,3010,9,13",
			"1520,4530,0,13"),
			oneGroup},
	}, readtest.Calm(showDefaults))
}

func TestRunningTotalsReachBeforeTheSelection(t *testing.T) {
	source := readtest.Source("Year,Obligors,Cumulative defaults" + yearly("90,2", "91,5", "92,6", "93,10", "94,12"))
	d, _, err := table.Read(source, func(t *table.Table) (Data, error) { return Read(t, panel.Range{From: "2004"}) })
	if err != nil || d.Series[0][0].Defaults != 4 {
		t.Errorf("got %v, %v; want 4 defaults in 2004", d.Series, err)
	}
}

func TestUnitsInTitles(t *testing.T) {
	const rates = "[2001 2002] all: 0.0025 0.004"
	var cases []readtest.Transcript
	for _, title := range []string{"Accounts ('000)", "Accounts (000s)", "Obligors in thousands", "Kunden in Tsd.", "Loans x 1000"} {
		cases = append(cases, readtest.Transcript{Name: title, Text: "Year," + title + ",Defaults" + yearly("1.5,4", "1.51,9",
			"1.52,0"), Want: oneGroup})
	}
	readtest.Check(t, append(cases, []readtest.Transcript{
		{"a row of units", "Year,Accounts,Defaults / ,'000s,number" + yearly("2,4", "3,9"), "[2001 2002] all: 4/2000 9/3000"},
		{"three decimals", "Year,Accounts ('000),Defaults" + yearly("1.500,4", "1.510,9", "1.520,0"), oneGroup},
		{"wide", "Year,A obligors (k),A defaults,B obligors (k),B defaults" + yearly("0.1,1,0.2,3", "0.11,2,0.21,4"), twoGroups},
		{"an index's name", "Year,Russell 1000 issuers,Defaults" + yearly("1500,4", "1510,9", "1520,0"), oneGroup},
		{"amounts above", "Amounts in EUR thousands / Year,Obligors,Defaults" + yearly("1500,4", "1510,9", "1520,0"), oneGroup},
		{"per mille", "Jahr,Ausfallquote in ‰" + yearly("2.5", "4"), rates},
		{"per mille below", "Year,Default rate / ,‰" + yearly("2.5", "4"), rates},
		{"per 1,000", "Year,Defaults per 1000 firms" + yearly("2.5", "4"), rates},
		{"per 10,000", "Jahr,Insolvenzen je 10.000 Unternehmen" + yearly("25", "40"), rates},
		{"per 100,000", "Year,Bankruptcies per 100 000" + yearly("250", "400"), rates},
		{"per 1,000, with sizes", "Year,Obligors,Defaults per thousand" + yearly("2000,3", "3000,4"), "[2001 2002] all: 6/2000 12/3000"},
		{"a unit each", "Year,IG default rate (bp),HY default rate (%)" + yearly("25,3.5", "40,0.5"), "[2001 2002] IG: 0.0025 0.004 HY: 0.035 0.005"},
	}...), readtest.Calm(showDefaults))
	readtest.CheckAnswered(t, []readtest.Answered{
		{"basis points above", "Default rates in basis points / Year,Rate" + yearly("25.0", "40.0"), "rates", "basis points", rates},
		{"thousands above", "In thousands / Year,Accounts,Defaults" + yearly("150,4", "151,9"), "counts-in", "thousands",
			"[2001 2002] all: 4000/150000 9000/151000"},
	}, showDefaults)
}

func TestPartsOfYears(t *testing.T) {
	const want = sixQuarters + " 2/90 3/91 1/92 4/93 3/94 1/95"
	const rows = " / 2001,#1,90,2 / 2001,#2,91,3 / 2001,#3,92,1 / 2001,#4,93,4 / 2002,#1,94,3 / 2002,#2,95,1"
	const across = " / Obligors,90,91,92,93,94,95 / Defaults,2,3,1,4,3,1"
	marked := func(mark string) string { return strings.ReplaceAll(rows, "#", mark) }
	readtest.Check(t, []readtest.Transcript{
		{"Dutch", "Jaar,Kwartaal,Debiteuren,Defaults" + marked(""), want},
		{"lettered", "År,Kvartal,Obligors,Defaults" + marked("K"), want},
		{"abbreviated", "YR,MTH,N,Defaults / 2001,11,90,2 / 2001,12,91,3 / 2002,1,92,1", "[2001-11 2001-12 2002-01] all: 2/90 3/91 1/92"},
		{"halves", "Year,Half,N,Defaults / 2001,H1,90,2 / 2001,H2,91,3 / 2002,H1,92,1", "[2001Q1 2001Q3 2002Q1] all: 2/90 3/91 1/92"},
		{"years merged above", ",2001,,,,2002, / ,Q1,Q2,Q3,Q4,Q1,Q2" + across, want},
		{"years repeated above", "Year,2001,2001,2001,2001,2002,2002 / Quarter,Q1,Q2,Q3,Q4,Q1,Q2" + across, want},
		{"with the whole year", ",2001,,,,,2002, / ,Q1,Q2,Q3,Q4,FY,Q1,Q2 / Obligors,90,91,92,93,90,94,95 / Defaults,2,3,1,4,10,3,1", want},
		{"a column a month", "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec / 2001,,,,,,,,,,,1%,2% / 2002,3%,,,,,,,,,,,",
			"[2001-11 2001-12 2002-01] all: 0.01 0.02 0.03"},
		{"four grades", "Year,Grade,Obligors,Defaults" + marked("") + " / 2002,3,96,2 / 2002,4,80,5",
			"[2001 2002] 1: 2/90 3/94 2: 3/91 1/95 3: 1/92 2/96 4: 4/93 5/80"},
		{"years over the middle", ",,2001,,,,2002 / ,Q1,Q2,Q3,Q4,Q1,Q2" + across, "!no column"},
	}, readtest.Calm(showDefaults))
	readtest.CheckAnswered(t, []readtest.Answered{
		{"an unknown title", "Vuosi,Neljännes,Obligors,Defaults" + marked("") + " / 2002,3,96,2 / 2002,4,80,5", "column-2",
			"quarter or month",
			"[2001Q1 2001Q2 2001Q3 2001Q4 2002Q1 2002Q2 2002Q3 2002Q4] all: 2/90 3/91 1/92 4/93 3/94 1/95 2/96 5/80"},
		{"a column a quarter", "Year,Q1,Q2,Q3,Q4,FY / 2001,1%,2%,3%,2%,8% / 2002,4%,1%,,,", "columns-are", "periods",
			sixQuarters + " 0.01 0.02 0.03 0.02 0.04 0.01"},
	}, showDefaults)
}

func TestWhatIsNoPortfolio(t *testing.T) {
	readtest.CheckAnswered(t, []readtest.Answered{
		{"forecast rows", "Year,Type,Obligors,Defaults" + yearly("Actual,1500,4", "Actual,1510,9", "Actual,1520,0", "Forecast,1500,5"),
			"forecasts", "left out", oneGroup},
		{"under merged years", "Year,Version,Obligors,Defaults / 2001,Budget,900,5 / ,Actual,1500,4 / 2002,Budget,900,5 / ,Actual,1510,9 / " +
			"2003,Budget,900,5 / ,Actual,1520,0", "forecasts", "left out", oneGroup},
		{"marked alone", "Year,Obligors,Defaults,Remark" + yearly("1500,4,", "1510,9,", "1520,0,", "1500,5,Plan"), "forecasts",
			"left out", oneGroup},
		{"of which", "Year,Segment,N,Defaults / 2001,A,100,1 / 2001,of which cards,50,1 / 2001,B,200,3 / 2002,A,110,2 / " +
			"2002,of which cards,60,0 / 2002,B,210,4", "side-groups", "left out", twoGroups},
		{"horizons", "Cohort,Year 1,Year 2,Year 3" + yearly("1%,3%,4%", "2%,3%,", "1.5%,,"), "side-groups", "left out",
			"[2001 2002 2003] Year 1: 0.01 0.02 0.015"},
		{"the prior year", "Year,CY,PY" + yearly("1%,9%", "3%,1%", "2%,3%", "5%,2%", "4%,5%", "1%,4%"), "side-groups", "left out",
			"[2001 2002 2003 2004 2005 2006] CY: 0.01 0.03 0.02 0.05 0.04 0.01"},
	}, showDefaults)
	readtest.Check(t, []readtest.Transcript{
		{"terms", "Year,1y,3y" + yearly("1%,3%", "2%,1%"), "[2001 2002] 1y: 0.01 0.02 3y: 0.03 0.01"},
		{"a Dutch total", "Jaar,X,Y,Totaal" + yearly("1%,3%,2%", "2%,1%,1.5%"), "[2001 2002] X: 0.01 0.02 Y: 0.03 0.01"},
	}, readtest.Calm(showDefaults))
}

func TestYearsMarkedAsForecasts(t *testing.T) {
	observed, want := "Year,Obligors,Defaults"+yearly("90,2", "91,7", "92,1", "93,4", "94,3"), fiveYears+" 2/90 7/91 1/92 4/93 3/94"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"a letter", observed + " / 2006F,95,3 / 2007F,95,3", "forecast-years", "left out", want},
		{"a flag", observed + " / 2006 (f),95,3", "forecast-years", "left out", want},
	}, showDefaults)
	readtest.Check(t, []readtest.Transcript{{"a footnote", strings.Replace(observed, "2005", "2005*", 1), want}},
		readtest.Calm(showDefaults))
}
