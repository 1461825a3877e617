// Command validation runs the simulations of docs/validation.md and prints its
// tables as Markdown. Name the tables wanted, or none for all.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

const seed = 1

var inference = estimate.Inference{Level: 0.95}

type table struct {
	name  string
	print func()
}

var tables = []table{
	{"demey", demey},
	{"meyer", meyer},
	{"coverage", defaultCoverage},
	{"histories", historyCoverage},
	{"breaches", breaches},
	{"pairs", pairCoverage},
	{"equal-rho", equalRhoSize},
	{"migration-rho", migrationRho},
	{"migration-gamma", migrationGamma},
	{"migration-coverage", migrationCoverage},
	{"stress", sectorStress},
	{"zanganeh", zanganeh},
	{"baranovski", baranovski},
	{"return-coverage", returnCoverage},
}

func main() {
	wanted := os.Args[1:]
	for _, name := range wanted {
		if !slices.ContainsFunc(tables, func(t table) bool { return t.name == name }) {
			log.Fatalf("there is no table %q", name)
		}
	}
	for _, t := range tables {
		if len(wanted) == 0 || slices.Contains(wanted, t.name) {
			fmt.Printf("<!-- %s -->\n", t.name)
			t.print()
			fmt.Println()
		}
	}
}

// inParallel returns the result of each index, computed on all cores.
func inParallel(count int, task func(index int) []float64) [][]float64 {
	results, cores := make([][]float64, count), runtime.NumCPU()
	var running sync.WaitGroup
	for core := range cores {
		running.Go(func() {
			for i := core; i < count; i += cores {
				results[i] = task(i)
			}
		})
	}
	running.Wait()
	return results
}

// moments describes one of a trial's results, over the trials that gave it.
type moments struct {
	mean, sd  float64
	undefined int
}

// simulate runs independent trials and summarises each of their results.
func simulate(purpose string, trials int, trial func(*rand.Rand) []float64) (summary []moments) {
	results := inParallel(trials, func(i int) []float64 { return trial(numeric.Stream(seed, purpose, i)) })
	for k := range results[0] {
		var column []float64
		for _, result := range results {
			column = append(column, result[k])
		}
		column = numeric.Defined(column)
		mean, sd := stat.MeanStdDev(column, nil)
		summary = append(summary, moments{mean, sd, trials - len(column)})
	}
	return summary
}

// covers is 1 for an interval that holds the truth, and 0 for any other or none.
func covers(lower, upper, truth float64) float64 {
	if lower <= truth && truth <= upper {
		return 1
	}
	return 0
}

func header(titles ...string) {
	row(titles...)
	fmt.Println(strings.Repeat("|---", len(titles)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func fixed(v float64, decimals int) string {
	text := fmt.Sprintf("%.*f", decimals, v)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return strings.Replace(text, "-", "−", 1)
}

func percent(v float64) string { return fixed(100*v, 1) }

// beside sets the published figure after ours.
func beside(ours, published float64, decimals int) string {
	return fixed(ours, decimals) + " (" + fixed(published, decimals) + ")"
}
