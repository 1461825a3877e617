package migrationstab

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

type texts = tabtest.Texts

var quick = texts{"bootstrap": "0"}

func TestOnePeriodGivesAMatrixAndNoCalibration(t *testing.T) {
	r, out := tabtest.Run(t, Tab, texts{"data": "year,from,A,B,D\n2023,A,90,8,2\n2023,B,5,40,5\n"}, quick)
	if _, found := tabtest.Finding(out, OnePeriod); !found || r.Rhos[0].Defined() || r.ToStress != nil {
		t.Errorf("ρ is %v, with the findings %+v", r.Rhos[0].Value, out.Findings)
	}
	if got := r.Transitions[0].Probabilities[1]; !slices.Equal(got, []float64{0.1, 0.8, 0.1}) {
		t.Errorf("B moves by %v", got)
	}
}

func TestAShortHistoryIsFlaggedOnEstimatesAndInTheHandOver(t *testing.T) {
	r, out := tabtest.Run(t, Tab, Tab.Example().Inputs, tabtest.With(quick, texts{"from": strconv.Itoa(example.LastYear - 5)}))
	rows := tabtest.Reached(t, out, counts.FewPeriods)
	observed := func(row string) bool {
		return strings.HasPrefix(row, "transition/") || strings.HasPrefix(row, "count/")
	}
	if !slices.Contains(rows, "rho/mle/Property") || slices.ContainsFunc(rows, observed) {
		t.Errorf("the finding reaches %v", rows)
	}
	f, _ := tabtest.Finding(out, counts.FewPeriods)
	if csv := tabtest.CSV(t, out, "rho"); !strings.Contains(csv, f.Text) {
		t.Errorf("the table is\n%s", csv)
	}
	if s := r.ToStress.Source; s.Workspace != "Migrations" || s.Model != mle.Name || len(s.Findings) == 0 || s.Findings[0].Text != f.Text {
		t.Errorf("the source is %+v", s)
	}
}

func TestTheWorstShockRaisesDefaultsAndStressGetsTheEstimates(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, Tab.Example().Inputs, quick)
	opened, _ := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, tabtest.With(r.ToStress.Options, texts{"paths": "500"}))
	for g, moves := range r.Transitions {
		last := len(moves.Shocked) - 1
		if before, after := moves.Probabilities[last][last+1], moves.Shocked[last][last+1]; !(after > before) {
			t.Errorf("%s: the shock takes the lowest grade's PD from %v to %v", r.Names[g], before, after)
		}
		gaps := math.Abs(opened.Rhos[g]-r.Rhos[g].Value) + math.Abs(opened.Model.Sectors[g].Loading-r.Macro.Loadings[g].Value)
		if !(gaps < 1e-7) {
			t.Errorf("%s: Stress differs by %v", r.Names[g], gaps)
		}
	}
}
