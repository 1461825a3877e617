package migrationstab

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/history"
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

func TestAPersistentFactorShapesTheYearlyMatrix(t *testing.T) {
	data := "period,from,A,D\n"
	for q, d := range []int{4, 6, 12, 25, 50, 80, 70, 45, 20, 10, 5, 3, 4, 9, 22, 48} {
		data += fmt.Sprintf("%dQ%d,A,%d,%d\n", 2001+q/4, 1+q%4, 1000-d, d)
	}
	r, _ := tabtest.Run(t, Tab, texts{"data": data}, tabtest.With(quick, texts{"persistence": "ar1"}))
	m := r.Transitions[0]
	want, _ := history.Yearly(m.Probabilities[0][1], r.LeadRhos()[0].Value, r.Phi(0), 4)
	if got := m.Yearly[0][1]; !(math.Abs(got/want-1) < 1e-6 && got < 0.99*m.Probabilities.Power(4)[0][1]) {
		t.Errorf("the yearly PD is %v, not %v", got, want)
	}
	if matrix := r.ToStress.Inputs["matrix"]; !strings.Contains(matrix, "\t"+draw.Exact(m.Yearly[0][1])) {
		t.Errorf("Stress gets\n%s", matrix)
	}
}
