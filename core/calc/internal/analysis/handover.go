package analysis

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// A calibration reaches the Stress workspace as ordinary tables, which the
// user can read and edit, and which travel in its link like any pasted input.

func exactText(v float64) string {
	if !numeric.Finite(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', 8, 64)
}

func tabbed(records [][]string) string {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = '\t'
	writer.WriteAll(records) // a Builder does not fail
	return text.String()
}

// usableGroups lists the groups whose ρ can drive a simulation.
func usableGroups(rhos []*entry) (groups []int) {
	for g, e := range rhos {
		if e.Value >= 0 && e.Value < 1 {
			groups = append(groups, g)
		}
	}
	return groups
}

// toStress starts the action that opens the given groups in Stress. loadings may be nil.
func toStress(text string, groups []int, rhos, loadings []*entry, gamma corrmatrix.Matrix) *report.Action {
	parameters := [][]string{{"sector", "rho", "adjusted", "upper", "macro loading"}}
	matrix := [][]string{{"sector"}}
	for i, g := range groups {
		e, loading := rhos[g], math.NaN()
		if loadings != nil {
			if loading = loadings[g].Value; e.Value == 0 {
				loading = 0 // with no factor, no loading matters
			}
		}
		parameters = append(parameters, []string{e.Group, exactText(e.Value), exactText(e.Adjusted), exactText(e.Upper), exactText(loading)})
		matrix[0] = append(matrix[0], e.Group)
		record := []string{e.Group}
		for j := 0; gamma != nil && j < len(groups); j++ {
			record = append(record, exactText(gamma[i][j]))
		}
		matrix = append(matrix, record)
	}
	action := &report.Action{Label: text, Workspace: Stress, Inputs: map[string]string{InputParameters: tabbed(parameters)}, Options: map[string]string{}}
	if gamma != nil && len(groups) > 1 {
		action.Inputs[InputGamma] = tabbed(matrix)
	}
	return action
}

// loanBook is an illustrative default-only portfolio.
func loanBook(groups []int, names []string, lgd float64, of func(g int) (count, pd float64)) string {
	records := [][]string{{"sector", "count", "exposure", "LGD", "PD"}}
	for _, g := range groups {
		count, pd := of(g)
		records = append(records, []string{names[g], strconv.FormatFloat(count, 'f', 0, 64), "100", exactText(lgd), exactText(pd)})
	}
	return tabbed(records)
}

// periodsInYear is the number of periods that Stress, which steps by years,
// takes together. It is 1 for periods of unknown length.
func (c *counts) periodsInYear() int {
	if unit := c.periods[0].Unit; unit == table.Month || unit == table.Quarter {
		return unit.PerYear()
	}
	return 1
}

// yearlyWarning says how probabilities for one period become those for a year.
func (c *counts) yearlyWarning() []report.Block {
	unit := c.periods[0].Unit
	switch {
	case unit == table.Day:
		return []report.Block{warning("Stress steps by years. The length of these periods is not known, so it takes each as a year.")}
	case c.periodsInYear() > 1:
		return []report.Block{warning("Stress steps by years, so it gets the probabilities of one " + unit.Noun() + " compounded " + strconv.Itoa(c.periodsInYear()) + " times, with the same ρ and shock.")}
	}
	return nil
}

// toStress hands over the lead estimates, with the macro step if there is one.
func (c *counts) toStress(lead string) (*report.Action, []int) {
	const text = "Open this calibration in Stress"
	rhos := c.each("rho", lead, c.names)
	groups := usableGroups(rhos)
	gamma, m := c.leadMatrix().usable(groups), c.cycle
	if m == nil {
		action := toStress(text, groups, rhos, nil, gamma)
		action.Options["one-in"] = exactText(c.settings.OneIn)
		return action, groups
	}
	// With loadings, the γ that goes with them is the implied one.
	loadings := c.each("loading", c.method, c.names)
	residual := corrmatrix.Uniform(len(groups), math.NaN())
	eachPair(len(groups), func(i, j int) {
		residual.Set(i, j, c.pair("gamma-residual", c.method, c.names, groups[i], groups[j]).Value)
	})
	if _, rms := residual.Change(corrmatrix.Uniform(len(groups), 0)); rms > 0 {
		residual, gamma = residual.Nearest(), corrmatrix.Uniform(len(groups), 0)
		b := make([]float64, len(groups))
		for i, g := range groups {
			if loadings[g].Defined() {
				b[i] = loadings[g].Value
			}
		}
		eachPair(len(groups), func(i, j int) { gamma.Set(i, j, macro.Implied(b[i], b[j], residual[i][j])) })
	}
	if c.settings.JointLoading {
		for g, e := range c.each("rho-conditional", c.method, c.names) {
			if e.Defined() {
				rhos[g] = e
			}
		}
	}
	action := toStress(text, groups, rhos, loadings, gamma)
	var path []string
	for _, shock := range m.shocks {
		path = append(path, exactText(shock))
	}
	action.Options["shock"], action.Options["worst-shock"], action.Options["macro-sd"] = strings.Join(path, "; "), exactText(m.worst), exactText(m.sd)
	if c.settings.Shock.Path == nil {
		action.Options["shock"] = "worst"
	}
	return action, groups
}
