// Package panel holds what the readers share about names, limits and the time axis.
package panel

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The limits on what is read.
const (
	MaxGroups      = 200
	MaxPeriods     = 20_000
	MaxFirms       = 10_000
	MaxHistoryRows = 1_000_000
	MaxCohort      = 1e9
	MaxGrades      = 60
	MaxCells       = 25_000_000
)

// Ungrouped names the one group of data that has none.
const Ungrouped = "all"

// OverLimit is the refusal of data past one of the limits.
func OverLimit(message string) error {
	return &report.Problem{Message: message, Cause: report.OverLimit}
}

// TooManyGroups is the refusal of data with more than MaxGroups groups.
func TooManyGroups() error { return OverLimit("the data have more than the limit of 200 groups") }

// ReadCount reads a number of obligors or events. A dash is zero; a blank is NaN.
func ReadCount(t *table.Table, r table.Row, c int, what string) (float64, error) {
	n, err := t.Number(r, c, what)
	switch {
	case err != nil:
		return 0, err
	case n.Dash:
		return 0, nil
	case n.Value < 0:
		return 0, t.Fault(r, c, table.Quote(r.Cell(c))+" is negative; expected "+what)
	case n.Percent:
		return 0, t.Fault(r, c, table.Quote(r.Cell(c))+" is a percentage; expected "+what)
	case n.Value > MaxCohort:
		return 0, t.Refuse(report.OverLimit, r, c, table.Quote(r.Cell(c))+" is above the limit of 1,000,000,000 for a cohort")
	}
	return n.Value, nil
}
