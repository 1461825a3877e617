package calibrate

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Market is equity returns by sector.
type Market struct {
	Sectors  [][]returns.Firm
	Indices  [][]float64 // by sector, for the regression method
	OneIndex bool        // all the Indices are the same
}

// EquityMethod is a named estimator on a market, over the given dates.
type EquityMethod struct {
	Name    string
	numbers func(m Market, dates []int) []Number
}

// EquityMethods lists those that need no optimiser; the block model stands apart.
func EquityMethods() []EquityMethod {
	return []EquityMethod{
		{"mle", equityMLE},
		{"baranovski", fromMass(true, func(s returns.Sector, mass float64) (float64, error) {
			return returns.Baranovski(s.Firms, s.Dates(), mass)
		})},
		{"baranovski-adjusted", fromMass(false, func(s returns.Sector, mass float64) (float64, error) {
			rho, err := returns.Baranovski(s.Firms, s.Dates(), mass)
			if err != nil {
				return rho, err
			}
			return returns.AdjustBaranovski(s.Firms, rho)
		})},
		{"mass-adjusted", fromMass(false, func(s returns.Sector, mass float64) (float64, error) {
			return returns.AdjustMass(s.Firms, mass)
		})},
		{"regression", equityRegression},
	}
}

// EquityBlock is the block model's ρs and ρ₀, for resampling. Every sector must
// have two firms.
func EquityBlock(options returns.BlockOptions) EquityMethod {
	return EquityMethod{"block", func(m Market, dates []int) (numbers []Number) {
		fit, err := returns.FitBlock(m.Sectors, dates, options)
		if err != nil {
			fit = &returns.BlockFit{Sectors: make([]returns.BlockSector, len(m.Sectors))}
		}
		for g, s := range fit.Sectors {
			numbers = append(numbers, number(Rho, g, None, s.Rho.Value, err))
		}
		return append(numbers, number(RhoBetween, None, None, fit.Between.Value, err))
	}}
}

// Equity applies the method. Returns are heavy-tailed, so there is no model to
// simulate from: resampling is always of dates.
func Equity(method EquityMethod, m Market, dates []int) Result {
	r := newResult(len(dates), method.numbers(m, dates)...)
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample {
		return Equity(method, m, numeric.Pick(dates, periods)).Sample
	}
	return r
}

func equityRhos(m Market, dates []int) (numbers []Number, sectors []returns.Sector) {
	for g, firms := range m.Sectors {
		s := returns.Summarise(firms, dates)
		rho, err := s.Rho()
		numbers, sectors = append(numbers, number(Rho, g, None, rho, err)), append(sectors, s)
	}
	return numbers, sectors
}

func equityMLE(m Market, dates []int) []Number {
	rhos, sectors := equityRhos(m, dates)
	return append(rhos, pairs(len(sectors), func(a, b int) Number {
		if err := cmp.Or(rhos[a].Err, rhos[b].Err); err != nil {
			return number(Gamma, a, b, 0, err)
		}
		gamma, err := returns.Gamma(sectors[a], sectors[b], rhos[a].Value, rhos[b].Value)
		return number(Gamma, a, b, gamma, err)
	})...)
}

func fromMass(withMass bool, rhoOf func(s returns.Sector, mass float64) (float64, error)) func(Market, []int) []Number {
	return func(m Market, dates []int) (numbers []Number) {
		for g, firms := range m.Sectors {
			s := returns.Summarise(firms, dates)
			mass, err := s.Mass()
			if withMass {
				numbers = append(numbers, number(Mass, g, None, mass, err))
			}
			rho := math.NaN()
			if err == nil {
				rho, err = rhoOf(s, mass)
			}
			numbers = append(numbers, number(Rho, g, None, rho, err))
		}
		return numbers
	}
}

var errOneIndex = errors.New("one index for all sectors assumes a γ of 1; to estimate it, give an index for each sector")

func equityRegression(m Market, dates []int) (numbers []Number) {
	for g, firms := range m.Sectors {
		rho, err := returns.RegressionRho(firms, m.Indices[g], dates)
		numbers = append(numbers, number(Rho, g, None, rho, err))
	}
	return append(numbers, pairs(len(m.Sectors), func(a, b int) Number {
		if m.OneIndex {
			return number(Gamma, a, b, 0, errOneIndex)
		}
		_, gamma := returns.Regress(m.Indices[a], m.Indices[b], dates)
		if math.IsNaN(gamma) {
			return number(Gamma, a, b, 0, errors.New("the two indices share fewer than three dates on which they vary"))
		}
		return number(Gamma, a, b, gamma, nil)
	})...)
}
