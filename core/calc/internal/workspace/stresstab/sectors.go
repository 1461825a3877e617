package stresstab

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	baselAdvice = report.Finding{Kind: MissingRho, Severity: report.Caution, Text: "Basel's ρ can stand in where none is given.",
		Remedies: []report.Remedy{{Label: "Use Basel's ρ there", Options: map[string]string{missingRhoKey: string(Basel)}}}}
	tailAdvice = report.Finding{Kind: "missing-loading", Severity: report.Caution, Text: "The 1-in-N tail needs no loading.",
		Remedies: []report.Remedy{{Label: "Use the 1-in-N tail", Options: map[string]string{ShockKey: "", losses.ReverseKey: ""}}}}
)

// sectorRow finds a sector's row, and says where that came from.
func (b *builder) sectorRow(sector int, t sectorRows) (at int, from work.Origin) {
	at, borrowed := b.row(t.listed, sector)
	if from = t.origin; borrowed {
		row := table.Quote(t.listed[at]) + " in "
		from.Brief, from.Full = row+from.Brief, row+from.Full
	}
	return at, from
}

// rho returns a sector's ρ: that entered for all sectors, or else its row's. It is NaN for Basel's curve.
func (b *builder) rho(sector int, t sectorRows) (float64, error) {
	s, name := b.settings, b.portfolio.Sectors[sector]
	at, from := b.sectorRow(sector, t)
	rho, missing := math.NaN(), at < 0 || math.IsNaN(t.rows[at].Rho) && math.IsNaN(s.Correlations.of(t.rows[at]))
	curve := "Basel's " + string(s.Exposure.Class) + " curve"
	switch {
	case s.Correlations == Basel, math.IsNaN(s.Rho) && missing && s.Gaps.Rho == Basel:
		from = stated(curve)
	case !math.IsNaN(s.Rho):
		rho, from = s.Rho, enteredForAll
	case at < 0:
		if b.w.Advice = append(b.w.Advice, baselAdvice); t.rows != nil {
			return 0, b.lacks(sector, parametersInput, "calibration", t.listed)
		}
		return 0, option.Problem(rhoKey,
			"no correlation is given: enter ρ, paste the sectors' parameters, or open a calibration from another tab")
	default:
		rho = s.Correlations.of(t.rows[at])
		// A row that was offered and has not been changed is still Basel's.
		if math.Abs(t.rows[at].Rho-t.basel[sector]) < 1e-12 && (s.Correlations == Raw || math.IsNaN(rho)) {
			rho, from = t.rows[at].Rho, stated(curve+", averaged by exposure")
		}
		if math.IsNaN(rho) {
			return 0, option.Problem(correlationsKey, "the calibration has no "+string(s.Correlations)+" ρ for "+table.Quote(name))
		}
	}
	b.origins.note(ofRho, from, name)
	return rho, nil
}

// needsLoadings reports whether a macro shock is given or sought.
func (b *builder) needsLoadings() bool {
	return b.model.Shocks != nil || b.settings.Losses.Reverse.Amount > 0
}

// loading returns a sector's: that entered for all sectors, or else its row's. Without a macro shock it may be NaN.
func (b *builder) loading(sector int, t sectorRows) (float64, error) {
	loading, name := b.settings.Loading, b.portfolio.Sectors[sector]
	at, from := b.sectorRow(sector, t)
	switch {
	case !b.needsLoadings():
		return loading, nil
	case !math.IsNaN(loading):
		from = enteredForAll
	case t.rows == nil:
		return 0, option.Problem(loadingKey, "a macro shock needs the sectors' loadings on the macro factor")
	case at < 0:
		return 0, b.lacks(sector, parametersInput, "calibration", t.listed)
	case math.IsNaN(t.rows[at].Loading):
		message := "a macro shock needs a loading, and the calibration has none for " + table.Quote(name)
		if slices.ContainsFunc(t.rows, func(row portfoliodata.SectorParameters) bool { return !math.IsNaN(row.Loading) }) {
			return 0, &report.Problem{Input: parametersInput, Message: message}
		} else if b.path != nil || b.model.Shocks == nil {
			return 0, &report.Problem{Input: parametersInput, Message: message + "; add the loadings, or calibrate with a macro series"}
		}
		return 0, option.Problem(ShockKey, message+"; use the 1-in-N tail, or calibrate with a macro series")
	default:
		loading = t.rows[at].Loading
	}
	b.origins.note(ofLoading, from, name)
	return loading, nil
}

