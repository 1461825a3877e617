// Package returns estimates correlations from equity returns, after Baranovski
// (2012) and Zanganeh (2011). Every estimator works from sums over firms, never
// from an n × n matrix, so its cost is linear in firms and in dates.
package returns

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Firm is one series of log returns, NaN where it has a gap. Firms that are
// used together share one axis of dates.
type Firm struct {
	Name    string
	Returns []float64
	// Levels holds the log price at the start of each return, where prices are
	// known. Only the mean-reverting block model needs it.
	Levels []float64
}

// MinDates is the fewest returns from which a firm is standardised.
const MinDates = 3

// Reasons why a sector gives no estimate.
var (
	ErrOneFirm = errors.New("a correlation within a sector needs at least two firms with returns on the same dates")
	ErrZeroRho = errors.New("ρ is estimated at 0, so the sector has no factor to correlate")
	errNoDates = errors.New("no dates are given; AllDates lists them all")
)

// AllDates returns the positions of all the firms' dates.
func AllDates(firms []Firm) []int {
	if len(firms) == 0 {
		return nil
	}
	return numeric.Indices(0, len(firms[0].Returns))
}

// moments returns the firm's mean and standard deviation (divisor: their
// number) over the given dates. The deviation is 0 where the firm is constant
// or has fewer than MinDates returns.
func (f Firm) moments(dates []int) (mean, sd float64) {
	var n, sum, squares float64
	for _, t := range dates {
		if r := f.Returns[t]; !math.IsNaN(r) {
			n, sum, squares = n+1, sum+r, squares+r*r
		}
	}
	mean = sum / n
	if variance := squares/n - mean*mean; n >= MinDates && variance > 1e-11*squares/n {
		sd = math.Sqrt(variance)
	}
	return mean, sd
}

// Varies reports whether the firm has enough different returns to be standardised.
func (f Firm) Varies() bool {
	_, sd := f.moments(numeric.Indices(0, len(f.Returns)))
	return sd > 0
}

// day holds the sums over a sector's standardised returns on one date.
type day struct{ n, sum, squares float64 }

// Sector is what the estimators need to know of a sector's firms.
type Sector struct {
	Firms      int     // those that vary over the dates
	Volatility float64 // their mean standard deviation, for one step
	days       []day
	err        error // why the firms could not be summarised
}

// Summarise standardises each firm over those of the given dates that it has,
// and adds the firms up. Dates may repeat, as in a bootstrap. If the firms fail
// Check, the sector's estimators return that error.
func Summarise(firms []Firm, dates []int) Sector {
	failed := func(err error) Sector { return Sector{Volatility: math.NaN(), days: make([]day, len(dates)), err: err} }
	if err := checkAxis(firms, dates); err != nil {
		return failed(err)
	}
	if len(dates) == 0 && len(firms) > 0 {
		return failed(errNoDates)
	}
	s := Sector{days: make([]day, len(dates))}
	for _, f := range firms {
		mean, sd := f.moments(dates)
		if sd == 0 { // which an infinite return also leads to
			if err := checkFinite(f); err != nil {
				return failed(err)
			}
			continue
		}
		s.Firms, s.Volatility = s.Firms+1, s.Volatility+sd
		scale := 1 / sd
		for i, t := range dates {
			if v, d := (f.Returns[t]-mean)*scale, &s.days[i]; !math.IsNaN(v) {
				d.n, d.sum, d.squares = d.n+1, d.sum+v, d.squares+v*v
			}
		}
	}
	s.Volatility /= float64(s.Firms)
	return s
}

// Dates is the number of dates on which the sector has a return.
func (s Sector) Dates() (n int) {
	for _, d := range s.days {
		if d.n > 0 {
			n++
		}
	}
	return n
}

func (s Sector) complete() bool {
	for _, d := range s.days {
		if d.n != float64(s.Firms) {
			return false
		}
	}
	return true
}

// Factor is the sector's mean standardised return on each date.
func (s Sector) Factor() []float64 {
	path := make([]float64, len(s.days))
	for t, d := range s.days {
		path[t] = d.sum / d.n
	}
	return path
}

// meanCorrelation averages the products of different firms' returns.
func (s Sector) meanCorrelation() (float64, error) {
	if s.err != nil {
		return math.NaN(), s.err
	}
	var products, pairs float64
	for _, d := range s.days {
		products, pairs = products+d.sum*d.sum-d.squares, pairs+d.n*(d.n-1)
	}
	if pairs == 0 {
		return math.NaN(), ErrOneFirm
	}
	return products / pairs, nil
}

// Mass is μ, the mean of all n² entries of the sector's correlation matrix.
// With gaps, each pair of firms counts by the dates it shares.
func (s Sector) Mass() (float64, error) {
	r, err := s.meanCorrelation()
	n := float64(s.Firms)
	return min(1, (1+(n-1)*r)/n), err
}

// Rho maximises Baranovski's (3) over [0, 1]. Without gaps that is (nμ−1)/(n−1).
func (s Sector) Rho() (float64, error) {
	r, err := s.meanCorrelation()
	if err != nil || s.complete() {
		return numeric.Clamp(r, 0, 1), err
	}
	// Dates with the same number of firms are added together.
	type alike struct{ n, dates, squares, squaredSums float64 }
	bySize := make([]alike, s.Firms+1)
	for _, d := range s.days {
		a := &bySize[int(d.n)]
		*a = alike{d.n, a.dates + 1, a.squares + d.squares, a.squaredSums + d.sum*d.sum}
	}
	bySize = slices.DeleteFunc(bySize, func(a alike) bool { return a.n < 2 })
	return numeric.Peak(func(rho float64) (sum float64) {
		logOwn := math.Log(1 - rho)
		for _, a := range bySize {
			shared := 1 + (a.n-1)*rho
			sum -= a.dates*((a.n-1)*logOwn+math.Log(shared)) + (a.squares-rho*a.squaredSums/shared)/(1-rho)
		}
		return sum
	}, 0, 1-1e-9, 1e-9), nil
}

