package figure

import "github.com/rhoscope/rhoscope/core/report"

// Quantity is what a number measures. A workspace declares those that only it gives.
type Quantity struct {
	Code   string // for scripts; a contract
	Name   string // for people
	Format report.Format
	Role   report.QuantityRole
	Rank   int // see report.Term
}

// The quantities that several workspaces give.
var (
	Rho           = &Quantity{Code: "rho", Name: "Correlation ρ", Format: report.Percent, Role: report.Headline, Rank: 1}
	PD            = &Quantity{Code: "pd", Name: "PD", Format: report.Fine, Rank: 2}
	Gamma         = &Quantity{Code: "gamma", Name: "Factor correlation γ", Format: report.Percent, Rank: 3}
	Loading       = &Quantity{Code: "loading", Name: "Macro loading", Format: report.Decimal, Rank: 4}
	RhoBetween    = &Quantity{Code: "rho-between", Name: "Correlation between obligors of two groups", Format: report.Percent}
	RhoGivenMacro = &Quantity{Code: "rho-conditional", Name: "ρ, fitted with the macro loading", Format: report.Percent}
	GammaResidual = &Quantity{Code: "gamma-residual", Name: "γ left after the macro factor", Format: report.Percent}
	GammaImplied  = &Quantity{Code: "gamma-implied", Name: "γ implied by the macro model", Format: report.Percent}
	Mass          = &Quantity{Code: "mass", Name: "Mean of the correlation matrix", Format: report.Percent}
	ValueAtRisk   = &Quantity{Code: "var", Name: "Value at risk", Format: report.Amount, Rank: 2}
	Shortfall     = &Quantity{Code: "es", Name: "Expected shortfall", Format: report.Amount, Rank: 2}
)

// Codes returns the quantities' codes, as a report.Scope holds them.
func Codes(quantities ...*Quantity) (codes []string) {
	for _, q := range quantities {
		codes = append(codes, q.Code)
	}
	return codes
}

// Method is how a number is found. One code may stand for several methods: "mle"
// is another likelihood in each workspace.
type Method struct {
	Code string // for scripts; a contract
	Name string // for people, in lower case

	// The rest is its explanation, which a report holds if any of its numbers uses the method.
	Heading string // the codes that it explains, such as "rho/mle"
	Formula string // empty where there is nothing to explain
	Assumes string
	Use     string
	Source  string
}

// The scenarios of a stress.
var (
	Baseline = &Method{Code: "baseline", Name: "baseline"}
	Stressed = &Method{Code: "stressed", Name: "stressed"}
)

// The papers that several explanations cite.
const (
	Demey     = "Demey, Jouanin, Roget and Roncalli (2004)"
	Meyer     = "Meyer (2021)"
	Perraudin = "Perraudin and Zhou (2017)"
)

// Explanation is the Name of the report.Method that explains it, if any does.
func (m *Method) Explanation() string {
	if m.Formula == "" {
		return ""
	}
	return m.Heading
}

// Label is its name as a row, column or choice has it.
func (m *Method) Label() string { return Capital(m.Name) }

// Cell is its label, which leads to its explanation.
func (m *Method) Cell() report.Cell { return report.Cell{Text: m.Label(), Method: m.Explanation()} }

// Titles makes the method's name in a table's title lead to its explanation.
func (m *Method) Titles(t *report.Table) { t.Method = m.Explanation() }

// Heads does so for the title of a column.
func (m *Method) Heads(t *report.Table, column string) {
	if t.Methods == nil {
		t.Methods = map[string]string{}
	}
	t.Methods[column] = m.Explanation()
}

// Row adds a row that the method labels.
func (m *Method) Row(t *report.Table, cells ...report.Cell) {
	t.Rows = append(t.Rows, append([]report.Cell{m.Cell()}, cells...))
}
