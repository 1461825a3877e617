// Command bench serves the benchmarks in e2e. It writes simulated inputs, and,
// compiled to WebAssembly, repeats fits for them to time.
//
//	bench defaults|migrations|prices|output SECTORS SIZE PERIODS             writes an input
//	bench panel PERIODS SIZE PD RHO                                          writes one group's default counts
//	bench refit|replicate|persistent|migration|two-factor|pairs COUNT TABLE  fits COUNT times and prints the result
package main

import (
	"fmt"
	"os"
	"strconv"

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
	args := os.Args[1:]
	whole := func(i int) int { return must(strconv.Atoi(args[i])) }
	number := func(i int) float64 { return must(strconv.ParseFloat(args[i], 64)) }
	switch {
	case args[0] == "panel":
		fmt.Print(drawPanel(whole(1), number(2), number(3), number(4)))
	case len(args) == 4:
		fmt.Print(simulate(args[0], whole(1), whole(2), whole(3)))
	default:
		fit, result := fitOf(args[0], args[2]), 0.0
		for range whole(1) {
			result = fit()
		}
		fmt.Println(result)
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

func readSeries(text string) []defaults.Series {
	data, _, err := table.Read(table.Source{Text: text}, func(t *table.Table) (defaultdata.Data, error) {
		return defaultdata.Read(t, panel.Range{})
	})
	return must(data, err).Series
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
	series := readSeries(text)
	switch kind {
	case "replicate":
		return replicates(series[0])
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
