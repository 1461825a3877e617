package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/probit"
	"github.com/rhoscope/rhoscope/core/stress"
)

// drawSector simulates obligors spread evenly over the example's seven grades.
func drawSector(obligors, rho float64, factors []float64, rng *rand.Rand) probit.Panel {
	cutoffs := migrations.History{example.Matrix}.Panel().PooledCutoffs()
	year := slices.Repeat([]probit.Cohort{{Stay: obligors / float64(len(cutoffs))}}, len(cutoffs))
	return probit.Panel{Cohorts: slices.Repeat([][]probit.Cohort{year}, len(factors))}.Simulate(cutoffs, rho, factors, rng)
}

// publishedRow is a row of Table 10 or 11.
type publishedRow struct {
	truth     float64
	periods   int
	published moments
}

func meanAndSD(m moments) string { return fixed(m.mean, 4) + " ± " + fixed(m.sd, 4) }

func migrationRho() {
	header("ρ", "T", "Published", "`cohort`", "`mle`")
	for _, c := range []publishedRow{
		{0.05, 30, moments{mean: 0.0499, sd: 0.0168}},
		{0.05, 60, moments{mean: 0.0502, sd: 0.0111}},
		{0.05, 90, moments{mean: 0.0502, sd: 0.0085}},
		{0.3, 30, moments{mean: 0.2933, sd: 0.0287}},
		{0.3, 60, moments{mean: 0.2914, sd: 0.0208}},
		{0.3, 90, moments{mean: 0.2924, sd: 0.0158}},
	} {
		ours := simulate("table 10", 1000, func(rng *rand.Rand) (rhos []float64) {
			panel := drawSector(140, c.truth, numeric.Normals(rng, c.periods), rng)
			for _, cohort := range []bool{true, false} {
				rhos = append(rhos, calibrate.MigrationRho(calibrate.Migrations(panel, cohort)).Numbers[0].Value)
			}
			return rhos
		})
		row(fmt.Sprint(c.truth), fmt.Sprint(c.periods), meanAndSD(c.published), meanAndSD(ours[0]), meanAndSD(ours[1]))
	}
}

func migrationGamma() {
	header("γ", "T", "Published", "`mle`, ρ = 0.3", "`mle`, ρ = 0.1")
	for _, c := range []publishedRow{
		{0.1, 30, moments{mean: 0.1487, sd: 0.1606}}, {0.1, 60, moments{mean: 0.1272, sd: 0.1169}},
		{0.5, 30, moments{mean: 0.5036, sd: 0.1560}}, {0.5, 60, moments{mean: 0.4950, sd: 0.1820}},
		{0.8, 30, moments{mean: 0.8039, sd: 0.0922}}, {0.8, 60, moments{mean: 0.8041, sd: 0.0647}},
	} {
		ours := simulate("table 11", 1000, func(rng *rand.Rand) (gammas []float64) {
			first, second := numeric.Normals(rng, c.periods), numeric.Normals(rng, c.periods)
			for t := range second {
				second[t] = c.truth*first[t] + math.Sqrt(1-c.truth*c.truth)*second[t]
			}
			for _, rho := range []float64{0.3, 0.1} {
				a := calibrate.Migrations(drawSector(140, rho, first, rng), false)
				b := calibrate.Migrations(drawSector(140, rho, second, rng), false)
				gammas = append(gammas, calibrate.PairLikelihood(a, b, rng).Value)
			}
			return gammas
		})
		row(fmt.Sprint(c.truth), fmt.Sprint(c.periods), meanAndSD(c.published), meanAndSD(ours[0]), meanAndSD(ours[1]))
	}
}

func migrationCoverage() {
	const rho, periods = 0.1, 20
	header("Obligors", "`mle`, profile", "`cohort`, BCa bootstrap", "`cohort`, curvature (not offered)")
	for _, obligors := range []float64{140, 2100} {
		ours := simulate("migration coverage", 1000, func(rng *rand.Rand) []float64 {
			panel := drawSector(obligors, rho, numeric.Normals(rng, periods), rng)
			joint, err := migrations.MLE(panel)
			held, heldErr := migrations.Cohort(panel)
			if err != nil || heldErr != nil {
				return []float64{0, 0, 0}
			}
			sample := calibrate.MigrationRho(calibrate.Migrations(panel, true)).Sample
			plan := resample.Plan{Scheme: resample.Parametric, Replicates: 200, Intervals: true, Level: inference.Level, Seed: rng.Uint64()}
			profile := joint.RhoEstimate(inference)
			bootstrap := plan.Summarise(sample, plan.All(sample), 0, 0, 1)
			reach := 1.96 * held.RhoEstimate(inference).SE
			return []float64{
				covers(profile.Lower, profile.Upper, rho),
				covers(bootstrap.Lower, bootstrap.Upper, rho),
				covers(held.Rho-reach, held.Rho+reach, rho),
			}
		})
		row(fmt.Sprint(obligors), percent(ours[0].mean), percent(ours[1].mean), percent(ours[2].mean))
	}
}

func sectorStress() {
	header("Sector", "Mean", "Fall", "1% quantile", "Fall")
	for _, s := range []struct {
		name           string
		rho, beta      float64
		mean, quantile [2]float64 // published, at baseline and stressed
	}{
		{"Real Estate", 0.152, 0.5476, [2]float64{918, 793}, [2]float64{748, 602}},
		{"Utility", 0.0665, 0.1779, [2]float64{918, 879}, [2]float64{811, 755}},
	} {
		m := stress.Model{
			Sectors: []stress.Sector{{Rho: stress.FixedRho(s.rho), Loading: math.Sqrt(s.beta), Matrix: example.Matrix}},
			Gamma:   corrmatrix.Matrix{{1}},
			Spreads: []float64{0.004, 0.006, 0.009, 0.015, 0.03, 0.05, 0.12}, Rate: 0.03, Recovery: 0.4, Horizon: 1, Shocks: []float64{-2},
		}
		for grade := range example.Grades {
			m.Bonds = append(m.Bonds, stress.Bond{Grade: grade, Count: 20, Face: 1000.0 / 140, Maturity: 2})
		}
		simulation, err := stress.New(m, 100_000, seed)
		if err != nil {
			log.Fatal(err)
		}
		tally := simulation.Run()
		base, stressed := tally.Portfolio(stress.Baseline), tally.Portfolio(stress.Stressed)
		cells := func(before, after float64, published [2]float64) []string {
			return []string{
				beside(before, published[0], 0) + " → " + beside(after, published[1], 0),
				beside(before-after, published[0]-published[1], 0),
			}
		}
		row(slices.Concat([]string{s.name}, cells(base.Mean().Value, stressed.Mean().Value, s.mean),
			cells(base.Quantile(0.01).Value, stressed.Quantile(0.01).Value, s.quantile))...)
	}
}
