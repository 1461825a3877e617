package calc

import (
	"slices"
	"strings"
)

// correction names numbers of release 1.0.0 that were wrong. Their right values are tested where they are calculated.
type correction struct {
	name                                     string
	workspaces, quantities, methods, columns string // each separated by spaces
}

var corrections = []correction{{
	name:       "the intervals of γ and the loadings allow for the margins",
	workspaces: "defaults migrations",
	quantities: "gamma loading beta gamma-residual gamma-implied",
	methods:    "mle cohort",
	columns:    "se lower upper",
}}

// corrected reports whether a column of a frozen row is among them.
func corrected(w Workspace, row []string, column string) bool {
	has := func(list, word string) bool { return slices.Contains(strings.Fields(list), word) }
	return slices.ContainsFunc(corrections, func(c correction) bool {
		return has(c.workspaces, string(w)) && has(c.quantities, row[0]) && has(c.methods, row[1]) && has(c.columns, column)
	})
}
