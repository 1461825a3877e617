package pd

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var near = testenv.Near

// Pluto and Tasche's example: 0, 2 and 1 defaults among 100, 400 and 300. The figures are an independent dense-grid calculation's.
func TestMostPrudentBoundsOfOnePeriod(t *testing.T) {
	pooled := Pool([][]Cohort{{{100, 0}}, {{400, 2}}, {{300, 1}}})
	for _, c := range []struct {
		rho, level float64
		want       [3]float64
	}{
		{0, 0.9, [3]float64{0.008331782191, 0.00951890538, 0.01290344847}},
		{0.12, 0.5, [3]float64{0.007105526145, 0.008005687522, 0.008351685567}},
		{0.12, 0.99, [3]float64{0.05875800132, 0.06427160257, 0.07671387364}},
	} {
		for g, want := range c.want {
			near(t, "the bound", testenv.Must(Model{Rho: c.rho}.UpperBound(pooled[g], c.level)), want, 1e-5*want)
		}
	}
	near(t, "with no defaults", testenv.Must(Model{}.UpperBound([]Cohort{{800, 0}}, 0.9)), 1-math.Pow(0.1, 1.0/800), 1e-9)
	near(t, "with nothing else", testenv.Must(Model{Rho: 0.1}.UpperBound([]Cohort{{8, 8}}, 0.9)), 1, 0)
}

// filter is the exact law of a history's total of defaults up to most, by a Markov chain on the factor and that total.
// A closed cohort loses those who default.
func filter(m Model, pd float64, sizes []int, most int, closed bool) (atMost float64) {
	nodes := floats.Span(make([]float64, 121), -7.5, 7.5)
	state := make([][]float64, len(nodes))
	for j, f := range nodes {
		state[j] = make([]float64, most+1)
		state[j][0] = numeric.PDF(f) * 0.125
	}
	for _, size := range sizes {
		next := make([][]float64, len(nodes))
		for j, f := range nodes {
			mixed, p := make([]float64, most+1), numeric.CDF((numeric.Quantile(pd)-math.Sqrt(m.Rho)*f)/math.Sqrt(1-m.Rho))
			for i, before := range nodes {
				floats.AddScaled(mixed, 0.125*distuv.Normal{Mu: m.Phi * before, Sigma: math.Sqrt(1 - m.Phi*m.Phi)}.Prob(f), state[i])
			}
			next[j] = make([]float64, most+1)
			for k, mass := range mixed {
				n := size
				if closed {
					n -= k
				}
				for d := 0; k+d <= most && d <= n; d++ {
					next[j][k+d] += mass * distuv.Binomial{N: float64(n), P: p}.Prob(float64(d))
				}
			}
		}
		state = next
	}
	for _, masses := range state {
		atMost += floats.Sum(masses)
	}
	return atMost
}

func historyOf(defaults int, sizes ...int) []Cohort {
	h := make([]Cohort, len(sizes))
	for t, size := range sizes {
		h[t].Obligors = float64(size)
	}
	h[0].Defaults = float64(defaults)
	return h
}

// Benjamin, Cathcart and Ryan (2006) print these for ρ = 12%, φ = 30% and 75%, to two or three digits.
func TestBoundsOfFiveYears(t *testing.T) {
	m := Model{Rho: 0.12, Phi: 0.3}
	for _, c := range []struct {
		size, defaults int
		published      float64
	}{{100, 0, 0.0037}, {100, 4, 0.0169}, {500, 20, 0.0142}} {
		sizes := slices.Repeat([]int{c.size}, 5)
		got := testenv.Must(m.UpperBound(historyOf(c.defaults, sizes...), 0.75))
		t.Logf("%d of %d: %.3f%%", c.defaults, c.size, 100*got)
		near(t, "the published bound", got, c.published, 0.0001+0.02*c.published)
		near(t, "the exact probability at the bound", filter(m, got, sizes, c.defaults, true), 0.25, 0.001)
	}
	if _, err := m.UpperBound([]Cohort{{10, 6}, {10, 5}}, 0.9); !errors.Is(err, ErrNotLowDefault) {
		t.Error(err)
	}
}

func TestTheLongRunIntervalIsClopperAndPearsonsWithoutCorrelation(t *testing.T) {
	for _, history := range [][]Cohort{{{1000, 7}}, {{500, 3}, {}, {500, 4}}} {
		e := testenv.Must(Model{}.LongRun(history, 0.95))
		near(t, "the lower end", e.Lower, distuv.Beta{Alpha: 7, Beta: 994}.Quantile(0.025), 1e-8)
		near(t, "the upper end", e.Upper, distuv.Beta{Alpha: 8, Beta: 993}.Quantile(0.975), 1e-8)
	}
	m, sizes := Model{Rho: 0.2, Phi: 0.6}, []int{20, 300, 900, 50}
	e := testenv.Must(m.LongRun(historyOf(0, sizes...), 0.9))
	near(t, "the lower end with no defaults", e.Lower, 0, 0)
	near(t, "the exact probability at the upper", filter(m, e.Upper, sizes, 0, false), 0.05, 0.001)
}

func TestBadArgumentsAreRefused(t *testing.T) {
	sound := []Cohort{{100, 1}}
	for name, c := range map[string]struct {
		m       Model
		history []Cohort
		level   float64
	}{
		"ρ in percent": {Model{Rho: 12}, sound, 0.9}, "φ of 1": {Model{Phi: 1}, sound, 0.9}, "a level in percent": {Model{}, sound, 95},
		"no periods": {Model{}, []Cohort{{}}, 0.9}, "too many defaults": {Model{}, []Cohort{{5, 6}}, 0.9},
	} {
		_, errBound := c.m.UpperBound(c.history, c.level)
		_, errMean := c.m.LongRun(c.history, c.level)
		_, errTest := c.m.Test(0.01, c.history[0], c.level)
		if errBound == nil || errMean == nil || errTest == nil {
			t.Errorf("%s: %v, %v, %v", name, errBound, errMean, errTest)
		}
	}
}

// With a cohort so large, two periods' mean rate is that of their conditional PDs, whose law is one integral.
func TestTwoPeriodsOfAHugeCohort(t *testing.T) {
	m := Model{Rho: 0.15, Phi: 0.5}
	e := testenv.Must(m.LongRun([]Cohort{{1e8, 1e6}, {1e8, 3e6}}, 0.95))
	for want, pd := range map[float64]float64{0.975: e.Lower, 0.025: e.Upper} {
		l, below := m.line(pd), 0.0
		numeric.Legendre(2000).Each(-8, 8, func(f, weight float64) {
			if left := 0.04 - l.at(f); left > 0 {
				below += weight * numeric.PDF(f) * numeric.CDF((m.Phi*f-(l.cutoff-numeric.Quantile(left))/l.slope)/math.Sqrt(0.75))
			}
		})
		near(t, "the probability at an end", below, want, 0.001)
	}
}

func BenchmarkTwentyYears(b *testing.B) {
	for b.Loop() {
		Model{Rho: 0.12, Phi: 0.5}.LongRun(historyOf(40, slices.Repeat([]int{800}, 20)...), 0.95)
	}
}
