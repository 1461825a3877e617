package stress

import (
	"fmt"
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func smallModel() Model {
	sector := Sector{Rho: FixedRho(0.1), Matrix: migrations.Matrix{{0.85, 0.13, 0.02}, {0.1, 0.75, 0.15}}}
	return Model{
		Sectors: []Sector{sector, sector}, Gamma: corrmatrix.Uniform(2, 0.5), Spreads: []float64{0.01, 0.05}, Horizon: 2,
		Bonds: []Bond{{Count: 5, Face: 100, Maturity: 3}}, Loans: []Loan{{Sector: 1, Count: 5, PD: 0.02, Exposure: 100, LGD: 0.45}},
	}
}

func TestABadModelIsRefusedWithItsCause(t *testing.T) {
	for cause, spoil := range map[string]func(*Model){
		"sector 1: it has no Rho": func(m *Model) { m.Sectors[1].Rho = nil },
		"correlation is out":      func(m *Model) { m.Sectors[0].Rho = func(pd float64) float64 { return 10 * pd } },
		"loading":                 func(m *Model) { m.Shocks, m.Sectors[0].Loading = []float64{-2}, 60 },
		"shock":                   func(m *Model) { m.Shocks = []float64{math.NaN()} },
		"adds up to 100":          func(m *Model) { m.Sectors[0].Matrix = migrations.Matrix{{98, 2}} },
		"row 0 has 0":             func(m *Model) { m.Sectors[0].Matrix = migrations.Matrix{{}} },
		"γ of sectors 0 and 1":    func(m *Model) { m.Gamma.Set(0, 1, 1.5) },
		"γ: the matrix is empty":  func(m *Model) { m.Gamma = nil },
		"loan 0: the PD":          func(m *Model) { m.Loans[0].PD = 2 },
		"loan 0: the LGD":         func(m *Model) { m.Loans[0].LGD = 45 },
		"maturity":                func(m *Model) { m.Bonds[0].Maturity = 2030 },
		"recovery":                func(m *Model) { m.Recovery = 40 },
		"OneIn":                   func(m *Model) { m.OneIn = 0.04 },
		"spreads":                 func(m *Model) { m.Spreads = nil },
		"Count above 0":           func(m *Model) { m.Bonds[0].Count, m.Loans[0].Count = 0, 0 },
	} {
		m := smallModel()
		spoil(&m)
		testenv.Refused(t, testenv.ErrorOf(New(m, 100, 1)), cause)
	}
}

func TestABadLawGivesNoNumber(t *testing.T) {
	good := DefaultRate{PD: 0.02, Rho: 0.1, Obligors: 100}
	for _, d := range []DefaultRate{
		{PD: 2}, {PD: 0.02, Rho: 12}, {PD: 0.02, Obligors: -1}, {PD: 0.02, Obligors: math.Inf(1)}, {PD: 0.02, OneIn: 0.04},
		good.GivenShock(2, -2),
	} {
		testenv.NaN(t, fmt.Sprint(d), d.Mean(), d.CDF(0.05), d.Quantile(0.99), d.GivenShock(0.5, -2).Mean())
	}
	testenv.NaN(t, "arguments", good.Quantile(99), good.Quantile(math.NaN()), good.CDF(math.NaN()))
}

func TestAMisusedTallyGivesNoNumber(t *testing.T) {
	s := testenv.Must(New(smallModel(), 1000, 1))
	full, twice, stray := s.Run(), s.Run(), s.NewTally()
	twice.Add(s.Batch(0))
	stray.Add(s.Batch(1))
	for _, d := range []*Distribution{
		s.NewTally().Portfolio(Baseline), twice.Portfolio(Baseline), stray.Portfolio(Baseline), new(Simulation).Run().Portfolio(Baseline),
		full.Sector(Baseline, 2), full.Portfolio(2), {},
	} {
		lowest, _ := d.Range()
		testenv.NaN(t, fmt.Sprint(d.Err()), lowest, d.Mean().Value, d.SD().Value, d.Quantile(0.01).Value, d.TailMean(0.01).Value)
	}
	testenv.NaN(t, "tail", full.Portfolio(Baseline).Quantile(math.NaN()).Value)
	for _, c := range [][3]float64{{900, 800, 10}, {800, 900, 0}, {math.NaN(), 900, 10}, {-2e9, -1e9, 10}} {
		if edges, _ := full.Histogram(c[0], c[1], int(c[2])); edges != nil {
			t.Errorf("%v gave %d edges", c, len(edges))
		}
	}
}
