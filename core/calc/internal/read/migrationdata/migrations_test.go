package migrationdata

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func showMigrations(t *table.Table) (string, error) {
	m, err := Read(t, panel.Range{})
	text := fmt.Sprint(m.Periods, m.Grades)
	for g, h := range m.Histories {
		text += fmt.Sprintf(" %s:%.4g", m.Sectors[g], h)
	}
	if m.Shares {
		text += " shares"
	}
	return text, err
}

func TestMigrationLayouts(t *testing.T) {
	const two = "[2001 2002] [BBB BB] all:[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]]]"
	const sectors = "[2001 2002] [BB B] Banks:[[[9 1 0] [1 8 1]] [[8 2 0] [0 7 3]]] Oil and gas:[[[5 1 0] [1 4 1]] [[6 0 0] [0 5 2]]]"
	readtest.Check(t, []readtest.Transcript{
		{"rows", "year,from,BBB,BB,D / 2001,BBB,90,9,1 / 2001,BB,5,40,5 / 2002,BBB,80,18,2 / 2002,BB,2,38,10", two},
		{"sorted by name, with extras", "year,from,BB,BBB,NR,SD,D,Total / 2001,BB,40,5,3,2,3,53 / 2001,BBB,9,90,7,0,1,107 / " +
			"2001,D,0,0,0,0,4,4 / 2002,BB,38,2,0,0,10,50 / 2002,BBB,18,80,1,1,1,101", two + " & withdrawn"},
		{"list", "Jahr;von;nach;Anzahl / 2001;BBB;BBB;90 / 2001;BBB;BB;9 / 2001;BBB;D;1 / 2001;BB;BBB;5 / 2001;BB;BB;40 / 2001;BB;D;5 / " +
			"2002;BBB;BBB;80 / 2002;BBB;BB;18 / 2002;BBB;D;2 / 2002;BB;BBB;2 / 2002;BB;BB;38 / 2002;BB;D;10", two},
		{"stacked", "Our study / Year 2001 / \tBBB\tBB\tD / BBB\t90\t9\t1 / BB\t5\t40\t5 /  / Year 2002 / \tBBB\tBB\tD / " +
			"BBB\t80\t18\t2 / BB\t2\t38\t10 / Source: us", two},
		{"year in the corner", "2001,BBB,BB,D / BBB,90,9,1 / BB,5,40,5 / 2002,BBB,BB,D / BBB,80,18,2 / BB,2,38,10", two},
		{"one header", "from,BBB,BB,D / 2001 / BBB,90,9,1 / BB,5,40,5 / 2002 / BBB,80,18,2 / BB,2,38,10", two},
		{"R's print", "2001 /      BBB BB  D / BBB   90  9  1 / BB     5 40  5 / 2002 /      BBB BB  D / BBB   80 18  2 / BB     2 38 10",
			two},
		{"percent and size", "year,from,issuers,BBB,BB,D / 2001,BBB,100,90,9,1 / 2001,BB,50,10,80,10 / 2002,BBB,100,80,18,2 / " +
			"2002,BB,50,4,76,20", two},
		{"fractions and total", "year,from,BBB,BB,D,Total / 2001,BBB,.9,.09,.01,100 / 2001,BB,.1,.8,.1,50 / 2002,BBB,.8,.18,.02,100 / " +
			"2002,BB,.04,.76,.2,50", two},
		{"sector and year titles", "Banks 2001 / from,BB,B,D / BB,9,1,0 / B,1,8,1 / Banks 2002 / from,BB,B,D / BB,8,2,0 / B,0,7,3 / " +
			"Oil and gas 2001 / from,BB,B,D / BB,5,1,0 / B,1,4,1 / Oil and gas 2002 / from,BB,B,D / BB,6,0,0 / B,0,5,2", sectors},
		{"sector titles above years", "Sector: Banks / 2001 / from,BB,B,D / BB,9,1,0 / B,1,8,1 / 2002 / from,BB,B,D / BB,8,2,0 / " +
			"B,0,7,3 / Sector: Oil and gas / 2001 / from,BB,B,D / BB,5,1,0 / B,1,4,1 / 2002 / from,BB,B,D / BB,6,0,0 / B,0,5,2",
			sectors},
		{"sector titles, year column", "Banks / year,from,BB,B,D / 2001,BB,9,1,0 / 2001,B,1,8,1 / 2002,BB,8,2,0 / 2002,B,0,7,3 / " +
			"Oil and gas / year,from,BB,B,D / 2001,BB,5,1,0 / 2001,B,1,4,1 / 2002,BB,6,0,0 / 2002,B,0,5,2", sectors},
		{"Moody's bands", "from,B,Caa.C,Default / B,9,1,- / Caa-C,1,5,4", "[1] [B Caa.C] all:[[[9 1 0] [1 5 4]]]"},
		{"own scale with a grade D", "from,A,B,C,D,Default / A,9,1,0,0,0 / B,1,8,1,0,0 / C,0,1,7,1,1 / D,0,0,1,6,3",
			"[1] [A B C D] all:[[[9 1 0 0 0] [1 8 1 0 0] [0 1 7 1 1] [0 0 1 6 3]]] & not an agency scale"},
		{"own scale in words", "from,Strong,Weak,D / Strong,9,1,0 / Weak,1,7,2", "[1] [Strong Weak] all:[[[9 1 0] [1 7 2]]]"},
		{"numbered grades", "year,from,1,2,3,D / 2001,1,9,2,3,0 / 2001,2,1,3,1,0 / 2001,3,0,1,2,3",
			"[2001] [1 2 3] all:[[[9 2 3 0] [1 3 1 0] [0 1 2 3]]]"},
		{"shares", "from,BBB,BB,D / BBB,90%,9%,1% / BB,10%,80%,10%", "[1] [BBB BB] all:[[[0.9 0.09 0.01] [0.1 0.8 0.1]]] shares"},
		{"a row an obligor", "id,year,start rating,end rating / 7,2001,BB,B / 8,2001,BB,BB / 9,2001,BB,B / 5,2001,B,D",
			"[2001] [BB B] all:[[[1 2 0] [0 0 1]]]"},

		{"repeated row", "year,from,BBB,BB,D / 2001,BBB,90,9,1 / 2001,BB,5,40,5 / 2001,BBB,80,18,2",
			"!line 4: the moves from BBB in the period 2001 appear twice"},
		{"mistyped grade", "from,AA,BBB,BB,D / AA,9,1,0,0 / BBB,1,90,9,1 / BB,0,5,40,5 / BBx,0,1,1,1",
			"!line 5, column 1: “BBx” is not a grade"},
		{"unreadable count", "from,BBB,BB,D / BBB,90,9,1 / BB,5,4O,5", "!line 3, column 3: “4O”"},
		{"negative count", "from,BBB,BB,D / BBB,90,-9,1 / BB,5,40,5", "!line 2, column 3: “-9”"},
	}, showMigrations)
}

