package calc

import (
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/analysis"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
)

// Example returns the workspace's worked example, and a sentence that gives its
// true parameters. The data are simulated.
func (w Workspace) Example() (Request, string) {
	const seed = example.LastYear
	r := Request{Workspace: w, Inputs: map[string]Input{}, Options: map[string]string{}}
	add := func(slot, text string) { r.Inputs[slot] = Input{Name: simulated, Text: text} }
	switch w {
	case Defaults:
		add(analysis.InputData, example.Defaults(seed, []example.Sector{
			{Name: "Industry", Size: 900, PD: 0.015, Rho: 0.10, Loading: 0.8}, {Name: "Property", Size: 600, PD: 0.02, Rho: 0.20, Loading: 0.8}, {Name: "Retail", Size: 1400, PD: 0.03, Rho: 0.06, Loading: 0.8},
		}, example.Economy(seed, 25)))
		return r, "Simulated example. True ρ: Industry 10%, Property 20%, Retail 6%. True PDs: 1.5%, 2%, 3%. True γ: 64%."
	case Migrations:
		economy := example.Economy(seed, 20)
		add(analysis.InputData, example.Migrations(seed, []example.Sector{
			{Name: "Property", Size: 40, Rho: 0.15, Loading: 0.75}, {Name: "Utilities", Size: 60, Rho: 0.07, Loading: 0.4},
		}, economy))
		add(analysis.InputMacro, example.Output(economy))
		return r, "Simulated example. True ρ: Property 15%, Utilities 7%. True macro loadings: 0.75 and 0.4, so γ is 30%."
	case Returns:
		add(analysis.InputData, example.Prices(seed, []example.Sector{
			{Name: "Banks", Size: 14, Rho: 0.45, Loading: 0.85}, {Name: "Energy", Size: 12, Rho: 0.35, Loading: 0.85}, {Name: "Health", Size: 14, Rho: 0.22, Loading: 0.85},
		}, example.Economy(seed, 156)))
		return r, "Simulated example. True ρ: Banks 45%, Energy 35%, Health 22%, in both rating buckets. True γ: 72%. Volatility doubles in the last year."
	case Stress:
		portfolio, matrix, spreads := "sector\trating\tcount\tface\tmaturity\n", "from\t"+strings.Join(example.Grades, "\t")+"\tD\n", "rating\tspread\n"
		for g, grade := range example.Grades {
			portfolio += "Property\t" + grade + "\t10\t100\t3\nUtilities\t" + grade + "\t10\t100\t5\n"
			spreads += grade + "\t" + []string{"0.4", "0.6", "0.9", "1.6", "3.5", "6", "14"}[g] + "%\n"
			matrix += grade
			for _, p := range example.Matrix[g] {
				matrix += "\t" + strconv.FormatFloat(p, 'f', -1, 64)
			}
			matrix += "\n"
		}
		add(analysis.InputPortfolio, portfolio)
		add(analysis.InputParameters, "sector\trho\tadjusted\tupper\tmacro loading\nProperty\t15%\t16%\t26%\t0.75\nUtilities\t7%\t7.5%\t14%\t0.4\n")
		add(analysis.InputGamma, "sector\tProperty\tUtilities\nProperty\t1\t0.5\nUtilities\t0.5\t1\n")
		add(analysis.InputMatrix, matrix)
		add(analysis.InputSpreads, spreads)
		r.Options = map[string]string{"shock": "-2", "worst-shock": "-2.4", "macro-sd": "1.8%"}
		return r, "Illustrative starting values: the portfolio, parameters, matrix, spreads, rate and recovery are all made up. Replace them, or open a calibration from another tab."
	}
	r.Options = map[string]string{"method": "mle,asymptotic,amm", "bootstrap": "0"}
	return r, "Every data set here is simulated from the true values below."
}

// Illustrative is the Input.Name of made-up starting values.
const Illustrative = "illustrative"

const simulated = "simulated example"

// madeUp lists the labels of the inputs that the user did not supply.
func (r Request) madeUp() (labels []string) {
	for _, slot := range r.Workspace.Slots() {
		if name := r.Inputs[slot.Name].Name; name == simulated || name == Illustrative {
			labels = append(labels, slot.Label)
		}
	}
	return labels
}
