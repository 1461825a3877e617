package defaultdata

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func showDefaults(t *table.Table) (string, error) {
	d, err := Read(t, panel.Range{})
	text := fmt.Sprint(d.Periods)
	for g, s := range d.Series {
		text += " " + d.Groups[g] + ":"
		for _, o := range s {
			switch {
			case !o.Observed:
				text += " -"
			case d.Counts:
				text += fmt.Sprintf(" %.10g/%.10g", o.Defaults, o.Obligors)
			default:
				text += fmt.Sprintf(" %.4g", o.Rate)
			}
		}
	}
	return text, err
}

const (
	oneGroup  = "[2001 2002 2003] all: 4/1500 9/1510 0/1520"
	twoGroups = "[2001 2002] A: 1/100 2/110 B: 3/200 4/210"
)

func TestDefaultLayouts(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"long", "year,sector,obligors,defaults / 2001,A,100,1 / 2002,A,110,2 / 2001,B,200,3 / 2002,B,210,4",
			twoGroups + " & 2 groups × 2 years"},
		{"any column order", "Defaults|Rating|N|Year / 1|A|100|2001 / 3|B|200|2001 / 2|A|110|2002 / 4|B|210|2002", twoGroups},
		{"wide, glued", "year,Aobligors,Adefaults,Bobligors,Bdefaults / 2001,100,1,200,3 / 2002,110,2,210,4", twoGroups},
		{"wide, prefixed", "year,n_A,n_B,d_A,d_B / 2001,100,200,1,3 / 2002,110,210,2,4", twoGroups},
		{"wide, in words", "Year;Number of obligors (A);Number of defaults (A);Number of obligors (B);Number of defaults (B) / " +
			"2001;100;1;200;3 / 2002;110;2;210;4", twoGroups},
		{"wide with totals", "year,A obligors,A defaults,B obligors,B defaults,Total obligors,Total defaults / 2001,100,1,200,3,300,4 / " +
			"2002,110,2,210,4,320,6", twoGroups + " & ignored as a total"},
		{"wide with rates beside", "year,A obligors,A defaults,A rate,B obligors,B defaults,B rate / 2001,100,1,1%,200,3,1.5% / " +
			"2002,110,2,1.8%,210,4,1.9%", twoGroups},
		{"measure merged above", "\tObligors\t\tDefaults\t / Year\tA\tB\tA\tB / 2001\t100\t200\t1\t3 / 2002\t110\t210\t2\t4", twoGroups},
		{"group merged above", "Year\tA\t\tB\t / \tobligors\tdefaults\tobligors\tdefaults / 2001\t100\t1\t200\t3 / 2002\t110\t2\t210\t4",
			twoGroups},
		{"pivot table", "sector,year,obligors,defaults / A,2001,100,1 / ,2002,110,2 / B,2001,200,3 / ,2002,210,4",
			twoGroups + " & filled down"},
		{"subtotals", "year,sector,obligors,defaults / 2001,A,100,1 / 2001,B,200,3 / 2001,Total,300,4 / 2002,A,110,2 / 2002,B,210,4 / " +
			"2002,Total,320,6", twoGroups + " & 2 total rows"},
		{"years across", ",2001,2002,2003 / obligors,1500,1510,1520 / defaults,4,9,0", oneGroup + " & periods across"},
		{"two years across", "sector,measure,2001,2002 / A,obligors,100,110 / A,defaults,1,2 / B,obligors,200,210 / B,defaults,3,4",
			twoGroups},
		{"no header", "2003 0 1520 / 2002 9 1510 / 2001 4 1500", oneGroup + " & no header"},
		{"no header, groups", "A,2001,100,1 / A,2002,110,2 / B,2001,200,3 / B,2002,210,4", twoGroups},
		{"words that say nothing", "t,x,y / 2001,1500,4 / 2002,1510,9 / 2003,1520,0", oneGroup},
		{"cohorts that look like years", "obligors,year,defaults / 2001,1995,4 / 2002,1996,9", "[1995 1996] all: 4/2001 9/2002"},
		{"numbered grades", "year,grade,obligors,defaults / 2001,1,100,1 / 2002,1,110,2 / 2001,2,200,3 / 2002,2,210,4",
			"[2001 2002] 1: 1/100 2/110 2: 3/200 4/210"},
		{"two groupings", "year,region,rating,n,defaults / 2001,N,A,10,1 / 2001,N,B,20,2 / 2001,S,A,30,3 / 2002,N,A,11,1 / " +
			"2002,N,B,21,2 / 2002,S,A,31,3", "[2001 2002] N / A: 1/10 1/11 N / B: 2/20 2/21 S / A: 3/30 3/31"},
		{"extra columns", "#,year,obligors,exposure,defaults,defaulted amount,comment / 1,2001,1500,9.5,4,0.3,calm / " +
			"2,2002,1510,9.9,9,1.1, / 3,2003,1520,9.7,0,0,none", oneGroup},
		{"R's row names", `"year" "obligors" "defaults" / "1" 2001 1500 4 / "2" 2002 1510 9 / "3" 2003 1520 0`, oneGroup},
		{"aligned names", "year  sector       obligors  defaults / 2001  Real Estate       100         1 / " +
			"2002  Real Estate       110         2 / 2001  Oil               200         3 / 2002  Oil               210         4",
			"[2001 2002] Real Estate: 1/100 2/110 Oil: 3/200 4/210"},
		{"aligned titles", "Year   No. of obligors   No. of defaults / 2001             1,500                 4 / " +
			"2002             1,510                 9 / 2003             1,520                 0", oneGroup},
		{"Markdown", "| year | obligors | defaults | / |---|---:|---:| / | 2001 | 1500 | 4 | / | 2002 | 1510 | 9 | / | 2003 | 1520 | 0 |",
			oneGroup},
		{"titles and notes", "Default study, 2024 / Created:,2024-01-05 /  / year,obligors,defaults / 2001,1500,4 / 2002,1510,9 / " +
			"2003,1520,0 / ,4530,13 / Source: S&P, 2021", oneGroup + " & 2 title lines & 1 total row & 1 text line"},
		{"French", "Année;Nombre d'emprunteurs;Nombre de défauts / 2001;1 500;4 / 2002;1 510;9 / 2003;1 520;-", oneGroup},
		{"Spanish", "Año;Deudores;Incumplimientos / 2001;1.500;4 / 2002;1.510;9 / 2003;1.520;0", oneGroup + " & was read as 1520"},
		{"Italian", "ANNO\tCONTROPARTI\tINSOLVENZE / 2001\t1'500\t4 / 2002\t1'510\t9 / 2003\t1'520\t0", oneGroup},
		{"fiscal years", "FY,obligors,defaults / 2001/02,1500,4 / 2002/03,1510,9 / 2003/04,1520,0", oneGroup},
		{"year ends", "date,obligors,defaults / 31-Dec-01,1500,4 / 31-Dec-02,1510,9 / 31-Dec-03,1520,0", oneGroup},
		{"year and quarter", "year,quarter,obligors,defaults / 2001,4,100,1 / 2002,1,110,2", "[2001Q4 2002Q1] all: 1/100 2/110"},
		{"numbered periods", "period,obligors,defaults / 1,100,1 / 2,110,2", "[1 2] all: 1/100 2/110"},
		{"no periods", "obligors,defaults / 100,1 / 110,4", "[1 2] all: 1/100 4/110 & No column of periods"},
		{"a skipped year", "year,obligors,defaults / 2001,100,1 / 2002,100,1 / 2004,110,2",
			"[2001 2002 2004] all: 1/100 1/100 2/110 & no rows for 2003"},
		{"a missing cell", "year,obligors,defaults / 2001,100,1 / 2002,100,NA / 2003,110,2",
			"[2001 2002 2003] all: 1/100 - 2/110 & all 2002 (line 3)"},
		{"fractional counts", "year,obligors,defaults / 2001,100.5,1.25 / 2002,110,2.125", "[2001 2002] all: 1.25/100.5 2.125/110"},
		{"rate and size", "year,obligors,default rate (%) / 2001,1500,0.27 / 2002,1510,0.60 / 2003,1520,0", oneGroup},
		{"rates alone", "year;A;B / 2001;0,323;2,153 / 2002;0;4,382",
			"[2001 2002] A: 0.00323 0 B: 0.02153 0.04382 & decimal comma & rates in percent"},
		{"fractions", "year,Cards / 2001,0.02 / 2002,0.035", "[2001 2002] Cards: 0.02 0.035 & rates in fractions"},
		{"rates, long", "year,sector,rate / 2001,A,1% / 2002,A,2% / 2001,B,0.5% / 2002,B,3%", "[2001 2002] A: 0.01 0.02 B: 0.005 0.03"},
		{"rates across", "grade,2001,2002,2003 / BB,0.5,1.5,0 / B,2,6.5,1", "[2001 2002 2003] BB: 0.005 0.015 0 B: 0.02 0.065 0.01"},
	}, showDefaults)
}

