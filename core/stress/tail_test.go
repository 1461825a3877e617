package stress

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func run(m Model, how Sampling) *Tally { return testenv.Must(how.Prepare(m)).Run() }

func oneSector(rho float64, loans ...Loan) Model {
	return Model{Sectors: []Sector{{Rho: FixedRho(rho), Loading: 0.6}}, Gamma: corrmatrix.Uniform(1, 0), Horizon: 1, OneIn: 25,
		Loans: loans}
}

// threeSectors is samples/loans-three-sectors.csv.
func threeSectors() Model {
	return Model{Sectors: []Sector{{Rho: FixedRho(0.18)}, {Rho: FixedRho(0.06)}, {Rho: FixedRho(0.12)}},
		Gamma: corrmatrix.Uniform(3, 0.6), Horizon: 1, OneIn: 25,
		Loans: []Loan{{0, 150, 0.02, 1500, 0.35}, {1, 900, 0.03, 250, 0.45}, {2, 300, 0.005, 2000, 0.45}}}
}

func TestTailSamplingScattersLessAndStatesItsTrueError(t *testing.T) {
	const seeds = 120
	measures := map[string]func(*Tally) estimate.Estimate{
		"quantile":  func(t *Tally) estimate.Estimate { return t.Portfolio(Baseline).Quantile(0.001) },
		"shortfall": func(t *Tally) estimate.Estimate { return t.Portfolio(Baseline).TailMean(0.001) },
		"stressed":  func(t *Tally) estimate.Estimate { return t.Portfolio(Stressed).Quantile(0.01) },
		"mean":      func(t *Tally) estimate.Estimate { return t.Portfolio(Baseline).Mean() },
		"deviation": func(t *Tally) estimate.Estimate { return t.Portfolio(Baseline).SD() },
		"contribution": func(t *Tally) estimate.Estimate {
			return testenv.Must(t.Contributions([]Tail{{Baseline, 0.001}}, Partition{0, 1, 2}))[0][0][2].Loss
		},
	}
	var plain []float64
	values, errors := map[string][]float64{}, map[string][]float64{}
	for seed := range uint64(seeds) {
		plain = append(plain, measures["quantile"](run(threeSectors(), Sampling{Paths: 10_000, Seed: seed})).Value)
		tally := run(threeSectors(), Sampling{Paths: 10_000, Seed: seed, Tail: true})
		for name, measure := range measures {
			e := measure(tally)
			values[name], errors[name] = append(values[name], e.Value), append(errors[name], e.SE)
		}
	}
	gain := stat.StdDev(plain, nil) / stat.StdDev(values["quantile"], nil)
	if t.Logf("the 99.9%% loss scatters %.1f times less", gain); gain < 5 {
		t.Fail()
	}
	for name := range measures { // a deviation from so many seeds is itself good to 6.5%
		ratio := stat.Mean(errors[name], nil) / stat.StdDev(values[name], nil)
		t.Logf("%s: stated error over scatter %.2f", name, ratio)
		near(t, name+": the stated error over the scatter", ratio, 1, 0.2)
	}
}

// Here each sector has its own way to a large loss.
func TestTailSamplingGainsOnIndependentSectorsToo(t *testing.T) {
	m := threeSectors()
	m.Gamma = corrmatrix.Uniform(3, 0)
	var plain, sampled, errors []float64
	for seed := range uint64(60) {
		plain = append(plain, run(m, Sampling{Paths: 10_000, Seed: seed}).Portfolio(Baseline).Quantile(0.001).Value)
		e := run(m, Sampling{Paths: 10_000, Seed: seed, Tail: true}).Portfolio(Baseline).Quantile(0.001)
		sampled, errors = append(sampled, e.Value), append(errors, e.SE)
	}
	gain := stat.StdDev(plain, nil) / stat.StdDev(sampled, nil)
	if t.Logf("the 99.9%% loss scatters %.1f times less", gain); gain < 3 {
		t.Fail()
	}
	near(t, "the stated error over the scatter", stat.Mean(errors, nil)/stat.StdDev(sampled, nil), 1, 0.3)
}

