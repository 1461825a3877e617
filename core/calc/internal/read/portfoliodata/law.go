package portfoliodata

import (
	"cmp"
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/stress"
)

// SectorLaw is what a calibration leaves unknown about the parameters of a sector whose ρ it fitted.
type SectorLaw struct {
	Name   string
	Fitted float64
	Doubts []stress.Doubt
}

// ReadLaw reads the columns sector, fitted, weight, rho, shift and error, which must have those titles.
// Its numbers are fractions unless they carry a percent sign.
func ReadLaw(t *table.Table) ([]SectorLaw, error) {
	f, err := t.Frame(false)
	if err != nil {
		return nil, err
	}
	const mostRho, mostShift = 0.9999, 40
	fields := []records.Field{{Role: "fitted", Hi: 1}, {Role: "weight", Hi: 1e9}, {Role: "rho", Hi: mostRho},
		{Role: "shift", Lo: -mostShift, Hi: mostShift}, {Role: "error", Hi: mostShift}}
	layout := &roles.Layout{Name: "a row a value", Roles: []roles.Role{records.LabelRole(f, roles.Sector, sectorTitle)}}
	for _, x := range fields {
		title := roles.Title{Names: table.Vocabulary(x.Role)}
		layout.Roles = append(layout.Roles, roles.Role{Name: x.Role, Needed: true, Title: title,
			Values: func(c table.Column) roles.Score { return records.When(title.Names.In(c.Title), roles.Neutral) }})
	}
	m, err := roles.Resolve(f, layout)
	if err != nil {
		return nil, err
	}
	r := newSheet(f, m)
	t.DecideDecimal(f.Body, m.Columns("fitted", "weight", "rho", "shift", "error"), nil)
	var columns [][]float64
	for _, x := range fields {
		x.Convert = asWritten
		columns = append(columns, r.Numbers(x))
	}
	var laws []SectorLaw
	var seen panel.Names
	weights := map[int]float64{}
	for i, row := range f.Body {
		name := cmp.Or(r.Label(row, m.Column(roles.Sector)), panel.Ungrouped)
		at := seen.Add(name)
		if at == len(laws) {
			laws = append(laws, SectorLaw{Name: name, Fitted: columns[0][i]})
		}
		if math.Abs(columns[0][i]-laws[at].Fitted) > 1e-9 {
			t.Bad(t.Fault(row, m.Column("fitted"), "the sector "+table.Quote(name)+" has another fitted ρ above"))
		}
		laws[at].Doubts = append(laws[at].Doubts, stress.Doubt{Weight: columns[1][i], Rho: columns[2][i], Shift: columns[3][i],
			Error: columns[4][i]})
		weights[at] += columns[1][i]
	}
	if err := t.BadCells(); err != nil {
		return nil, err
	}
	for at, law := range laws {
		if weights[at] == 0 {
			return nil, errors.New("the weights of the sector " + table.Quote(law.Name) + " are all 0")
		}
	}
	t.Lead(table.Several(len(f.Body), "value") + " for " + table.Several(len(laws), "sector"))
	return laws, nil
}

func asWritten(n table.Number) float64 {
	if n.Percent {
		return n.Value / 100
	}
	return n.Value
}
