// Package pdtab is the PDs workspace: term structures under scenarios, backtests of
// assigned PDs, and bounds for grades with few defaults. Other workspaces hand it a Calibration.
package pdtab

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Name is the workspace's name.
const Name = "pd"

// Its inputs.
const (
	dataInput       = "data"
	parametersInput = "parameters"
	matrixInput     = "matrix"
	pathsInput      = "factor-paths"
)

// Tab is the workspace.
var Tab = workspace.Descriptor[Settings, *Result]{
	About:   workspace.About{Name: Name, Title: "PDs", Inputs: slices.Concat(inputs, scenario.Inputs), Example: workedExample},
	Options: options,
	Run:     run,
	Layout:  (*Result).sections,
}

const signText = "A negative factor is a bad year, with more defaults."

var inputs = []workspace.Input{
	{
		Slot: form.Slot{Name: dataInput, Label: "Default counts", Optional: true,
			Help: "Obligors and defaults by grade, perhaps with each row's assigned PD. One period is enough. Term structures need none."},
		SheetWords: "default*|ausfall*|backtest*|counts",
		Templates: []form.Template{
			workspace.Template("With assigned PDs", "year,grade,obligors,defaults,PD", "2023,BBB,400,1,0.3%", "2023,BB,300,4,1%",
				"2024,BBB,410,0,0.3%", "2024,BB,290,9,1.1%"),
			workspace.Template("One period", "grade,obligors,defaults", "A,150,0", "BBB,400,1", "BB,300,2"),
		},
	},
	{
		Slot: form.Slot{Name: parametersInput, Label: "PDs and parameters", Bound: true,
			Help: "By grade, or in one row named all: any of the one-year PD, ρ, persistence, macro loading, and the last factor with its error. " + signText},
		SheetWords: "paramet*|master*|pds",
		Templates: []form.Template{
			workspace.Template("PDs by grade", "grade,PD", "A,0.06%", "BBB,0.25%", "BB,1%"),
			workspace.Template("A calibration", "grade,rho,persistence,macro loading,last factor,factor error", "all,9%,0.4,0.6,-0.8,0.3"),
		},
	},
	{
		Slot: form.Slot{Name: matrixInput, Label: "Transition matrix", Kept: true, Bound: true,
			Help: "One-year probabilities or counts. Without it, obligors keep their grade until they default."},
		SheetWords: "matrix|matri*|transi*|migra*|ubergang*",
		Templates: []form.Template{workspace.Template("Probabilities or counts",
			"from,A,BBB,BB,D", "A,92%,7%,0.9%,0.1%", "BBB,4%,90%,5.7%,0.3%", "BB,0.5%,6%,91.5%,2%")},
	},
	{
		Slot: form.Slot{Name: pathsInput, Label: "Weighted scenarios", Kept: true, Bound: true,
			Help: "A row for each: its name, its weight, and the factor in each year, in standard deviations. " + signText},
		SheetWords: "paths|weights|factor*",
		Templates: []form.Template{workspace.Template("Paths of the factor", "scenario,weight,year 1,year 2,year 3",
			"Upside,20%,1,0.5,0", "Base,50%,0,0,0", "Downside,30%,-1.5,-1,-0.5")},
	},
}

func workedExample() workspace.Example {
	const rho, phi, years = 0.12, 0.4, 10
	grades := []struct {
		name               string
		obligors, pd, told float64
	}{{"A", 300, 0.0003, 0.0003}, {"BBB", 900, 0.0025, 0.0025}, {"BB", 700, 0.01, 0.01}, {"B", 150, 0.05, 0.015}}
	rng, data := numeric.Stream(1, "pd example", 0), "year\tgrade\tobligors\tdefaults\tPD\n"
	for year, f := 0, rng.NormFloat64(); year < years; year++ {
		f = phi*f + math.Sqrt(1-phi*phi)*rng.NormFloat64()
		for _, g := range grades {
			defaults := numeric.Binomial(rng, g.obligors, numeric.CDF((numeric.Quantile(g.pd)-math.Sqrt(rho)*f)/math.Sqrt(1-rho)))
			data += fmt.Sprintf("%d\t%s\t%v\t%v\t%s\n", 2015+year, g.name, g.obligors, defaults, draw.Percent(g.told))
		}
	}
	return workspace.Example{
		Caption: "Simulated example. True ρ: 12%, with a persistence of 0.4. The assigned PDs are the true ones, but for B, whose true PD is 5%. The scenarios are made up.",
		Inputs: map[string]string{dataInput: data, parametersInput: "grade\trho\tpersistence\nall\t12%\t0.4\n",
			pathsInput: inputs[3].Templates[0].Text},
	}
}
