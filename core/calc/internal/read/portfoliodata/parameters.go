package portfoliodata

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const roleRho, roleAdjusted, roleUpper, roleLoading, rolePhi = "ρ", "adjusted ρ", "upper ρ", "loading", "persistence"

// SectorParameters is a row of a calibration. What it lacks is NaN.
type SectorParameters struct {
	Name                          string
	Rho, Adjusted, Upper, Loading float64
	Phi                           float64 // the yearly persistence
}

func parameterLayout(f *table.Frame) *roles.Layout {
	const (
		adjusted table.Vocabulary = "adjusted|adj|corrected|bereinigt*|korrigiert*|ajust*|corrig*|corrett*"
		upper    table.Vocabulary = "upper|ober*|superieur*|superior*"
		macro    table.Vocabulary = "macro|makro*|macro loading"
		phi      table.Vocabulary = "persisten*|phi|φ"
	)
	// A factor loading is the root of ρ, and no loading on the macro factor.
	loading := roles.Title{Names: macro + "|b|loading", Never: "factor loading|sqrt"}
	title := roles.Title{Names: "rho|ρ|correlation|asset correlation|korrelation|assetkorrelation|correlacion|correlazione|rsq|r squared",
		Worse: adjusted + "|" + upper + "|" + pastWords + "|lower|se|sd|error|basel|regulatory", Never: macro + "|loading|" + phi}
	rho := roles.Role{Name: roleRho, Needed: true, Title: title, Values: numeric(title, func(c table.Column) roles.Score {
		return records.When(!c.Counter && c.Least >= 0 && c.Most <= 100 && !records.Titled(pdTitle, c) && !records.Titled(lgdTitle, c), 2)
	})}
	return &roles.Layout{Name: "a row a sector", Roles: []roles.Role{
		records.LabelRole(f, roles.Sector, sectorTitle), rho, records.ByTitle(roleAdjusted, roles.Title{Names: adjusted}),
		records.ByTitle(roleUpper, roles.Title{Names: upper}), records.ByTitle(roleLoading, loading),
		records.ByTitle(rolePhi, roles.Title{Names: phi}),
	}}
}

// loadingUnits does not let a ρ in percent turn a loading of 0.4 into 0.4%.
func loadingUnits(c table.Column, shared string) []string {
	if size := max(c.Most, -c.Least); shared == records.Percent && size <= 1 && size > 0 {
		return []string{records.Fractions, records.Percent}
	}
	return []string{shared}
}

// ReadParameters reads each sector's ρ, and perhaps its bias-adjusted value,
// its upper bound, its macro loading and its persistence.
func ReadParameters(t *table.Table) ([]SectorParameters, error) {
	f, err := t.Frame(false)
	if err != nil {
		return nil, err
	}
	m, err := roles.Resolve(f, parameterLayout(f))
	if err != nil {
		return nil, err
	}
	r, rates := newSheet(f, m), []string{roleRho, roleAdjusted, roleUpper, roleLoading}
	t.DecideDecimal(f.Body, m.Columns(append(rates, rolePhi)...), nil)
	shared := r.SharedUnit(rates...)
	read := func(role string, lo float64, rule records.UnitRule) []float64 {
		return r.Numbers(records.Field{Role: role, Lo: lo, Hi: 1, Absent: math.NaN(), Optional: true, Convert: r.Rate(role, shared, rule)})
	}
	rho, adjusted, upper := read(roleRho, 0, records.AsShared), read(roleAdjusted, 0, records.AsShared),
		read(roleUpper, 0, records.AsShared)
	loading := read(roleLoading, -1, loadingUnits)
	phi := read(rolePhi, 0, loadingUnits)
	var sectors []SectorParameters
	var seen panel.Names
	for i, row := range f.Body {
		name := r.Label(row, m.Column(roles.Sector))
		if known := len(seen.List); seen.Add(name) < known && name != "" {
			t.Bad(t.Fault(row, m.Column(roles.Sector), "the sector "+table.Quote(name)+" appears twice"))
		}
		sectors = append(sectors, SectorParameters{
			Name: name, Rho: rho[i], Adjusted: adjusted[i], Upper: upper[i], Loading: loading[i], Phi: phi[i]})
	}
	t.Lead(table.Several(len(sectors), "sector"))
	return sectors, t.BadCells()
}
