package migrationdata

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The order of sectors seeds the bootstrap, so links hang on it.
func TestSectorsComeAsTheRangeFirstCountsThem(t *testing.T) {
	history := readtest.Source("id,date,rating,sector / a,2000-03-01,A,Oil / a,2001-05-01,D,Oil / b,2000-03-01,BB,Gas / " +
		"b,2003-05-01,D,Gas / c,2001-03-01,BB,Oil / c,2002-07-01,A,Oil / c,2003-07-01,NR,Oil / d,2004-12-01,A,Oil")
	for from, want := range map[string]string{"": "[Oil Gas] [2001 2002 2003 2004]", "2002": "[Gas Oil] [2002 2003 2004]"} {
		show := func(t *table.Table) (string, error) {
			data, err := Read(t, panel.Range{From: from})
			return fmt.Sprint(data.Sectors, data.Periods), err
		}
		got, reading, err := table.Read(history, show)
		again, _, _ := table.Read(table.Source{Text: reading.Counts}, show)
		if got != want || again != want {
			t.Errorf("from %q: got %s, and %s from its counts, %v; want %s", from, got, again, err, want)
		}
	}
}

func TestHistoriesAreCheckedForSense(t *testing.T) {
	text := "id,date,rating"
	for i := range 30 {
		text += fmt.Sprintf(" / f%d,2000-03-01,%s / f%[1]d,2001-12-01,%[3]s", i, []string{"AAA", "AA", "A"}[i%3], []string{"BB", "B"}[i%2])
	}
	_, reading, err := table.Read(readtest.Source(text), func(t *table.Table) (Data, error) { return Read(t, panel.Range{}) })
	if !slices.ContainsFunc(reading.Findings, func(f report.Finding) bool { return f.Kind == FarMoves }) {
		t.Errorf("got %v, %v", reading.Findings, err)
	}
}
