package stress

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

func TestDefaultRateAgainstDirectIntegration(t *testing.T) {
	for _, d := range []DefaultRate{
		{0.02, 0.15, 300, 1}, {0.02, 0.15, 300, 25}, {0.001, 0.5, 20, 25},
		{0.05, 0.0004, 2000, 10}, {0.3, 0.9, 7, 1}, {0.01, 0, 100, 25},
	} {
		for _, k := range []float64{0, 1, 5, math.Floor(d.Quantile(0.99) * d.Obligors)} {
			want := 0.0
			numeric.Legendre(1500).Each(-9, min(9, numeric.Quantile(1/d.OneIn)), func(f, weight float64) {
				p := numeric.CDF((numeric.Quantile(d.PD) - math.Sqrt(d.Rho)*f) / math.Sqrt(1-d.Rho))
				want += weight * numeric.PDF(f) * d.OneIn * distuv.Binomial{N: d.Obligors, P: p}.CDF(k)
			})
			near(t, "CDF", d.CDF(k/d.Obligors), want, 1e-7)
		}
	}
	huge, limit := DefaultRate{0.02, 0.15, 1e9, 25}, DefaultRate{0.02, 0.15, 0, 25}
	near(t, "a huge cohort's quantile", huge.Quantile(0.999), limit.Quantile(0.999), 1e-7)
}

func simulate(m Model, paths int) *Tally { return testenv.Must(New(m, paths, 1)).Run() }

func TestLoansMatchTheExactLaw(t *testing.T) {
	for _, count := range []int{40, 5000} { // drawn one by one, and as a crowd
		tally := simulate(Model{Sectors: []Sector{{Rho: FixedRho(0.15)}}, Gamma: corrmatrix.Uniform(1, 0), Horizon: 1, OneIn: 25,
			Loans: []Loan{{Count: count, PD: 0.03, Exposure: 1 / float64(count), LGD: 1}}}, 60_000)
		for scenario, oneIn := range []float64{1, 25} {
			law, d := DefaultRate{0.03, 0.15, float64(count), oneIn}, tally.Portfolio(Scenario(scenario))
			near(t, "mean", 1-d.Mean().Value, law.Mean(), 4*d.Mean().SE)
			near(t, "99% quantile", 1-d.Quantile(0.01).Value, law.Quantile(0.99), 4*d.Quantile(0.01).SE+1/float64(count))
		}
	}
}

var matrix = migrations.Matrix{{0.85, 0.13, 0.02}, {0.1, 0.75, 0.15}}

func TestBondsFollowTheMatrixPowers(t *testing.T) {
	for _, count := range []int{30, 300} {
		m := Model{Sectors: []Sector{{FixedRho(0.2), 0.6, matrix}}, Gamma: corrmatrix.Uniform(1, 0),
			Spreads: []float64{0.01, 0.05}, Rate: 0.03, Recovery: 0.4,
			Horizon: 2, Shocks: []float64{-2, 1}, Bonds: []Bond{{Count: count, Face: 100, Maturity: 3.5, Coupon: 0.04}}}
		tally := simulate(m, 40_000)
		shocked := [2]migrations.Matrix{matrix.Conditional(0.2, 0.6, -2), matrix.Conditional(0.2, 0.6, 1)}
		for scenario, years := range [][2]migrations.Matrix{{matrix, matrix}, shocked} {
			var want, late float64
			for mid, p := range years[0][0][:2] {
				for end, spread := range m.Spreads { // two coupons are in hand; those at 2.5 and 3.5 years are not
					want += p * years[1][mid][end] * (8 + 4*math.Exp(-0.5*(0.03+spread)) + 104*math.Exp(-1.5*(0.03+spread)))
				}
				late += p * years[1][mid][2]
			}
			want += 40*years[0][0][2] + (40+4)*late // the coupon at half a year stays with a default in the second
			mean := tally.Portfolio(Scenario(scenario)).Mean()
			near(t, "mean", mean.Value, float64(count)*want, 4*mean.SE)
			near(t, "defaults in the second year", tally.Defaults(Scenario(scenario))[1]/float64(count), late, 0.001)
		}
	}
}