// persistence returns a sector's φ: that entered for all sectors, or else its row's, or else 0.
func (b *builder) persistence(sector int, t sectorRows) (float64, error) {
	phi, name := b.settings.Phi, b.portfolio.Sectors[sector]
	at, from := b.sectorRow(sector, t)
	given := slices.ContainsFunc(t.rows, func(row portfoliodata.SectorParameters) bool { return row.Phi > 0 })
	switch {
	case !math.IsNaN(phi):
		from = enteredForAll
	case !given || b.model.Horizon == 1 || at < 0 && b.settings.Gaps.Rho == Basel:
		phi, from = 0, stated("the default, independent years")
	case at < 0:
		return 0, b.lacks(sector, parametersInput, "calibration", t.listed)
	case !(t.rows[at].Phi < 1):
		return 0, &report.Problem{Input: parametersInput,
			Message: "the sector " + table.Quote(name) + " has no persistence below 1; write 0 for independent years"}
	default:
		phi = t.rows[at].Phi
	}
	if b.model.Horizon > 1 {
		b.origins.note(ofPhi, from, name)
	}
	return phi, nil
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
	names, s := b.portfolio.Sectors, b.settings
	b.model.Gamma = corrmatrix.Uniform(len(names), s.Gamma)
	if len(names) == 1 {
		return nil
	}
	if !b.w.Given(gammaInput) {
		f := uniformGamma(b.model, s.Gamma)
		if s.Gamma == 1 {
			f.Text += " With no γ matrix one factor drives all sectors, as in Basel's formula, so they do not diversify each other."
		}
		b.w.Find(f)
		b.origins.note(ofGamma, setting(s.Gamma, 1))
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
	at, unlisted := make([]int, len(names)), make([]bool, len(names))
	var sum, pairs float64
	for i, name := range names {
		at[i] = lookUp(listed, name)
		if unlisted[i] = at[i] < 0; unlisted[i] && s.Gaps.Rho != Basel && s.Gaps.Like == "" {
			return b.lacks(i, gammaInput, "γ matrix", listed)
		}
		for j := range i {
			if unlisted[i] || unlisted[j] {
				continue
			}
			gamma := matrix[at[i]][at[j]]
			if math.IsNaN(gamma) {
				return work.Blame(gammaInput, errors.New("the matrix has no γ for "+table.Quote(names[j])+" and "+table.Quote(name)))
			}
			b.model.Gamma.Set(i, j, gamma)
			sum, pairs = sum+gamma, pairs+1
		}
	}
	if pairs == 0 {
		b.assumeGamma(unlisted, s.Gamma, setting(s.Gamma, 1))
		return nil
	}
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return lookUp(listed, name) < 0 })
	b.origins.note(ofGamma, b.w.Origin(gammaInput), given...)
	b.w.Needs.IdleOptions = append(b.w.Needs.IdleOptions, "gamma")
	b.assumeGamma(unlisted, sum/pairs, stated("the mean of the other pairs, "+draw.Percent(sum/pairs)))
	return nil
}

// assumeGamma gives one γ to every pair with a sector that the matrix lacks.
func (b *builder) assumeGamma(unlisted []bool, gamma float64, from work.Origin) {
	sectors := b.named(unlisted)
	if sectors == nil {
		return
	}
	for i := range unlisted {
		for j := range i {
			if unlisted[i] || unlisted[j] {
				b.model.Gamma.Set(i, j, gamma)
			}
		}
	}
	b.origins.note(ofGamma, from, sectors...)
	b.w.Find(report.Finding{Kind: MissingGamma, Severity: report.Caution, Concerns: restsOnGamma(b.model),
		Text: "The γ matrix lacks " + table.List(sectors) + ". Their γ with every other sector is taken as " + from.Brief + "."})
}
