package losses

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Variant is the baseline's 99% and 99.9% loss under another model.
type Variant struct {
	Method  *figure.Method
	Loss    [2]*figure.Figure // from Tail99
	Telling string            // its words in the answer, if it is told there
}

// Concentration is how much of the risk comes from the book's lumps.
type Concentration struct {
	Names, Sectors *figure.Figure
	// By tail from Tail99: the loss of infinitely many small obligors, and what the book loses beyond it. Nil until computed.
	Granular, Gap [2]*figure.Figure
}

// baseline is the model without its stress, and with the γ and φ that were simulated.
func (c calculation) baseline() stress.Model {
	m := c.Model
	m.Shocks, m.OneIn, m.Gamma, m.Phi, m.Sectors = nil, 1, c.Gamma, c.Phis, slices.Clone(m.Sectors)
	return m
}

// withRhos is that model with the given ρs, where they are defined.
func (c calculation) withRhos(rhos []float64) stress.Model {
	m := c.baseline()
	for i, rho := range rhos {
		if !math.IsNaN(rho) {
			m.Sectors[i].Rho = stress.FixedRho(rho)
		}
	}
	return m
}

// mapped is that model with a function applied to every ρ.
func (c calculation) mapped(change func(rho, pd float64) float64) stress.Model {
	m := c.baseline()
	for i, s := range m.Sectors {
		m.Sectors[i].Rho = func(pd float64) float64 { return change(s.Rho(pd), pd) }
	}
	return m
}

// measure simulates a model, always towards the tail. It packs its losses for unpack.
func (c calculation) measure(m stress.Model, how stress.Sampling) (packed []float64) {
	how.Seed, how.Tail, how.Brief = c.Settings.Seed, true, true
	simulation, err := how.Prepare(m)
	if err != nil {
		return []float64{}
	}
	d, exposure := simulation.Run().Portfolio(stress.Baseline), c.exposure()
	if !d.Quantile(0.001).Defined() && how.Paths < fewestPlainPaths { // the factors matter too little for a shift to help
		how.Paths = fewestPlainPaths
		return c.measure(m, how)
	}
	for _, value := range []estimate.Estimate{d.Mean(), d.Quantile(0.01), d.TailMean(0.01), d.Quantile(0.001), d.TailMean(0.001)} {
		packed = append(packed, exposure-value.Value, value.SE)
	}
	return packed
}

// unpack returns the expected loss, and by tail from Tail99 the loss and the shortfall.
func unpack(packed []float64) (expected estimate.Estimate, loss, shortfall [2]estimate.Estimate) {
	at := func(i int) estimate.Estimate {
		if 2*i >= len(packed) || math.IsNaN(packed[2*i]) {
			return estimate.Undefined(errors.New("this model cannot be simulated"))
		}
		e := estimate.Point(packed[2*i])
		e.SE = packed[2*i+1]
		return e
	}
	return at(0), [2]estimate.Estimate{at(1), at(3)}, [2]estimate.Estimate{at(2), at(4)}
}

// task queues one simulation.
func (c calculation) task(label string, run func() []float64, done func([]float64)) {
	c.Collect(label, 1, 1e6, func(int) []float64 { return run() }, func(results [][]float64) { done(results[0]) })
}

func tailKey(q *figure.Quantity, method *figure.Method, tail int) figure.Key {
	return figure.Key{Quantity: q, Method: method, Group: report.WholeGroup, Other: draw.Exact(tailShares[tail])}
}

// doubt queues the baseline with the calibration's uncertainty carried in, or says that it is left out.
func (c calculation) doubt() {
	var lacking []string
	for i, name := range c.Sectors {
		if c.Doubts == nil || c.Doubts[i] == nil {
			lacking = append(lacking, name)
		}
	}
	switch known := len(lacking) == len(c.Sectors); {
	case known && c.Settings.Uncertainty:
		c.Find(noLaw)
		return
	case known:
		return
	case !c.Settings.Uncertainty:
		c.Find(lawUnused)
		return
	case lacking != nil:
		c.Find(partialLaw(lacking))
	}
	m := c.withRhos(c.Fitted)
	m.Doubts = c.Doubts
	c.task("Allowing for uncertain parameters", func() []float64 {
		return c.measure(m, stress.Sampling{Paths: affordable(m, true, uncertainEffort)})
	}, func(packed []float64) {
		expected, loss, shortfall := unpack(packed)
		l := &Losses{Expected: c.Put(figure.Key{Quantity: expectedLoss, Method: predictive, Group: report.WholeGroup}, expected)}
		for k := range loss {
			l.Loss[Tail99+k] = c.Put(tailKey(lossQuantile, predictive, Tail99+k), loss[k])
			l.Excess[Tail99+k] = c.Put(tailKey(figure.ValueAtRisk, predictive, Tail99+k), stress.Loss(loss[k], expected))
			l.Shortfall[Tail99+k] = c.Put(tailKey(meanLoss, predictive, Tail99+k), shortfall[k])
		}
		if c.Uncertain = l; c.Rated {
			l.Credit = c.putCredit(l.Expected, 0, c.Model.Horizon)
		}
	})
}

