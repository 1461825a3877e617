package defaultstab

import (
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestFindingsOnTheMacroStressAreHandedOver(t *testing.T) {
	inputs := texts{
		"data":  "year,obligors,defaults\n2001,1000,10\n2002,1000,30\n2003,1000,12\n2004,1000,25\n2005,1000,8\n2006,1000,20\n",
		"macro": "year,Unemployment rate\n2001,5\n2002,6\n2003,7\n2004,5\n2005,6\n2006,7\n",
	}
	seen := map[report.FindingKind]bool{}
	for _, shock := range []string{"-10%", "10%"} {
		_, out := tabtest.Run(t, Tab, inputs, tabtest.With(quick, texts{stresstab.ShockKey: shock}))
		handed := tabtest.Actions(out, stresstab.Name)[0].Source.Findings
		for _, kind := range []report.FindingKind{counts.NoLoading, counts.MildStress, stresstab.ShockConverted, scenario.RateDetrended} {
			_, found := tabtest.Finding(out, kind)
			if found != slices.ContainsFunc(handed, func(f report.Finding) bool { return f.Kind == kind }) {
				t.Errorf("%s: %s is found here: %v, but handed over are %+v", shock, kind, found, handed)
			}
			if found {
				seen[kind] = true
			}
		}
	}
	if len(seen) != 4 {
		t.Errorf("only %v arose", seen)
	}
}
