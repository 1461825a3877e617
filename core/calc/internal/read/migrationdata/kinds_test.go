package migrationdata

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

const (
	twoYears = "[2001 2002] [BBB BB] all:[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]]]"
	oneYear  = "[1] [BBB BB] all:[[[90 9 1] [5 40 5]]]"
	shares   = "[1] [BBB BB] all:[[[0.9 0.09 0.01] [0.1 0.8 0.1]]] shares"
)

// listOf writes the moves of twoYears under a header. The pattern has Y, F, T, N, P and S for year, from, to, count, share and size.
func listOf(header, pattern string) string {
	counts := []float64{90, 9, 1, 5, 40, 5, 80, 18, 2, 2, 38, 10}
	grades := []string{"BBB", "BB", "D"}
	for i, n := range counts {
		size := 100.0 - 50*float64(i/3%2)
		header += " / " + strings.NewReplacer("Y", fmt.Sprint(2001+i/6), "F", grades[i/3%2], "T", grades[i%3],
			"N", fmt.Sprint(n), "P", fmt.Sprint(n/size), "S", fmt.Sprint(size)).Replace(pattern)
	}
	return header
}

// quiet shows the data, and after it the kinds of finding, so that a transcript without them wants none.
func quiet(t *table.Table) (string, error) {
	text, err := showMigrations(t)
	for _, f := range t.Reading.Findings {
		if f.Kind == report.Question {
			return text, err
		}
		text += " " + string(f.Kind)
	}
	return text, err
}

// check runs transcripts, and fails those that raise a question without wanting a phrase.
func check(t *testing.T, cases []readtest.Transcript) {
	readtest.Check(t, cases, quiet)
	for _, c := range cases {
		_, findings, _ := outcome(readtest.Source(c.Text).Text, nil)
		for _, f := range findings {
			if f.Kind == report.Question && !strings.Contains(c.Want, " & ") && c.Want[0] != '!' {
				t.Errorf("%s: needless question: %s", c.Name, f.Text)
			}
		}
	}
}

