package history

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestTheLikelihoodDoesNotDependOnWhereTheLastModeLay(t *testing.T) {
	var p probit.Panel
	for _, down := range []float64{0, 3, 0, 90_000, 0, 40} {
		p.Cohorts = append(p.Cohorts, []probit.Cohort{{Down: down, Stay: 140_000 - down}})
	}
	f := testenv.Must(Maximise(p, Model{MaxPhi: 0.9}))
	x := []float64{-8, 4, 0.3}
	near := f.objective.clone()
	clear(near.model.filter().centres)
	want := near.plain(x).Value
	for _, centre := range []float64{-200, 60} {
		far := f.objective.clone()
		for i := range far.model.filter().centres {
			far.model.filter().centres[i] = centre
		}
		if got := far.plain(x).Value; !(math.Abs(got-want) < 1e-5) {
			t.Errorf("from a factor of %v the log-likelihood is %v, not %v", centre, got, want)
		}
	}
}
