package historydata_test

import (
	"strings"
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

func TestRatingsThatAFlagVoids(t *testing.T) {
	flagged := func(title, sound, void string) string {
		return strings.NewReplacer("?", sound).Replace("Obligor,Date,Rating,"+title+" / z,2000-01-01,BBB,? / z,2001-12-31,BBB,? / "+
			"y,2000-01-01,BB,? / a,2000-06-30,BBB,? / a,2001-03-01,BB,") + void
	}
	const without, with = "[2001] [BBB BB] all:[[[2 0 0] [0 1 0]]]", "[2001] [BBB BB] all:[[[1 1 0] [0 1 0]]]"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"not approved", flagged("Approved", "Y", "N"), "unapproved", "left out", without},
		{"deleted", flagged("IS_DELETED", "0", "1"), "unapproved", "left out", without},
	}, showMigrations)
	readtest.Check(t, []readtest.Transcript{
		{"none deleted", flagged("IS_DELETED", "0", "0"), with}, {"the latest", flagged("Valid", "N", "Y"), with},
	}, readtest.Calm(showMigrations))
}