func TestListsOfMoves(t *testing.T) {
	check(t, []readtest.Transcript{
		{"current before prior", listOf("year,current rating,prior rating,obligors", "Y,T,F,N"), twoYears},
		{"current before next", listOf("year,current_grade,next_grade,cnt", "Y,F,T,N"), twoYears},
		{"t and t-1", listOf("year,rating_t,rating_t-1,n", "Y,T,F,N"), twoYears},
		{"months ago", listOf("year,rating,rating 12m ago,n", "Y,T,F,N"), twoYears},
		{"default tells the side", listOf("x1,x2,x3,x4", "N,T,Y,F"), twoYears},
		{"no header", listOf("", "Y,F,T,N")[3:], twoYears},
		{"Italian", listOf("anno;classe finale;classe iniziale;posizioni", "Y;T;F;N"), twoYears},
		{"R's table", listOf(",year,Var1,Var2,Freq", "N7,Y,F,T,N"), twoYears},
		{"a count beside a balance", listOf("year,from,to,total balance,loans", "Y,F,T,N000.25,N"), twoYears},
		{"a count beside its share and total", listOf("year,from,to,total,pct,n", "Y,F,T,S,P,N"), twoYears},
		{"shares and sizes", listOf("year,from,to,n,probability", "Y,F,T,S,P"), twoYears},
		{"shares alone", "from,to,p / BBB,BBB,.9 / BBB,BB,.09 / BBB,D,.01 / BB,BBB,.1 / BB,BB,.8 / BB,D,.1", shares},
		{"counts that add up to 100", "from,to,n / BBB,BBB,90 / BBB,BB,10 / BB,BB,80 / BB,D,20", "[1] [BBB BB] all:[[[90 10 0] [0 80 20]]]"},
		{"a pivot table", "year,from,to,n / 2001,BBB,BBB,90 / ,,BB,9 / ,,D,1 / ,BB,BBB,5 / ,,BB,40 / ,,D,5 / " +
			"2002,BBB,BBB,80 / ,,BB,18 / ,,D,2 / ,BB,BBB,2 / ,,BB,38 / ,,D,10", twoYears},
		{"year and quarter", "year,qtr,from,to,n / 2001,1,BB,BB,9 / 2001,1,BB,D,1 / 2001,2,BB,BB,8 / 2001,2,BB,D,3",
			"[2001Q1 2001Q2] [BB] all:[[[9 1]] [[8 3]]]"},
		{"a sector by its values", "year,desk,from,to,n / 2001,x,BB,BB,9 / 2001,x,BB,D,1 / 2001,y,BB,BB,8 / 2001,y,BB,D,3",
			"[2001] [BB] x:[[[9 1]]] y:[[[8 3]]]"},
		{"nothing tells the side", "g,h,n / BBB,BBB,90 / BBB,BB,9 / BB,BBB,5 / BB,BB,40", "[1] [BBB BB] all:[[[90 9 0] [5 40 0]]] & Which column"},
		{"titles against the data", listOf("year,from,to,n", "Y,T,F,N"),
			"[2001 2002] [BBB BB] all:[[[90 5 0] [9 40 0]] [[80 2 0] [18 38 0]]] no-defaults-read"},
		{"balances with no name", listOf("year,from,to,x", "Y,F,T,N000.25"), "[2001 2002] [BBB BB] " +
			"all:[[[9e+04 9000 1000] [5000 4e+04 5000]] [[8e+04 1.8e+04 2000] [2000 3.8e+04 1e+04]]] money-as-counts"},
		{"horizons", "term,from,to,n / 3Y,BB,BB,7 / 3Y,BB,D,3 / 1Y,BB,BB,9 / 1Y,BB,D,1", "[1] [BB] all:[[[9 1]]] & several horizons"},
		{"a row an obligor, with a balance", "year,from,to,balance / 2001,BB,BB,10.5 / 2001,BB,BB,7.25 / 2001,BB,BB,9.5 / 2001,BB,D,3.5",
			"[2001] [BB] all:[[[3 1]]]"},
		{"every bad count", "from,to,n / BB,BB,7 / BB,B,3x / B,B,-9 / B,D,1 / B,BB,4", "!“3x” & “-9”"},
	})
}