// enumerate returns each loan's mean loss in the worst share p of a one-sector book, and that tail's edge.
func enumerate(loans []Loan, rho, p float64) (contributions []float64, edge float64) {
	type outcome struct {
		gone         int
		chance, loss float64
	}
	var outcomes []outcome
	for gone := range 1 << len(loans) {
		o := outcome{gone: gone}
		numeric.Legendre(200).Each(-9, 9, func(f, weight float64) {
			for i, l := range loans {
				pd := numeric.CDF((numeric.Quantile(l.PD) - math.Sqrt(rho)*f) / math.Sqrt(1-rho))
				weight *= [2]float64{1 - pd, pd}[gone>>i&1]
			}
			o.chance += weight * numeric.PDF(f)
		})
		for i, l := range loans {
			o.loss += float64(gone>>i&1) * l.Exposure * l.LGD
		}
		outcomes = append(outcomes, o)
	}
	slices.SortFunc(outcomes, func(a, b outcome) int { return cmp.Compare(b.loss, a.loss) })
	contributions = make([]float64, len(loans))
	for left := p; left > 0; {
		tied, chance := 0, 0.0
		for ; tied < len(outcomes) && outcomes[0].loss-outcomes[tied].loss < 1e-9; tied++ {
			chance += outcomes[tied].chance
		}
		for _, o := range outcomes[:tied] {
			for i, l := range loans {
				contributions[i] += float64(o.gone>>i&1) * l.Exposure * l.LGD * o.chance * min(1, left/chance) / p
			}
		}
		edge, left, outcomes = outcomes[0].loss, left-chance, outcomes[tied:]
	}
	return contributions, edge
}

// The losses 0.1 + 0.2 and 0.3 tie, and differ in their last bit.
func TestContributionsMatchASmallBookEnumeratedExactly(t *testing.T) {
	loans := []Loan{{0, 1, 0.05, 0.1, 1}, {0, 1, 0.051, 0.2, 1}, {0, 1, 0.01, 0.3, 1}, {0, 1, 0.002, 1, 0.7},
		{0, 1, 0.1, 0.5, 0.4}, {0, 1, 0.049, 0.8, 0.5}, {0, 1, 0, 5, 1}}
	for _, tail := range []bool{false, true} {
		tally := run(oneSector(0.3, loans...), Sampling{Paths: 300_000, Seed: 1, Tail: tail})
		tails := []Tail{{Baseline, 0.01}, {Baseline, 0.001}, {Stressed, 0.01}}
		all := testenv.Must(tally.Contributions(tails, numeric.Indices(0, len(loans)), Partition{0, 0, 1, 1, 1, 2, 2}))
		for k, tail := range tails {
			shortfall := Loss(tally.Portfolio(Baseline).Mean(), tally.Portfolio(tail.Scenario).TailMean(tail.Share))
			for _, parts := range all[k] {
				sum := 0.0
				for _, c := range parts {
					sum += c.Excess.Value
				}
				near(t, "the sum", sum, shortfall.Value, 1e-8)
			}
			if tail.Scenario == Stressed {
				continue
			}
			want, edge := enumerate(loans, 0.3, tail.Share)
			near(t, "the edge", 7.9-tally.Portfolio(Baseline).Quantile(tail.Share).Value, edge, 1e-9)
			for i, c := range all[k][0] {
				near(t, fmt.Sprint("loan ", i, " at ", tail.Share), c.Loss.Value, want[i], 4*c.Loss.SE+1e-12)
				near(t, "beyond its mean", c.Excess.Value, want[i]-loans[i].PD*loans[i].Exposure*loans[i].LGD, 4*c.Loss.SE+1e-3)
			}
		}
	}
}

// variedBook has different loans in two sectors, whose ρ falls with the PD, and pairs of them that share a borrower.
func variedBook(loans int) Model {
	curve, rng := func(pd float64) float64 { return 0.12 + 0.12*math.Exp(-50*pd) }, numeric.Stream(1, "book", 0)
	m := Model{Sectors: []Sector{{Rho: curve, Loading: 0.7}, {Rho: curve, Loading: 0.3}}, Gamma: corrmatrix.Uniform(2, 0.5),
		Horizon: 1, OneIn: 25}
	for i := range loans {
		l := Loan{i % 2, 1, 0.02 * math.Exp(0.5*rng.NormFloat64()), math.Exp(rng.NormFloat64()), 0.45}
		if i%8 == 1 {
			l.PD = m.Loans[i-1].PD
		}
		m.Loans, m.Borrowers = append(m.Loans, l), append(m.Borrowers, fmt.Sprint(i/4, i%4 < 2, i%4 == 3))
	}
	return m
}