// Gamma maximises Baranovski's (12) over [−1, 1], given each sector's Rho.
// Without gaps that is μᵢⱼ/√(ρᵢρⱼ). The sectors must be summarised over the same dates.
func Gamma(a, b Sector, rhoA, rhoB float64) (float64, error) {
	switch {
	case a.err != nil || b.err != nil:
		return math.NaN(), cmp.Or(a.err, b.err)
	case len(a.days) != len(b.days):
		return math.NaN(), errors.New("the two sectors are not summarised over the same dates")
	case rhoA == 0 || rhoB == 0:
		return math.NaN(), ErrZeroRho
	case !numeric.Within(rhoA, 0, 1) || !numeric.Within(rhoB, 0, 1):
		return math.NaN(), fmt.Errorf("the sectors' ρs are %v and %v; they must lie between 0 and 1", rhoA, rhoB)
	}
	// Each date's two sector means are bivariate normal. Dates with the same
	// numbers of firms have the same variances, and are added together.
	type run struct{ firmsA, firmsB, dates, varA, varB, aa, ab, bb float64 }
	const recent = 32 // runs among which a date looks for its own
	runs, shared, at := make([]run, 0, 8), 0, 0
	for t, x := range a.days {
		y := b.days[t]
		if x.n == 0 || y.n == 0 {
			continue
		}
		if shared == 0 || runs[at].firmsA != x.n || runs[at].firmsB != y.n {
			for at = max(0, len(runs)-recent); at < len(runs) && (runs[at].firmsA != x.n || runs[at].firmsB != y.n); {
				at++
			}
			if at == len(runs) {
				runs = append(runs, run{firmsA: x.n, firmsB: y.n, varA: rhoA + (1-rhoA)/x.n, varB: rhoB + (1-rhoB)/y.n})
			}
		}
		r, u, v := &runs[at], x.sum/x.n, y.sum/y.n
		r.dates, r.aa, r.ab, r.bb, shared = r.dates+1, r.aa+u*u, r.ab+u*v, r.bb+v*v, shared+1
	}
	scale := math.Sqrt(rhoA * rhoB)
	switch {
	case shared < MinDates:
		return math.NaN(), errors.New("the two sectors share fewer than three dates")
	case a.complete() && b.complete():
		return numeric.Clamp(runs[0].ab/runs[0].dates/scale, -1, 1), nil
	}
	return numeric.Peak(func(gamma float64) (sum float64) {
		c := gamma * scale
		for _, r := range runs {
			determinant := r.varA*r.varB - c*c
			sum -= r.dates*math.Log(determinant) + (r.aa*r.varB-2*r.ab*c+r.bb*r.varA)/determinant
		}
		return sum
	}, -1, 1, 1e-9), nil
}

// EqualWeighted is the mean return of the firms on each date, and NaN if they fail Check.
func EqualWeighted(firms []Firm) []float64 {
	if Check(firms, nil) != nil {
		return numeric.Filled(len(AllDates(firms)), math.NaN())
	}
	dates := len(AllDates(firms))
	index, counts := make([]float64, dates), make([]float64, dates)
	for _, f := range firms {
		for t, r := range f.Returns {
			if !math.IsNaN(r) {
				index[t], counts[t] = index[t]+r, counts[t]+1
			}
		}
	}
	for t := range index {
		index[t] /= counts[t]
	}
	return index
}

// Regress returns the slope of y on x and their correlation, over those of the
// dates that both have. Both are NaN where either does not vary, their lengths
// differ or a date lies outside them.
func Regress(y, x []float64, dates []int) (slope, correlation float64) {
	if len(x) != len(y) || !onAxis(dates, len(x)) {
		return math.NaN(), math.NaN()
	}
	var n, sx, sy, xx, xy, yy float64
	for _, t := range dates {
		if u, v := x[t], y[t]; !math.IsNaN(u + v) {
			n, sx, sy, xx, xy, yy = n+1, sx+u, sy+v, xx+u*u, xy+u*v, yy+v*v
		}
	}
	varX, varY, covariance := xx-sx*sx/n, yy-sy*sy/n, xy-sx*sy/n
	if n < MinDates || varX <= 1e-11*xx || varY <= 1e-11*yy {
		return math.NaN(), math.NaN()
	}
	return covariance / varX, numeric.Clamp(covariance/math.Sqrt(varX*varY), -1, 1)
}

// RegressionRho is (mean β)², the βs being those of the standardised firms on
// the standardised index (Baranovski, section 3).
func RegressionRho(firms []Firm, index []float64, dates []int) (float64, error) {
	market := Firm{Name: "index", Returns: index}
	if err := cmp.Or(checkAxis(append([]Firm{market}, firms...), dates), checkFinite(market)); err != nil {
		return math.NaN(), err
	}
	var sum, count float64
	for _, f := range firms {
		if _, beta := Regress(f.Returns, index, dates); !math.IsNaN(beta) {
			sum, count = sum+beta, count+1
		} else if err := checkFinite(f); err != nil {
			return math.NaN(), err
		}
	}
	if count < 2 {
		return math.NaN(), errors.New("fewer than two firms share three dates with the index")
	}
	return sum * sum / (count * count), nil
}
