package stresstab

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// builder reads the inputs into a model.
type builder struct {
	w         *work.Work
	settings  Settings
	portfolio portfoliodata.Portfolio
	model     stress.Model
	rhos      []float64 // by sector; NaN under Basel's curve
	grades    []string  // of the transition matrix

	path *scenarioPath // nil without a scenario
}

func (b *builder) build() (err error) {
	read := portfoliodata.ReadPortfolio
	if !b.w.Given(matrixInput) {
		read = portfoliodata.ReadWithoutMatrix
	}
	if b.portfolio, err = work.Read(b.w, portfolioInput, read); err != nil {
		return err
	}
	names, s := b.portfolio.Sectors, b.settings
	if len(names) > 1 && slices.Contains(names, report.WholeGroup) {
		return &report.Problem{Input: portfolioInput,
			Message: "the name " + table.Quote(report.WholeGroup) + " stands for the whole portfolio; give that sector another"}
	}
	b.model = stress.Model{Sectors: make([]stress.Sector, len(names)),
		Rate: s.Rate, Recovery: s.Recovery, OneIn: s.OneIn, Horizon: s.Horizon}
	if err := b.readShocks(); err != nil {
		return err
	}
	if err := b.readSectors(); err != nil {
		return err
	}
	if err := b.readGamma(); err != nil {
		return err
	}
	if b.portfolio.Rated {
		return b.readBonds()
	}
	for _, p := range b.portfolio.Positions {
		b.model.Loans = append(b.model.Loans, stress.Loan{Sector: p.Sector, Count: p.Count, PD: p.PD, Exposure: p.Face, LGD: p.LGD})
	}
	return nil
}

// lookUp finds a sector in a list of names. A lone "all" stands for every sector.
func lookUp(names []string, sector string) int {
	if len(names) == 1 && names[0] == report.WholeGroup {
		return 0
	}
	return slices.IndexFunc(names, func(name string) bool { return table.NameKey(name) == table.NameKey(sector) })
}

// lacks is the refusal of a sector that the input with the given label does not have.
func (b *builder) lacks(sector int, what, label string, has []string) error {
	at := slices.IndexFunc(b.portfolio.Positions, func(p portfoliodata.Position) bool { return p.Sector == sector })
	return &report.Problem{Input: portfolioInput, Line: b.portfolio.Positions[at].Line,
		Message: fmt.Sprintf("the sector %s is not in the %s, which has %s; add it under “%s”, or rename it in the portfolio",
			table.Quote(b.portfolio.Sectors[sector]), what, table.List(has), label)}
}

// readSectors gives each sector its ρ, its loading and its persistence.
func (b *builder) readSectors() (err error) {
	var rows []portfoliodata.SectorParameters
	if b.w.Given(parametersInput) {
		if rows, err = work.Read(b.w, parametersInput, portfoliodata.ReadParameters); err != nil {
			return err
		}
	}
	var listed []string
	for _, row := range rows {
		listed = append(listed, row.Name)
	}
	s := b.settings
	for i := range b.model.Sectors {
		rho, loading, err := b.parameters(i, rows, listed)
		if err != nil {
			return err
		}
		phi, err := b.persistence(i, rows, listed)
		if err != nil {
			return err
		}
		b.model.Sectors[i] = stress.Sector{Rho: stress.FixedRho(rho), Loading: loading}
		b.model.Phi = append(b.model.Phi, phi)
		if s.Correlations == Basel {
			b.model.Sectors[i].Rho, rho = s.Exposure.Correlation, math.NaN()
		}
		b.rhos = append(b.rhos, rho)
	}
	switch entered := !math.IsNaN(s.Rho); {
	case entered && s.Correlations == Basel:
		b.w.Unused(rhoUnused)
	case entered && (rows != nil || s.Correlations != Raw):
		b.w.Find(enteredRho())
	}
	if !math.IsNaN(s.Loading) && b.model.Shocks == nil {
		b.w.Unused(loadingUnused)
	}
	if s.Phi > 0 && b.model.Horizon == 1 {
		b.w.Unused(phiUnused)
	}
	return nil
}

