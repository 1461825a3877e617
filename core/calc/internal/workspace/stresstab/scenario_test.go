package stresstab

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

func TestAShockInPercentStatesItsDeviation(t *testing.T) {
	_, out := runExample(t, nil, texts{ShockKey: "-3%", macroSDKey: "2%"})
	// ln 0.97/0.02 = −1.523
	if f, _ := tabtest.Finding(out, ShockConverted); !strings.Contains(f.Text, "1.52 standard") || !strings.Contains(f.Text, "2.00") {
		t.Errorf("the finding is %+v", f)
	}
}

func TestAScenarioTakesThePlaceOfTheShock(t *testing.T) {
	inputs := texts{
		scenario.HistoryInput: "year,Output\n2021,1.5\n2022,3.5\n2023,5.5\n", scenario.PathInput: "year,Output\n2024,-0.5\n2025,2.5\n",
	}
	options := texts{ShockKey: "-1", "macro-transform": "none", "macro-filter": "none"}
	r, out := runExample(t, inputs, options)
	if _, said := tabtest.Finding(out, "unused"); !said || r.Model.Horizon != 2 {
		t.Errorf("the horizon is %d, and the findings are %+v", r.Model.Horizon, out.Findings)
	}
	near(t, "the first shock", r.Model.Shocks[0], -2, 1e-12)
	near(t, "the second shock", r.Model.Shocks[1], -0.5, 1e-12)
	r, out = runExample(t, inputs, tabtest.With(options, texts{horizonKey: "1"}))
	if _, said := tabtest.Finding(out, scenario.Cut); !said || len(r.Model.Shocks) != 1 {
		t.Errorf("a horizon of one year leaves the shocks %v", r.Model.Shocks)
	}
}
