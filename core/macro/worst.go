package macro

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Exposure is an amount lent to like obligors, with their PD, ρ and macro loading.
type Exposure struct{ Amount, PD, Rho, Loading float64 }

func (e Exposure) valid() bool {
	return numeric.NonNegative(e.Amount) && numeric.Within(e.PD, 0, 1) && e.Rho >= 0 && e.Rho < 1 && numeric.Within(e.Loading, -1, 1)
}

// ExpectedLoss is the amount that is expected to default given a shock, in
// standard deviations. It is NaN if a number is out of range.
func ExpectedLoss(book []Exposure, shock float64) (loss float64) {
	for _, e := range book {
		if !e.valid() || !numeric.Finite(shock) {
			return math.NaN()
		}
		push := math.Sqrt(e.Rho) * e.Loading
		loss += e.Amount * numeric.CDF((numeric.Quantile(e.PD)-push*shock)/math.Sqrt(1-push*push))
	}
	return loss
}

// WorstShock is the value of a standardised series at which the book's expected
// loss is highest. Where the loss does not depend on it, it is the lowest value.
func WorstShock(book []Exposure, series []float64) (float64, error) {
	switch {
	case len(series) == 0 || !numeric.AllFinite(series):
		return math.NaN(), errors.New("the worst shock needs a series of finite values")
	case slices.ContainsFunc(book, func(e Exposure) bool { return !e.valid() }):
		return math.NaN(), errors.New("an exposure needs an amount of 0 or more, a PD from 0 to 1, a ρ from 0 to below 1 and a loading from −1 to 1")
	}
	worst := slices.Min(series)
	highest := ExpectedLoss(book, worst)
	for _, shock := range series {
		if loss := ExpectedLoss(book, shock); loss > highest {
			worst, highest = shock, loss
		}
	}
	return worst, nil
}
