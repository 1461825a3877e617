package calibrate

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Two steps of φ are one of φ², so a series seen every other period has the same ρ.
func TestSpreadingOverEveryOtherPeriodTakesTheRootOfPhi(t *testing.T) {
	var series defaults.Series
	var places []int
	for i, d := range []float64{12, 30, 22, 18, 15, 9, 10, 7, 25, 29, 33, 17, 21, 14, 11, 8} {
		series, places = append(series, defaults.Count(2000, 2*d)), append(places, 2*i)
	}
	for _, g := range []*Group{Defaults(series), Migrations(series.Panel(), false)} {
		_, dense := History(g, history.Model{MaxPhi: 0.9})
		_, spread := History(g.Spread(places), history.Model{MaxPhi: 0.9})
		if gaps := math.Abs(dense.Rho-spread.Rho) + math.Abs(dense.Phi-spread.Phi*spread.Phi); !(gaps < 1e-4) || dense.Phi < 0.1 {
			t.Errorf("ρ %v and φ %v become %v and %v", dense.Rho, dense.Phi, spread.Rho, spread.Phi)
		}
	}
}

// Persistence multiplies the variance of an estimate of ρ by (1+φ²)/(1−φ²), which is 4.6 here.
func TestAHistorysReplicatesPersist(t *testing.T) {
	rng, like := numeric.Stream(1, "test", 0), make(defaults.Series, 300)
	for i := range like {
		like[i] = defaults.Rate(0.5)
	}
	g := Defaults(like.Simulate(0.02, 0.1, history.Factors(len(like), 0.8, rng), rng))
	spread := func(model history.Model) (squares float64) {
		r, fit := History(g, model)
		for range 60 {
			squares += math.Pow(r.Sample.Simulate(rng).Values[0]-fit.Rho, 2)
		}
		return squares
	}
	if ratio := spread(history.Model{MaxPhi: 0.9}) / spread(history.Model{}); !(ratio > 2) {
		t.Errorf("the variances' ratio is %v", ratio)
	}
}

func TestAHistoryWithoutDefaultsGivesItsReason(t *testing.T) {
	r, fit := History(Defaults(defaults.Series{defaults.Count(10, 0), defaults.Count(10, 0)}), history.Model{Restricted: true})
	if n := r.Numbers[0]; fit != nil || n.Err == nil || !math.IsNaN(n.Value) {
		t.Errorf("ρ is %+v", n)
	}
}
