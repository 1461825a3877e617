package returnstab

import (
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestTheVerdictHasRowsForSectorsAndBuckets(t *testing.T) {
	_, rep := compute(t, exampleInputs, texts{"method": "block"})
	var groups []string
	for _, row := range rep.Rows {
		if row.Method == blockBootstrap.Code && row.Quantity == testP.Code && row.Value > 0 && row.Value <= 1 {
			groups = append(groups, row.Group)
		}
	}
	if !slices.Equal(groups, []string{"", "Banks", "Energy", "Health"}) {
		t.Errorf("p-values for %q", groups)
	}
}

func TestFewDatesGiveNoVerdict(t *testing.T) {
	r, _ := compute(t, texts{"data": prices(19)}, nil)
	if v := r.BlockModel.Tests.Verdict; v.Differ || v.P.Defined() || !strings.Contains(v.P.Note, "at least 20 dates") {
		t.Errorf("verdict %+v with p %+v", v, v.P)
	}
}

func TestSteadyReturnsHaveNoChangePoint(t *testing.T) {
	// The example's volatility is steady for its first two years.
	r, rep := compute(t, exampleInputs, texts{"to": "2023-12-01"})
	_, remarked := tabtest.Finding(rep, ChangeOrRun)
	shown := slices.ContainsFunc(rep.Rows, func(row report.Row) bool { return row.Quantity == changePoint.Code })
	if p := r.History.Changes.P; shown || remarked || r.History.SubPeriods != nil || !(p.Value > significance) {
		t.Errorf("a change is shown, with p = %v", p.Value)
	}
}

func TestTheRecommendedModelChangesNothing(t *testing.T) {
	_, classical := compute(t, texts{"data": prices(30)}, nil)
	r, recommended := compute(t, texts{"data": prices(30)}, texts{"model": "recommended"})
	if r.Methods != nil || tabtest.CSV(t, classical, "rho") != tabtest.CSV(t, recommended, "rho") ||
		len(classical.Rows) != len(recommended.Rows) {
		t.Errorf("the results differ, with the methods %q", r.Methods)
	}
}
