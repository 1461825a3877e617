package returns

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// design describes groups of firms with unequal volatilities, whose factors have a correlation of 50%.
type design struct {
	dates, firms int
	rhos         []float64
	heavy        bool                // every shock is Student's t with 3 degrees of freedom
	clustered    bool                // every shock is GARCH(1,1) with α = 0.1 and β = 0.85
	scale        func(t int) float64 // of all returns; nil for 1
}

func (d design) draw(trial int) (groups [][]Firm) {
	rng := numeric.Stream(uint64(trial), "design", d.dates)
	shocks := func() []float64 {
		x, variance := numeric.Normals(rng, d.dates), 1.0
		for t := range x {
			if d.heavy {
				x[t] /= math.Sqrt(2*rng.ExpFloat64() + math.Pow(rng.NormFloat64(), 2))
			}
			if d.clustered {
				x[t] *= math.Sqrt(variance)
				variance = 0.05 + 0.1*x[t]*x[t] + 0.85*variance
			}
		}
		return x
	}
	common := shocks()
	for g, rho := range d.rhos {
		sector, firms := shocks(), make([]Firm, d.firms*(1+g%2))
		for i := range firms {
			own, volatility := shocks(), 0.02*math.Exp(0.7*float64(g%2)*rng.NormFloat64())
			for t := range own {
				own[t] = volatility * (math.Sqrt(rho/2)*(common[t]+sector[t]) + math.Sqrt(1-rho)*own[t])
				if d.scale != nil {
					own[t] *= d.scale(t)
				}
			}
			firms[i].Returns = own
		}
		groups = append(groups, firms)
	}
	return groups
}

// rejections is the share of trials with a p-value of at most 5%.
func (d design) rejections(trials int, p func(groups [][]Firm, trial int) float64) float64 {
	count := 0
	for trial := range trials {
		if p(d.draw(trial), trial) <= 0.05 {
			count++
		}
	}
	return float64(count) / float64(trials)
}

func equalP(groups [][]Firm, trial int) float64 {
	return testenv.Must(CompareRhos(groups, AllDates(groups[0]), uint64(trial))).PValue
}

func firstP(groups [][]Firm, _ int) float64  { return ChangePoints(groups[0]).BestP }
func secondP(groups [][]Firm, _ int) float64 { return ChangePoints(groups[0]).NextP }

func TestSizeAndPower(t *testing.T) {
	equal, one := []float64{0.3, 0.3}, []float64{0.3}
	doubled := func(from, to int) func(int) float64 {
		return func(t int) float64 {
			if t >= from && t < to {
				return 2
			}
			return 1
		}
	}
	for name, c := range map[string]struct {
		design
		p      func([][]Firm, int) float64
		trials int
		lo, hi float64
	}{
		"equal ρ":        {design{dates: 150, firms: 6, rhos: equal, heavy: true, clustered: true}, equalP, 400, 0.01, 0.08},
		"unequal ρ":      {design{dates: 250, firms: 10, rhos: []float64{0.35, 0.15}}, equalP, 40, 0.85, 1},
		"no change":      {design{dates: 120, firms: 10, rhos: one, heavy: true}, firstP, 300, 0, 0.05},
		"a change":       {design{dates: 120, firms: 10, rhos: one, heavy: true, scale: doubled(80, 120)}, firstP, 50, 0.8, 1},
		"no second":      {design{dates: 120, firms: 10, rhos: one, scale: doubled(80, 120)}, secondP, 200, 0, 0.05},
		"a crisis's end": {design{dates: 120, firms: 10, rhos: one, scale: doubled(45, 75)}, secondP, 50, 0.8, 1},
	} {
		if share := c.rejections(c.trials, c.p); share < c.lo || share > c.hi {
			t.Errorf("%s: rejected in %v of the trials, want %v to %v", name, share, c.lo, c.hi)
		}
	}
}

func TestComparisonIgnoresEachFirmsScale(t *testing.T) {
	groups := market(100, true, 5, 7, 4)
	dates := AllDates(groups[0])
	before := testenv.Must(CompareRhos(groups, dates, 1))
	for i, r := range groups[1][0].Returns {
		groups[1][0].Returns[i] = 50*r + 1
	}
	after := testenv.Must(CompareRhos(groups, dates, 1))
	testenv.Near(t, "the statistic", after.Statistic, before.Statistic, 1e-9)
	testenv.Near(t, "the p-value", after.PValue, before.PValue, 0)
}

func TestComparisonRefuses(t *testing.T) {
	g := market(100, false, 3, 3)
	dates := AllDates(g[0])
	for name, c := range map[string]struct {
		groups [][]Firm
		dates  []int
	}{
		"one group": {g[:1], dates}, "few dates": {g, dates[:19]}, "one firm": {[][]Firm{g[0], g[1][:1]}, dates},
		"copies": {[][]Firm{g[0], g[0]}, dates}, "a date beyond the end": {g, append(dates, 100)}, "no firms": {[][]Firm{nil, nil}, dates},
	} {
		if _, err := CompareRhos(c.groups, c.dates, 1); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
