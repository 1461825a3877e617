package stresstab

import (
	"cmp"
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// negligibleRepair is the change of a γ or a φ that rounding alone can make necessary.
const negligibleRepair = 1e-4

// Result is a stress of a portfolio.
type Result struct {
	*losses.Result
	Rhos         []float64 // by sector; NaN under Basel's curve
	Correlations Correlations

	path    *scenarioPath // nil without a scenario
	origins origins
}

func run(w *work.Work, s Settings) (*Result, error) {
	b := builder{w: w, settings: s}
	if err := b.build(); err != nil {
		return nil, err
	}
	book := losses.Book{Model: b.model, Portfolio: b.portfolio, Grades: b.grades, Basel: s.Exposure.Correlation, Scenario: b.scenarioText()}
	if b.path != nil {
		book.YearNames = b.path.Years
	}
	if err := b.calibrate(&book); err != nil {
		return nil, err
	}
	w.FlagMadeUp()
	simulated, err := losses.Simulate(w, book, s.Losses)
	if missing, ok := errors.AsType[*stress.MissingGradeError](err); ok {
		return nil, &report.Problem{Input: matrixInput, Message: "the matrix for " + table.Quote(b.portfolio.Sectors[missing.Sector]) +
			" has no probabilities from the rating " + table.Quote(b.grades[missing.Grade]) +
			", which a bond holds or can reach before the horizon"}
	} else if err != nil {
		return nil, err
	}
	r := &Result{Result: simulated, Rhos: b.rhos, Correlations: s.Correlations, path: b.path, origins: b.origins}
	if change, _ := r.Gamma.Change(b.model.Gamma); change > negligibleRepair {
		w.Find(gammaRepaired(b.model, change))
	}
	if change := r.phiChange(); change > negligibleRepair {
		w.Find(persistenceMoved(change))
	}
	if s.Correlations != Basel && !math.IsNaN(s.Rho) {
		r.Correlations = Entered
	}
	w.Review(r.checkSeverity)
	return r, nil
}

// phiChange is the largest gap between a persistence given and that simulated.
func (r *Result) phiChange() (largest float64) {
	for i := 0; r.Model.Horizon > 1 && i < len(r.Phis); i++ {
		largest = max(largest, math.Abs(r.Phis[i]-r.Model.Phi[i]))
	}
	return largest
}

// checkSeverity warns where the stress leaves the portfolio, or else some sectors, better off than the baseline.
func (r *Result) checkSeverity() []report.Finding {
	if r.Outcome == nil {
		return nil
	}
	if r.Outcome.Portfolio.Milder() {
		return []report.Finding{r.milderStress()}
	}
	var spared []string
	for _, s := range r.Outcome.Sectors {
		if s.Milder() {
			spared = append(spared, s[stress.Stressed].Mean.Group)
		}
	}
	if spared == nil {
		return nil
	}
	return []report.Finding{r.milderSectors(spared)}
}

// Try stresses a calibration's illustrative portfolio for another workspace, with
// 20,000 paths, a rate of 3% and a recovery of 40%. It queues the simulation in w
// and explains it there, but adds no rows or findings.
func Try(w *work.Work, c Calibration, seed uint64) (*Result, error) {
	const usualOneIn = 25
	s := Settings{
		OneIn: cmp.Or(c.OneIn, usualOneIn), Correlations: Raw, Rate: 0.03, Recovery: 0.4,
		Losses: losses.Settings{Paths: 20_000, Seed: seed, PathsOnly: true},
		Rho:    math.NaN(), Loading: math.NaN(), Gamma: 1, Phi: math.NaN(), WorstShock: math.NaN(), MacroSD: math.NaN(),
	}
	if c.Macro != nil {
		s.Shock.Path = c.Macro.Shocks
	}
	apart := Tab.Work(c.Action("").Inputs)
	r, err := run(apart, s)
	if err != nil {
		return nil, err
	}
	r.origins = origins{} // the tables were handed over, not typed
	w.Explain(losses.Simulation)
	w.Batches = append(w.Batches, apart.Batches...)
	return r, nil
}
