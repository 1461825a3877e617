package probit

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestTheStandardErrorFollowsTheProfileWhereOnePeriodIsVerySharp(t *testing.T) {
	var p Panel
	for range 6 {
		p.Cohorts = append(p.Cohorts, []Cohort{{Stay: 20_000}, {Stay: 150_000}})
	}
	p.Cohorts[1] = []Cohort{{Down: 10, Stay: 19_990}, {Down: 4, Stay: 149_996}}
	p.Cohorts[4] = []Cohort{{Up: 4000, Stay: 16_000}, {Up: 110_000, Stay: 40_000}}
	f := testenv.Must(Maximise(p))
	const h = 0.001
	drops := f.Profile([]float64{f.Rho - h, f.Rho + h})
	want := h / math.Sqrt(-drops[0]-drops[1])
	testenv.Near(t, "standard error", f.RhoEstimate(estimate.Inference{}).SE, want, want/50)
}
