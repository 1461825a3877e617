package pddata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func readCounts(text string) (Counts, report.Reading, error) {
	return table.Read(table.Source{Text: text}, func(t *table.Table) (Counts, error) { return ReadCounts(t, panel.Range{}) })
}

func TestAssignedPDsFollowTheirRowsAndAreNoObservedRate(t *testing.T) {
	c, reading, err := readCounts("Rating,Year,Observed DR,Model PD,Obligors,Defaults\nB,2024,4%,5%,100,4\nA,2023,0%,0.1%,300,0\n" +
		"B,2023,2%,6%,100,2\nA,2024,0.5%,,200,1")
	if err != nil || reading.Findings != nil {
		t.Fatal(err, reading.Findings)
	}
	if got := fmt.Sprint(c.Groups, c.Assigned); got != "[B A] [[0.06 0.05] [0.001 NaN]]" {
		t.Error(got)
	}
}

func TestAssignedPDsCanShowTheDecimalMark(t *testing.T) {
	for _, separator := range []string{"\t", ";"} {
		text := strings.ReplaceAll("grade|obligors|defaults|PD\nA|1000|2|0,003\nB|500|9|0,02", "|", separator)
		c, _, err := readCounts(text)
		if got := fmt.Sprint(c.Assigned); err != nil || got != "[[0.003] [0.02]]" {
			t.Errorf("%q: %s, %v", text, got, err)
		}
	}
}

func TestATableWithoutPeriodsIsOnePeriod(t *testing.T) {
	for _, text := range []string{
		"grade,obligors,defaults\n1,100,0\n2,400,2\n3,300,1",
		"Backtest\n\nRating;Kunden;Ausfälle\nA;100;0\nBBB;400;2\nBB;300;1\nSumme;800;3",
	} {
		c, _, err := readCounts(text)
		if err != nil || len(c.Periods) != 1 || len(c.Groups) != 3 || c.Series[1][0].Defaults != 2 {
			t.Errorf("%q: %+v, %v", text, c.Data, err)
		}
	}
}

func FuzzTables(f *testing.F) {
	f.Add("grade,obligors,defaults,PD\nA,100,0,0.1%\nB,50,2,3%")
	f.Add("grade,PD,rho,persistence,last factor\nall,1%,12%,0.3,-1")
	f.Add("scenario,weight,1,2\nBad,30%,-2,-1\nGood,70%,1,")
	f.Fuzz(func(_ *testing.T, text string) {
		readCounts(text)
		table.Read(table.Source{Text: text}, ReadGrades)
		table.Read(table.Source{Text: text}, ReadPaths)
	})
}
