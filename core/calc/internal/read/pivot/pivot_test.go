package pivot

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func rowsOf(lines ...string) (rows []table.Row) {
	for _, line := range lines {
		rows = append(rows, table.Row{Cells: strings.Split(line, ",")})
	}
	return rows
}

func TestAMatrixRepeatsItsGradesDownTheSide(t *testing.T) {
	if !HasMatrixHeader(rowsOf("from,A,B,D", "A,90,9,1", "B,5,90,5")) {
		t.Error("a migration matrix was missed")
	}
	if HasMatrixHeader(rowsOf("year,A,B,D", "2001,90,9,1", "2002,5,90,5")) {
		t.Error("groups by year were taken for a matrix")
	}
}

func TestRowsOfFlagsAreNoCrossTab(t *testing.T) {
	if NameCrossTab(&table.Table{Rows: rowsOf("year,secured,default", "2001,0,1", "2002,1,0", "2003,0,0")}) {
		t.Error("a loan's flags were taken for titles")
	}
}

func TestLooseCountsIgnoreThousandsMarks(t *testing.T) {
	for _, cell := range []string{"1,500", "1.500", "1500.00"} {
		if got, ok := LooseNumber(cell, true); !ok || got != 1500 {
			t.Errorf("%q: got %v, %v", cell, got, ok)
		}
	}
}
