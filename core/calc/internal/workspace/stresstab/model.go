package stresstab

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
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
	rows      sectorRows
	origins   origins

	path *scenarioPath // nil without a scenario
}

func (b *builder) build() (err error) {
	reader := portfoliodata.Reader{Matrix: b.w.Given(matrixInput), LGD: b.settings.Gaps.LGD}
	if b.portfolio, err = work.Read(b.w, portfolioInput, reader.Read); err != nil {
		return err
	}
	b.spare()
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
	if err := b.readPositions(); err != nil {
		return err
	}
	if err := b.readSectors(); err != nil {
		return err
	}
	return b.readGamma()
}

func (b *builder) readPositions() error {
	book := b.w.Origin(portfolioInput)
	b.origins.note(ofPositions, book)
	if b.portfolio.Rated {
		return b.readBonds()
	}
	if b.portfolio.NoPD {
		if err := b.takePDs(); err != nil {
			return err
		}
	}
	if b.portfolio.NoLGD {
		book = stated("an assumption, " + draw.Percent(b.settings.Gaps.LGD))
	}
	b.origins.note(ofLGD, book)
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

// lacks is the refusal of an input for a sector that it does not have.
func (b *builder) lacks(sector int, input, what string, has []string) error {
	at := slices.IndexFunc(b.portfolio.Positions, func(p portfoliodata.Position) bool { return p.Sector == sector })
	name := b.portfolio.Sectors[sector]
	if input != gammaInput {
		b.w.Advice = append(b.w.Advice, report.Finding{Kind: BorrowedRow, Severity: report.Caution, Remedies: likeRemedies(has),
			Text: "One of the sectors of the " + what + " can stand in for those that it lacks."})
	}
	if name == report.WholeGroup {
		return &report.Problem{Input: input, Message: "the portfolio has no sector column, and the " + what + " has " + table.List(has)}
	}
	return &report.Problem{Input: input,
		Message: fmt.Sprintf("the sector %s is not in the %s, which has %s; add it, or rename it in the portfolio, from line %d",
			table.Quote(name), what, table.List(has), b.portfolio.Positions[at].Line)}
}

// sectorRows is the parameters as read.
type sectorRows struct {
	rows   []portfoliodata.SectorParameters
	listed []string
	origin work.Origin
	basel  []float64 // by sector of the portfolio, the ρ that is offered for its row
}

// readSectors gives each sector its ρ, its loading and its persistence.
func (b *builder) readSectors() (err error) {
	t, s := sectorRows{origin: b.w.Origin(parametersInput), basel: b.baselMeans()}, b.settings
	if b.w.Given(parametersInput) {
		if t.rows, err = work.Read(b.w, parametersInput, portfoliodata.ReadParameters); err != nil {
			return err
		}
	}
	for _, row := range t.rows {
		t.listed = append(t.listed, row.Name)
	}
	b.rows = t
	if math.IsNaN(s.Rho) && s.Correlations != Basel {
		b.offerRows(t.rows, t.listed, t.basel)
	}
	regulatory, borrowing := make([]bool, len(b.model.Sectors)), make([]bool, len(b.model.Sectors))
	for i := range b.model.Sectors {
		rho, errRho := b.rho(i, t)
		if errRho != nil {
			return errRho
		}
		loading, errLoading := b.loading(i, t)
		if errLoading != nil {
			if b.path == nil {
				if b.path == nil {
					b.w.Advice = append(b.w.Advice, tailAdvice)
				}
			}
			return errLoading
		}
		phi, errPhi := b.persistence(i, t)
		if errPhi != nil {
			return errPhi
		}
		sector := &b.model.Sectors[i]
		sector.Rho, sector.Loading = stress.FixedRho(rho), loading
		if math.IsNaN(rho) {
			sector.Rho, regulatory[i] = s.Exposure.Correlation, s.Correlations != Basel
		}
		_, borrowing[i] = b.row(t.listed, i)
		b.rhos, b.model.Phi = append(b.rhos, rho), append(b.model.Phi, phi)
	}
	if sectors := b.named(regulatory); sectors != nil {
		b.w.Find(baselTaken(sectors, t.listed))
	}
	if sectors := b.named(borrowing); sectors != nil {
		b.rowBorrowed(sectors, "parameters")
	}
	switch entered := !math.IsNaN(s.Rho); {
	case entered && s.Correlations == Basel:
		b.w.Unused(rhoUnused)
	case entered && (t.rows != nil || s.Correlations != Raw):
		b.w.Find(enteredRho())
	}
	if !math.IsNaN(s.Loading) && !b.needsLoadings() {
		b.w.Unused(loadingUnused)
	}
	if s.Phi > 0 && b.model.Horizon == 1 {
		b.w.Unused(phiUnused)
	}
	return nil
}