// concentrate queues the Herfindahl indices, and the gap to infinitely many small obligors.
func (c calculation) concentrate() {
	m := c.baseline()
	c.task("Measuring concentration", func() []float64 {
		return c.measure(m, stress.Sampling{Paths: affordableGranular(m), Granular: true})
	}, func(packed []float64) {
		out, index := &c.Concentration, c.simulation.Concentration()
		out.Names = c.PutValue(figure.Key{Quantity: herfindahl, Method: byName, Group: report.WholeGroup}, index.Names, nil)
		out.Sectors = c.PutValue(figure.Key{Quantity: herfindahl, Method: bySector, Group: report.WholeGroup}, index.Sectors, nil)
		_, loss, _ := unpack(packed)
		for k := range loss {
			out.Granular[k] = c.Put(tailKey(lossQuantile, granular, Tail99+k), loss[k])
			gap := stress.Loss(c.Outcome.Losses[stress.Baseline].Loss[Tail99+k].Estimate, loss[k])
			out.Gap[k] = c.Put(tailKey(granularityGap, figure.Baseline, Tail99+k), gap)
		}
	})
}

// vary queues the sensitivities that the ECB's guide to internal models (2025) lists, and those to the source of ρ.
func (c calculation) vary() {
	var variants []Variant
	var models []stress.Model
	add := func(code, name string, m stress.Model) {
		variants, models = append(variants, Variant{Method: &figure.Method{Code: code, Name: name}}), append(models, m)
	}
	tell := func(words string) { variants[len(variants)-1].Telling = words }
	changes := func(rhos []float64) bool {
		for i, rho := range rhos {
			if !math.IsNaN(rho) && rho != c.Model.Sectors[i].Rho(0.01) {
				return true
			}
		}
		return false
	}
	if changes(c.Fitted) {
		add("fitted", "ρ as estimated", c.withRhos(c.Fitted))
	}
	if changes(c.Upper) {
		add("upper", "ρ at its upper bound", c.withRhos(c.Upper))
		tell("with ρ at its upper bound")
	}
	if slices.ContainsFunc(c.Model.Sectors, func(s stress.Sector) bool { return s.Rho(0.01) != c.Basel(0.01) }) {
		add("basel", "Basel's ρ", c.mapped(func(_, pd float64) float64 { return c.Basel(pd) }))
		tell("with Basel's ρ")
	}
	m := c.baseline()
	if m.Dof != usualDof {
		m.Dof = usualDof
		add("t-8", "Student's t copula, 8 degrees", m)
		tell("with a t copula on 8 degrees of freedom")
	}
	if m.Dof = 0; c.Model.Dof != 0 {
		add("normal", "normal copula", m)
		tell("with the normal copula")
	}
	for _, move := range []struct {
		code, name string
		by         float64
	}{
		{"loading-down", "loading √ρ 10 points lower", -0.1}, {"loading-up", "loading √ρ 10 points higher", 0.1},
		{"loading-0", "loading √ρ at 0, and so one ρ of 0%", -1}, {"loading-1", "loading √ρ at 1", 1},
	} {
		add(move.code, move.name, c.mapped(func(rho, _ float64) float64 {
			loading := numeric.Clamp(math.Sqrt(rho)+move.by, 0, 1)
			return loading * loading
		}))
	}
	for gamma := 0; gamma < 2 && len(c.Sectors) > 1; gamma++ {
		m := c.baseline()
		m.Gamma = corrmatrix.Uniform(len(c.Sectors), float64(gamma))
		add("gamma-"+strconv.Itoa(gamma), "every γ at "+strconv.Itoa(100*gamma)+"%", m)
	}
	for percent := 10; percent <= 80; percent += 10 {
		add("flat-"+strconv.Itoa(percent), "one ρ of "+strconv.Itoa(percent)+"%",
			c.mapped(func(_, _ float64) float64 { return float64(percent) / 100 }))
	}
	paths := affordable(c.Model, true, variantEffort)
	c.Explain(sensitivities)
	c.Collect("Varying the correlations", len(models), 1e6, func(i int) []float64 {
		return c.measure(models[i], stress.Sampling{Paths: paths})
	}, func(results [][]float64) {
		for i, packed := range results {
			_, loss, _ := unpack(packed)
			for k := range loss {
				variants[i].Loss[k] = c.Put(tailKey(sensitivity, variants[i].Method, Tail99+k), loss[k])
			}
		}
		c.Variants = variants
	})
}