// parameters returns a sector's ρ and loading: those entered for all sectors, or else its row's.
func (b *builder) parameters(sector int, rows []portfoliodata.SectorParameters, listed []string) (rho, loading float64, err error) {
	s, name := b.settings, b.portfolio.Sectors[sector]
	rho, loading = s.Rho, s.Loading
	needsRho, needsLoading := math.IsNaN(rho) && s.Correlations != Basel, math.IsNaN(loading) && b.model.Shocks != nil
	at := lookUp(listed, name)
	switch {
	case rows == nil && needsRho:
		return 0, 0, option.Problem(rhoKey,
			"no correlation is given: enter ρ, paste the sectors' parameters, or open a calibration from another tab")
	case rows == nil && needsLoading:
		return 0, 0, option.Problem(loadingKey, "a macro shock needs the sectors' loadings on the macro factor")
	case at < 0 && (needsRho || needsLoading):
		return 0, 0, b.lacks(sector, "calibration", parametersLabel, listed)
	}
	if needsRho {
		rho = s.Correlations.of(rows[at])
		if !(rho < 1) {
			return 0, 0, option.Problem(correlationsKey,
				"the calibration has no "+string(s.Correlations)+" ρ below 100% for "+table.Quote(name))
		}
	}
	if needsLoading {
		loading = rows[at].Loading
		if math.IsNaN(loading) {
			return 0, 0, option.Problem(ShockKey, "a macro shock needs a loading, and the calibration has none for "+table.Quote(name)+
				"; use the 1-in-N tail, or calibrate with a macro series")
		}
	}
	return rho, loading, nil
}

// persistence returns a sector's φ: that entered for all sectors, or else its row's, or else 0.
func (b *builder) persistence(sector int, rows []portfoliodata.SectorParameters, listed []string) (float64, error) {
	name := b.portfolio.Sectors[sector]
	at, given := lookUp(listed, name), slices.ContainsFunc(rows, func(row portfoliodata.SectorParameters) bool { return row.Phi > 0 })
	switch {
	case !math.IsNaN(b.settings.Phi):
		return b.settings.Phi, nil
	case !given || b.model.Horizon == 1:
		return 0, nil
	case at < 0:
		return 0, b.lacks(sector, "calibration", parametersLabel, listed)
	case !(rows[at].Phi < 1):
		return 0, &report.Problem{Input: parametersInput,
			Message: "the sector " + table.Quote(name) + " has no persistence below 1; write 0 for independent years"}
	}
	return rows[at].Phi, nil
}

func (c Correlations) of(row portfoliodata.SectorParameters) float64 {
	switch c {
	case Adjusted:
		return row.Adjusted
	case Upper:
		return row.Upper
	}
	return row.Rho
}

func (b *builder) readGamma() error {
	names := b.portfolio.Sectors
	b.model.Gamma = corrmatrix.Uniform(len(names), b.settings.Gamma)
	if !b.w.Given(gammaInput) {
		if len(names) > 1 {
			b.w.Find(uniformGamma(b.model, b.settings.Gamma))
		}
		return nil
	}
	var listed []string
	matrix, err := work.Read(b.w, gammaInput, func(t *table.Table) (m corrmatrix.Matrix, err error) {
		listed, m, err = portfoliodata.ReadGamma(t)
		return m, err
	})
	if err != nil {
		return err
	}
	at := make([]int, len(names))
	for i, name := range names {
		at[i] = lookUp(listed, name)
		if at[i] < 0 {
			return b.lacks(i, "γ matrix", gammaLabel, listed)
		}
		for j := range i {
			gamma := matrix[at[i]][at[j]]
			if math.IsNaN(gamma) {
				return work.Blame(gammaInput, errors.New("the matrix has no γ for "+table.Quote(names[j])+" and "+table.Quote(name)))
			}
			b.model.Gamma.Set(i, j, gamma)
		}
	}
	return nil
}
