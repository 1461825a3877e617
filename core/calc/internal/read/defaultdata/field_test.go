package defaultdata

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// questions returns the texts of the questions that a reading leaves open.
func questions(reading report.Reading) (texts []string) {
	for _, f := range reading.Findings {
		if f.Kind == report.Question {
			texts = append(texts, f.Text)
		}
	}
	return texts
}

func TestExportsReadAsTheirCleanTwins(t *testing.T) {
	twins, _ := filepath.Glob("testdata/*.clean.csv")
	if len(twins) == 0 {
		t.Fatal("no test data")
	}
	for _, twin := range twins {
		var shown []string
		for _, name := range []string{twin, strings.Replace(twin, ".clean", "", 1)} {
			text, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			got, reading, err := table.Read(table.Source{Text: string(text)}, showDefaults)
			if err != nil || questions(reading) != nil {
				t.Errorf("%s: %v %q", name, err, questions(reading))
			}
			shown = append(shown, got)
		}
		if shown[0] != shown[1] {
			t.Errorf("%s:\nwant %s\ngot  %s", twin, shown[0], shown[1])
		}
	}
}

// checkCalm is readtest.Check for tables that must raise no question.
func checkCalm(t *testing.T, cases []readtest.Transcript) {
	readtest.Check(t, cases, showDefaults)
	for _, c := range cases {
		if _, reading, _ := table.Read(readtest.Source(c.Text), showDefaults); questions(reading) != nil {
			t.Errorf("%s: needless %q", c.Name, questions(reading))
		}
	}
}

func TestExportsOfCounts(t *testing.T) {
	const rates = "[2001 2002 2003] all: 0.012 0.025 0.004"
	checkCalm(t, []readtest.Transcript{
		{"measure and value",
			"year,sector,variable,value / 2001,A,obligors,100 / 2001,A,defaults,1 / 2002,A,obligors,110 / 2002,A,defaults,2 / " +
				"2001,B,defaults,3 / 2001,B,obligors,200 / 2002,B,obligors,210 / 2002,B,defaults,4", twoGroups},
		{"measures in German",
			"Kennzahl;Jahr;Wert / Anzahl Kreditnehmer;2001;1.500 / Anzahl Kreditnehmer;2002;1.510 / Anzahl Kreditnehmer;2003;1.520 / " +
				"Ausfälle;2001;4 / Ausfälle;2002;9 / Ausfälle;2003;0 / " +
				"Volumen;2001;88,5 / Volumen;2002;90,1 / Volumen;2003;91,0", oneGroup},
		{"a rate among indicators",
			"indicator,year,value / Default rate (%),2001,1.2 / Default rate (%),2002,2.5 / Default rate (%),2003,0.4 / " +
				"Recovery rate (%),2001,40 / Recovery rate (%),2002,31 / Recovery rate (%),2003,52", rates},
		{"counts by flag", "year,default_flag,n / 2001,0,1496 / 2001,1,4 / 2002,0,1501 / 2002,1,9 / 2003,0,1520", oneGroup},
		{"counts by status",
			"Year,Segment,Status,Accounts / 2001,A,Performing,99 / 2001,A,Defaulted,1 / 2002,A,Performing,108 / 2002,A,Defaulted,2 / " +
				"2001,B,Performing,197 / 2001,B,Defaulted,3 / 2002,B,Performing,206 / 2002,B,Defaulted,4", twoGroups},
		{"true and false", "year,False,True / 2001,1496,4 / 2002,1501,9 / 2003,1520,", oneGroup},
		{"a cross-tab by group", "year,grade,0,1,All / 2001,A,99,1,100 / 2002,A,108,2,110 / 2001,B,197,3,200 / 2002,B,206,4,210",
			twoGroups},
		{"count and sum of a flag", "Row Labels,Count of default_flag,Sum of default_flag / 2001,1500,4 / 2002,1510,9 / 2003,1520,0",
			oneGroup},
		{"wide goods and bads", "year,A good,A bad,B good,B bad / 2001,99,1,197,3 / 2002,108,2,206,4", twoGroups},
		{"non-defaulted", "Année;Sains;Défauts / 2001;1496;4 / 2002;1501;9 / 2003;1520;0", oneGroup},
		{"compact by group", "Zeilenbeschriftungen;Summe von Kunden;Summe von Ausfälle / A;210;3 / 2001;100;1 / 2002;110;2 / B;410;7 / " +
			"2001;200;3 / 2002;210;4 / Gesamtergebnis;620;10", twoGroups},
		{"subtotals of years", "year,sector,obligors,defaults / 2001,A,100,1 / ,B,200,3 / 2001 Total,,300,4 / 2002,A,110,2 / ,B,210,4 / " +
			"2002 Total,,320,6", twoGroups},
		{"a total by another name", "year,sector,obligors,defaults / 2001,A,100,1 / 2001,B,200,3 / 2001,Bank,300,4 / 2002,A,110,2 / " +
			"2002,B,210,4 / 2002,Bank,320,6", twoGroups + " & left out as a total"},
		{"unknown words with their ratio", "rok,a,b,c,d2 / 2001,7,1500,4,0.0027 / 2002,12,1510,9,0.0060 / 2003,3,1520,0,0", oneGroup},
		{"an id beside the counts", "Number,year,Customers,Defaults / 7001,2001,1500,4 / 7002,2002,1510,9 / 7003,2003,1520,0", oneGroup},
		{"sizes at both ends",
			"year,Obligors (end),Obligors (start),Defaults / 2001,1510,1500,4 / 2002,1520,1510,9 / 2003,1490,1520,0", oneGroup},
		{"money beside counts", "Jahr;Kreditvolumen EUR;Ausfallvolumen EUR;Anzahl;Ausfälle / 2001;9000000;20000;1500;4 / " +
			"2002;9100000;70000;1510;9 / 2003;9300000;0;1520;0", oneGroup},
		{"few defaults are no flag", "year,grade,obligors,defaults / 2001,A,100,1 / 2001,B,200,0 / 2002,A,100,0 / 2002,B,200,1",
			"[2001 2002] A: 1/100 0/100 B: 0/200 1/200"},
		{"a sector of goods",
			"year,Consumer goods obligors,Consumer goods defaults,Oil obligors,Oil defaults / 2001,100,1,200,3 / 2002,110,2,210,4",
			"[2001 2002] Consumer goods: 1/100 2/110 Oil: 3/200 4/210"},
		{"money beside a ratio", "Date,Amount,NPL ratio / 2001,56,0.012 / 2002,56,0.025 / 2003,29,0.004",
			"[2001 2002 2003] NPL ratio: 0.012 0.025 0.004"},
		{"a forecast beside a rate", "anno;PD stimata;Tasso di default / 2001;1,5;1,2 / 2002;1,6;2,5 / 2003;1,5;0,4", rates},
		{"macro series among groups", "year,Cards,Arbeitslosenquote,Euribor / 2001,1.2,7.5,3.1 / 2002,2.5,8.1,2.2 / 2003,0.4,7.7,2.0",
			"[2001 2002 2003] Cards: 0.012 0.025 0.004"},
		{"a matrix", "year,from,BB,B,D / 2001,BB,90,9,1 / 2001,B,10,80,10 / 2002,BB,70,30,0 / 2002,B,0,70,30",
			"[2001 2002] BB: 1/100 0/100 B: 10/100 30/100 & Move it to Migrations"},
		{"rating histories", "id,date,rating / 1,2000-05-30,BB / 2,2000-06-11,BB / 3,2000-02-01,B / 4,2000-03-09,B / 3,2001-07-19,D / " +
			"1,2002-04-02,D / 2,2002-12-31,BB", "[2001 2002] BB: 0/2 1/2 B: 1/2 0/1"},
	})
}

