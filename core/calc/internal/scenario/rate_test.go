package scenario

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

func TestRatesAreToldFromLevels(t *testing.T) {
	swings, climbs := []float64{4, 5, 8, 9, 7, 5, 4, 4, 6, 8, 5}, []float64{10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20}
	for _, c := range []struct {
		name   string
		values []float64
		rate   bool
	}{
		{"Unemployment rate", swings[:4], true}, {"X17", swings, true}, {"GDP", []float64{2, -1, 3}, true},
		{"BBB spread", []float64{150, 420, 210}, true}, {"House price growth", swings, true},
		{"GDP at an annual rate", climbs, false}, {"Exchange rate", swings, false}, {"Oil price", swings, false},
		{"GDP", []float64{900, 0, 950}, false}, {"Output", []float64{98, 96, 99}, false},
	} {
		if isRate(macrodata.Series{Name: c.name, Values: c.values}) != c.rate {
			t.Errorf("%s %v: a rate is %v", c.name, c.values, !c.rate)
		}
	}
}

func TestTheRemedyOfADetrendedRateMendsIt(t *testing.T) {
	inputs := texts{HistoryInput: jobless, PathInput: series("Jobless", year24)}
	_, out := tabtest.Run(t, tab, inputs, nil)
	f, _ := tabtest.Finding(out, RateDetrended)
	if len(f.Remedies) != 1 {
		t.Fatalf("%+v", out.Findings)
	}
	p, out := tabtest.Run(t, tab, inputs, f.Remedies[0].Options)
	if _, still := tabtest.Finding(out, RateDetrended); still || p.history.factor.Trend != nil {
		t.Errorf("%+v", out.Findings)
	}
	_, out = tabtest.Run(t, tab, inputs, texts{meanKey: "0", sdKey: "0.2"})
	if f, found := tabtest.Finding(out, RateDetrended); !found || f.Remedies != nil {
		t.Errorf("with a calibration's mean and deviation: %+v", f)
	}
}

func TestFarShocksAreTracedToTheTrend(t *testing.T) {
	inputs := texts{HistoryInput: series("Output", "2018,200 2019,212 2020,219 2021,233 2022,241 2023,256")}
	for path, want := range map[string]string{"2024,255 2025,255": "last slope", "2024,230": "same base"} {
		inputs[PathInput] = series("Output", path)
		_, out := tabtest.Run(t, tab, inputs, texts{sdKey: "0.01"})
		if f, _ := tabtest.Finding(out, FarOut); !strings.Contains(f.Text, want) {
			t.Errorf("%s: %+v", path, f)
		}
	}
}
