package report

// Code is what a row measures and how, as scripts name them.
type Code struct {
	Quantity string `json:"quantity"`
	Method   string `json:"method"`
}

// Term gives a Code in words, and says how its numbers are shown.
type Term struct {
	Quantity, Method string // plain names
	Format           Format
	Role             QuantityRole
	// Rank orders the quantities in a comparison of two reports, from 1. Those
	// with 0 are left out of it.
	Rank int
}

// QuantityRole is the part that a quantity plays in a report.
type QuantityRole int

// The roles of quantities.
const (
	Estimated QuantityRole = iota
	Headline               // the estimate that the workspace is for
	Observed               // describes the data, so that findings on the estimates do not concern it
)

// Term returns the words for a row's codes.
func (r *Report) Term(row Row) Term { return r.Terms[Code{row.Quantity, row.Method}] }
