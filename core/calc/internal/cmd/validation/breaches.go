package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/stress"
)

const breachTrials = 300

func breaches() {
	header("History", "φ", "Cohort", "PD", "ρ", "Classical", "`--persistence none`", "Recommended")
	more := []truth{
		{20, 1, 1000, []float64{0.01}, 0.2, 0}, {12, 1, 2000, []float64{0.03}, 0.12, 0}, {20, 1, 50000, []float64{0.01}, 0.12, 0.85},
	}
	for _, t := range slices.Concat(more, histories[1:8]) {
		m := simulate(fmt.Sprint("breaches", t), breachTrials, t.breach)
		cell := func(m moments, lo float64) string {
			return within(m.mean, lo, 0.002, 3) + " ± " + fixed(100*m.sd/math.Sqrt(float64(breachTrials-m.undefined)), 3)
		}
		independent := "–"
		if t.phi == 0 && t.obligors*t.pds[0] >= 10 {
			independent = cell(m[1], 0.0002)
		} else if t.phi == 0 {
			independent = cell(m[1], 0)
		}
		row(append(t.cells(), fixed(100*m[0].mean, 2), independent, cell(m[2], 0))...)
	}
}

// breach is the true probability that the worst grade's rate, with the factor at its long-run law, exceeds the stated 99.9% quantile:
// the classical one, and the predictive one without and with persistence.
func (t truth) breach(rng *rand.Rand) []float64 {
	p := t.draw(rng)
	out, worst := numeric.Filled(3, math.NaN()), len(t.pds)-1
	next := stress.DefaultRate{PD: t.pds[worst], Rho: t.rho, Obligors: t.obligors}
	if fit, err := probit.Maximise(p); err == nil {
		stated := stress.DefaultRate{PD: numeric.CDF(fit.Cutoffs[worst].Down), Rho: fit.Rho, Obligors: t.obligors}
		out[0] = 1 - next.CDF(stated.Quantile(0.999))
	}
	for k, model := range []history.Model{{Restricted: true}, t.recommended()} {
		fit, err := history.Maximise(p, model)
		if err != nil || k == 0 && t.phi > 0 {
			continue
		}
		law, err := fit.Law()
		if err != nil {
			continue
		}
		if stated, err := stress.NewPredictive(law, worst, t.obligors); err == nil {
			out[1+k] = 1 - next.CDF(stated.Quantile(0.999))
		}
	}
	return out
}
