// Package stresstab is the Stress workspace: the distribution of a portfolio's
// value, at baseline and under a stress. Other workspaces hand it a Calibration.
package stresstab

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
)

// Tab is the workspace.
var Tab = workspace.Descriptor[Settings, *Result]{
	About: workspace.About{Name: Name, Title: "Stress", Inputs: slices.Concat(inputs, []workspace.Input{lawSlot}, scenarioInputs),
		Example: workedExample, Claim: claim},
	Options: options,
	Run:     run,
	Layout:  (*Result).sections,
}

const parametersLabel, gammaLabel, matrixLabel = "Sector parameters", "γ matrix", "Transition matrix"

var inputs = []workspace.Input{
	{
		Slot: form.Slot{Name: portfolioInput, Label: "Portfolio", Help: "Rated bonds, or default-only loans.", Kept: true},
		SheetWords: "portfolio*|portefeuille*|cartera*|portafogli*|bonds|loans|position*|holdings|exposures|bestand|kredite|" +
			"anleihen",
		Templates: []form.Template{
			workspace.Template("Rated bonds",
				"sector,rating,count,face,maturity,coupon", "Utilities,A,25,100,5,4%", "Real estate,BB,10,100,3,6.5%"),
			workspace.Template("Default-only loans",
				"sector,count,PD,exposure,LGD", "Utilities,400,0.8%,100,45%", "Real estate,150,2.5%,250,35%"),
		},
	},
	{
		Slot: form.Slot{Name: parametersInput, Label: parametersLabel, Bound: true,
			Help: "Each sector's ρ, and perhaps its adjusted and upper ρ, its macro loading and its persistence."},
		SheetWords: "paramet*|rho|ρ",
		Templates: []form.Template{workspace.Template("A row for each sector",
			"sector,rho,adjusted,upper,macro loading", "Utilities,7%,7.5%,14%,0.4", "Real estate,15%,16%,26%,0.75")},
	},
	{
		Slot: form.Slot{Name: gammaInput, Label: gammaLabel, Bound: true,
			Help: "Correlations between the sectors' factors. Without it one γ serves all pairs."},
		SheetWords: "gamma|γ|correla*|korrela*",
		Templates: []form.Template{workspace.Template("A square matrix",
			"sector,Utilities,Real estate", "Utilities,1,0.5", "Real estate,0.5,1")},
	},
	{
		Slot: form.Slot{Name: matrixInput, Label: matrixLabel, Kept: true, Bound: true,
			Help: "One-year probabilities or counts, for all sectors or by sector. Needed for bonds, and for loans without PDs."},
		SheetWords: "matrix|matri*|transi*|migra*|ubergang*",
		Templates: []form.Template{workspace.Template("Probabilities or counts",
			"from,A,BBB,BB,D", "A,92%,7%,0.9%,0.1%", "BBB,4%,90%,5.7%,0.3%", "BB,0.5%,6%,91.5%,2%")},
	},
	{
		Slot: form.Slot{Name: spreadsInput, Label: "Spreads", Kept: true, Bound: true,
			Help: "A credit spread for each rating. Needed for bonds."},
		SheetWords: "spread*|aufschlag*|ecart*|diferencial*",
		Templates:  []form.Template{workspace.Template("A row for each rating", "rating,spread", "A,0.9%", "BBB,1.6%", "BB,3.5%")},
	},
}

func claim(t *table.Table) work.Claim {
	if p, err := portfoliodata.ReadWithoutMatrix(t); err != nil || p.Guessed || !t.Headed() {
		return work.NoClaim
	}
	return work.Distinctive
}

func workedExample() workspace.Example {
	portfolio, spreads := "sector\trating\tcount\tface\tmaturity\tcoupon\n", "rating\tspread\n"
	matrix := "from\t" + strings.Join(example.Grades, "\t") + "\tD\n"
	ladder := []string{"0.4%", "0.6%", "0.9%", "1.6%", "3.5%", "6%", "14%"}
	for g, grade := range example.Grades {
		portfolio += "Property\t" + grade + "\t10\t100\t3\t0%\nUtilities\t" + grade + "\t10\t100\t5\t0%\n"
		spreads += grade + "\t" + ladder[g] + "\n"
		matrix += grade
		for _, p := range example.Matrix[g] {
			matrix += "\t" + strconv.FormatFloat(p, 'f', -1, 64)
		}
		matrix += "\n"
	}
	return workspace.Example{
		Caption: "Illustrative starting values: the portfolio, parameters, matrix, spreads, rate and recovery are all made up. Paste or type your own portfolio, and they all leave; or open a calibration from another tab.",
		Inputs: map[string]string{
			portfolioInput:  portfolio,
			parametersInput: "sector\trho\tadjusted\tupper\tmacro loading\nProperty\t15%\t16%\t26%\t0.75\nUtilities\t7%\t7.5%\t14%\t0.4\n",
			gammaInput:      "sector\tProperty\tUtilities\nProperty\t1\t0.5\nUtilities\t0.5\t1\n",
			matrixInput:     matrix,
			spreadsInput:    spreads,
		},
		Options: map[string]string{ShockKey: "-2", worstShockKey: "-2.4", macroSDKey: "1.8%"},
	}
}
