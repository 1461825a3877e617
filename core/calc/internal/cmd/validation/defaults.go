package main

import (
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/study"
)

// eachTarget runs the presets whose names start with the author's, and passes on
// each target's summary with its published figures, by statistic.
func eachTarget(author string, use func(table string, t study.Target, ours study.Summary, published map[string]float64)) {
	for _, p := range study.Presets() {
		table, found := strings.CutPrefix(p.Name, author+"-")
		if !found {
			continue
		}
		p.Study.Seed = seed
		targets, err := p.Study.Targets()
		if err != nil {
			log.Fatal(err)
		}
		trials := inParallel(p.Trials, p.Study.Trial)
		for i, target := range targets {
			published := map[string]float64{}
			for _, f := range slices.DeleteFunc(slices.Clone(p.Figures), func(f study.Published) bool { return f.Target != target }) {
				published[f.Statistic] = f.Value
			}
			use(strings.ToUpper(table), target, p.Study.Summarise(trials, i), published)
		}
	}
}

func demey() {
	header("Table", "Method", "Parameter", "True", "Mean", "SD", "Median", "Undefined")
	eachTarget("demey", func(table string, t study.Target, ours study.Summary, published map[string]float64) {
		row(table, "`"+t.Method+"`", map[string]string{"rho": "ρ", "rho2": "ρ₂", "rho-between": "ρ₀"}[t.Parameter], percent(ours.Truth),
			beside(100*ours.Mean.Value, 100*published["mean"], 1), beside(100*ours.SD.Value, 100*published["sd"], 1),
			beside(100*ours.Median.Value, 100*published["median"], 1), fmt.Sprint(ours.Undefined))
	})
}

func meyer() {
	header("T", "Method", "Bias", "SD", "Undefined")
	eachTarget("meyer", func(table string, t study.Target, ours study.Summary, published map[string]float64) {
		row(table, "`"+t.Method+"`", beside(ours.Bias.Value, published["bias"], 3),
			beside(ours.SD.Value, published["sd"], 3), fmt.Sprint(ours.Undefined))
	})
}

func defaultCoverage() {
	header("T", "n", "PD", "ρ = 5%", "ρ = 12%", "ρ = 25%")
	for _, periods := range []int{10, 20, 40} {
		for _, obligors := range []float64{200, 1000, 50000} {
			for _, pd := range []float64{0.002, 0.02} {
				cells := []string{fmt.Sprint(periods), fmt.Sprint(obligors), percent(pd) + "%"}
				for _, rho := range []float64{0.05, 0.12, 0.25} {
					cells = append(cells, coverageCell(periods, study.Group{Obligors: obligors, PD: pd, Rho: rho}))
				}
				row(cells...)
			}
		}
	}
}

// coverageCell gives the coverage, in bold if it misses the aim, and the bias
// before and after adjustment.
func coverageCell(periods int, g study.Group) string {
	s := study.Study{
		Designs: []study.Design{{Periods: periods, Groups: []study.Group{g}}},
		Methods: []string{"mle"}, Level: inference.Level, Replicates: 25, Seed: seed,
	}
	ours := s.Summarise(inParallel(2000, s.Trial), 0)
	coverage := percent(ours.Coverage.Value)
	if c := ours.Coverage.Value; g.Obligors*g.PD >= 1 && (c < 0.92 || c > 0.97) {
		coverage = "**" + coverage + "**"
	}
	return coverage + "; " + percent(ours.Bias.Value) + " → " + percent(ours.MeanAdjusted.Value-g.Rho)
}
