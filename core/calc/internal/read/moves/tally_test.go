package moves

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// tallied takes each row as one obligor's from and to.
func tallied(t *table.Table) (string, error) {
	var y Tally
	for _, r := range t.Rows {
		if err := y.Add(Move{Row: r, Period: table.Period{Unit: table.Index, N: 1}, From: r.Cell(0), To: r.Cell(1), Count: 1}); err != nil {
			return "", err
		}
	}
	data, err := y.Data(t, panel.Range{})
	return fmt.Sprint(data.Grades, data.Histories), err
}

func TestMovesAddUp(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"repeated moves", "BB,BB / BBB,BBB / BB,BB / BB,D / D,D / BBB,NR", "[BBB BB] [[[[1 0 0] [0 2 1]]]]"},
	}, tallied)
}
