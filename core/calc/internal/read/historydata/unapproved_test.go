package historydata_test

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestRatingsThatWereNotApproved(t *testing.T) {
	const rows = "Obligor,Date,Rating,Status / z,2000-01-01,BBB,Approved / z,2001-12-31,BBB,Approved / y,2000-01-01,BB,Approved / " +
		"a,2000-06-30,BBB,Approved / a,2001-03-01,BB,"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"rejected", rows + "Rejected", "unapproved", "left out", "[2001] [BBB BB] all:[[[2 0 0] [0 1 0]]]"},
		{"a draft that is kept", rows + "Draft", "unapproved", "kept", "[2001] [BBB BB] all:[[[1 1 0] [0 1 0]]]"},
	}, showMigrations)
	readtest.Check(t, []readtest.Transcript{{"superseded", rows + "Superseded", "[2001] [BBB BB] all:[[[1 1 0] [0 1 0]]]"}},
		readtest.Calm(showMigrations))
}
