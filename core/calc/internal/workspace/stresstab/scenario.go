package stresstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/report"
)

type (
	seriesSettings = scenario.Settings
	scenarioPath   = scenario.Path
)

// scenarioInputs are those that describe a path of the macro series.
var scenarioInputs = scenario.Inputs

var stressedRows = report.Scope{Methods: []string{figure.Stressed.Code}}

// readShocks gives the model its macro shocks and its horizon.
func (b *builder) readShocks() (err error) {
	s := b.settings
	use := scenario.Use{Years: s.Horizon, MostYears: maxYears, Concerns: stressedRows, Inherited: b.w.Origin(parametersInput).Findings}
	if b.path, err = scenario.Read(b.w, s.Series, use); err != nil {
		return err
	}
	if b.path != nil {
		b.model.Shocks = b.path.Shocks
		if s.Shock.Worst || s.Shock.Path != nil {
			b.w.Unused("The scenario takes the place of the macro shock that is also set.")
		}
	} else if b.model.Shocks, err = b.typedShocks(); err != nil {
		return err
	}
	if s.Horizon == 0 {
		b.model.Horizon = max(1, len(b.model.Shocks))
	} else if len(b.model.Shocks) > s.Horizon {
		return option.Problem(horizonKey, "the horizon is shorter than the path of shocks")
	}
	return nil
}

// typedShocks resolves the shock option, and states any other option that this rests on.
func (b *builder) typedShocks() ([]float64, error) {
	s := b.settings
	shocks, err := s.Shock.Resolve(s.WorstShock, s.MacroSD)
	switch {
	case err != nil:
	case s.Shock.OfTrend:
		b.w.Find(s.Shock.Converted(shocks, s.MacroSD, report.Caution,
			"the option “Deviation of the cycle”, which must be that of your own macro series"))
	case s.Shock.Worst:
		b.w.Find(report.Finding{Kind: WorstShockUsed, Severity: report.Remark, Concerns: stressedRows,
			Text: "The worst observed shock is " + report.Amount.Show(s.WorstShock) + " standard deviations, as the option of that name gives it."})
	}
	return shocks, err
}

// scenarioBlocks show the scenario's values and shocks. There are none without a scenario.
func (r *Result) scenarioBlocks() []report.Block {
	if r.path == nil {
		return nil
	}
	return r.path.Blocks()
}