func TestMatrices(t *testing.T) {
	check(t, []readtest.Transcript{
		{"a default row", "grade,BBB,BB / BBB,90,5 / BB,9,40 / D,1,5", oneYear + " & transposed"},
		{"transposed with sizes", ",BBB,BB / BBB,90%,10% / BB,9%,80% / D,1%,10% / Issuers,100,50", oneYear},
		{"columns that add up to 100", ",BBB,BB,D / BBB,90.0,10.0,0 / BB,9.0,80.0,0 / D,1.0,10.0,100", shares},
		{"prefixes", ",from BBB,from BB / to BBB,90,5 / to BB,9,40 / to D,1,5", oneYear},
		{"only the corner says so", "to/from,BBB,BB / BBB,90,5 / BB,9,40", "[1] [BBB BB] all:[[[90 5 0] [9 40 0]]] & may be transposed"},
		{"cures and new business", "from,BBB,BB,D / New,7,3,0 / BBB,90,9,1 / BB,5,40,5 / D,0,2,9", oneYear + " & New"},
		{"no labels", "BBB,BB,D / 90,9,1 / 5,40,5", oneYear + " & no labels"},
		{"no labels, stacked", "2001 / BBB,BB,D / 90,9,1 / 5,40,5 / 2002 / BBB,BB,D / 80,18,2 / 2,38,10", twoYears},
		{"pivot subtotals", "Year,Row Labels,BBB,BB,D,Grand Total / 2001,BBB,90,9,1,100 / ,BB,5,40,5,50 / 2001 Total,,95,49,6,150 / " +
			"2002,BBB,80,18,2,100 / ,BB,2,38,10,50 / 2002 Total,,82,56,12,150 / Grand Total,,177,105,18,300", twoYears},
		{"sizes by their values", "yr,grade,BBB,BB,D,base / 2001,BBB,0.900,0.090,0.010,100 / 2001,BB,0.100,0.800,0.100,50 / " +
			"2002,BBB,0.800,0.180,0.020,100 / 2002,BB,0.040,0.760,0.200,50", twoYears},
		{"a column that fills the total", "from,BBB,BB,D,Moved away,Total / BBB,90,9,1,7,107 / BB,5,40,5,3,53", oneYear + " & “Moved away” were taken to have left"},
		{"a column that rises with risk", "from,BBB,BB,Workout / BBB,90,9,1 / BB,5,40,5", oneYear + " & “Workout” were taken to have defaulted"},
		{"a rate beside counts", "from,BBB,BB,D,PD / BBB,90,9,1,1% / BB,5,40,5,10%", oneYear},
		{"percentages after the counts", "Counts / from,BBB,BB,D / BBB,90,9,1 / BB,5,40,5 / Rates / from,BBB,BB,D / BBB,.9,.09,.01 / BB,.1,.8,.1", oneYear},
		{"horizons in words", "Three-year rates / from,BBB,BB,D / BBB,70,25,5 / BB,9,30,11 / One-year rates / from,BBB,BB,D / BBB,90,9,1 / BB,5,40,5",
			oneYear + " & “1 year”"},
		{"horizons in months", "Horizont,von,BBB,BB,D / 6,BBB,95,5,0 / 6,BB,2,46,2 / 12,BBB,90,9,1 / 12,BB,5,40,5", oneYear + " & “12”"},
		{"one long horizon", "5-year migrations / from,BBB,BB,D / BBB,90,9,1 / BB,5,40,5", oneYear + " & span 5 years"},
		{"horizons called years", "year,from,BB,D / 1,BB,98,3 / 2,BB,95,6 / 3,BB,92,9 / 5,BB,85,16",
			"[1 2 3 5] [BB] all:[[[98 3]] [[95 6]] [[92 9]] [[85 16]]] periods-like-horizons"},
		{"money in the title", "Gross carrying amount, EUR m / from,BBB,BB,D / BBB,90,9,1 / BB,5,40,5", oneYear + " money-as-counts"},
		{"money as the size", "from,total exposure,BBB,BB,D / BBB,100,90%,9%,1% / BB,50,10%,80%,10%", oneYear + " money-as-counts"},
		{"far moves", "from,A,BBB,BB,D / A,50,2,30,1 / BBB,1,50,2,1 / BB,30,2,50,1",
			"[1] [A BBB BB] all:[[[50 2 30 1] [1 50 2 1] [30 2 50 1]]] far-from-diagonal"},
		{"every bad cell", "from,BBB,BB,D / BBB,9O,9,1 / BB,5,40,-5", "!“9O” & “-5”"},
	})
}

func TestRowsAreAddedOverAColumnOnlyOnRequest(t *testing.T) {
	text := "sector,desk,from,to,n"
	for _, key := range []string{"a,x", "a,y", "b,x", "b,y"} {
		text += "\n" + key + ",BB,BB,9\n" + key + ",BB,D,1"
	}
	_, findings, err := outcome(text, nil)
	if err == nil || len(findings) == 0 {
		t.Fatalf("got %v, %v; want a refusal with a question", findings, err)
	}
	got, _, err := outcome(text, findings[len(findings)-1].Remedies[0].Overrides)
	if want := "[1] [BB] a:[[[18 2]]] b:[[[18 2]]]"; got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestRowSumsNameTheirSector(t *testing.T) {
	source := readtest.Source("sector,from,BB,D / Oil,BB,90%,7% / Gas,BB,50%,50%")
	data, _, err := table.Read(source, func(t *table.Table) (Data, error) { return Read(t, panel.Range{}) })
	if want := []RowSum{{Line: 2, Sector: "Oil", Grade: "BB", Sum: 0.97},
		{Line: 3, Sector: "Gas", Grade: "BB", Sum: 1}}; !slices.Equal(data.Sums, want) {
		t.Errorf("got %v, %v; want %v", data.Sums, err, want)
	}
}
