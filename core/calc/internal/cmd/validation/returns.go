package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/returns"
)

// drawFirms simulates standard normal returns that load on the given factor.
func drawFirms(count int, rho float64, factor []float64, rng *rand.Rand) []returns.Firm {
	firms := make([]returns.Firm, count)
	for i := range firms {
		firms[i].Returns = numeric.Normals(rng, len(factor))
		for t, own := range firms[i].Returns {
			firms[i].Returns[t] = math.Sqrt(rho)*factor[t] + math.Sqrt(1-rho)*own
		}
	}
	return firms
}

// drawDiffusions simulates Zanganeh's two sectors exactly: κ = 1, μ = 5, σ = 1
// and 0.5, ρ₀ = 0.3, ρⱼ = 0.2 and 0.4, quarterly. Log prices start uniformly on [0, 10].
func drawDiffusions(count, dates int, rng *rand.Rand) (sectors [][]returns.Firm) {
	market, decay := numeric.Normals(rng, dates), math.Exp(-0.25)
	for _, s := range []struct{ sigma, own float64 }{{1, 0.2}, {0.5, 0.4}} {
		factor := numeric.Normals(rng, dates)
		for t := range factor {
			factor[t] = (math.Sqrt(0.3)*market[t] + math.Sqrt(s.own)*factor[t]) / math.Sqrt(0.3+s.own)
		}
		firms := drawFirms(count, 0.3+s.own, factor, rng)
		for i := range firms {
			level := 10 * rng.Float64()
			for t, shock := range firms[i].Returns {
				firms[i].Levels = append(firms[i].Levels, level)
				firms[i].Returns[t] = (5-level)*(1-decay) + s.sigma*math.Sqrt((1-decay*decay)/2)*shock
				level += firms[i].Returns[t]
			}
		}
		sectors = append(sectors, firms)
	}
	return sectors
}

func zanganeh() {
	header("Table", "", "κ", "μ", "σ₁", "σ₂", "ρ₀", "ρ₁", "ρ₂")
	for _, c := range []struct {
		table        string
		firms, dates int
		published    [3][]float64 // mean, standard deviation and mean BHHH error
	}{
		{"4.1", 100, 100, [3][]float64{
			{1.0018, 5.0022, .9985, .4971, .2956, .2010, .3987},
			{.0223, .0837, .0377, .0230, .0531, .0468, .0470},
			{.0237, .0865, .0384},
		}},
		{"4.2", 10, 50, [3][]float64{
			{1.0112, 5.0002, .9981, .4951, .2885, .2051, .3983},
			{.0845, .1302, .0604, .0384, .0788, .0751, .0742},
			{.0918, .1330, .0614, .0406, .0908, .0818, .0842},
		}},
		{"4.3", 20, 30, [3][]float64{
			{1.0069, 5.0028, .9972, .4900, .2803, .2076, .3984},
			{.0851, .1779, .0735, .0479, .1042, .0896, .0978},
			{.0956, .1852, .0855, .0568, .1242, .1090, .1125},
		}},
	} {
		ours := simulate("table "+c.table, 500, func(rng *rand.Rand) (results []float64) {
			fit, err := returns.FitBlock(drawDiffusions(c.firms, c.dates, rng), numeric.Indices(0, c.dates),
				returns.BlockOptions{Step: 0.25, Drift: returns.MeanReverting, Tied: true, Level: inference.Level})
			if err != nil {
				log.Fatal(err)
			}
			a, b := fit.Sectors[0], fit.Sectors[1]
			for _, e := range []estimate.Estimate{a.Kappa, a.Mu, a.Sigma, b.Sigma, fit.Between, a.Own, b.Own} {
				results = append(results, e.Value, e.SE)
			}
			return results
		})
		for line, title := range []string{"Mean", "SD", "BHHH"} {
			cells := []string{c.table, title}
			for k := range len(ours) / 2 {
				value := []float64{ours[2*k].mean, ours[2*k].sd, ours[2*k+1].mean}[line]
				if k < len(c.published[line]) {
					cells = append(cells, beside(value, c.published[line][k], 3))
				} else {
					cells = append(cells, fixed(value, 3))
				}
			}
			row(cells...)
		}
	}
}

func baranovski() {
	const dates = 190
	header("n", "True ρ", "`baranovski` (A4)", "`mass` (A5)", "`mle`")
	for _, c := range []struct {
		firms  int
		a4, a5 [5]float64
	}{
		{100, [5]float64{9.82, 14.09, 18.37, 22.69, 27.03}, [5]float64{6.00, 10.89, 15.87, 20.78, 25.58}},
		{500, [5]float64{7.23, 11.59, 16.30, 21.11, 25.58}, [5]float64{5.29, 10.15, 15.23, 20.29, 24.92}},
		{1000, [5]float64{6.57, 11.12, 15.96, 20.82, 25.42}, [5]float64{5.16, 10.11, 15.18, 20.19, 24.89}},
	} {
		for i, rho := range []float64{0.05, 0.1, 0.15, 0.2, 0.25} {
			ours := simulate("table A4", 500, func(rng *rand.Rand) []float64 {
				sector := returns.Summarise(drawFirms(c.firms, rho, numeric.Normals(rng, dates), rng), numeric.Indices(0, dates))
				mass, _ := sector.Mass()
				cubic, _ := returns.Baranovski(c.firms, dates, mass)
				mle, _ := sector.Rho()
				return []float64{100 * cubic, 100 * mass, 100 * mle}
			})
			row(fmt.Sprint(c.firms), fixed(100*rho, 0),
				beside(ours[0].mean, c.a4[i], 2), beside(ours[1].mean, c.a5[i], 2), fixed(ours[2].mean, 2))
		}
	}
}

// fatten makes normal returns multivariate Student's t, by scaling all firms alike on each date.
func fatten(firms []returns.Firm, degrees int, rng *rand.Rand) {
	for t := range firms[0].Returns {
		var squares float64
		for _, z := range numeric.Normals(rng, degrees) {
			squares += z * z
		}
		for _, f := range firms {
			f.Returns[t] *= math.Sqrt(float64(degrees) / squares)
		}
	}
}

func returnCoverage() {
	const rho, firmCount = 0.25, 20
	header("Dates", "Normal", "Student's t, 8 degrees", "5 degrees", "3 degrees")
	for _, dates := range []int{60, 190, 750} {
		cells := []string{fmt.Sprint(dates)}
		for _, degrees := range []int{0, 8, 5, 3} {
			ours := simulate("return coverage", 1000, func(rng *rand.Rand) []float64 {
				firms := drawFirms(firmCount, rho, numeric.Normals(rng, dates), rng)
				if degrees > 0 {
					fatten(firms, degrees, rng)
				}
				market := calibrate.Market{Sectors: [][]returns.Firm{firms}}
				sample := calibrate.Equity(calibrate.EquityMethods()[0], market, numeric.Indices(0, dates)).Sample
				plan := resample.Plan{Scheme: resample.Blocks, Replicates: 400, Intervals: true, Level: inference.Level, Seed: rng.Uint64()}
				interval := plan.Summarise(sample, plan.All(sample), 0, 0, 1)
				return []float64{covers(interval.Lower, interval.Upper, rho)}
			})
			cells = append(cells, percent(ours[0].mean))
		}
		row(cells...)
	}
}
