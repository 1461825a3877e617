package roles

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func numeric(c table.Column) Score {
	switch {
	case !c.Values:
		return Impossible
	case c.LikeID():
		return Odd
	}
	return Suits
}

// book is a small layout: an amount that is needed, a count that is not, and any number of labels.
var book = &Layout{Name: "a book", Roles: []Role{
	{Name: "amount", Needed: true, Values: numeric, Title: Title{Names: "ead|amount", Worse: "original"}},
	{Name: "count", Values: numeric, Title: Title{Names: "count", Hints: "number"}},
	{Name: "label", Many: true, Title: Title{Names: "sector"}},
}}

func showRoles(t *table.Table) (string, error) {
	f, err := t.Frame(false)
	if err != nil {
		return "", err
	}
	m, err := Resolve(f, book)
	return strings.Join(m.Roles, ","), err
}

func TestEvidenceDecidesAndNearReadingsAreAsked(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{Name: "the better column, not the first", Text: "Original amount,EAD,sector / 9,5,a / 8,4,b",
			Want: ",amount,label & amount from “EAD” & “Original amount” ignored"},
		{Name: "an id is no count", Text: "Number,EAD / 11,5 / 12,4 / 13,9 / 14,1 / 15,2", Want: ",amount"},
		{Name: "a vague count is asked about", Text: "Number,EAD / 3,5 / 1,4", Want: "count,amount & Which column is the count?"},
		{Name: "a tie computes nothing", Text: "EAD A,EAD B / 3,5 / 1,4", Want: "!could as well be “EAD A” as “EAD B”"},
		{Name: "equal cells are no tie", Text: "EAD A,EAD B / 3,3 / 1,1", Want: "amount,"},
		{Name: "a missing role is named", Text: "name,count / a,3 / b,1", Want: "!no column was recognised as the"},
	}, showRoles)
}

func TestTheUsersChoiceTakesTheRole(t *testing.T) {
	read := func(overrides map[string]string) (string, int, error) {
		source := readtest.Source("EAD,limit / 9,5 / 8,4")
		source.Overrides = overrides
		got, reading, err := table.Read(source, showRoles)
		return got, len(reading.Findings), err
	}
	if got, findings, err := read(map[string]string{"column-2": "amount"}); got != ",amount" || findings != 0 || err != nil {
		t.Errorf("got %q, %d findings, %v", got, findings, err)
	}
	if _, _, err := read(map[string]string{"column-1": "amount", "column-2": "amount"}); err == nil {
		t.Error("two columns were set to one role, and one of them was ignored")
	}
	if _, findings, _ := read(map[string]string{"column-9": "amount"}); findings != 1 {
		t.Error("an override of a column that is not there looks obeyed")
	}
}

func TestAQuestionCountsTheColumnsThatItLeavesOut(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{{Name: "eight amounts", Want: "!or 2 other columns",
		Text: "EAD A,EAD B,EAD C,EAD D,EAD E,EAD F,EAD G,EAD H / 1,2,3,4,5,6,7,8 / 9,9,9,9,9,9,9,9"}}, showRoles)
}
