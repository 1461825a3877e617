package defaultdata

import (
	"hash/maphash"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// loanIDs numbers loans in the order of their first rows. It is a hash table
// of row numbers, since a map of a million ids takes several times the memory.
type loanIDs struct {
	rows   []table.Row
	column int
	seed   maphash.Seed
	slots  []int32 // a loan's number plus one, or 0; never more than half are filled
	first  []int32 // by loan, its first row
}

func newLoanIDs(rows []table.Row, column int) *loanIDs {
	return &loanIDs{
		rows: rows, column: column, seed: maphash.MakeSeed(),
		slots: make([]int32, 2*len(rows)), first: make([]int32, 0, len(rows)),
	}
}

// number returns the loan of a row. A row without an id is a loan of its own.
func (l *loanIDs) number(row int) int32 {
	if id := l.rows[row].Cell(l.column); !table.IsMissing(id) {
		at := int(maphash.String(l.seed, id) % uint64(len(l.slots)))
		for ; l.slots[at] != 0; at = (at + 1) % len(l.slots) {
			if loan := l.slots[at] - 1; l.rows[l.first[loan]].Cell(l.column) == id {
				return loan
			}
		}
		l.slots[at] = int32(len(l.first)) + 1
	}
	l.first = append(l.first, int32(row))
	return int32(len(l.first)) - 1
}
