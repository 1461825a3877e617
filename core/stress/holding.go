package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// state is what moves an obligor from one live grade: x = load·f + own·ε ends
// in the first grade whose cutoff it reaches, or in default.
type state struct {
	load, own float64
	cutoffs   []float64
	row       []float64 // the chance of each grade, and of default
}

// leastOwn stands for 0 where ρ is 100%, so that dividing by it gives a step.
const leastOwn = 1e-9

func (m Model) state(sector int, row []float64, law factors.Copula) state {
	rho := m.Sectors[sector].Rho(row[len(row)-1])
	st := state{math.Sqrt(rho), max(leastOwn, math.Sqrt(1-rho)), law.Cutoffs(migrations.Cutoffs(row)), row}
	if m.Doubts != nil && m.Doubts[sector] != nil && st.load >= 0 && st.own > 0 { // each path's factor brings its own loading
		for g := range st.cutoffs {
			st.cutoffs[g] /= st.own
		}
		st.load, st.own = 1, 1
	}
	return st
}

// holding is a bond or a loan in the form that is simulated. A loan has one live grade.
type holding struct {
	position       int // among the bonds and then the loans
	sector, driver int // where it is counted, and whose factor moves it
	start, count   int
	years          int // in which it is at risk
	states         []state
	pd             float64

	// Amounts are those of one obligor. A loan keeps its exposure until it takes its loss.
	exposure, loss float64
	worth          [][]float64 // of a bond with its coupons so far, by year from today and by grade
	salvage        []float64   // of a bond, by the year in which it defaults

	mate     *holding // its borrower's next position
	follower bool     // another of those stands for the borrower
}

// drop is what one obligor's value falls by in a year, from one grade to another or to default.
func (h *holding) drop(year, from, to int) float64 {
	switch gone := to == len(h.states); {
	case h.worth == nil && gone:
		return h.loss
	case h.worth == nil:
		return 0
	case gone:
		return h.worth[year][from] - h.salvage[year]
	}
	return h.worth[year][from] - h.worth[year+1][to]
}

// unchanged is one obligor's value at the horizon if it keeps its grade.
func (h *holding) unchanged() float64 {
	if h.worth == nil {
		return h.exposure
	}
	return h.worth[len(h.worth)-1][h.start]
}

// severity is what a default in the first year takes from that value.
func (h *holding) severity() float64 {
	if h.worth == nil {
		return h.loss
	}
	return h.unchanged() - h.salvage[0]
}

func (m Model) holdings() ([]holding, error) {
	holdings, law := make([]holding, 0, len(m.Bonds)+len(m.Loans)), factors.NewCopula(m.Dof)
	states := map[[2]int][]state{} // by the sector whose matrix they follow, and that whose factor
	drivers, err := m.drivers()
	if err != nil {
		return nil, err
	}
	for i, b := range m.Bonds {
		key := [2]int{b.Sector, drivers[i]}
		for _, row := range m.Sectors[b.Sector].Matrix[len(states[key]):] {
			states[key] = append(states[key], m.state(drivers[i], row, law))
		}
		h, err := m.bond(b, drivers[i], states[key])
		if err != nil {
			return nil, err
		}
		h.position = i
		holdings = append(holdings, h)
	}
	for _, l := range m.Loans {
		at := len(holdings)
		holdings = append(holdings, holding{position: at, sector: l.Sector, driver: drivers[at], count: l.Count, years: m.Horizon,
			states: []state{m.state(drivers[at], []float64{1 - l.PD, l.PD}, law)},
			pd:     l.PD, exposure: l.Exposure, loss: l.Exposure * l.LGD})
	}
	for i := range holdings {
		if !holdings[i].inRange() {
			return nil, errors.New("a position's value or correlation is out of range")
		}
	}
	if !slices.ContainsFunc(holdings, func(h holding) bool { return h.count > 0 }) {
		return nil, errors.New("the portfolio is empty: no bond or loan has a Count above 0")
	}
	m.joinBorrowers(holdings)
	return holdings, nil
}

func (m Model) bond(b Bond, driver int, states []state) (holding, error) {
	if b.Grade < 0 || b.Grade >= len(states) {
		return holding{}, errors.New("a bond's sector or grade is not in the model")
	}
	if len(m.Spreads) < len(states) {
		return holding{}, fmt.Errorf("sector %d has %d grades, and the model %d spreads", b.Sector, len(states), len(m.Spreads))
	}
	h := holding{sector: b.Sector, driver: driver, start: b.Grade, count: b.Count, states: states,
		years: min(m.Horizon, int(math.Ceil(b.Maturity))), pd: states[b.Grade].row[len(states)]}
	for year := range m.Horizon + 1 {
		worth := make([]float64, len(states))
		for g := range worth {
			worth[g] = b.value(m.Rate+m.Spreads[g], float64(year))
		}
		h.worth, h.salvage = append(h.worth, worth), append(h.salvage, m.Recovery*b.Face+b.paidBy(float64(year)))
	}
	h.exposure = h.worth[0][h.start]
	return h, checkReach(m.Sectors[b.Sector].Matrix, h)
}

// inRange reports whether the amounts are finite, and 0 ≤ ρ ≤ 1 in every grade that has a row.
func (h *holding) inRange() bool {
	return numeric.Finite(h.exposure) && numeric.AllFinite(h.salvage) &&
		!slices.ContainsFunc(h.worth, func(worth []float64) bool { return !numeric.AllFinite(worth) }) &&
		!slices.ContainsFunc(h.states, func(s state) bool { return !math.IsNaN(s.cutoffs[0]) && !(s.load >= 0 && s.own > 0) })
}

// value is a survivor's worth at the horizon. Payments made by then count at
// their amount, and later ones are discounted at the yield.
func (b Bond) value(yield, horizon float64) float64 {
	discount := func(due float64) float64 { return math.Exp(-yield * max(0, due-horizon)) }
	value := discount(b.Maturity)
	for due := b.Maturity; b.Coupon != 0 && due > 1e-9; due-- {
		value += b.Coupon * discount(due)
	}
	return b.Face * value
}

// paidBy is the sum of the coupons that fall due up to a time.
func (b Bond) paidBy(time float64) (sum float64) {
	for due := b.Maturity; b.Coupon != 0 && due > 1e-9; due-- {
		if due <= time+1e-9 {
			sum += b.Coupon * b.Face
		}
	}
	return sum
}

// checkReach looks for a missing row among the grades that h can start a year in.
func checkReach(matrix migrations.Matrix, h holding) error {
	reached := []int{h.start}
	for range max(1, h.years) {
		for _, g := range reached {
			if math.IsNaN(matrix[g][0]) {
				return &MissingGradeError{h.sector, g}
			}
			for to, p := range matrix[g][:len(matrix)] {
				if p > 0 && !slices.Contains(reached, to) {
					reached = append(reached, to)
				}
			}
		}
	}
	return nil
}
