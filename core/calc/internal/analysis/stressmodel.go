package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// maxRowMiss is how far a row of probabilities may miss 100% by rounding alone.
const maxRowMiss = 0.005

// lookUp finds a sector in a list of names. A lone "all" stands for every sector.
func lookUp(names []string, sector string) int {
	if len(names) == 1 && names[0] == panel.Ungrouped {
		return 0
	}
	return slices.IndexFunc(names, func(name string) bool { return table.NameKey(name) == table.NameKey(sector) })
}

// lacks is the refusal of a sector that one of the inputs does not have.
func (s *stressWork) lacks(sector int, what, box string, has []string) error {
	at := slices.IndexFunc(s.portfolio.Positions, func(p portfoliodata.Position) bool { return p.Sector == sector })
	return &report.Problem{Input: InputPortfolio, Line: s.portfolio.Positions[at].Line,
		Message: fmt.Sprintf("the sector %s is not in the %s, which has %s; add it under “%s”, or rename it in the portfolio", table.Quote(s.names[sector]), what, table.List(has), box)}
}

// buildModel reads the inputs into s.model.
func (s *stressWork) buildModel() (err error) {
	if s.portfolio, err = readMain(s.Work, Stress, InputPortfolio, portfoliodata.ReadPortfolio); err != nil {
		return err
	}
	if s.names = s.portfolio.Sectors; len(s.names) > 1 && slices.Contains(s.names, panel.Ungrouped) {
		return asProblem(InputPortfolio, errors.New("the name "+table.Quote(panel.Ungrouped)+" stands for the whole portfolio; give that sector another"))
	}
	o := s.settings
	s.model = stress.Model{Sectors: make([]stress.Sector, len(s.names)), Rate: o.Rate, Recovery: o.Recovery, OneIn: o.OneIn}
	if s.model.Shocks, err = o.Shock.resolve(o.WorstShock, o.MacroSD); err != nil {
		return err
	}
	if s.model.Horizon = o.Horizon; o.Horizon == 0 {
		s.model.Horizon = max(1, len(s.model.Shocks))
	} else if len(s.model.Shocks) > o.Horizon {
		return optionProblem("horizon", "the horizon is shorter than the path of shocks")
	}
	if err := s.readCorrelations(); err != nil {
		return err
	}
	if err := s.readGamma(); err != nil {
		return err
	}
	if s.portfolio.Rated {
		return s.readBonds()
	}
	for _, p := range s.portfolio.Positions {
		s.model.Loans = append(s.model.Loans, stress.Loan{Sector: p.Sector, Count: p.Count, PD: p.PD, Exposure: p.Face, LGD: p.LGD})
	}
	return nil
}

func (s *stressWork) readCorrelations() (err error) {
	o := s.settings
	var rows []portfoliodata.SectorParameters
	var listed []string
	if s.given(InputParameters) {
		if rows, err = read(s.Work, InputParameters, portfoliodata.ReadParameters); err != nil {
			return err
		}
		for _, r := range rows {
			listed = append(listed, r.Name)
		}
	}
	for i, name := range s.names {
		rho, loading, at := o.Rho, o.Loading, lookUp(listed, name)
		needsRho, needsLoading := math.IsNaN(rho) && o.Correlations != "basel", math.IsNaN(loading) && s.model.Shocks != nil
		switch {
		case rows == nil && needsRho:
			return optionProblem("rho", "no correlation is given: enter ρ, paste the sectors' parameters, or open a calibration from another tab")
		case rows == nil && needsLoading:
			return optionProblem("loading", "a macro shock needs the sectors' loadings on the macro factor")
		case at < 0 && (needsRho || needsLoading):
			return s.lacks(i, "calibration", "Sector parameters", listed)
		}
		if needsRho {
			if rho = map[string]float64{"raw": rows[at].Rho, "adjusted": rows[at].Adjusted, "upper": rows[at].Upper}[o.Correlations]; !(rho < 1) {
				return optionProblem("correlations", "the calibration has no "+o.Correlations+" ρ below 100% for "+table.Quote(name))
			}
		}
		if needsLoading {
			if loading = rows[at].Loading; math.IsNaN(loading) {
				return optionProblem("shock", "a macro shock needs a loading, and the calibration has none for "+table.Quote(name)+"; use the 1-in-N tail, or calibrate with a macro series")
			}
		}
		s.model.Sectors[i] = stress.Sector{Rho: stress.FixedRho(rho), Loading: loading}
		if s.rhos = append(s.rhos, rho); o.Correlations == "basel" {
			s.model.Sectors[i].Rho, s.rhos[i] = o.Exposure.Correlation, math.NaN()
		}
	}
	switch typed := !math.IsNaN(o.Rho); {
	case typed && o.Correlations == "basel":
		s.note("Basel's correlations take the place of the ρ entered for all sectors.")
	case typed && (rows != nil || o.Correlations != "raw"):
		s.note("The one ρ entered for all sectors is used as it stands, in place of any of a calibration's.")
	}
	if !math.IsNaN(o.Loading) && s.model.Shocks == nil {
		s.note("With no macro shock the stress is the 1-in-N tail, and the loading is not used.")
	}
	return nil
}