func TestDoubtfulTablesAreAskedAbout(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"money for sizes", "Year,Total defaults,Debt outstanding (bil. $) / 2001,10,29.5 / 2002,12,33.4", "!is an amount of money"},
		{"defaults alone", "year,sector,defaults / 2001,A,0 / 2001,B,1 / 2002,A,1 / 2002,B,0", "!no column of obligors"},
		{"small percentages", "observation_date,CORX / 2001-01-01,0.04 / 2002-01-01,0.09",
			"[2001 2002] CORX: 0.04 0.09 & could be in percent"},
		{"performing", "year,Performing,Defaults / 2001,1500,4 / 2002,1510,9 / 2003,1520,0",
			oneGroup + " & only those who did not default"},
		{"an unknown size", "year,Offices,Default rate / 2001,50,2% / 2002,50,4%",
			"[2001 2002] all: 1/50 2/50 & its title does not say so"},
		{"an unknown rate", "year,Default rate,Roll rate / 2001,2%,9% / 2002,4%,8%",
			"[2001 2002] all: 0.02 0.04 & was not taken for a default rate"},
		{"two columns of defaults", "year,obligors,defaults 90,defaults 180 / 2001,100,4,2 / 2002,100,6,3", "!could as well be"},
		{"cents", "year,loans,defaults / 2001,150000.25,400.5 / 2002,151000.75,900.1",
			"[2001 2002] all: 400.5/150000.25 900.1/151000.75 & look like amounts of money"},
		{"all bad cells", "year,obligors,defaults / 2001,100,1 / 2002,1x0,2 / 2003,100,-1 / 2004,100,2",
			"!“1x0” & “-1” is negative"},
	}, showDefaults)
}

