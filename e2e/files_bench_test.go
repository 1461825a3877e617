//go:build !js

package e2e

import (
	"path"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// Each history in the reference material, under the recommended model and on two cores. Times run from choosing the saved request.
func BenchmarkRealFiles(b *testing.B) {
	for _, c := range []struct {
		workspace   calc.Workspace
		data        string
		slot, other string // a second input
	}{
		{calc.Defaults, "data/sp-defaults-by-rating-1981-2000", "", ""},
		{calc.Defaults, "data/sp-defaults-ig-sg-1981-2009", "macro", "data/us-real-gdp-quarterly"},
		{calc.Defaults, "data/sp-default-rates-1981-2020", "", ""},
		{calc.Defaults, "data/moodys-default-rates-1920-2014", "", ""},
		{calc.Defaults, "data/fed-business-delinquency-quarterly", "", ""},
		{calc.Defaults, "data/us-bank-failures-quarterly", "macro", "data/fed-history-1976-2023"},
		{calc.Migrations, "data/moodys-migrations-1998-2016", "", ""},
		{calc.Migrations, "data/rating-histories-1999-2005", "", ""},
		{calc.Migrations, "data/esma-cerep-export", "", ""},
		{calc.Migrations, "samples/migrations-sectors", "", ""},
		{calc.Migrations, "samples/migrations-slow", "", ""},
		{calc.Returns, "data/sp500-weekly-prices-2000-2015", "sectors", "data/sp500-sectors"},
	} {
		name, files := path.Base(c.data), map[string]string{"data": c.data}
		if c.slot != "" {
			name, files[c.slot] = name+"+"+path.Base(c.other), c.other
		}
		b.Run(name, func(b *testing.B) {
			r := request(c.workspace, nil, "model=recommended")
			for slot, file := range files {
				r.Inputs[slot] = sharedInput(b, file)
			}
			load(b, 2, r).report(b)
		})
	}
}

// Each scenario in the reference material, on a book of 500 loans.
func BenchmarkRealScenarios(b *testing.B) {
	for _, name := range []string{"fed-2024-baseline", "fed-2024-severely-adverse", "fed-2025-severely-adverse"} {
		b.Run(name, func(b *testing.B) {
			book := "sector,count,PD,exposure,LGD\nRetail,400,1%,100,45%\nEnergy,100,2%,200,40%\n"
			r := request(calc.Stress, map[string]string{"portfolio": book},
				"model=recommended", "rho=10%", "gamma=60%", "loading=0.5", "phi=0.4")
			history := sharedInput(b, "data/fed-history-1976-2023")
			history.Overrides = map[string]string{"column-7": "value"} // unemployment
			r.Inputs["macro"], r.Inputs["scenario"] = history, sharedInput(b, "data/"+name)
			load(b, 2, r).report(b)
		})
	}
}

func sharedInput(b *testing.B, file string) calc.Input {
	return testenv.Must(calc.FileInput(path.Base(file)+".csv", []byte(testenv.ReadShared(b, file+".csv"))))
}
