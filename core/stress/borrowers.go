package stress

import (
	"errors"

	"gonum.org/v1/gonum/floats"
)

// debt is what bonds and loans have in common.
type debt struct {
	borrower string // empty where it is joined to no other
	sector   int
	amount   float64
}

// debts yields the bonds and then the loans.
func (m Model) debts(yield func(position int, d debt) bool) {
	debtOf := func(position, count, sector int, amount float64) (int, debt) {
		if m.Borrowers == nil || count != 1 {
			return position, debt{"", sector, amount}
		}
		return position, debt{m.Borrowers[position], sector, amount}
	}
	for i, b := range m.Bonds {
		if !yield(debtOf(i, b.Count, b.Sector, b.Face)) {
			return
		}
	}
	for i, l := range m.Loans {
		if !yield(debtOf(len(m.Bonds)+i, l.Count, l.Sector, l.Exposure)) {
			return
		}
	}
}

// drivers returns the sector whose factor moves each position: that of its borrower's largest.
func (m Model) drivers() ([]int, error) {
	largest := map[string]debt{}
	for _, d := range m.debts {
		if d.sector < 0 || d.sector >= len(m.Sectors) {
			return nil, errors.New("a bond's or a loan's sector is not in the model")
		}
		if old, seen := largest[d.borrower]; d.borrower != "" && (!seen || d.amount > old.amount) {
			largest[d.borrower] = d
		}
	}
	drivers := make([]int, 0, len(m.Bonds)+len(m.Loans))
	for _, d := range m.debts {
		if d.borrower != "" {
			d = largest[d.borrower]
		}
		drivers = append(drivers, d.sector)
	}
	return drivers, nil
}

// joinBorrowers chains each borrower's positions behind the one with the longest life and then the highest PD,
// whose default counts as the borrower's.
func (m Model) joinBorrowers(holdings []holding) {
	leaders := map[string]*holding{}
	for i, d := range m.debts {
		switch h, leader := &holdings[i], leaders[d.borrower]; {
		case d.borrower == "":
		case leader == nil:
			leaders[d.borrower] = h
		case h.years > leader.years, h.years == leader.years && h.pd > leader.pd:
			leaders[d.borrower], h.mate, leader.follower = h, leader, true
		default:
			h.mate, leader.mate, h.follower = leader.mate, h, true
		}
	}
}

// Concentration is the Herfindahl index of a portfolio's exposure: the sum of the squared shares.
// Its inverse is the number of equal names, or sectors, that would be as concentrated.
type Concentration struct{ Names, Sectors float64 }

// Concentration takes a borrower's positions as one name. It is NaN where there is no exposure.
func (s *Simulation) Concentration() (c Concentration) {
	var total float64
	sectors := make([]float64, s.sectors)
	for i := range s.holdings {
		h := &s.holdings[i]
		total, sectors[h.sector] = total+float64(h.count)*h.exposure, sectors[h.sector]+float64(h.count)*h.exposure
		name := 0.0
		for position := h; position != nil && !h.follower; position = position.mate {
			name += position.exposure
		}
		c.Names += float64(h.count) * name * name
	}
	for _, exposure := range sectors {
		c.Sectors += exposure * exposure
	}
	return Concentration{c.Names / (total * total), c.Sectors / (total * total)}
}

// Name is one borrower's default in the first year.
type Name struct {
	Position int // one of its own, among the bonds and then the loans
	PD, Loss float64
}

// Larger returns the names whose default alone would take the portfolio's value below the given one.
// The PD of a position with a Count is that of any of them, taken as the sum.
func (s *Simulation) Larger(value float64) (names []Name) {
	room := floats.Sum(s.unchanged) - value
	for i := range s.holdings {
		h, loss := &s.holdings[i], 0.0
		for position := h; position != nil && !h.follower; position = position.mate {
			loss += position.severity()
		}
		if loss > room*(1+1e-9) && loss > 0 && h.pd > 0 && h.count > 0 {
			names = append(names, Name{h.position, min(1, float64(h.count)*h.pd), loss})
		}
	}
	return names
}

// Exposures returns what losses are counted from, for the bonds and then the loans: a
// position's value today, or its full exposure.
func (s *Simulation) Exposures() []float64 {
	exposures := make([]float64, len(s.holdings))
	for i := range exposures {
		exposures[i] = float64(s.holdings[i].count) * s.holdings[i].exposure
	}
	return exposures
}
