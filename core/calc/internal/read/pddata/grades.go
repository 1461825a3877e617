package pddata

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/pd"
)

// Grade is a row of PDs and parameters, all for a year. What it lacks is NaN.
type Grade struct {
	Name                  string
	PD, Rho, Phi, Loading float64
	Factor, FactorError   float64 // the last year's factor, and its standard error
}

const roleGradePD, roleRho, rolePhi, roleLoading, roleFactor, roleError = "PD", "ρ", "persistence", "loading", "last factor", "factor error"

// ReadGrades reads a row for each grade, with any of those columns. They are known by their titles.
func ReadGrades(t *table.Table) ([]Grade, error) {
	f, err := t.Frame(false)
	if err != nil {
		return nil, err
	}
	const errorWords table.Vocabulary = "error|se|sd|deviation"
	m, err := roles.Resolve(f, &roles.Layout{Name: "a row a grade", Roles: []roles.Role{
		records.LabelRole(f, roles.Rating, roles.Title{Names: "grade*|rating*|group|sector|segment|class", Hints: roles.RatingWords}),
		records.ByTitle(roleGradePD, pdTitle),
		records.ByTitle(roleRho, roles.Title{Names: "rho|ρ|correlation|korrelation", Worse: "upper|lower|adjusted|basel",
			Never: "auto*|serial"}),
		records.ByTitle(rolePhi, roles.Title{Names: "persisten*|phi|φ|autocorrelation"}),
		records.ByTitle(roleLoading, roles.Title{Names: "macro|makro*|macro loading"}),
		records.ByTitle(roleFactor, roles.Title{Names: "factor|last factor", Never: errorWords + "|loading"}),
		records.ByTitle(roleError, roles.Title{Names: "factor error|factor se|factor sd"}),
	}})
	if err != nil {
		return nil, err
	}
	r, columns := records.Records{Frame: f, Mapping: m}, m.Columns(roleGradePD, roleRho, rolePhi, roleLoading, roleFactor, roleError)
	if len(columns) == 0 {
		return nil, roles.AskMapping("no column has a title that names a PD, ρ, persistence, macro loading or last factor")
	}
	t.DecideDecimal(f.Body, columns, nil)
	read := func(role string, lo, hi float64, convert func(table.Number) float64) []float64 {
		return r.Numbers(records.Field{Role: role, Lo: lo, Hi: hi, Absent: math.NaN(), Optional: true, Convert: convert})
	}
	share := func(role string, lo, hi float64) []float64 {
		return read(role, lo, hi, r.Rate(role, r.SharedUnit(role), records.AsShared))
	}
	pds, rhos, phis := readPDs(r, roleGradePD, math.NaN()), share(roleRho, 0, pd.MaxCorrelation), share(rolePhi, 0, pd.MaxCorrelation)
	loadings, factors, errs := share(roleLoading, -1, 1), read(roleFactor, -MaxFactor, MaxFactor, nil), read(roleError, 0, 2, nil)
	var grades []Grade
	var seen panel.Names
	for i, row := range f.Body {
		name := r.Label(row, m.Column(roles.Rating))
		if known := len(seen.List); seen.Add(name) < known && name != "" {
			t.Bad(t.Fault(row, m.Column(roles.Rating), "the grade "+table.Quote(name)+" appears twice"))
		} else if len(seen.List) > panel.MaxGroups {
			return nil, panel.TooManyGroups()
		}
		grades = append(grades, Grade{name, pds[i], rhos[i], phis[i], loadings[i], factors[i], errs[i]})
	}
	t.Lead(table.Several(len(grades), "grade"))
	return grades, t.BadCells()
}
