package migrationdata

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// maxRowMiss is how far a row of probabilities may miss 100% by rounding alone.
const maxRowMiss = 0.005

// Transitions are the matrices as read, with the rows that had to be rescaled.
type Transitions struct {
	Data
	Rescaled []string
}

// ReadTransitions reads matrices that are to be used as they stand, and refuses a row of probabilities that misses 100%.
func ReadTransitions(t *table.Table) (Transitions, error) {
	data, err := Read(t, panel.Range{})
	read := Transitions{Data: data}
	if !data.Shares {
		return read, err
	}
	for _, row := range data.Sums {
		if len(data.Sectors) > 1 {
			row.Grade += " in " + table.Quote(row.Sector)
		}
		switch miss := math.Abs(row.Sum - 1); {
		case miss > maxRowMiss+1e-12:
			return read, &report.Problem{Line: row.Line, Message: "the probabilities from " + row.Grade + " add up to " +
				report.Percent.Show(row.Sum) + ", which is more than rounding away from 100%"}
		case miss > 1e-6:
			read.Rescaled = append(read.Rescaled, row.Grade+" ("+report.Decimal.Show(100*row.Sum)+"%)")
		}
	}
	return read, err
}
