package stresstab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// readBonds adds the bonds to the model, with the matrices that move them and the spreads that value them.
func (b *builder) readBonds() error {
	work.Seek(b.w, matrixInput, migrationdata.ReadTransitions)
	work.Seek(b.w, spreadsInput, portfoliodata.ReadSpreads)
	missing := slices.DeleteFunc([]string{matrixInput, spreadsInput}, b.w.Given)
	if !b.w.Given(matrixInput) {
		return b.askForBonds(missing)
	}
	moves, err := b.readMatrix()
	if err != nil {
		return err
	}
	b.grades = moves.Grades
	if len(missing) > 0 {
		return b.askForBonds(missing)
	}
	if err := b.readSpreads(); err != nil {
		return err
	}
	matrices, err := b.sectorMatrices(moves)
	if err != nil {
		return err
	}
	for i, matrix := range matrices {
		b.model.Sectors[i].Matrix = matrix
	}
	b.checkCoupons()
	b.origins.note(ofMatrix, b.w.Origin(matrixInput))
	b.origins.note(ofSpreads, b.w.Origin(spreadsInput))
	b.origins.note(ofRate, setting(b.settings.Rate, 0.03))
	b.origins.note(ofRecovery, setting(b.settings.Recovery, 0.4))
	return b.placeBonds()
}

func (b *builder) readMatrix() (migrationdata.Transitions, error) {
	moves, err := work.Read(b.w, matrixInput, migrationdata.ReadTransitions)
	if err == nil && moves.Rescaled != nil {
		b.w.Find(rowsRescaled(moves.Rescaled))
	}
	return moves, err
}

// sectorMatrices returns the probabilities that serve each sector of the portfolio.
func (b *builder) sectorMatrices(moves migrationdata.Transitions) (matrices []migrations.Matrix, err error) {
	borrowing := make([]bool, len(b.model.Sectors))
	for i := range b.model.Sectors {
		var at int
		if at, borrowing[i] = b.row(moves.Sectors, i); at < 0 {
			return nil, b.lacks(i, matrixInput, "transition matrix", moves.Sectors)
		}
		matrices = append(matrices, moves.Histories[at].Pooled().Probabilities())
	}
	if sectors := b.named(borrowing); sectors != nil {
		b.rowBorrowed(sectors, "transition probabilities")
	}
	return matrices, nil
}

// NoCoupon is the kind of finding on bonds whose coupon is not given.
const NoCoupon report.FindingKind = "no-coupon"

func (b *builder) checkCoupons() {
	switch p := b.portfolio; len(p.NoCoupon) {
	case 0:
	case len(p.Positions):
		b.w.Remark(NoCoupon, "The portfolio gives no coupons, so its bonds are priced as zero-coupon bonds. If they pay any, add a coupon column.")
	default:
		b.w.Remark(NoCoupon, fmt.Sprintf("The coupon is blank in %s, first at line %d. Those bonds are priced as zero-coupon bonds.",
			table.Several(len(p.NoCoupon), "row"), p.Positions[p.NoCoupon[0]].Line))
	}
}

// gradeOf finds a position's rating among the grades, if need be without its notch.
func gradeOf(p portfoliodata.Position, grades []string) (grade int, notched bool, err error) {
	for i, key := range []string{scale.GradeKey(p.Rating), scale.LetterKey(p.Rating)} {
		if grade = slices.IndexFunc(grades, func(g string) bool { return scale.GradeKey(g) == key }); grade >= 0 {
			return grade, i > 0, nil
		}
	}
	return 0, false, &report.Problem{Input: portfolioInput, Line: p.Line, Message: "the rating " + table.Quote(p.Rating) +
		" is not in the transition matrix, which has " + strings.Join(grades, ", ")}
}

func (b *builder) readSpreads() error {
	spreads, err := work.Read(b.w, spreadsInput, portfoliodata.ReadSpreads)
	if err != nil {
		return err
	}
	for _, grade := range b.grades {
		spread, known := spreads[scale.GradeKey(grade)]
		if !known {
			return &report.Problem{Input: spreadsInput, Message: "there is no spread for the rating " + table.Quote(grade)}
		}
		b.model.Spreads = append(b.model.Spreads, spread)
	}
	return nil
}

// placeBonds puts each position in its grade of the matrix.
func (b *builder) placeBonds() error {
	notched, maturing := make([]bool, len(b.model.Sectors)), make([]bool, len(b.model.Sectors))
	for _, p := range b.portfolio.Positions {
		grade, dropped, err := gradeOf(p, b.grades)
		if err != nil {
			return err
		}
		notched[p.Sector] = notched[p.Sector] || dropped
		maturing[p.Sector] = maturing[p.Sector] || p.Maturity < float64(b.model.Horizon)
		b.model.Bonds = append(b.model.Bonds,
			stress.Bond{Sector: p.Sector, Grade: grade, Count: p.Count, Face: p.Face, Maturity: p.Maturity, Coupon: p.Coupon})
	}
	if sectors := b.named(notched); sectors != nil {
		b.w.Find(notchDropped(sectors))
	}
	if sectors := b.named(maturing); sectors != nil {
		b.w.Find(earlyMaturity(sectors))
	}
	return nil
}

// named returns the names of the marked sectors.
func (b *builder) named(marked []bool) (names []string) {
	for i, name := range b.portfolio.Sectors {
		if marked[i] {
			names = append(names, name)
		}
	}
	return names
}
