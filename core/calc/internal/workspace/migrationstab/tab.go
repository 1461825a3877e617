// Package migrationstab is the Migrations workspace: asset correlations from
// rating migrations.
package migrationstab

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
)

// Tab describes the workspace.
var Tab = workspace.Descriptor[Settings, *Result]{
	About: workspace.About{
		Name: "migrations", Title: "Migrations", Inputs: []workspace.Input{dataInput, counts.MacroInput},
		Example: workedExample, Claim: claim,
	},
	Options: (*Settings).options,
	Run:     run,
	Layout:  (*Result).sections,
}

// Settings are the workspace's options.
type Settings struct{ counts.Settings }

func (s *Settings) options() []option.Option {
	methods := estimation.Choices(mle, catalogue.REML, cohort, kendall)
	return slices.Concat(s.ModelOptions(), s.Selection(methods), []option.Option{s.StandardErrors(), estimation.Options.OneIn(&s.OneIn)},
		s.Timing.Options(), s.Resampling(true), s.Macro.Options())
}

var dataInput = workspace.Input{
	Slot: form.Slot{
		Name: estimation.DataInput, Label: "Migration counts or rating histories",
		Help: "Count matrices by period and sector, or each obligor's rating actions.",
	},
	SheetWords: "migra*|transi*|ubergang*|wanderung*|ratings|rating history|data|daten|donnees|datos|dati",
	Templates: []form.Template{
		workspace.Template("A row for each starting grade", "year,sector,from,A,BBB,BB,D",
			"2023,Banks,A,92,7,1,0", "2023,Banks,BBB,5,140,9,1", "2023,Banks,BB,0,6,71,3",
			"2024,Banks,A,80,15,2,0", "2024,Banks,BBB,2,128,19,4", "2024,Banks,BB,0,2,70,9"),
		workspace.Template("A row for each move", "year,from,to,count",
			"2023,BBB,BBB,140", "2023,BBB,BB,9", "2023,BB,BB,71", "2023,BB,D,3",
			"2024,BBB,BBB,128", "2024,BBB,BB,19", "2024,BB,BB,70", "2024,BB,D,9"),
		workspace.Template("Matrices under titles",
			"2023", "from,BBB,BB,D", "BBB,140,9,1", "BB,6,71,3", "2024", "from,BBB,BB,D", "BBB,128,19,4", "BB,2,70,9"),
		workspace.Template("Percentages with cohort sizes", "year,from,obligors,BBB,BB,D",
			"2023,BBB,200,94%,5.5%,0.5%", "2023,BB,80,7.5%,87.5%,5%", "2024,BBB,200,85%,13%,2%", "2024,BB,80,2.5%,85%,12.5%"),
		workspace.Template("Rating histories", "obligor,date,rating,sector",
			"1,2021-03-15,BBB+,Banks", "1,2023-06-01,BB,Banks", "2,2021-09-30,BB-,Banks", "2,2023-12-10,D,Banks"),
	},
}

func workedExample() workspace.Example {
	const seed = example.LastYear
	economy := example.Economy(seed, 20)
	sectors := []example.Sector{
		{Name: "Property", Size: 40, Rho: 0.15, Loading: 0.75},
		{Name: "Utilities", Size: 60, Rho: 0.07, Loading: 0.4},
	}
	return workspace.Example{
		Caption: "Simulated example. True ρ: Property 15%, Utilities 7%. True macro loadings: 0.75 and 0.4, so γ is 30%.",
		Inputs: map[string]string{
			dataInput.Name: example.Migrations(seed, sectors, economy),
			// Two average years come first, for growth and for a lag.
			counts.MacroInput.Name: example.Output(append([]float64{0, 0}, economy...)),
		},
	}
}

func claim(t *table.Table) work.Claim {
	if _, err := migrationdata.Read(t, panel.Range{}); err != nil {
		return work.NoClaim
	}
	return work.Distinctive
}

func (s Settings) read(t *table.Table) (migrationdata.Data, error) {
	data, err := migrationdata.Read(t, s.Range)
	if err == nil && data.Shares {
		err = errors.New("these are percentages without cohort sizes, and a correlation cannot be estimated without knowing how many obligors stand behind them; add a column of cohort sizes, or use the matrix under Stress")
	}
	return data, err
}
