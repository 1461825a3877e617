package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// truth is a simulated history. With several PDs they are grades that share the
// factor; with none, it is migrations on the example's matrix.
type truth struct {
	periods, perYear int
	obligors         float64 // of each grade
	pds              []float64
	rho, phi         float64
}

func (t truth) cells() []string {
	data := "migrations"
	if t.pds != nil {
		var pds []string
		for _, pd := range t.pds {
			pds = append(pds, fmt.Sprint(float32(100*pd)))
		}
		data = strings.Join(pds, ", ") + "%"
	}
	length := fmt.Sprint(t.periods, map[int]string{1: " years", 4: " quarters"}[t.perYear])
	return []string{length, fmt.Sprint(t.phi), fmt.Sprint(int(t.obligors)), data, fmt.Sprint(float32(100*t.rho), "%")}
}

func (t truth) draw(rng *rand.Rand) probit.Panel {
	factors := history.Factors(t.periods, t.phi, rng)
	if t.pds == nil {
		return drawSector(7*t.obligors, t.rho, factors, rng)
	}
	var cutoffs []probit.Cutoffs
	for _, pd := range t.pds {
		cutoffs = append(cutoffs, probit.Cutoffs{Down: numeric.Quantile(pd), Up: math.Inf(1)})
	}
	period := slices.Repeat([]probit.Cohort{{Stay: t.obligors}}, len(cutoffs))
	return probit.Panel{Cohorts: slices.Repeat([][]probit.Cohort{period}, t.periods)}.Simulate(cutoffs, t.rho, factors, rng)
}

func (t truth) recommended() history.Model {
	return history.Model{MaxPhi: history.MaxPhi(float64(t.perYear)), Restricted: true}
}

// capital is Basel's corporate K on a year's PD and ρ.
func (t truth) capital(p history.Parameters) float64 {
	pd, rho := history.Yearly(p.PD, p.Rho, p.Phi, t.perYear)
	return basel.Exposure{LGD: 0.45, Maturity: 2.5}.Capital(max(pd, 1e-5), rho)
}

var histories = []truth{
	{10, 1, 1000, []float64{0.02}, 0.12, 0},
	{12, 1, 50000, []float64{0.01}, 0.05, 0},
	{20, 1, 1000, []float64{0.02}, 0.12, 0.6},
	{22, 1, 50000, []float64{0.01}, 0.2, 0.6},
	{20, 1, 500, []float64{0.002, 0.01, 0.05}, 0.08, 0.6},
	{20, 1, 300, []float64{0.004}, 0.15, 0.6},
	{20, 1, 200, []float64{0.002}, 0.15, 0},
	{60, 4, 5000, []float64{0.005}, 0.1, 0.9},
	{20, 1, 60, nil, 0.1, 0.6},
}

// within writes a share in percent, in bold if it lies outside its bounds.
func within(share, lo, hi float64, decimals int) string {
	if share < lo || share > hi {
		return "**" + fixed(100*share, decimals) + "**"
	}
	return fixed(100*share, decimals)
}

func historyCoverage() {
	header("History", "φ", "Cohort", "PD", "ρ", "Classical ρ", "ρ", "Median of ρ", "PD", "K", "Undefined")
	for _, t := range histories {
		results := inParallel(500, func(i int) []float64 { return t.coverage(numeric.Stream(seed, fmt.Sprint("histories", t), i)) })
		column := func(k int) (values []float64) {
			for _, result := range results {
				values = append(values, result[k])
			}
			return numeric.Defined(values)
		}
		share := func(k int) float64 { return stat.Mean(column(k), nil) }
		cells := append(t.cells(), percent(share(0)), within(share(1), 0.93, 0.98, 1), percent(numeric.Median(column(2))), "–", "–")
		if t.pds != nil {
			cells[8], cells[9] = within(share(3), 0.91, 1, 1), within(share(4), 0.92, 1, 1)
		}
		row(append(cells, fmt.Sprint(len(results)-len(column(1))))...)
	}
}

// coverage says whether the classical and the recommended intervals of ρ hold the
// truth, then gives the estimate, and the same for the worst grade's PD and capital.
func (t truth) coverage(rng *rand.Rand) []float64 {
	p := t.draw(rng)
	out := numeric.Filled(5, math.NaN())
	classical, errClassical := probit.Maximise(p)
	fit, err := history.Maximise(p, t.recommended())
	if err != nil || errClassical != nil {
		return out
	}
	holds := func(e estimate.Estimate, truth float64) float64 { return covers(e.Lower, e.Upper, truth) }
	out[0], out[1], out[2] = holds(classical.RhoEstimate(inference), t.rho), holds(fit.RhoEstimate(inference), t.rho), fit.Rho
	if worst := len(t.pds) - 1; worst >= 0 {
		out[3] = holds(fit.PDEstimate(worst, inference), t.pds[worst])
		out[4] = holds(fit.FunctionEstimate(worst, t.capital, inference),
			t.capital(history.Parameters{PD: t.pds[worst], Rho: t.rho, Phi: t.phi}))
	}
	return out
}