func readAll(t *table.Table) (Data, error) { return Read(t, panel.Range{}) }

func TestLabels(t *testing.T) {
	const long = " / 2001,BB,Oil,100,1 / 2001,B,Oil,100,2 / 2001,B,Gas,100,2 / 2002,BB,Oil,100,1 / 2002,B,Oil,100,2 / 2002,B,Gas,100,3"
	for text, want := range map[string]string{
		"year,rating,sector,obligors,defaults" + long:                               "true [{Oil BB} {Oil B} {Gas B}]",
		"year,x,y,obligors,defaults" + long:                                         "true [{Oil BB} {Oil B} {Gas B}]",
		"year,Baa,Ba / 2001,1%,2% / 2002,1%,3%":                                     "true [{all Baa} {all Ba}]",
		"year,Oil,Gas / 2001,1%,2% / 2002,1%,3%":                                    "false [{all Oil} {all Gas}]",
		"year,obligors,defaults / 2001,9,1 / 2002,9,2":                              "false [{all all}]",
		"year,grade,n,defaults / 2001,1,9,1 / 2001,2,9,1 / 2002,1,9,2 / 2002,2,9,3": "true [{all 1} {all 2}]",
		"year,0.75 to <2.5,2.5 to <10 / 2001,1%,4% / 2002,2%,5%":                    "true [{all 0.75 to <2.5} {all 2.5 to <10}]",
	} {
		d, _, err := table.Read(readtest.Source(text), readAll)
		if got := fmt.Sprint(d.Graded, d.Labels); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestMacroSeriesAreOffered(t *testing.T) {
	_, reading, _ := table.Read(readtest.Source("Jahr;Ausfallrate;BIP / 2002;2,5;-0,5 / 2001;1,2;1,5"), readAll)
	if len(reading.Offers) != 1 || reading.Offers[0].Input != "macro" || reading.Offers[0].Text != "period,BIP\n2001,1.5\n2002,-0.5\n" {
		t.Errorf("got %q", reading.Offers)
	}
}

func TestAWideTableIsRefusedBeforeItsCellsAreRead(t *testing.T) {
	head, row := "year", ""
	for g := range 500 {
		head, row = head+fmt.Sprintf(",S%d obligors,S%d defaults", g, g), row+",100,1"
	}
	_, reading, err := table.Read(readtest.Source(head+" / 2001"+row+" / 2002"+row), readAll)
	if readtest.Refused(t, err, report.OverLimit); reading.Preview.Keys != nil {
		t.Error("the columns were given roles")
	}
}

func TestShuffledRenamedAndPaddedTablesNeverDifferInSilence(t *testing.T) {
	titles := [][]string{
		{"year", "JAHR", "Année", "v1"}, {"sector", "Branche", "Settore", "v2"},
		{"obligors", "Anzahl Kunden", "N", "Deudores", "v3"}, {"defaults", "Ausfälle", "Bad", "Défauts", "v4"},
		{"Exposure", "Saldo", "v5"}, {"Expected defaults", "v6"}, {"GDP growth", "v7"}, {"Number", "id", "v8"},
	}
	random, calm := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 150
	for range trials {
		columns := []int{0, 1, 2, 3}
		for decoy := 4; decoy < len(titles); decoy++ {
			if random.IntN(3) == 0 {
				columns = append(columns, decoy)
			}
		}
		random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		rows, clean := [][]string{nil}, "year,sector,obligors,defaults"
		for _, c := range columns {
			rows[0] = append(rows[0], titles[c][random.IntN(len(titles[c]))])
		}
		for i := range 12 {
			cells := strings.Fields(fmt.Sprintln(2001+i/2, []string{"Oil", "Gas"}[i%2], 300+random.IntN(600), random.IntN(30),
				100_000+random.IntN(900_000), 5+random.IntN(20), float64(random.IntN(60)-10)/10+0.05, 7001+i))
			clean += " / " + strings.Join(cells[:4], ",")
			var row []string
			for _, c := range columns {
				row = append(row, cells[c])
			}
			rows = append(rows, row)
		}
		want, _, _ := table.Read(readtest.Source(clean), showDefaults)
		got, reading, err := table.Read(table.Source{Text: table.CSV(rows)}, showDefaults)
		if err == nil && questions(reading) == nil {
			if calm++; got != want {
				t.Errorf("%q was read in silence as %v", rows[0], reading.Summary)
			}
		}
	}
	if calm < trials/2 {
		t.Errorf("only %d of %d tables were read without a question", calm, trials)
	}
}
