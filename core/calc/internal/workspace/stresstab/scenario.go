package stresstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
)

// scenarioInputs are those that describe a path of the macro series.
var scenarioInputs []workspace.Input

// readShocks gives the model its macro shocks and its horizon.
func (b *builder) readShocks() (err error) {
	s := b.settings
	if b.model.Shocks, err = s.Shock.Resolve(s.WorstShock, s.MacroSD); err != nil {
		return err
	}
	if s.Horizon == 0 {
		b.model.Horizon = max(1, len(b.model.Shocks))
	} else if len(b.model.Shocks) > s.Horizon {
		return option.Problem(horizonKey, "the horizon is shorter than the path of shocks")
	}
	return nil
}
