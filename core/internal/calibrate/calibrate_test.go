package calibrate

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/returns"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

const trueRho, trueGamma = 0.12, 0.6

// pair draws two groups of 5,000 whose factors have correlation trueGamma, and returns the first one's factor.
func pair(periods int) (series []defaults.Series, factor []float64) {
	rng := numeric.Stream(1, "test", 0)
	factor = numeric.Normals(rng, periods)
	other := numeric.Normals(rng, periods)
	floats.Scale(math.Sqrt(1-trueGamma*trueGamma), other)
	floats.AddScaled(other, trueGamma, factor)
	empty := slices.Repeat(defaults.Series{defaults.Count(5000, 0)}, periods)
	return []defaults.Series{empty.Simulate(0.02, trueRho, factor, rng), empty.Simulate(0.03, trueRho, other, rng)}, factor
}

func groupsOf(series []defaults.Series) (groups []*Group) {
	for _, s := range series {
		groups = append(groups, Defaults(s))
	}
	return groups
}

// everyKind applies one estimator of each kind that has a model to simulate from.
func everyKind(periods int) map[string]Result {
	series, factor := pair(periods)
	floats.AddScaled(factor, 0.8, numeric.Normals(numeric.Stream(1, "test", 1), periods))
	cycle, _, _ := macro.Standardise(factor)
	return map[string]Result{
		"defaults":    DefaultRho(defaults.RhoMethod{Name: "mle"}, series[0], defaults.Options{}),
		"migrations":  MigrationRho(Migrations(series[0].Panel(), true)),
		"between":     Between(PairLikelihood, groupsOf(series), nil),
		"conditional": Conditional(groupsOf(series), cycle, false),
		"two-factor":  Joint(JointMethods()[0], series, HeldPDs{}),
	}
}

func TestSelectingEveryPeriodChangesNothing(t *testing.T) {
	for name, r := range everyKind(20) {
		again := r.Sample.Select(numeric.Indices(0, r.Sample.Periods), nil)
		for k, n := range r.Numbers {
			testenv.Near(t, name+" "+string(n.Quantity), again.Values[k], n.Value, 0)
		}
	}
}

// Over 200 periods the bias is far below the scatter of the replicates.
func TestSimulationIsCentredOnTheEstimates(t *testing.T) {
	for name, r := range everyKind(200) {
		plan := resample.Plan{Scheme: resample.Parametric, Replicates: 20, Seed: 1, Purpose: name}
		results := plan.All(r.Sample)
		for k, n := range r.Numbers {
			s := plan.Summarise(r.Sample, results, k, -1, 1)
			testenv.Near(t, name+" "+string(n.Quantity), s.Adjusted, n.Value, s.SE)
			if truth, known := map[Quantity]float64{Rho: trueRho, Gamma: trueGamma, RhoBetween: trueRho * trueGamma}[n.Quantity]; known {
				testenv.Near(t, name+" against the true "+string(n.Quantity), n.Value, truth, 4*s.SE)
			}
		}
	}
}

func TestAGroupWithoutDefaultsKeepsItsReasonAndSparesTheOthers(t *testing.T) {
	series, _ := pair(20)
	all := []defaults.Series{series[0], slices.Repeat(defaults.Series{defaults.Count(100, 0)}, 20), series[1]}
	joint, between := Joint(JointMethods()[0], all, HeldPDs{}), Between(PairLikelihood, groupsOf(all), nil)
	for _, n := range slices.Concat(joint.Numbers, between.Numbers) {
		concerned := n.Group == 1 || n.Other == 1
		if errors.Is(n.Err, defaults.ErrNoDefaults) != concerned || math.IsNaN(n.Value) != concerned {
			t.Errorf("%+v", n)
		}
	}
	testenv.Near(t, "γ", between.Matrix(Gamma, 3)[2][0], Between(PairLikelihood, groupsOf(series), nil).Numbers[0].Value, 0)
	testenv.Near(t, "the last group's ρ", joint.Numbers[4].Value, Joint(JointMethods()[0], series, HeldPDs{}).Numbers[2].Value, 0)
}

func TestTheRhoOfTwoFirmsIsTheirCorrelation(t *testing.T) {
	rng := numeric.Stream(1, "test", 0)
	x, y := numeric.Normals(rng, 50), numeric.Normals(rng, 50)
	floats.Add(y, x)
	r := Equity(EquityMethods()[0], Market{Sectors: [][]returns.Firm{{{Returns: x}, {Returns: y}}}}, numeric.Indices(10, 50))
	testenv.Near(t, "ρ", r.Numbers[0].Value, stat.Correlation(x[10:], y[10:], nil), 1e-12)
	testenv.Near(t, "ρ of a part", r.Sample.Select(numeric.Indices(0, 20), nil).Values[0], stat.Correlation(x[10:30], y[10:30], nil), 1e-12)
}