func TestDefaultRefusals(t *testing.T) {
	const head = "year,obligors,defaults / 2001,500,4 / "
	readtest.Check(t, []readtest.Transcript{
		{"more defaults than obligors", head + "2002,40,41", "!line 3, column 3: 41 defaults are more than the 40 obligors"},
		{"negative", head + "2002,540,−3", "!line 3, column 3: “−3” is negative"},
		{"unreadable", head + "2002,540,1O / 2003,500,1", "!line 3, column 3: “1O” is not a number"},
		{"unreadable first row", "year,obligors,defaults / 2001,5OO,x / 2002,540,1 / 2003,500,1", "!line 2, column 2"},
		{"unreadable last row", head + "2002,540,1 / 2003,five,none", "!line 4, column 2"},
		{"unreadable period", head + "20O2,540,1 / 2003,500,1", "!line 3, column 1: “20O2” is not a period"},
		{"repeated period", head + "2002,510,9 / 2001,540,5", "!line 4, column 1: the period 2001 appears twice; it is also at line 2"},
		{"one period", head, "!one period"},
		{"empty", " ", "!no data"},
		{"unquoted thousands", head + "2002,1,540,5 / 2003,600,2", "!line 3, column 4: the row has 4 cells"},
		{"open quote", `year,sector,obligors,defaults / 2001,"A,500,4 / 2002,A,500,4`, "!line 2, column 2: a quotation mark"},
		{"two decimal marks", "year;rate / 2001;0,5 / 2002;1,25 / 2003;0.75", "!line 4, column 2: “0.75” does not use the decimal mark"},
		{"counts without sizes", "year,A,B,C / 2001,1,4,12 / 2002,0,7,30", "!Say what each column is"},
		{"rate above 100%", "year,rate / 2001,5% / 2002,120%", "!“120%” is not a default rate"},
		{"huge cohort", head + "2002,2e9,1", "!limit of 1,000,000,000"},
		{"error in a turned table", ",2001,2002,2003 / obligors,100,110,120 / defaults,4,x,0", "!line 3, column 3: “x”"},
	}, showDefaults)
}

