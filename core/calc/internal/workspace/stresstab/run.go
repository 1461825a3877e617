package stresstab

import (
	"cmp"
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

const (
	maxSectorPaths = 200_000_000
	// negligibleRepair is the change of a γ or a φ that rounding alone can make necessary.
	negligibleRepair = 1e-4
)

// Result is a stress of a portfolio.
type Result struct {
	Model        stress.Model
	Sectors      []string  // the names of the model's
	Rhos         []float64 // by sector; NaN under Basel's curve
	Phis         []float64 // by sector, as simulated
	Correlations Correlations
	Paths        int
	Outcome      *Outcome // nil until all paths are in

	path    *scenarioPath // nil without a scenario
	origins origins
}

func run(w *work.Work, s Settings) (*Result, error) {
	b := builder{w: w, settings: s}
	if err := b.build(); err != nil {
		return nil, err
	}
	w.FlagMadeUp()
	simulation, err := b.simulation()
	if err != nil {
		return nil, err
	}
	if change, _ := simulation.Gamma().Change(b.model.Gamma); change > negligibleRepair {
		w.Find(gammaRepaired(b.model, change))
	}
	r := &Result{Model: b.model, Sectors: b.portfolio.Sectors, Rhos: b.rhos, Correlations: s.Correlations, Paths: s.Paths}
	r.Phis, r.path, r.origins = simulation.Persistence(), b.path, b.origins
	if change := r.phiChange(); change > negligibleRepair {
		w.Find(persistenceMoved(change))
	}
	if s.Correlations != Basel && !math.IsNaN(s.Rho) {
		r.Correlations = Entered
	}
	w.Explain(portfolioSimulation)
	tally := simulation.NewTally()
	w.Batches = append(w.Batches, work.Batch{
		Label: "Simulating the portfolio", Tasks: simulation.Batches(), Grain: 1, Run: simulation.Batch, Take: tally.Add,
		Done: func() {
			r.Outcome = record(&w.Ledger, tally, r.Sectors)
			r.checkSeverity(w)
		},
	})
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
func (r *Result) checkSeverity(w *work.Work) {
	if r.Outcome.Portfolio.milder() {
		w.Find(milderStress(r.Model))
		return
	}
	var spared []string
	for _, s := range r.Outcome.Sectors {
		if s.milder() {
			spared = append(spared, s[stress.Stressed].Mean.Group)
		}
	}
	if spared != nil {
		w.Find(milderSectors(r.Model, spared))
	}
}

func (b *builder) simulation() (*stress.Simulation, error) {
	if b.settings.Paths > maxSectorPaths/len(b.model.Sectors) {
		return nil, option.Problem(pathsKey, "paths × sectors is more than the limit of "+report.Count.Show(maxSectorPaths))
	}
	simulation, err := stress.New(b.model, b.settings.Paths, b.settings.Seed)
	if missing, ok := errors.AsType[*stress.MissingGradeError](err); ok {
		return nil, &report.Problem{Input: matrixInput, Message: "the matrix for " + table.Quote(b.portfolio.Sectors[missing.Sector]) +
			" has no probabilities from the rating " + table.Quote(b.grades[missing.Grade]) +
			", which a bond holds or can reach before the horizon"}
	}
	return simulation, err
}

// Try stresses a calibration's illustrative portfolio for another workspace, with
// 20,000 paths, a rate of 3% and a recovery of 40%. It queues the simulation in w
// and explains it there, but adds no rows or findings.
func Try(w *work.Work, c Calibration, seed uint64) (*Result, error) {
	const usualOneIn = 25
	s := Settings{
		OneIn: cmp.Or(c.OneIn, usualOneIn), Correlations: Raw, Rate: 0.03, Recovery: 0.4, Paths: 20_000, Seed: seed,
		Rho: math.NaN(), Loading: math.NaN(), Gamma: 1, Phi: math.NaN(), WorstShock: math.NaN(), MacroSD: math.NaN(),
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
	w.Explain(portfolioSimulation)
	w.Batches = append(w.Batches, apart.Batches...)
	return r, nil
}
