package historydata_test

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func showMigrations(t *table.Table) (string, error) {
	m, err := migrationdata.Read(t, panel.Range{})
	text := fmt.Sprint(m.Periods, m.Grades)
	for g, h := range m.Histories {
		text += fmt.Sprintf(" %s:%.4g", m.Sectors[g], h)
	}
	if m.Shares {
		text += " shares"
	}
	return text, err
}

func TestRatingHistoriesBecomeCohorts(t *testing.T) {
	const head = "obligor,date,rating / z,2000-01-01,BBB / z,2001-12-31,BBB / y,2000-01-01,BB / "
	// z and y never move, and fix the scale and the years.
	with := func(matrix string) string { return "[2001] [BBB BB] all:[" + matrix + "]" }
	readtest.Check(t, []readtest.Transcript{
		{"notches merge", head + "a,2000-06-30,BBB+ / a,2001-03-01,BBB-", with("[[2 0 0] [0 1 0]]")},
		{"the year's last rating counts", head + "a,2000-12-31,BBB / a,2001-03-01,BB / a,2001-02-01,BBB", with("[[1 1 0] [0 1 0]]")},
		{"a default counts though re-rated", head + "a,2000-06-30,BB / a,2001-03-01,D / a,2001-09-01,BB", with("[[1 0 0] [0 1 1]]")},
		{"withdrawn leaves", head + "a,2000-06-30,BB / a,2001-03-01,NR", with("[[1 0 0] [0 1 0]]")},
		{"withdrawn and back stays", head + "a,2000-06-30,BB / a,2001-03-01,NR / a,2001-05-01,BBB", with("[[1 0 0] [1 1 0]]")},
		{"rated during the year is not in its cohort", head + "a,2001-01-01,BB / a,2001-03-01,D", with("[[1 0 0] [0 1 0]]")},
		{"the later row of a day holds", head + "a,2000-06-30,BB / a,2001-03-01,D / a,2001-03-01,BBB", with("[[1 0 0] [1 1 0]]")},
		{"an unfinished year", "obligor,date,rating / a,2000-01-01,BB / a,2001-04-01,BB", "[2001] [BB] all:[[[1 0]]] & incomplete"},
	}, showMigrations)
}

func TestTitleLinesDoNotMakeAHistoryAMatrix(t *testing.T) {
	const history = "Obligor,Date,Rating,Agency,Fitch,DBRS,Kroll / a,2000-12-31,BBB,Fitch,1,0,0 / b,2000-12-31,BB,DBRS,0,1,0 / " +
		"c,2000-12-31,BB,Kroll,0,0,1 / a,2001-12-31,BB,Fitch,1,0,0 / b,2001-12-31,D,DBRS,0,1,0 / c,2001-12-31,BB,Kroll,0,0,1"
	const want = "[2001] [BBB BB] all:[[[0 1 0] [0 1 1]]]"
	readtest.Check(t, []readtest.Transcript{
		{"bare", history, want},
		{"under titles", "Ratings extract / Source: a vendor / " + history, want},
	}, showMigrations)
}
