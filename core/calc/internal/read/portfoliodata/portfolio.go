// Package portfoliodata reads a portfolio, and the spreads, parameters and γ that stress it.
package portfoliodata

import (
	"cmp"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Position is a row of a portfolio: rated bonds, or default-only loans.
type Position struct {
	Line                   int
	Sector                 int
	Rating                 string // a loan may have none
	Count                  int
	Face, Maturity, Coupon float64 // a loan's exposure is its Face
	PD, LGD                float64
	Borrower, Name         string // as written, or empty
}

// Portfolio is a list of positions of one kind.
type Portfolio struct {
	Positions []Position
	Sectors   []string
	Rated     bool
	Guessed   bool  // a needed column was known by its values alone
	NoLGD     bool  // the loans have the reader's
	NoPD      bool  // the loans have ratings, from which the caller must take their PDs
	NoCoupon  []int // the positions whose coupon is not given, and so 0
}

// ReadPortfolio reads sector, rating, count, face, maturity and coupon; or sector, PD, exposure,
// LGD or recovery, and count. A table that has both sets is read as bonds, with a question.
func ReadPortfolio(t *table.Table) (Portfolio, error) { return Reader{Matrix: true}.Read(t) }

// ReadWithoutMatrix is ReadPortfolio where no transition matrix is at hand, so that a table with both sets is loans.
func ReadWithoutMatrix(t *table.Table) (Portfolio, error) { return Reader{}.Read(t) }

// Read is ReadPortfolio with what the reader has at hand.
func (reader Reader) Read(t *table.Table) (Portfolio, error) {
	f, err := t.Frame(false)
	if err != nil {
		return Portfolio{}, err
	}
	m, err := resolvePortfolio(f, reader)
	if err != nil {
		return Portfolio{}, err
	}
	r := newSheet(f, m)
	r.askUnnamed()
	p := Portfolio{Rated: m.Layout.Name == bondLayout, Guessed: unnamed(f, m) != nil}
	t.DecideDecimal(f.Body, r.numberColumns(), m.Columns(roleAmount, roles.Count))
	r.settleSnapshots()
	r.settleScenarios()
	r.settleDuplicates()
	r.askIssueSize()
	r.settleTotals()
	if err := r.readPositions(&p); err != nil {
		return p, err
	}
	kind := "default-only loan"
	if p.Rated {
		kind, err = "rated bond", r.readBonds(&p)
	} else {
		p.NoLGD, p.NoPD = !r.Has(roleLGD) && !r.Has(roleRecovery), !r.Has(rolePD)
		r.readLoans(p.Positions, reader.LGD)
	}
	if err := cmp.Or(err, t.BadCells()); err != nil {
		return p, err
	}
	obligors := 0
	for _, position := range p.Positions {
		obligors += position.Count
	}
	t.Lead(table.Several(obligors, kind) + " in " + table.Several(len(p.Positions), "row"))
	r.checkSense(p)
	return p, nil
}

func (r sheet) numberColumns() []int {
	columns := r.Mapping.Columns(rolePD, roleLGD, roleRecovery, roleCoupon, roleAmount, roles.Count)
	if r.Has(roleMaturity) && !dated(r.ColumnOf(roleMaturity)) {
		return append(columns, r.Column(roleMaturity))
	}
	return columns
}

// readPositions reads what bonds and loans have in common.
func (r sheet) readPositions(p *Portfolio) error {
	amounts := r.Numbers(records.Field{Role: roleAmount, Hi: 1e18})
	counts := r.Numbers(records.Field{Role: roles.Count, Hi: panel.MaxCohort, Whole: true, Absent: 1})
	if r.amountsAreTotals() {
		for i, count := range counts {
			amounts[i] /= max(1, count)
		}
	}
	sector, rating, borrower, name := r.Column(roles.Sector), r.Column(roles.Rating), r.Column(roleBorrower), r.Column(roleName)
	var sectors panel.Names
	p.Positions = make([]Position, len(r.Body))
	for i, row := range r.Body {
		p.Positions[i] = Position{
			Line: row.Line, Sector: sectors.Add(cmp.Or(r.Label(row, sector), panel.Ungrouped)), Count: int(counts[i]), Face: amounts[i],
			Rating: given(row.Cell(rating)), Borrower: given(row.Cell(borrower)), Name: given(row.Cell(name)),
		}
		if len(sectors.List) > panel.MaxGroups {
			return panel.TooManyGroups()
		}
	}
	p.Sectors = sectors.List
	return nil
}

// amountsAreTotals decides whether an amount is that of each of a row's positions, or their sum, as in a report by grade.
func (r sheet) amountsAreTotals() bool {
	const key, each, total = "amounts", "of each position", "of the whole row"
	const reportWords table.Vocabulary = "number of|no of|obligors|borrowers"
	if !r.Has(roles.Count) {
		return false
	}
	amount, count := r.ColumnOf(roleAmount), r.ColumnOf(roles.Count)
	readings := []string{each}
	switch {
	case count.Most <= 1, table.Vocabulary("each|per|average|avg|mean|je").In(amount.Title):
	case table.Vocabulary("total*|sum|summe|gesamt*|aggregate*").In(amount.Title):
		readings = []string{total, each}
	case reportWords.In(count.Title):
		readings = []string{each, total}
	}
	if len(readings) > 1 {
		r.Doubt(r.Name(amount.Index)+" was read as the amount "+readings[0]+", but it could be that "+readings[1]+".", key, readings...)
	}
	reading := r.Guess(key, "Amounts are those", readings[0], each, total)
	if reading == total {
		r.Say("amounts divided by the counts")
	}
	return reading == total
}

func given(cell string) string {
	if table.IsMissing(cell) {
		return ""
	}
	return cell
}

func (r sheet) readBonds(p *Portfolio) error {
	positions, unit := p.Positions, r.Rate(roleCoupon, r.SharedUnit(roleCoupon), couponUnits)
	coupons := r.Numbers(records.Field{Role: roleCoupon, Hi: 1, Optional: true, Absent: math.NaN(), Convert: unit})
	maturities, err := r.maturities()
	if err != nil {
		return err
	}
	rating := r.Column(roles.Rating)
	for i, row := range r.Body {
		if math.IsNaN(coupons[i]) {
			coupons[i], p.NoCoupon = 0, append(p.NoCoupon, i)
		}
		positions[i].Rating, positions[i].Maturity, positions[i].Coupon = r.Label(row, rating), maturities[i], coupons[i]
	}
	return nil
}

func (r sheet) readLoans(positions []Position, assumedLGD float64) {
	loss := roleLGD
	if !r.Has(roleLGD) && r.Has(roleRecovery) {
		loss = roleRecovery
		r.Say("LGD as 1 − recovery")
	}
	shared := r.SharedUnit(rolePD, loss)
	pds := r.Numbers(records.Field{Role: rolePD, Hi: 1, Convert: r.Rate(rolePD, shared, records.PDUnits)})
	losses := r.Numbers(records.Field{Role: loss, Hi: 1, Absent: assumedLGD, Convert: r.Rate(loss, shared, lossUnits)})
	for i := range positions {
		positions[i].PD, positions[i].LGD = pds[i], losses[i]
		if !r.Has(rolePD) {
			positions[i].Rating = r.Label(r.Body[i], r.Column(roles.Rating))
		}
		if loss == roleRecovery {
			positions[i].LGD = math.Round((1-losses[i])*1e12) / 1e12 // the decimal that an LGD column would hold
		}
	}
}

// lossUnits does not let PDs in percent turn an LGD of 0.45 into 0.45%.
func lossUnits(c table.Column, shared string) []string {
	if shared == records.Percent && c.Typical <= 1 && c.Most > 0 {
		if c.Most <= 1 {
			return []string{records.Fractions, records.Percent}
		}
		return []string{records.Percent, records.Fractions}
	}
	return []string{shared}
}

func couponUnits(c table.Column, shared string) []string {
	if shared == records.Fractions && c.Typical >= 0.25 {
		return []string{records.Percent, records.Fractions}
	}
	return []string{shared}
}
