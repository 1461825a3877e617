package pdtab

import (
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
)

// Calibration is what another workspace hands to PDs. It arrives as ordinary tables.
type Calibration struct {
	Grades []pddata.Grade // with their yearly parameters; one row named all goes with a Matrix
	// Periods and Histories are the counts of those grades, if there are any.
	Periods   []table.Period
	Histories [][]pd.Cohort
	Labels    []terms.Label
	Graded    bool // the labels name grades
	// Matrix is the one-year probabilities among MatrixGrades, if there are any.
	Matrix       migrations.Matrix
	MatrixGrades []string
	Series       *scenario.Calibrated // nil where no scenario can continue the macro series
	Source       *report.Source
}

// Action is the button that opens the calibration.
func (c Calibration) Action(label string) *report.Action {
	a := &report.Action{Label: label, Workspace: Name, Source: c.Source, Options: map[string]string{}, Inputs: map[string]string{}}
	rows := [][]string{{"grade", "PD (fraction)", "rho", "persistence", "macro loading", "last factor", "factor error"}}
	counts := [][]string{{"period", "grade", "obligors", "defaults"}}
	for i, g := range c.Grades {
		if g.Rho > pd.MaxCorrelation {
			g.Rho = math.NaN()
		}
		if values := []float64{g.PD, g.Rho, g.Phi, g.Loading, g.Factor, g.FactorError}; len(numeric.Defined(values)) > 0 {
			rows = append(rows, append([]string{g.Name}, draw.Exacts(values...)...))
		}
		for t := 0; c.Histories != nil && t < len(c.Periods); t++ {
			if cohort := c.Histories[i][t]; cohort.Obligors > 0 {
				counts = append(counts, []string{c.Periods[t].String(), g.Name, whole(cohort.Obligors), whole(cohort.Defaults)})
			}
		}
	}
	if len(rows) > 1 {
		a.Inputs[parametersInput] = draw.Tabbed(withoutBlankColumns(rows))
	}
	if len(counts) > 1 {
		a.Inputs[dataInput] = draw.Tabbed(c.labelled(counts))
	}
	if c.Matrix != nil {
		rows := [][]string{slices.Concat([]string{"from"}, c.MatrixGrades, []string{defaultName})}
		for g, row := range c.Matrix {
			if !math.IsNaN(row[0]) {
				rows = append(rows, append([]string{c.MatrixGrades[g]}, draw.Exacts(row...)...))
			}
		}
		a.Inputs[matrixInput] = draw.Tabbed(rows)
	}
	if c.Series != nil {
		c.Series.AddTo(a)
	}
	return a
}

// labelled gives the counts the columns of labels that the data had, so that only grades are pooled, and within their sector.
func (c Calibration) labelled(counts [][]string) [][]string {
	if !c.Graded {
		counts[0][1] = "group"
		return counts
	}
	if !slices.ContainsFunc(c.Labels, func(l terms.Label) bool { return l.Sector != report.WholeGroup }) {
		return counts
	}
	counts[0] = slices.Insert(counts[0], 1, "sector")
	for i, row := range counts[1:] {
		label := c.Labels[slices.IndexFunc(c.Grades, func(g pddata.Grade) bool { return g.Name == row[1] })]
		counts[i+1] = slices.Replace(row, 1, 2, label.Sector, label.Grade)
	}
	return counts
}

func whole(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

func withoutBlankColumns(rows [][]string) [][]string {
	for c := len(rows[0]) - 1; c > 0; c-- {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[c] != "" }) {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], c, c+1)
			}
		}
	}
	return rows
}