func TestRefusalsCarryTheirCause(t *testing.T) {
	for text, want := range map[string]report.Cause{
		"from,BBB,BB,D / BBB,90,-9,1 / BB,5,40,5":                                  report.BadInput,
		"from,BBB,BB,D / BBB,2e9,9,1 / BB,5,40,5":                                  report.OverLimit,
		"year,x / 2001,1.5 / 2002,2.5":                                             report.Unmapped,
		"from,AA,BBB,BB,D / AA,9,1,0,0 / BBB,1,90,9,1 / BB,0,5,40,5 / BBx,0,1,1,1": report.Unmapped,
	} {
		_, _, err := table.Read(readtest.Source(text), showMigrations)
		readtest.Refused(t, err, want)
	}
}

func TestTitlesOfPeriodsAndCounts(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"quarters in Dutch", "Jaar,Kwartaal,from,BBB,BB,D / 2001,1,BBB,90,9,1 / 2001,1,BB,5,40,5 / 2001,2,BBB,80,18,2 / 2001,2,BB,2,38,10",
			"[2001Q1 2001Q2] [BBB BB] all:[[[90 9 1] [5 40 5]] [[80 18 2] [2 38 10]]]"},
		{"thousands", "year,from,to,Accounts ('000) / 2001,BBB,BBB,90 / 2001,BBB,BB,9 / 2001,BB,BB,40 / 2001,BB,D,5",
			"[2001] [BBB BB] all:[[[90 9 0] [0 40 5]]] & says thousands"},
	}, showMigrations)
}
