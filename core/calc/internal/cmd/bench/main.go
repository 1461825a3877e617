// Command bench serves the benchmarks in e2e. It writes simulated inputs, and,
// compiled to WebAssembly, times single fits on one thread.
//
//	bench defaults|migrations|prices|output SECTORS SIZE PERIODS   writes an input
//	bench refit|persistent|migration|two-factor|pairs TABLE        prints milliseconds a fit
package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/migrations"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	if args := os.Args[1:]; len(args) == 4 {
		fmt.Print(simulate(args[0], must(strconv.Atoi(args[1])), must(strconv.Atoi(args[2])), must(strconv.Atoi(args[3]))))
	} else {
		measure(fitOf(args[0], args[1]))
	}
}

// simulate writes an input. For prices, size is the number of firms in all.
func simulate(kind string, sectors, size, periods int) string {
	list := make([]example.Sector, sectors)
	for i := range list {
		list[i] = example.Sector{
			Name: "S" + strconv.Itoa(i+1), Size: float64(size),
			PD: 0.006 + 0.002*float64(i%12), Rho: 0.08 + 0.02*float64(i%8), Loading: 0.7,
		}
		if kind == "prices" {
			list[i].Size = float64((size + i) / sectors)
		}
	}
	economy := example.Economy(1, periods)
	if kind == "output" {
		return example.Output(economy)
	}
	writers := map[string]func(uint64, []example.Sector, []float64) string{
		"defaults": example.Defaults, "migrations": example.Migrations, "prices": example.Prices,
	}
	return writers[kind](1, list, economy)
}

// fitOf returns a function that fits the table from scratch and gives one result.
func fitOf(kind, text string) func() float64 {
	if kind == "migration" {
		data, _, err := table.Read(table.Source{Text: text}, func(t *table.Table) (migrationdata.Data, error) {
			return migrationdata.Read(t, panel.Range{})
		})
		moves := must(data, err).Histories[0]
		return func() float64 { return must(migrations.MLE(moves.Panel())).Rho }
	}
	data, _, err := table.Read(table.Source{Text: text}, func(t *table.Table) (defaultdata.Data, error) {
		return defaultdata.Read(t, panel.Range{})
	})
	series := must(data, err).Series
	switch kind {
	case "persistent":
		return func() float64 {
			return must(defaults.History(series, history.Model{MaxPhi: history.MaxPhi(1), Restricted: true})).Rho
		}
	case "two-factor":
		return func() float64 { return must(defaults.TwoFactor(series, false, nil)).Between }
	case "pairs":
		return func() (width float64) {
			var groups []*calibrate.Group
			for _, s := range series {
				groups = append(groups, calibrate.Defaults(s))
			}
			for _, n := range calibrate.Between(calibrate.PairLikelihood, groups, nil).Numbers {
				e := must(n, n.Err).Exact(estimate.Inference{Level: 0.95})
				width = e.Upper - e.Lower
			}
			return width
		}
	}
	return func() float64 { return must(defaults.MLE(series[0])).Rho }
}

// measure prints the result and the median of seven timed rounds.
func measure(fit func() float64) {
	var rounds []float64
	var result float64
	for range 7 {
		start, count := time.Now(), 0
		for ; time.Since(start) < 250*time.Millisecond; count++ {
			result = fit()
		}
		rounds = append(rounds, time.Since(start).Seconds()*1000/float64(count))
	}
	slices.Sort(rounds)
	fmt.Println(result, rounds[len(rounds)/2])
}