func TestTailSamplingAgreesWithPlain(t *testing.T) {
	for name, change := range map[string]func(*Model){
		"one year": func(m *Model) { m.WeightedTail = true },
		"a path":   func(m *Model) { m.Horizon, m.Shocks, m.Phi = 3, []float64{-2, -1}, []float64{0.6, 0.4} },
		"Student":  func(m *Model) { m.Horizon, m.Dof = 2, 5 },
		"doubts":   func(m *Model) { m.Doubts = [][]Doubt{{{1, 0.05, -0.1, 0.1}, {1, 0.3, 0.1, 0.2}}, nil} },
		"bonds": func(m *Model) {
			m.Sectors[0].Matrix, m.Spreads, m.Horizon, m.Loans, m.Borrowers = matrix, []float64{0.01, 0.05}, 2, nil, nil
			m.Bonds = []Bond{{Count: 30, Face: 100, Maturity: 3.5, Coupon: 0.04}, {Grade: 1, Count: 60, Face: 50, Maturity: 1.5}}
		},
	} {
		m := variedBook(320)
		change(&m)
		plain, tail := run(m, Sampling{Paths: 30_000, Seed: 1}), run(m, Sampling{Paths: 10_000, Seed: 2, Tail: true})
		for scenario := range Scenario(2) {
			a, b := plain.Portfolio(scenario), tail.Portfolio(scenario)
			for _, pair := range [][2]estimate.Estimate{
				{a.Mean(), b.Mean()}, {a.SD(), b.SD()}, {a.Quantile(0.01), b.Quantile(0.01)}, {a.TailMean(0.05), b.TailMean(0.05)},
			} {
				near(t, name, pair[1].Value, pair[0].Value, 4*math.Hypot(pair[0].SE, pair[1].SE))
			}
			near(t, name+": defaults", floats.Sum(tail.Defaults(scenario))/floats.Sum(plain.Defaults(scenario)), 1, 0.06)
		}
	}
}

func TestYearsAddUpToTheWholeAndMatchTheClosedForm(t *testing.T) {
	m := variedBook(40)
	m.Sectors[0].Matrix, m.Spreads, m.Rate, m.Recovery, m.Horizon, m.Borrowers = matrix, []float64{0.01, 0.05}, 0.03, 0.4, 3, nil
	m.Bonds = []Bond{{Count: 10, Face: 1, Maturity: 4.5, Coupon: 0.04}, {Grade: 1, Count: 60, Face: 1, Maturity: 1.5, Coupon: 0.07}}
	for _, m.Dof = range []float64{0, 4} {
		s := testenv.Must(Sampling{Paths: 20_000, Seed: 1}.Prepare(m))
		tally, left := s.Run(), floats.Sum(s.Exposures())
		for year, want := range s.ExpectedLosses() {
			change := tally.Year(Baseline, year).Mean()
			near(t, "a year's expected loss", -change.Value, want, 4*change.SE)
			left += change.Value
		}
		near(t, "today's value and the years' changes", left, tally.Portfolio(Baseline).Mean().Value, 1e-9)
	}
}

func TestABorrowersLoansDefaultTogether(t *testing.T) {
	m := oneSector(0)
	for i := range 200 {
		m.Loans, m.Borrowers = append(m.Loans, Loan{0, 1, 0.01, float64(3 + 4*(i%2)), 1}), append(m.Borrowers, fmt.Sprint(i/2))
	}
	for _, tail := range []bool{false, true} {
		s := testenv.Must(Sampling{Paths: 30_000, Seed: 1, Tail: tail}.Prepare(m))
		tally := s.Run()
		sd := tally.Portfolio(Baseline).SD()
		near(t, "the deviation", sd.Value, 10*math.Sqrt(100*0.01*0.99), 4*sd.SE)
		near(t, "the borrowers that default", tally.Defaults(Baseline)[0], 1, 0.03)
		near(t, "the index of 100 equal names", s.Concentration().Names, 0.01, 1e-12)
	}
}

