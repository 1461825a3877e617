package migrationdata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/historydata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestNewObligorsAreNoGrade(t *testing.T) {
	const matrix = "year,from,BBB,BB,D / 2001,BBB,90,9,1 / 2001,BB,5,40,5 / 2001,?,9,8,0 / 2002,BBB,80,18,2 / 2002,BB,2,38,10 / 2002,?,7,6,1"
	readtest.Check(t, []readtest.Transcript{
		{"a row", strings.ReplaceAll(matrix, "?", "New"), twoYears + " & New obligors (New)"},
		{"in German", strings.ReplaceAll(matrix, "?", "Neugeschäft"), twoYears + " & New obligors"},
		{"an unknown word", strings.ReplaceAll(matrix, "?", "Booked"), twoYears + " & No obligor stays in “Booked”"},
		{"a list", listOf("year,from,to,count", "Y,F,T,N") + " / 2001,New,BB,12", twoYears + " & New obligors"},
	}, showMigrations)
}

func TestTwoRatingsOnOneDateAreAskedAbout(t *testing.T) {
	text := "id,year,model_rating,final_rating"
	for id := range 8 {
		for year := 2001; year < 2004; year++ {
			text += fmt.Sprintf(" / c%d,%d,%s", id, year, []string{"BB,BBB", "BB,BB", "BBB,BBB", "BBB,BB"}[id%4])
		}
	}
	const moved = "[2001 2002 2003] [BBB BB] all:[[[2 2 0] [2 2 0]] [[2 2 0] [2 2 0]] [[2 2 0] [2 2 0]]]"
	readtest.Check(t, []readtest.Transcript{{"model and final", text, moved + " & two ratings on one date"}}, showMigrations)
	source := readtest.Source(text)
	source.Overrides = map[string]string{"layout": "rating histories", "column-3": "ignore", "column-4": "rating"}
	const stayed = "[2002 2003] [BBB BB] all:[[[4 0 0] [0 4 0]] [[4 0 0] [0 4 0]]]"
	if got, _, err := table.Read(source, showMigrations); got != stayed {
		t.Errorf("as a history: got %q, %v; want %q", got, err, stayed)
	}
}

func TestAFlagForLifeCanMarkTheLastRow(t *testing.T) {
	source := readtest.Source("id,year,rating,default_flag / a,2001,BB,1 / a,2002,BB,1 / b,2001,BB,0 / b,2002,BB,0 / b,2003,BB,0 / " +
		"c,2003,BBB,1 / c,2002,BBB,1 / c,2001,BBB,1")
	_, reading, err := table.Read(source, showMigrations)
	for _, f := range reading.Findings {
		if f.Kind == historydata.UndatedDefaults {
			source.Overrides = f.Remedies[0].Overrides
		}
	}
	if source.Overrides == nil {
		t.Fatalf("no warning: %v, %v", reading.Findings, err)
	}
	const want = "[2002 2003] [BBB BB] all:[[[1 0 0] [0 1 1]] [[0 0 1] [0 1 0]]]"
	if got, _, err := table.Read(source, showMigrations); got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
