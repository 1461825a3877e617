package stresstab

import (
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// calibration has two sectors, with ρ of 15% and 7%, a γ of 40% and, if rated, a macro step.
func calibration(rated bool) Calibration {
	c := Calibration{Gamma: corrmatrix.Uniform(2, 0.4), OneIn: 50, LGD: 0.45}
	for i, name := range []string{"Property", "Utilities"} {
		key := figure.Key{Quantity: figure.Rho, Group: name}
		s := CalibratedSector{Rho: figure.New(key, estimate.Point([]float64{0.15, 0.07}[i])), Loans: []Loans{{300, 0.02}}}
		s.Rho.Adjusted, s.Rho.Upper = s.Rho.Value+0.01, s.Rho.Value+0.1
		if rated {
			s.Loading = figure.New(key.Of(figure.Loading), estimate.Point(0.6))
			s.Matrix = migrations.Matrix{{0.9, 0.09, 0.01}, {0.1, 0.85, 0.05}}
		}
		c.Sectors = append(c.Sectors, s)
	}
	if rated {
		c.Grades, c.Macro = []string{"A", "B"}, &MacroStep{Shocks: []float64{-2.123456789012}, Worst: -2.5, SD: 0.02}
	}
	return c
}

func TestAnActionGivesBackItsCalibration(t *testing.T) {
	for _, rated := range []bool{false, true} {
		a := calibration(rated).Action("Open")
		for source, want := range map[Correlations][]float64{Raw: {0.15, 0.07}, Adjusted: {0.16, 0.08}, Upper: {0.25, 0.17}} {
			r, _ := tabtest.Run(t, Tab, a.Inputs, tabtest.With(a.Options, texts{losses.PathsKey: "500", correlationsKey: string(source)}))
			near(t, "the first ρ", r.Rhos[0], want[0], 1e-12)
			near(t, "the second ρ", r.Rhos[1], want[1], 1e-12)
			near(t, "γ", r.Model.Gamma[0][1], 0.4, 1e-12)
			if rated {
				near(t, "the loading", r.Model.Sectors[1].Loading, 0.6, 1e-12)
				near(t, "the shock", r.Model.Shocks[0], -2.123456789012, 1e-7)
				near(t, "B's PD", r.Model.Sectors[1].Matrix[1][2], 0.05, 1e-12)
				continue
			}
			near(t, "the tail", r.Model.OneIn, 50, 0)
			if want := (stress.Loan{Sector: 1, Count: 300, PD: 0.02, Exposure: 100, LGD: 0.45}); r.Model.Loans[1] != want {
				t.Errorf("the loans are %+v", r.Model.Loans)
			}
		}
	}
}

func TestACalibrationsFindingsReachItsSectors(t *testing.T) {
	a := calibration(false).Action("Open")
	setup := work.Setup{Name: Name}
	for _, slot := range Tab.Inputs {
		in := work.Input{Slot: slot.Slot, Source: table.Source{Text: a.Inputs[slot.Name]}}
		in.MadeUp = slices.Contains(a.Illustrative, slot.Name)
		if slot.Name == parametersInput {
			in.From = &report.Source{Workspace: "Defaults", Digest: work.Digest(in.Source.Text),
				Findings: []report.Finding{{Kind: "few", Text: "Few defaults.", Concerns: report.Scope{Groups: []string{"Property"}}}}}
		}
		setup.Inputs = append(setup.Inputs, in)
	}
	w := work.New(setup)
	layout, err := Tab.Start(w, texts{losses.PathsKey: "500"})
	if err != nil {
		t.Fatal(err)
	}
	tabtest.Finish(w)
	out := w.Report(layout)
	reaches(t, out, "few", "Few defaults.", notUtilities)
	reaches(t, out, work.Illustrative, "Portfolio", everyRow)
}

func TestTryIsTheActionWithoutItsRows(t *testing.T) {
	c, w := calibration(true), work.New(work.Setup{})
	r, err := Try(w, c, 7)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the shock", r.Model.Shocks[0], c.Macro.Shocks[0], 0)
	if waiting := r.Sample(); len(waiting) != 1 || waiting[0].Chart != nil {
		t.Errorf("before the simulation the overview is %+v", waiting)
	}
	tabtest.Finish(w)
	out := w.Report(func() []report.Section { return []report.Section{{Blocks: r.Sample()}} })
	if len(out.Rows) > 0 || len(out.Methods) != 1 || r.Sample()[0].Chart == nil {
		t.Errorf("%d rows, methods %+v, blocks %+v", len(out.Rows), out.Methods, out.Sections[0].Blocks)
	}
	opened, _ := tabtest.Run(t, Tab, c.Action("").Inputs, texts{ShockKey: "-2.123456789012", losses.PathsKey: "20000", "seed": "7"})
	near(t, "the stressed mean", r.Outcome.Portfolio[stress.Stressed].Mean.Value, opened.Outcome.Portfolio[stress.Stressed].Mean.Value, 0)
}

func TestAnActionRaisesNoQuestion(t *testing.T) {
	for _, rated := range []bool{false, true} {
		for _, pd := range []float64{0, 0.0002, 0.02, 0.35} {
			c := calibration(rated)
			c.Sectors[0].Loans[0].PD, c.Sectors[1].Loans[0].PD, c.Sectors[1].Loans[0].Count = pd, pd, 2008
			for i, name := range []string{"BB", "2"} {
				c.Sectors[i].Rho.Group = name
			}
			a := c.Action("Open")
			_, r := tabtest.Run(t, Tab, a.Inputs, tabtest.With(a.Options, texts{losses.PathsKey: "500"}))
			for _, reading := range r.Readings {
				if len(reading.Findings) > 0 {
					t.Errorf("rated %v, PD %v: %v", rated, pd, reading.Findings)
				}
			}
		}
	}
}
