package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// drawPanel writes one group's default counts. Its cohorts swell and shrink by a fifth about the given size.
func drawPanel(periods int, size, pd, rho float64) string {
	rng, shape := numeric.Stream(1, "panel", 0), make(defaults.Series, periods)
	for t := range shape {
		shape[t] = defaults.Count(math.Round(size*(1+0.2*math.Sin(float64(t)))), 0)
	}
	var text strings.Builder
	text.WriteString("year,obligors,defaults\n")
	for t, o := range shape.Simulate(pd, rho, numeric.Normals(rng, periods), rng) {
		fmt.Fprintf(&text, "%d,%.0f,%.0f\n", 2021-periods+t, o.Obligors, o.Defaults)
	}
	return text.String()
}

// replicates fits a series, and returns a function that simulates and refits the
// next replicate as the bootstrap does. That gives the series' own ρ.
func replicates(series defaults.Series) func() float64 {
	result, index := calibrate.DefaultRho(must(defaults.RhoMethodNamed("mle")), series, defaults.Options{}), 0
	return func() float64 {
		result.Sample.Simulate(numeric.Stream(1, "replicate", index))
		index++
		return result.Numbers[0].Value
	}
}
