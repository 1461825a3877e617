// Package defaultstab is the Defaults workspace: asset correlations from default
// counts or rates.
package defaultstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/report"
)

// Tab describes the workspace.
var Tab = workspace.Descriptor[Settings, *Result]{
	About: workspace.About{
		Name: "defaults", Title: "Defaults", Inputs: []workspace.Input{dataInput, counts.MacroInput}, Example: workedExample, Claim: claim,
	},
	Options: (*Settings).options,
	Run:     run,
	Layout:  (*Result).sections,
}

var dataInput = workspace.Input{
	Slot:       form.Slot{Name: estimation.DataInput, Label: "Default counts or rates", Help: "Obligors and defaults by period and group, or default rates."},
	SheetWords: "default*|ausfall*|defaut*|impago*|incumplimiento*|insolvenz*|data|daten|donnees|datos|dati",
	Templates: []form.Template{
		workspace.Template("A row for each period and group", "year,sector,obligors,defaults",
			"2022,Retail,840,9", "2023,Retail,865,31", "2024,Retail,851,14",
			"2022,Energy,310,2", "2023,Energy,322,11", "2024,Energy,335,3"),
		workspace.Template("Two columns for each group", "year,A obligors,A defaults,B obligors,B defaults",
			"2022,1200,1,640,22", "2023,1230,4,655,51", "2024,1215,0,649,30"),
		workspace.Template("Years across", "sector,measure,2022,2023,2024", "Retail,obligors,840,865,851", "Retail,defaults,9,31,14"),
		workspace.Template("A rate and a cohort size", "year,obligors,default rate", "2022,800,1.25%", "2023,1000,3.10%", "2024,900,2.00%"),
		workspace.Template("Rates alone", "year,BB,B", "2022,0.4%,2.1%", "2023,1.3%,5.6%", "2024,0.6%,3.0%"),
	},
}

func workedExample() workspace.Example {
	const seed = example.LastYear
	sectors := []example.Sector{
		{Name: "Industry", Size: 900, PD: 0.015, Rho: 0.10, Loading: 0.8},
		{Name: "Property", Size: 600, PD: 0.02, Rho: 0.20, Loading: 0.8},
		{Name: "Retail", Size: 1400, PD: 0.03, Rho: 0.06, Loading: 0.8},
	}
	return workspace.Example{
		Caption: "Simulated example. True ρ: Industry 10%, Property 20%, Retail 6%. True PDs: 1.5%, 2%, 3%. True γ: 64%.",
		Inputs:  map[string]string{dataInput.Name: example.Defaults(seed, sectors, example.Economy(seed, 25))},
	}
}

// claim asks more of rates than to be readable, since almost any table of numbers is.
func claim(t *table.Table) work.Claim {
	d, err := defaultdata.Read(t, panel.Range{})
	if err == nil && (d.Counts || !likePrices(d) && d.Periods[0].Unit >= table.Quarter) {
		return work.Likely
	}
	return work.NoClaim
}

// likePrices reports whether rates without cohort sizes look like prices below 100.
func likePrices(d defaultdata.Data) bool {
	high := 0
	for _, s := range d.Series {
		if rates := s.Rates(); len(rates) > 0 && slices.Min(rates) > 0.05 {
			high++
		}
	}
	return !d.Counts && len(d.Series) > 1 && d.Periods[0].Unit <= table.Month && 2*high > len(d.Series)
}

func (s Settings) read(t *table.Table) (defaultdata.Data, error) {
	data, err := defaultdata.Read(t, s.Range)
	if err == nil && likePrices(data) && !t.Overridden("rates") {
		err = &report.Problem{Cause: report.Unmapped,
			Message: "these numbers look like prices, not default rates; if they are rates, confirm their unit under “How it was read”"}
	}
	return data, err
}
