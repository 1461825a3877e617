package stresstab

import (
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

func persistences(property, utilities string) texts {
	return texts{portfolioInput: loans,
		parametersInput: "sector,rho,macro loading,persistence\nProperty,15%,0.75," + property + "\nUtilities,7%,0.4," + utilities}
}

func TestPersistenceComesFromTheColumnOrTheOption(t *testing.T) {
	lastYear := func(inputs, options texts) float64 {
		r, _ := runExample(t, inputs, tabtest.With(texts{horizonKey: "2", ShockKey: ""}, options))
		return r.Outcome.Defaults[stress.Stressed][1].Value
	}
	plain, column := lastYear(texts{portfolioInput: loans}, nil), lastYear(persistences("0.7", "0.7"), nil)
	near(t, "with zeros", lastYear(persistences("0", "0"), nil), plain, 0)
	near(t, "with the option at 0", lastYear(persistences("0.7", "0.7"), texts{phiKey: "0"}), plain, 0)
	recommended := texts{"model": "recommended", "sampling": "plain", "tail-weights": "equal"}
	near(t, "under the recommended model", lastYear(texts{portfolioInput: loans}, recommended), plain, 0)
	near(t, "with the option", lastYear(texts{portfolioInput: loans}, texts{phiKey: "0.7"}), column, 0)
	if column < 1.5*plain {
		t.Errorf("the year after a bad one has %v defaults, and %v without persistence", column, plain)
	}
	for _, bad := range []string{"1", "", "-0.2"} {
		inputs, options := quick(persistences("0.5", bad), texts{horizonKey: "2"})
		if p := tabtest.Refusal(t, Tab, inputs, options); p.Input != parametersInput {
			t.Errorf("a persistence of %q: %+v", bad, p)
		}
	}
}

func TestPersistenceThatCannotGoWithGamma(t *testing.T) {
	r, out := runExample(t, tabtest.With(persistences("0.8", "0.2"), texts{gammaInput: ""}), texts{horizonKey: "2", ShockKey: ""})
	reaches(t, out, PersistenceMoved, "towards their mean", everyRow)
	near(t, "the one factor's φ", r.Phis[0], 0.5, 1e-3)
}

func TestPersistenceIsHandedOverUnlessZero(t *testing.T) {
	for _, phi := range []float64{0, 0.6} {
		rho := &figure.Figure{Key: figure.Key{Group: "Oil"}, Estimate: estimate.Point(0.1)}
		c := Calibration{LGD: 0.45, Sectors: []CalibratedSector{{Rho: rho, Phi: phi, Loans: []Loans{{Count: 100, PD: 0.01}}}}}
		inputs := c.Action("").Inputs
		r, _ := tabtest.Run(t, Tab, inputs, texts{horizonKey: "2", losses.PathsKey: "100"})
		if r.Phis[0] != phi || strings.Contains(inputs[parametersInput], "persistence") != (phi != 0) {
			t.Errorf("a φ of %v arrives as %v in %q", phi, r.Phis, inputs[parametersInput])
		}
	}
}

func TestTheTailMendsAMilderStress(t *testing.T) {
	inputs := texts{portfolioInput: loans, parametersInput: "sector,rho,macro loading\nProperty,15%,0.75\nUtilities,7%,-0.1"}
	for kind, options := range map[report.FindingKind]texts{MilderStress: {loadingKey: "-0.7", ShockKey: "-2; -1"}, MilderSectors: nil} {
		before, out := runExample(t, inputs, options)
		reaches(t, out, kind, "milder", func(row report.Row) bool {
			return row.Method == figure.Stressed.Code && (kind == MilderStress || row.Group != "Property")
		})
		f, _ := tabtest.Finding(out, kind)
		if (f.Severity == report.Grave) != (kind == MilderStress) {
			t.Errorf("%s has the severity %v", kind, f.Severity)
		}
		after, out := runExample(t, inputs, tabtest.With(options, f.Remedies[0].Options))
		_, still := tabtest.Finding(out, kind)
		if still || slices.ContainsFunc(after.Outcome.Sectors, losses.Series.Milder) || after.Model.Horizon != before.Model.Horizon {
			t.Errorf("%s is not mended by %+v", kind, f.Remedies)
		}
	}
}
