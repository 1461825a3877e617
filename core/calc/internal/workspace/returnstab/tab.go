// Package returnstab is the Returns workspace: correlations from equity prices,
// their course over time, the block diffusion model, and value at risk.
package returnstab

import (
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
)

// The inputs beside the main one.
const (
	sectorsInput  = "sectors"
	indexInput    = "index"
	holdingsInput = "holdings"
)

// Tab is the workspace.
var Tab = workspace.Descriptor[Settings, *Result]{
	About:   workspace.About{Name: "returns", Title: "Returns", Inputs: inputs, Example: workedExample, Claim: claim},
	Options: (*Settings).options,
	Run:     run,
	Layout:  (*Result).sections,
}

var inputs = []workspace.Input{
	{
		Slot: form.Slot{Name: estimation.DataInput, Label: "Prices or returns",
			Help: "A column a firm, or rows of date, ticker and close."},
		SheetWords: "price*|return*|kurs*|rendite*|cours|prix|rendement*|precio*|prezzi|rendimenti|data|daten|donnees|datos|" +
			"dati",
		Templates: []form.Template{
			workspace.Template("A column for each firm", "date,ALFA,BETA,GAMA", "sector,Banks,Banks,Banks",
				"2024-01-05,41.2,18.05,77.1", "2024-01-12,42.0,18.31,76.4", "2024-01-19,40.7,17.62,75.2", "2024-01-26,41.5,18.10,77.9"),
			workspace.Template("A row for each date and firm", "date,ticker,close,sector",
				"2024-01-05,ALFA,41.2,Banks", "2024-01-05,BETA,18.05,Banks", "2024-01-12,ALFA,42.0,Banks", "2024-01-12,BETA,18.31,Banks",
				"2024-01-19,ALFA,40.7,Banks", "2024-01-19,BETA,17.62,Banks", "2024-01-26,ALFA,41.5,Banks", "2024-01-26,BETA,18.10,Banks"),
		},
	},
	{
		Slot: form.Slot{Name: sectorsInput, Label: "Sectors", Bound: true,
			Help: "Each firm's sector and perhaps a bucket, such as its rating."},
		SheetWords: "sector*|sektor*|secteur*|settor*|industr*|branche*",
		Templates: []form.Template{
			workspace.Template("A row for each firm", "ticker,sector,rating", "ALFA,Banks,Investment", "BETA,Banks,Speculative"),
		},
	},
	{
		Slot: form.Slot{Name: indexInput, Label: "Index", Bound: true,
			Help: "One index, or one for each sector, for the regression method and β-mapped VaR."},
		SheetWords: "index*|indice*|indici|indizes|benchmark*|market|markt",
		Templates: []form.Template{
			workspace.Template("Dates and levels", "date,index",
				"2024-01-05,4697.2", "2024-01-12,4783.8", "2024-01-19,4639.8", "2024-01-26,4710.9"),
		},
	},
	{
		Slot: form.Slot{Name: holdingsInput, Label: "Holdings", Bound: true,
			Help: "Each firm's amount or weight, for value at risk. Without it weights are equal."},
		SheetWords: "holding*|weight*|position*|posicion*|posizion*|portfolio|gewicht*|bestand*|poids|pesos|pesi",
		Templates:  []form.Template{workspace.Template("A row for each firm", "ticker,amount", "ALFA,250000", "BETA,100000")},
	},
}

var exampleSectors = []example.Sector{
	{Name: "Banks", Size: 14, Rho: 0.45, Loading: 0.85},
	{Name: "Energy", Size: 12, Rho: 0.35, Loading: 0.85},
	{Name: "Health", Size: 14, Rho: 0.22, Loading: 0.85},
}

func workedExample() workspace.Example {
	const seed, weeks = example.LastYear, 156
	return workspace.Example{
		Caption: "Simulated example. True ρ: Banks 45%, Energy 35%, Health 22%, in both rating buckets. True γ: 72%. Volatility doubles in the last year.",
		Inputs:  map[string]string{estimation.DataInput: example.Prices(seed, exampleSectors, example.Economy(seed, weeks))},
	}
}

// coarseStep is the step, in years, beyond which a table is more often counts than prices.
const coarseStep = 0.2

// claim is never more than possible, as almost any table of numbers passes as returns.
func claim(t *table.Table) work.Claim {
	if data, err := returndata.Read(t, panel.Range{}, false); err == nil && len(data.Firms) > 1 && data.Step < coarseStep {
		return work.Possible
	}
	return work.NoClaim
}
