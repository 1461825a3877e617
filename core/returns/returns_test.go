package returns

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// market draws sectors of prices with ρ of 50% within and 25% between.
func market(dates int, gaps bool, sizes ...int) (sectors [][]Firm) {
	rng := numeric.Stream(1, "market", dates)
	common := numeric.Normals(rng, dates)
	for _, size := range sizes {
		own, firms := numeric.Normals(rng, dates), make([]Firm, size)
		for i := range firms {
			level := 4.0
			for t := range dates {
				r := 0.1*(0.5*common[t]+0.5*own[t]+math.Sqrt(0.5)*rng.NormFloat64()) - 0.05*(level-4)
				firms[i].Returns, firms[i].Levels = append(firms[i].Returns, r), append(firms[i].Levels, level)
				level += r
				if gaps && rng.Float64() < 0.25 {
					firms[i].Returns[t] = math.NaN()
				}
			}
		}
		sectors = append(sectors, firms)
	}
	return sectors
}

// dense is the normal log-likelihood with the full covariance matrix of each date's firms.
func dense(sectors [][]Firm, residual func(j int, f Firm, t int) float64, covariance func(j, k int, same bool) float64) (sum float64) {
	for t := range sectors[0][0].Returns {
		var x []float64
		var of []int
		for j, firms := range sectors {
			for _, f := range firms {
				if !math.IsNaN(f.Returns[t]) {
					x, of = append(x, residual(j, f, t)), append(of, j)
				}
			}
		}
		if x == nil {
			continue
		}
		v := mat.NewSymDense(len(x), nil)
		for a := range x {
			for b := range a + 1 {
				v.SetSym(a, b, covariance(of[a], of[b], a == b))
			}
		}
		law, ok := distmv.NewNormal(make([]float64, len(x)), v, nil)
		if !ok {
			return math.Inf(-1)
		}
		sum += law.LogProb(x)
	}
	return sum
}

func TestRhoAndGammaMaximiseTheDenseLikelihood(t *testing.T) {
	for _, gaps := range []bool{false, true} {
		sectors := market(40, gaps, 5, 3)
		dates := AllDates(sectors[0])
		standardised := func(_ int, f Firm, t int) float64 {
			mean, sd := stat.PopMeanStdDev(numeric.Defined(f.Returns), nil)
			return (f.Returns[t] - mean) / sd
		}
		logLik := func(sectors [][]Firm, rhos [2]float64, gamma float64) float64 {
			return dense(sectors, standardised, func(j, k int, same bool) float64 {
				if same {
					return 1
				} else if j == k {
					return rhos[j]
				}
				return gamma * math.Sqrt(rhos[0]*rhos[1])
			})
		}
		a, b := Summarise(sectors[0], dates), Summarise(sectors[1], dates)
		rhos := [2]float64{testenv.Must(a.Rho()), testenv.Must(b.Rho())}
		byRho := func(rho float64) float64 { return logLik(sectors[:1], [2]float64{rho}, 0) }
		byGamma := func(gamma float64) float64 { return logLik(sectors, rhos, gamma) }
		near(t, "ρ", rhos[0], numeric.Peak(byRho, 0, 0.99, 1e-8), 1e-6)
		near(t, "γ", testenv.Must(Gamma(a, b, rhos[0], rhos[1])), numeric.Peak(byGamma, -1, 1, 1e-8), 1e-6)
	}
}

