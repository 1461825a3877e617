// Package stress gives the distribution of a credit portfolio's value, at
// baseline and under a stress, after Perraudin and Zhou (2017, 4.2).
package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Sector holds one sector's parameters.
type Sector struct {
	// Rho gives the asset correlation of an obligor with the given one-year PD.
	Rho     func(pd float64) float64
	Loading float64 // of the sector's factor on the macro factor
	// Matrix holds the one-year transition probabilities, for bonds. A row of
	// NaN is a grade that the sector lacks.
	Matrix migrations.Matrix
}

// FixedRho is a Sector.Rho that does not depend on the PD.
func FixedRho(rho float64) func(float64) float64 { return func(float64) float64 { return rho } }

// Bond is Count alike rated bonds of different obligors.
type Bond struct {
	Sector, Grade int
	Count         int
	Face          float64
	Maturity      float64 // years from now
	Coupon        float64 // a fraction of face, paid yearly back from maturity
}

// Loan is Count alike default-only exposures to different obligors.
type Loan struct {
	Sector            int
	Count             int
	PD, Exposure, LGD float64 // of each; the PD is for one year
}

// Model is a portfolio with everything that its value depends on.
type Model struct {
	Sectors []Sector
	Gamma   corrmatrix.Matrix // between the sectors' factors
	Phi     []float64         // by sector, the factor's correlation with the year before, from 0 to below 1; nil for independent years
	Bonds   []Bond
	Loans   []Loan

	Spreads        []float64 // by grade
	Rate, Recovery float64
	Horizon        int // years

	// Shocks is the stressed macro factor in standard deviations, year by year;
	// later years are left random, but for what Phi carries on.
	// With no shocks, the stress is that the
	// standardised average of the sector factors lies in its worst 1-in-OneIn
	// tail in the first year.
	Shocks []float64
	OneIn  float64
}

// MissingGradeError says that a bond can start a year in a grade for which its
// sector's matrix has no row.
type MissingGradeError struct{ Sector, Grade int }

func (e *MissingGradeError) Error() string {
	return fmt.Sprintf("sector %d has no transition probabilities from grade %d", e.Sector, e.Grade)
}

// state is what moves an obligor from one live grade: x = load·f + own·ε ends
// in the first grade whose cutoff it reaches, or in default.
type state struct {
	load, own float64
	cutoffs   []float64
}

// holding is a bond or a loan in the form that is simulated. A loan has one live grade.
type holding struct {
	sector, start, count, years int
	states                      []state
	values                      []float64 // at the horizon, by grade and then default
	paid                        []float64 // by year: the coupons of earlier years, which a default leaves
}

func newState(s Sector, row []float64) state {
	rho := s.Rho(row[len(row)-1])
	return state{math.Sqrt(rho), math.Sqrt(1 - rho), migrations.Cutoffs(row)}
}

func (m Model) holdings() ([]holding, error) {
	var holdings []holding
	states := make([][]state, len(m.Sectors))
	for s, sector := range m.Sectors {
		for _, row := range sector.Matrix {
			states[s] = append(states[s], newState(sector, row))
		}
	}
	for _, b := range m.Bonds {
		if b.Sector < 0 || b.Sector >= len(states) || b.Grade < 0 || b.Grade >= len(states[b.Sector]) {
			return nil, errors.New("a bond's sector or grade is not in the model")
		}
		if len(m.Spreads) < len(states[b.Sector]) {
			return nil, fmt.Errorf("sector %d has %d grades, and the model %d spreads", b.Sector, len(states[b.Sector]), len(m.Spreads))
		}
		h := holding{b.Sector, b.Grade, b.Count, min(m.Horizon, int(math.Ceil(b.Maturity))), states[b.Sector], nil, nil}
		if err := checkReach(m.Sectors[b.Sector].Matrix, h); err != nil {
			return nil, err
		}
		for g := range h.states {
			h.values = append(h.values, b.value(m.Rate+m.Spreads[g], float64(m.Horizon)))
		}
		h.values = append(h.values, m.Recovery*b.Face)
		for year := range h.years {
			h.paid = append(h.paid, b.paidBy(float64(year)))
		}
		holdings = append(holdings, h)
	}
	noCoupons := make([]float64, m.Horizon)
	for _, l := range m.Loans {
		if l.Sector < 0 || l.Sector >= len(states) {
			return nil, errors.New("a loan's sector is not in the model")
		}
		holdings = append(holdings, holding{sector: l.Sector, count: l.Count, years: m.Horizon, paid: noCoupons,
			states: []state{newState(m.Sectors[l.Sector], []float64{1 - l.PD, l.PD})},
			values: []float64{l.Exposure, l.Exposure * (1 - l.LGD)}})
	}
	for _, h := range holdings {
		if len(numeric.Defined(h.values)) < len(h.values) || !h.hasCorrelations() {
			return nil, errors.New("a position's value or correlation is out of range")
		}
	}
	if !slices.ContainsFunc(holdings, func(h holding) bool { return h.count > 0 }) {
		return nil, errors.New("the portfolio is empty: no bond or loan has a Count above 0")
	}
	return holdings, nil
}

// hasCorrelations reports whether 0 ≤ ρ < 1 in every grade that has a row.
func (h holding) hasCorrelations() bool {
	return !slices.ContainsFunc(h.states, func(s state) bool { return !math.IsNaN(s.cutoffs[0]) && !(s.load >= 0 && s.own > 0) })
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