func (s *stressWork) readGamma() error {
	n := len(s.names)
	if s.model.Gamma = corrmatrix.Uniform(n, s.settings.Gamma); !s.given(InputGamma) {
		if n > 1 {
			s.note("Every pair of sector factors has a correlation γ of " + percent(s.settings.Gamma) + ".")
		}
		return nil
	}
	var listed []string
	matrix, err := read(s.Work, InputGamma, func(t *table.Table) (m corrmatrix.Matrix, err error) {
		listed, m, err = portfoliodata.ReadGamma(t)
		return m, err
	})
	for i := 0; i < n && err == nil; i++ {
		if lookUp(listed, s.names[i]) < 0 {
			return s.lacks(i, "γ matrix", "γ matrix", listed)
		}
		for j := range i {
			if s.model.Gamma.Set(i, j, matrix[lookUp(listed, s.names[i])][lookUp(listed, s.names[j])]); math.IsNaN(s.model.Gamma[i][j]) {
				return asProblem(InputGamma, errors.New("the matrix has no γ for "+table.Quote(s.names[j])+" and "+table.Quote(s.names[i])))
			}
		}
	}
	return err
}

func readTransitions(t *table.Table) (migrationdata.Data, error) {
	data, err := migrationdata.Read(t, panel.Range{})
	var rescaled []string
	for _, row := range data.Sums {
		if miss := math.Abs(row.Sum - 1); miss > maxRowMiss+1e-12 && data.Shares {
			return data, &report.Problem{Line: row.Line, Message: "the probabilities from " + row.Grade + " add up to " + percent(row.Sum) + ", which is more than rounding away from 100%"}
		} else if miss > 1e-6 && data.Shares {
			rescaled = append(rescaled, row.Grade+" ("+report.Decimal.Show(100*row.Sum)+"%)")
		}
	}
	if rescaled != nil {
		t.Note("Rows that miss 100% by rounding were rescaled: " + table.List(rescaled) + ".")
	}
	return data, err
}

func (s *stressWork) readBonds() error {
	for _, name := range []string{InputMatrix, InputSpreads} {
		if !s.given(name) {
			return &report.Problem{Input: name, Message: "rated bonds need a transition matrix and a spread for each rating"}
		}
	}
	transitions, err := read(s.Work, InputMatrix, readTransitions)
	if err != nil {
		return err
	}
	spreads, err := read(s.Work, InputSpreads, portfoliodata.ReadSpreads)
	if err != nil {
		return err
	}
	s.grades = transitions.Grades
	for _, grade := range s.grades {
		spread, known := spreads[scale.GradeKey(grade)]
		if !known {
			return asProblem(InputSpreads, errors.New("there is no spread for the rating "+table.Quote(grade)))
		}
		s.model.Spreads = append(s.model.Spreads, spread)
	}
	for i, name := range s.names {
		at := lookUp(transitions.Sectors, name)
		if at < 0 {
			return s.lacks(i, "transition matrix", "Transition matrix", transitions.Sectors)
		}
		s.model.Sectors[i].Matrix = transitions.Histories[at].Pooled().Probabilities()
	}
	var merged, matured bool
	for _, p := range s.portfolio.Positions {
		find := func(key string) int {
			return slices.IndexFunc(s.grades, func(g string) bool { return scale.GradeKey(g) == key })
		}
		grade := find(scale.GradeKey(p.Rating))
		if grade < 0 {
			if grade, merged = find(scale.LetterKey(p.Rating)), true; grade < 0 {
				return &report.Problem{Input: InputPortfolio, Line: p.Line, Message: "the rating " + table.Quote(p.Rating) + " is not in the transition matrix, which has " + strings.Join(s.grades, ", ")}
			}
		}
		matured = matured || p.Maturity < float64(s.model.Horizon)
		s.model.Bonds = append(s.model.Bonds, stress.Bond{Sector: p.Sector, Grade: grade, Count: p.Count, Face: p.Face, Maturity: p.Maturity, Coupon: p.Coupon})
	}
	if merged {
		s.note("Ratings with a notch that the matrix lacks take their letter grade.")
	}
	if matured {
		s.note("A bond that matures before the horizon is at risk through the year in which it matures, and is then held as cash without interest.")
	}
	return nil
}
