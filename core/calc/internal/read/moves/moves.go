// Package moves holds what all readers of migration data produce: a tally of moves, and the matrices made of it.
package moves

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// The roles that lists of moves and rating histories share.
const (
	From    = "from"
	To      = "to"
	Obligor = "obligor"
)

// Data is migration matrices by sector, on one time axis and one scale.
type Data struct {
	Periods   []table.Period
	Sectors   []string
	Grades    []string
	Histories []migrations.History
	// Shares says that the matrices hold probabilities, for want of cohort sizes.
	Shares bool
	Sums   []RowSum
}

// RowSum is what one row of probabilities adds up to, withdrawals included.
type RowSum struct {
	Line   int
	Sector string
	Grade  string
	Sum    float64
}

// FilledIn refuses a row that leaves one of the named columns blank.
func FilledIn(t *table.Table, r table.Row, columns map[int]string) error {
	first := -1
	for c := range columns {
		if c >= 0 && r.Cell(c) == "" && (first < 0 || c < first) {
			first = c
		}
	}
	if first >= 0 {
		return t.Fault(r, first, "the "+columns[first]+" is blank")
	}
	return nil
}
