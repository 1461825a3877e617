package scale

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestKeysMatchGradesAcrossAgencies(t *testing.T) {
	for _, c := range []struct {
		a, b           string
		grade, letters bool
	}{
		{a: "BBB+", b: "Baa1", grade: true, letters: true},
		{a: "AA−", b: "Aa3", grade: true, letters: true},
		{a: "CCC/C", b: "Caa-C", grade: true, letters: true},
		{a: "Strong", b: "STRONG", grade: true, letters: true},
		{a: "BB+", b: "Ba3", letters: true},
		{a: "BB", b: "Baa"},
	} {
		if grade, letters := GradeKey(c.a) == GradeKey(c.b), LetterKey(c.a) == LetterKey(c.b); grade != c.grade || letters != c.letters {
			t.Errorf("%s and %s: same grade %t, same letters %t", c.a, c.b, grade, letters)
		}
	}
}

// show takes the first row as the labels, and writes the grades and each label's state.
func show(t *table.Table) (string, error) {
	labels := t.Rows[0].Cells
	s, err := New(t, labels, Hints{Merge: true})
	if err != nil {
		return "", Locate(t, err, t.Rows)
	}
	var states []int
	for _, label := range labels {
		states = append(states, s.State[label])
	}
	return fmt.Sprint(s.Grades, states), nil
}

func TestScales(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"an agency's", "B,D,AA,NR,BBB", "[AA BBB B] [2 -1 0 -2 1] & withdrawn"},
		{"notches", "BB-,BBB,BB+", "[BBB BB] [1 0 1] & notches merged"},
		{"numbered", "R10,R2,Default", "[R2 R10] [1 0 -1] & not an agency scale"},
		{"D before E", "C,D,E", "[C D E] [0 1 2]"},
		{"mistyped", "AA,BBB,BB,BBx", "!line 1, column 4: “BBx” is not a grade"},
	}, show)
}

func TestGivingTheOrderSettlesAnUnknownGrade(t *testing.T) {
	source := table.Source{Text: "AA,BBB,BB,BBx"}
	_, _, err := table.Read(source, show)
	readtest.Refused(t, err, report.Unmapped)
	source.Overrides = map[string]string{"grades": "AA, BBB, BBx, BB"}
	if got, _, err := table.Read(source, show); got != "[AA BBB BBx BB] [0 1 3 2]" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFamiliesOrderThemselves(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"marks", "BB *-,BBBu,A (Stable),BB+/Negative,Closed", "[A BBB BB] [2 1 0 2 -2] & outlook"},
		{"signs", "2+,1-,1,1+,Write-off", "[1+ 1 1- 2+] [3 2 1 0 -1]"},
		{"arrears", "90+,30-59,Current,1-29,Prepaid", "[Current 1-29 30-59] [-1 2 0 1 -2]"},
		{"stages", "Stufe3,Stufe2,Stufe1", "[Stufe1 Stufe2] [-1 1 0]"},
		{"classes", "Doubtful,Loss,Pass,Substandard", "[Pass Substandard Doubtful] [2 -1 0 1]"},
	}, show)
}

func TestAnUnknownScaleIsOrderedByItsMoves(t *testing.T) {
	order := []string{"Oak", "Fir", "Yew", "Ash", "Elm"}
	hints := Hints{Flows: []Flow{{From: "Elm", To: "Default", Count: 9}}}
	for i, grade := range order[1:] {
		hints.Flows = append(hints.Flows, Flow{From: grade, To: order[i], Count: 10}, Flow{From: order[i], To: grade, Count: 8})
	}
	for _, hints.Ordered = range []bool{false, true} {
		readtest.Check(t, []readtest.Transcript{{"alphabetical", "Ash,Default,Elm,Fir,Oak,Yew", fmt.Sprint(order) + " & Is that right?"}},
			func(t *table.Table) (string, error) {
				s, err := New(t, t.Rows[0].Cells, hints)
				if err != nil {
					return "", err
				}
				return fmt.Sprint(s.Grades), nil
			})
	}
}