// (3.10) to (3.13) of Zanganeh, written out in full.
func TestBlockFitIsTheDenseMaximum(t *testing.T) {
	const h = 0.25
	sectors := market(50, true, 4, 3, 2)
	fit := testenv.Must(FitBlock(sectors, AllDates(sectors[0]), BlockOptions{Step: h, Drift: MeanReverting}))
	theta := []float64{fit.Between.Value}
	for _, s := range fit.Sectors {
		theta = append(theta, s.Sigma.Value, s.Rho.Value, s.Kappa.Value, s.Mu.Value)
	}
	logLik := func() float64 {
		return dense(sectors, func(j int, f Firm, t int) float64 {
			return f.Returns[t] - (1-math.Exp(-h*theta[4*j+3]))*(theta[4*j+4]-f.Levels[t])
		}, func(j, k int, same bool) float64 {
			kappa, rho := theta[4*j+3]+theta[4*k+3], theta[0]
			if same {
				rho = 1
			} else if j == k {
				rho = theta[4*j+2]
			}
			return (1 - math.Exp(-h*kappa)) / kappa * theta[4*j+1] * theta[4*k+1] * rho
		})
	}
	near(t, "log-likelihood", fit.LogLik, logLik(), 1e-8)
	for i := range theta {
		theta[i] += 1e-5
		up := logLik()
		theta[i] -= 2e-5
		near(t, "slope", (up-logLik())/2e-5, 0, 0.01)
		theta[i] += 1e-5
	}
}

func TestTiedParametersAndOneSector(t *testing.T) {
	sectors := market(60, false, 6, 6)
	dates := AllDates(sectors[0])
	tied := testenv.Must(FitBlock(sectors, dates, BlockOptions{Step: 0.25, Drift: MeanReverting, Tied: true}))
	near(t, "the second κ", tied.Sectors[1].Kappa.Value, tied.Sectors[0].Kappa.Value, 0)
	near(t, "the second μ", tied.Sectors[1].Mu.Value, tied.Sectors[0].Mu.Value, 0)
	single := testenv.Must(FitBlock(sectors[:1], dates, BlockOptions{Step: 0.25, Drift: ZeroDrift}))
	if _, err := single.Test(OneFactor); err == nil || single.Between.Defined() || !single.Sectors[0].Rho.Defined() {
		t.Errorf("one sector must give its ρ and nothing else: %+v", single)
	}
}

func TestRegressionOnTheSectorsOwnMeanIsItsMass(t *testing.T) {
	firms := market(80, false, 7)[0]
	dates := AllDates(firms)
	s := Summarise(firms, dates)
	near(t, "ρ", testenv.Must(RegressionRho(firms, s.Factor(), dates)), testenv.Must(s.Mass()), 1e-12)
}

func TestChangePointFindsARiseInVariance(t *testing.T) {
	firms := market(120, false, 30)[0]
	for _, f := range firms {
		for t := 70; t < 120; t++ {
			f.Returns[t] *= 2.5
		}
	}
	best := ChangePoints(firms).Best
	near(t, "position", float64(best.At), 70, 1)
	near(t, "ratio of deviations", best.After/best.Before, 2.5, 0.4)
}

func TestQuality(t *testing.T) {
	q := Assess(Firm{Returns: []float64{-1, 1, math.NaN(), 1, -1}})
	near(t, "distance", q.Distance, 0.5-numeric.CDF(-1), 1e-15)
	near(t, "θ", q.Distinct, 0.5, 0)
	near(t, "t(3) at its 97.5% point", StudentCDF(3.182446305/math.Sqrt(3)), 0.975, 1e-9)
}

func TestMixtureIsRecoveredWithItsShortfall(t *testing.T) {
	rng, truth := numeric.Stream(1, "mixture", 0), Mixture{0.1, Normal{-0.05, 0.08}, Normal{0.005, 0.02}}
	x := numeric.Normals(rng, 20_000)
	for i, z := range x {
		x[i] = truth.Ordinary.Mean + truth.Ordinary.SD*z
		if i%10 == 0 {
			x[i] = truth.Crash.Mean + truth.Crash.SD*z
		}
	}
	m := testenv.Must(FitMixture(x))
	near(t, "crash probability", m.P, 0.1, 0.01)
	near(t, "crash deviation", m.Crash.SD, 0.08, 0.004)
	mean := 0.0
	numeric.Legendre(400).Each(0, 0.01, func(alpha, weight float64) { mean += weight * truth.VaR(alpha) / 0.01 })
	near(t, "shortfall as the mean of deeper VaRs", truth.Shortfall(0.01), mean, 1e-6)
}
