package stress

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func persistent(gamma, first, second float64, shocks ...float64) Model {
	return Model{Gamma: corrmatrix.Uniform(2, gamma), Horizon: 3, OneIn: 25, Shocks: shocks, Phi: []float64{first, second},
		Sectors: []Sector{{Rho: FixedRho(0.2), Loading: 0.6}, {Rho: FixedRho(0.2), Loading: 0.6}},
		Loans:   []Loan{{Count: 100, PD: 0.05, Exposure: 1, LGD: 1}}}
}

// factorDraws is by scenario, then by year and sector, then by path.
func factorDraws(m Model) (draws [2][6][]float64) {
	f, rng := testenv.Must(New(m, 2, 1)).common, numeric.Stream(1, "factors", 0)
	var one [2][6]float64
	for range 60_000 {
		u := factors.Normals(numeric.Normals(rng, f.Needs(3)))
		f.DrawYears(&u, one[Baseline][:], one[Stressed][:])
		for scenario, drawn := range one {
			for i, v := range drawn {
				draws[scenario][i] = append(draws[scenario][i], v)
			}
		}
	}
	return draws
}

func TestPersistentFactorsKeepTheirVarianceAndGamma(t *testing.T) {
	for _, m := range []Model{
		persistent(0.5, 0.8, 0.3), persistent(0.5, 0.8, 0.3, -2, -1), persistent(0.95, 0.9, 0), persistent(1, 0.8, 0.2, -2),
	} {
		f, phi := factorDraws(m)[Baseline], testenv.Must(New(m, 2, 1)).Persistence()
		near(t, "the mean φ", phi[0]+phi[1], m.Phi[0]+m.Phi[1], 1e-12)
		if moved := phi[0] != m.Phi[0]; moved != (m.Gamma[0][1] > 0.9) {
			t.Errorf("with γ = %v the φs are %v", m.Gamma[0][1], phi)
		}
		for i := 2; i < len(f); i++ {
			near(t, "the variance", stat.Variance(f[i], nil), 1, 0.025)
			near(t, "γ", stat.Correlation(f[i], f[i^1], nil), m.Gamma[0][1], 0.015)
			near(t, "φ", stat.Correlation(f[i], f[i-2], nil), phi[i%2], 0.015)
		}
	}
}

func TestAStressCarriesOn(t *testing.T) {
	tail := factorDraws(persistent(0.5, 0.8, 0.3))[Stressed]
	shock := factorDraws(persistent(0.5, 0.8, 0.3, -2, -1))[Stressed]
	for s, phi := range []float64{0.8, 0.3} {
		first := -25 * numeric.PDF(numeric.Quantile(0.04)) * math.Sqrt(0.75)
		for year, want := range []float64{-1.2, -0.6, -0.6 * phi} {
			near(t, "the mean after a bad year", stat.Mean(tail[2*year+s], nil), first*math.Pow(phi, float64(year)), 0.02)
			near(t, "the mean under shocks", stat.Mean(shock[2*year+s], nil), want, 0.02)
		}
		near(t, "the variance given a shock", stat.Variance(shock[2+s], nil), 1-0.36, 0.02)
		near(t, "the variance a year later", stat.Variance(shock[4+s], nil), 1-0.36*phi*phi, 0.025)
	}
}

// A loan's latent variables of two years are normal with correlation ρφ.
func TestSurvivalOfTwoPersistentYears(t *testing.T) {
	m := persistent(0.5, 0.9, 0.9)
	m.Horizon = 2
	mean, safe := simulate(m, 40_000).Portfolio(Baseline).Mean(), numeric.Quantile(0.95)
	near(t, "the survivors", mean.Value, 100*numeric.BivariateCDF(safe, safe, 0.2*0.9), 4*mean.SE)
}

func TestBadPersistenceIsRefused(t *testing.T) {
	for _, phi := range []float64{-0.1, 1, math.NaN()} {
		if _, err := New(persistent(0.5, phi, 0), 100, 1); err == nil {
			t.Errorf("a φ of %v is accepted", phi)
		}
	}
}

func TestADefaultedBondKeepsItsPaidCoupons(t *testing.T) {
	// Every bond falls a grade a year, and so defaults in the third.
	falling := migrations.Matrix{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}
	for _, count := range []int{3, 300} {
		for _, maturity := range []float64{2.5, 3, 7} {
			tally := simulate(Model{Sectors: []Sector{{Rho: FixedRho(0.1), Matrix: falling}}, Gamma: corrmatrix.Uniform(1, 0),
				Spreads: make([]float64, 3), Recovery: 0.4, Horizon: 4, OneIn: 25,
				Bonds: []Bond{{Count: count, Face: 100, Maturity: maturity, Coupon: 0.05}}}, 100)
			for _, s := range []Scenario{Baseline, Stressed} {
				near(t, "the recovery and two coupons", tally.Portfolio(s).Mean().Value/float64(count), 50, 1e-9)
			}
		}
	}
}