func TestJoiningBondsMovesNeitherTheirMeanNorTheirDefaults(t *testing.T) {
	m := threeSectors()
	m.Sectors[0].Matrix, m.Sectors[1].Matrix = matrix, migrations.Matrix{{0.6, 0.1, 0.3}, {0.1, 0.5, 0.4}}
	m.Loans, m.Spreads, m.Horizon = nil, []float64{0.01, 0.05}, 2
	m.Bonds = []Bond{{Count: 1, Face: 100, Maturity: 1}, {Sector: 1, Count: 1, Face: 50, Maturity: 5}}
	apart := testenv.Must(New(m, 2, 1)).ExpectedLosses()
	m.Borrowers = []string{"one", "one"}
	s := testenv.Must(New(m, 20_000, 1))
	near(t, "the expected loss", floats.Sum(s.ExpectedLosses()), floats.Sum(apart), 1e-9)
	near(t, "the second year's defaults", s.Run().Defaults(Baseline)[1], 0.6*0.3+0.1*0.4, 0.012)
}

// Half of the tail is the large name's default, and its edge has none.
func TestContributionsBesideALargeNameStateTheirTrueError(t *testing.T) {
	m := oneSector(0.2, Loan{0, 1000, 0.01, 1, 1}, Loan{0, 1, 0.005, 600, 1})
	var values, errors [2][]float64
	for seed := range uint64(80) {
		tally := run(m, Sampling{Paths: 5000, Seed: seed, Tail: true})
		for i, c := range testenv.Must(tally.Contributions([]Tail{{Baseline, 0.01}}, Partition{0, 1}))[0][0] {
			values[i], errors[i] = append(values[i], c.Loss.Value), append(errors[i], c.Loss.SE)
		}
	}
	for i := range values {
		near(t, "the stated error over the scatter", stat.Mean(errors[i], nil)/stat.StdDev(values[i], nil), 1, 0.3)
	}
}

func TestAtFullCorrelationAllDefaultOrNone(t *testing.T) {
	for _, count := range []int{10, 1000} {
		for _, tail := range []bool{false, true} {
			d := run(oneSector(1, Loan{0, count, 0.02, 1, 1}), Sampling{Paths: 20_000, Seed: 1, Tail: tail}).Portfolio(Baseline)
			near(t, "the 99% value", d.Quantile(0.01).Value, 0, 0)
			near(t, "the 95% value", d.Quantile(0.05).Value, float64(count), 0)
			near(t, "the mean", d.Mean().Value, 0.98*float64(count), 4*d.Mean().SE)
		}
	}
}

func TestAGranularBookHasVasiceksQuantile(t *testing.T) {
	m, want := variedBook(2000), 0.0
	m.Gamma = corrmatrix.Uniform(2, 1)
	for _, l := range m.Loans {
		want += l.Exposure * (1 - l.LGD*DefaultRate{PD: l.PD, Rho: m.Sectors[0].Rho(l.PD)}.Quantile(0.999))
	}
	got := run(m, Sampling{Paths: 40_000, Seed: 1, Tail: true, Granular: true}).Portfolio(Baseline).Quantile(0.001)
	near(t, "the quantile", got.Value, want, 4*got.SE)
}

func TestTheTailWeightsSectorsByExpectedLoss(t *testing.T) {
	m := threeSectors()
	m.Gamma, m.WeightedTail, m.Loans = corrmatrix.Uniform(3, 0), true, []Loan{{0, 5000, 0.02, 1, 1}, {1, 100, 0.02, 1e-9, 1}}
	mean := run(m, Sampling{Paths: 20_000, Seed: 1}).Portfolio(Stressed).Mean()
	near(t, "the mean", mean.Value, 5000*(1-DefaultRate{PD: 0.02, Rho: 0.18, OneIn: 25}.Mean()), 4*mean.SE)
}

func TestReverseStressFindsTheShockOfASimulation(t *testing.T) {
	m := variedBook(1000)
	m.Shocks = []float64{-2.5}
	for _, m.Dof = range []float64{0, 5} {
		s := testenv.Must(Sampling{Paths: 20_000, Seed: 1, Tail: true}.Prepare(m))
		response, mean := testenv.Must(NewResponse(m)), s.Run().Portfolio(Stressed).Mean()
		near(t, "the expected loss", response.At(-2.5), floats.Sum(s.Exposures())-mean.Value, 4*mean.SE)
		near(t, "the shock", testenv.Must(response.Reverse(response.At(-2.5))), -2.5, 1e-6)
		if _, err := response.Reverse(0.45 * floats.Sum(s.Exposures())); err == nil {
			t.Error("a shock makes every default certain")
		}
	}
}

func BenchmarkFiftyThousandLoans(b *testing.B) {
	s := testenv.Must(Sampling{Paths: BatchPaths, Tail: true}.Prepare(variedBook(50_000)))
	for b.Loop() {
		s.Batch(0)
	}
}
