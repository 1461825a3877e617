package counts

import (
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestTheModelsBoundAndStepsFollowTheDates(t *testing.T) {
	for unit, perYear := range map[table.Unit]float64{table.Year: 1, table.Quarter: 4, table.Month: 12} {
		periods := []table.Period{{Unit: unit, N: 2000}, {Unit: unit, N: 2001}, {Unit: unit, N: 2004}}
		c := Calibration{Clock: NewClock(periods, Timing{}, false)}
		if independent := c.Model(true); independent.MaxPhi != 0 || !independent.Restricted {
			t.Errorf("without persistence the model is %+v", independent)
		}
		c.Settings.Persistence = Autoregressive
		yearly := math.Pow(c.Model(false).MaxPhi, perYear)
		if math.Abs(yearly-0.9) > 1e-12 || !slices.Equal(c.Clock.Steps, []int{0, 1, 4}) {
			t.Errorf("%s: the bound is %v a year, and the steps are %v", unit.Noun(), yearly, c.Clock.Steps)
		}
	}
}
