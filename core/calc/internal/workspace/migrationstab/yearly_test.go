package migrationstab

import (
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
)

func TestHalfYearsReachStressAsYears(t *testing.T) {
	data := texts{"data": "period,from,A,D\n2001H1,A,990,10\n2001H2,A,970,30\n2002H1,A,995,5\n2002H2,A,965,35\n"}
	for covers, want := range map[string]float64{"period": 1 - 0.98*0.98, "year": 0.02} {
		for _, model := range []string{"classical", "recommended"} {
			r, _ := tabtest.Run(t, Tab, data, tabtest.With(quick, texts{counts.CoversKey: covers, "model": model}))
			if matrix := r.ToStress.Inputs["matrix"]; !strings.Contains(matrix, "\t"+draw.Exact(want)) {
				t.Errorf("covering a %s, the matrix is\n%s", covers, matrix)
			}
			opened, _ := tabtest.Run(t, stresstab.Tab, r.ToStress.Inputs, tabtest.With(r.ToStress.Options, texts{"paths": "500"}))
			year, period := r.Years[0].Yearly, r.LeadRhos()[0]
			handed := math.Abs(opened.Rhos[0]-year.Value) < 1e-7 && year.Upper > year.Value
			if !handed || (year.Value == period.Value) != (covers == "year") {
				t.Errorf("%s, covering a %s: Stress has %v, a year %+v and a period %v",
					model, covers, opened.Rhos[0], year.Estimate, period.Value)
			}
		}
	}
}
