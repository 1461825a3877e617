package counts

import (
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestFindingsOnExtentReachTheirGroupsAlone(t *testing.T) {
	f := NewFitter(work.New(work.Setup{}), &Calibration{Names: []string{"sparse", "short", "enough"}}, 1)
	for _, name := range f.Names {
		key := figure.Key{Quantity: figure.Rho, Method: catalogue.MLE, Group: name}
		f.PutValue(key, 0.1, nil)
		f.PutValue(key.Of(factor), 1, nil)
	}
	f.CheckExtent([]Extent{{Periods: 20, Events: 19}, {Periods: 7, Events: 100}, {Periods: 8, Events: 8}})
	r := f.Report(func() []report.Section { return make([]report.Section, 1) })
	for kind, want := range map[report.FindingKind]string{FewEvents: "rho/mle/sparse", FewPeriods: "rho/mle/short"} {
		if got := tabtest.Reached(t, r, kind); !slices.Equal(got, []string{want}) {
			t.Errorf("%s reaches %v", kind, got)
		}
	}
}

func TestBetasIntervalIsTheImageOfTheLoadings(t *testing.T) {
	for ends, want := range map[[2]float64][2]float64{{0.25, 0.5}: {0.0625, 0.25}, {-0.5, -0.25}: {0.0625, 0.25}, {-0.5, 0.25}: {0, 0.25}} {
		if b := squared(estimate.Estimate{Lower: ends[0], Upper: ends[1]}); b.Lower != want[0] || b.Upper != want[1] {
			t.Errorf("%v gives %+v", ends, b)
		}
	}
}

func TestALagTakesEarlierValuesOfTheSeries(t *testing.T) {
	text := "year,growth\n2001,1\n2002,4\n2003,-2\n2004,3\n2005,9\n"
	w := work.New(work.Setup{Inputs: []work.Input{{Slot: MacroInput.Slot, Source: table.Source{Text: text}}}})
	c := &Calibration{Periods: []table.Period{{Unit: table.Year, N: 2002}, {Unit: table.Year, N: 2003}, {Unit: table.Year, N: 2004}}}
	c.Settings.Macro = MacroSettings{Recipe: scenario.Recipe{Transform: macro.Untransformed, Filter: scenario.Unfiltered, Lag: 1}}
	cycle, err := NewFitter(w, c, 1).ReadCycle()
	if err != nil {
		t.Fatal(err)
	}
	if m := cycle.Standard; math.Abs(m[0]) > 1e-12 || m[1] <= 0 || math.Abs(m[1]+m[2]) > 1e-12 {
		t.Errorf("1, 4 and −2 are standardised to %v", m)
	}
	c.Settings.Macro.Lag = 2
	if _, err := NewFitter(w, c, 1).ReadCycle(); err == nil {
		t.Error("a lag reaches before the series' start")
	}
}