func TestOverridesSettleWhatCannotBeGuessed(t *testing.T) {
	source := table.Source{Text: "2001;100;1;200;3\n2002;110;2;210;4"}
	if _, reading, err := table.Read(source, showDefaults); err == nil || len(reading.Guesses) < 5 {
		t.Fatalf("want a refusal with a guess for each column, got %v and %v", err, reading.Guesses)
	}
	source.Overrides = map[string]string{"column-2": "obligors", "column-3": "defaults", "column-4": "obligors", "column-5": "defaults"}
	if got, _, err := table.Read(source, showDefaults); got != "[2001 2002] column 3: 1/100 2/110 column 5: 3/200 4/210" {
		t.Errorf("got %q, %v", got, err)
	}
	source = table.Source{
		Text:      "date,rate\n01/02/2001,0.5\n01/03/2001,0.25",
		Overrides: map[string]string{"dates": "month first", "rates": "percent"},
	}
	if got, _, err := table.Read(source, showDefaults); got != "[2001-01-02 2001-01-03] all: 0.005 0.0025" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusalsCarryTheirCause(t *testing.T) {
	many := "year,sector,obligors,defaults"
	for g := range panel.MaxGroups + 1 {
		many += fmt.Sprintf(" / 2001,S%d,100,1 / 2002,S%d,100,2", g, g)
	}
	for text, want := range map[string]report.Cause{
		"year,obligors,defaults / 2001,500,4 / 2002,40,41": report.BadInput,
		"year,A,B,C / 2001,1,4,12 / 2002,0,7,30":           report.Unmapped,
		many:                                               report.OverLimit,
	} {
		_, _, err := table.Read(readtest.Source(text), showDefaults)
		readtest.Refused(t, err, want)
	}
}
