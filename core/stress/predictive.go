package stress

import (
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Predictive is the law of a default rate with the parameters integrated out
// (Tarashev 2010), for a factor at its long-run law. It is a mixture of DefaultRate's laws.
type Predictive struct {
	Parts    []Part
	Obligors float64 // a whole number; zero for an infinite cohort
}

// Part is one law of a mixture. Weights count relative to their sum.
type Part struct{ Weight, PD, Rho float64 }

// ErrNoCutoff says that a grade has no predictive law.
var ErrNoCutoff = errors.New("the grade has no events, or nothing else, so the data do not bound their probability")

// NewPredictive returns the law of one grade's default rate in one period. For a
// law fitted to migrations it is that of the rate of downgrades, defaults included.
func NewPredictive(law history.Law, grade int, obligors float64) (Predictive, error) {
	return NewYearlyPredictive(law, grade, obligors, 1)
}

// NewYearlyPredictive returns the law of one grade's default rate over a year of so
// many periods, all of which share the cutoff's error. As in history.Yearly, each point's
// yearly PD and ρ match the first two moments of the chance of defaulting within the year.
func NewYearlyPredictive(law history.Law, grade int, obligors float64, periodsInYear int) (Predictive, error) {
	if periodsInYear < 1 {
		return Predictive{}, fmt.Errorf("a year has %d periods; it must have 1 or more", periodsInYear)
	}
	p := Predictive{Obligors: obligors}
	for _, point := range law {
		if grade < 0 || grade >= len(point.Down) {
			return Predictive{}, fmt.Errorf("the law has no grade %d", grade)
		}
		if math.IsNaN(point.Down[grade].Mean) {
			return Predictive{}, ErrNoCutoff
		}
		part := Part{Weight: point.Weight}
		part.PD, part.Rho = point.Predictive(grade)
		if periodsInYear > 1 {
			part.PD, part.Rho = overYear(point, point.Down[grade], periodsInYear)
		}
		p.Parts = append(p.Parts, part)
	}
	return p, p.Check()
}

// errorRule is the Gauss–Hermite rule with five nodes for a standard normal value.
var errorRule = [...]struct{ node, weight float64 }{
	{-2.856970013872806, 0.011257411327721}, {-1.355626179974266, 0.222075922005613}, {0, 8.0 / 15},
	{1.355626179974266, 0.222075922005613}, {2.856970013872806, 0.011257411327721},
}

// overYear is history.Yearly with E[q] and E[q²] taken over the cutoff's error too.
func overYear(point history.Point, cutoff history.Normal, periods int) (pd, rho float64) {
	square := 0.0
	for _, e := range errorRule {
		periodPD := numeric.CDF((cutoff.Mean + e.node*cutoff.SD) * math.Sqrt(1-point.Rho))
		mean, r := history.Yearly(numeric.Clamp(periodPD, 1e-15, 1), point.Rho, point.Phi, periods)
		z := numeric.Quantile(min(mean, 1-1e-15))
		pd, square = pd+e.weight*mean, square+e.weight*(mean*mean+numeric.Excess(z, z, r))
	}
	pd = min(pd, 1-1e-15)
	z := numeric.Quantile(pd)
	return pd, numeric.Clamp(numeric.SolveExcess(z, z, square-pd*pd), 0, 0.999)
}

// Check says why p is not a law, if so. Its methods then give NaN.
func (p Predictive) Check() error {
	for i, part := range p.Parts {
		if !numeric.NonNegative(part.Weight) {
			return fmt.Errorf("part %d: its weight is %v; it must be 0 or more", i, part.Weight)
		}
		if err := p.law(part).Check(); err != nil {
			return fmt.Errorf("part %d: %w", i, err)
		}
	}
	if total := p.total(); total == 0 || !numeric.Finite(total) {
		return errors.New("the weights of the parts must have a finite sum above 0")
	}
	return nil
}

func (p Predictive) law(part Part) DefaultRate {
	return DefaultRate{PD: part.PD, Rho: part.Rho, Obligors: p.Obligors}
}

func (p Predictive) total() (sum float64) {
	for _, part := range p.Parts {
		sum += part.Weight
	}
	return sum
}

func (p Predictive) average(f func(DefaultRate) float64) float64 {
	sum := 0.0
	for _, part := range p.Parts {
		sum += part.Weight * f(p.law(part))
	}
	return sum / p.total()
}

// Mean is the expected default rate.
func (p Predictive) Mean() float64 {
	if p.Check() != nil {
		return math.NaN()
	}
	return p.average(func(d DefaultRate) float64 { return d.PD })
}

// CDF is the probability of a default rate of at most rate. It is DefaultRate's
// integral, on nodes that all parts share but the very narrow.
func (p Predictive) CDF(rate float64) float64 {
	if p.Check() != nil {
		return math.NaN()
	}
	k := math.Floor(rate*p.Obligors + 1e-6)
	if p.Obligors == 0 || !(rate >= 0 && k < p.Obligors) {
		return p.average(func(d DefaultRate) float64 { return d.CDF(rate) })
	}
	r := newRanked(k, p.Obligors)
	grids := []grid{r.grid(1), r.grid(3)}
	return p.average(func(d DefaultRate) float64 {
		mean, spread := d.probitLaw()
		for _, g := range grids {
			if spread >= g.leastSpread {
				return g.exceeds(mean, spread)
			}
		}
		return r.exceeds(d)
	})
}

// grid is a quadrature rule for a ranked value.
type grid struct {
	nodes, weights []float64
	leastSpread    float64 // of a normal law that it resolves
}

func (r ranked) grid(panels int) grid {
	step := (r.to - r.from) / float64(panels)
	g := grid{leastSpread: step / 20}
	for i := range panels {
		rule.Each(r.from+float64(i)*step, r.from+float64(i+1)*step, func(x, weight float64) {
			g.nodes, g.weights = append(g.nodes, x), append(g.weights, weight*math.Exp(r.logDensity(x)-r.peak))
		})
	}
	return g
}

// exceeds is the probability that the ranked value lies above a normal one.
func (g grid) exceeds(mean, spread float64) float64 {
	var sum, total float64
	for i, x := range g.nodes {
		sum, total = sum+g.weights[i]*numeric.CDF((x-mean)/spread), total+g.weights[i]
	}
	return sum / total
}

// Quantile is the smallest default rate whose CDF reaches level. It is NaN for a level outside 0 to 1.
func (p Predictive) Quantile(level float64) float64 {
	if p.Check() != nil || !numeric.Within(level, 0, 1) {
		return math.NaN()
	}
	// Bisection is over the count of defaults or, for an infinite cohort, over Φ⁻¹ of the rate.
	lo, hi, rate := -1.0, p.Obligors, func(k float64) float64 { return k / p.Obligors }
	if p.Obligors == 0 {
		const steps = 1 << 36 // in one standard deviation
		lo, hi, rate = -40*steps, 9*steps, func(k float64) float64 { return numeric.CDF(k / steps) }
	}
	for mid := math.Floor((lo + hi) / 2); lo < mid && mid < hi; mid = math.Floor((lo + hi) / 2) {
		if p.CDF(rate(mid)) >= level {
			hi = mid
		} else {
			lo = mid
		}
	}
	return rate(hi)
}
