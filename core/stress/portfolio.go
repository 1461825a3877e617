// Package stress gives the distribution of a credit portfolio's value, at
// baseline and under a stress, after Perraudin and Zhou (2017, 4.2).
package stress

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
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
	// Borrowers is nil, or names the borrower of each bond and then of each loan. Positions with the same one and
	// a Count of 1 share one asset value, on the factor of the sector of the largest. Empty is a borrower of its own.
	Borrowers []string
	// Doubts is nil, or holds for each sector the law of its true parameters, from which every path draws anew.
	// A sector with none takes its own as known.
	Doubts [][]Doubt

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
	// WeightedTail weights the sectors in that average by their expected loss from defaults.
	WeightedTail bool

	// Dof is the degrees of freedom of a t copula, from 1: each year one χ² scale divides every
	// asset value, and the cutoffs come from Student's law, so that the PDs stay. 0 is the normal copula.
	Dof float64
}

// MissingGradeError says that a bond can start a year in a grade for which its
// sector's matrix has no row.
type MissingGradeError struct{ Sector, Grade int }

func (e *MissingGradeError) Error() string {
	return fmt.Sprintf("sector %d has no transition probabilities from grade %d", e.Sector, e.Grade)
}