// In a huge cohort Φ⁻¹ of the default rate is linear in the factor, which
// shows the ρ and γ that were really drawn.
func TestSimulatedSectorsHaveTheCorrelationsPutIn(t *testing.T) {
	gamma, rhos := corrmatrix.Matrix{{1, 0.6, -0.1}, {0.6, 1, 0.3}, {-0.1, 0.3, 1}}, []float64{0.05, 0.15, 0.3}
	for _, shocks := range [][]float64{nil, {-2}} {
		m := Model{Gamma: gamma, Horizon: 1, OneIn: 25, Shocks: shocks}
		for s, rho := range rhos {
			m.Sectors = append(m.Sectors, Sector{Rho: FixedRho(rho), Loading: []float64{0.7, 0.5, 0.1}[s]})
			m.Loans = append(m.Loans, Loan{Sector: s, Count: 1e9, PD: 0.2, Exposure: 1e-9, LGD: 1})
		}
		simulation, probits := testenv.Must(New(m, 30_000, 1)), make([][]float64, 3)
		for i := range simulation.Batches() {
			for values := simulation.Batch(i)[2:]; len(values) > 0; values = values[6:] {
				for s := range probits {
					probits[s] = append(probits[s], numeric.Quantile(1-values[s]))
				}
			}
		}
		for s, rho := range rhos {
			v := stat.Variance(probits[s], nil)
			near(t, "ρ", v/(1+v), rho, 0.03*rho)
			near(t, "γ", stat.Correlation(probits[s], probits[(s+1)%3], nil), gamma[s][(s+1)%3], 0.02)
		}
	}
}

func TestScenariosShareTheirRandomNumbers(t *testing.T) {
	tally := simulate(Model{Sectors: []Sector{{FixedRho(0.2), 0, matrix}}, Gamma: corrmatrix.Uniform(1, 0),
		Spreads: []float64{0.01, 0.05}, Horizon: 3, Shocks: []float64{-3},
		Bonds: []Bond{{Count: 5, Face: 100, Maturity: 4}, {Grade: 1, Count: 500, Face: 1, Maturity: 4}}}, 2000)
	near(t, "with no loading, the stressed sd", tally.Portfolio(Stressed).SD().Value, tally.Portfolio(Baseline).SD().Value, 0)
}

// Over independent runs, each figure must scatter about as much as its stated error.
func TestMonteCarloErrorsAreHonest(t *testing.T) {
	m := Model{Sectors: []Sector{{Rho: FixedRho(0.1)}}, Gamma: corrmatrix.Uniform(1, 0), Horizon: 1,
		Loans: []Loan{{Count: 1e6, PD: 0.05, Exposure: 1, LGD: 1}}}
	var values, errors [4][]float64
	for seed := range uint64(150) {
		d := testenv.Must(New(m, 4000, seed)).Run().Portfolio(Baseline)
		for i, e := range []estimate.Estimate{d.Mean(), d.SD(), d.Quantile(0.01), d.TailMean(0.01)} {
			values[i], errors[i] = append(values[i], e.Value), append(errors[i], e.SE)
		}
	}
	for i, name := range []string{"mean", "sd", "quantile", "tail mean"} {
		near(t, name+": scatter over stated error", stat.StdDev(values[i], nil)/stat.Mean(errors[i], nil), 1, 0.2)
	}
}

func TestEachHistogramBinHoldsWholeDefaults(t *testing.T) {
	tally := simulate(Model{Sectors: []Sector{{Rho: FixedRho(0.1)}}, Gamma: corrmatrix.Matrix{{1}},
		Loans: []Loan{{Count: 1000, PD: 0.02, Exposure: 100, LGD: 0.45}}, Horizon: 1, OneIn: 25}, 5000)
	lowest, _ := tally.Portfolio(Stressed).Range()
	edges, shares := tally.Histogram(lowest, 100_000, 60)
	testenv.Near(t, "width in defaults", math.Remainder(edges[1]-edges[0], 45), 0, 1e-6)
	testenv.Near(t, "all paths", floats.Sum(shares[Stressed]), 1, 1e-9)
}
