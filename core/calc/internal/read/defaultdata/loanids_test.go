package defaultdata

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestLoansAreNumberedAsByAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for size := 1; size < 200; size++ {
		rows := make([]table.Row, size)
		for i := range rows {
			if id := random.IntN(size + 1); id > 0 {
				rows[i].Cells = []string{"L" + strconv.Itoa(id)}
			}
		}
		ids, known, loans := newLoanIDs(rows, 0), map[string]int32{}, int32(0)
		for i, r := range rows {
			want, seen := known[r.Cell(0)]
			if !seen || r.Cell(0) == "" {
				want, known[r.Cell(0)] = loans, loans
				loans++
			}
			if got := ids.number(i); got != want {
				t.Fatalf("row %d of %d is loan %d, want %d", i, size, got, want)
			}
		}
	}
}
