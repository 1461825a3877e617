package pdtab

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
)

// Outlook is the term structures.
type Outlook struct {
	Grades    []string
	Years     int
	Scenarios []Scenario
	// Curves are by scenario and grade. With several scenarios, their weighted mean comes last.
	Curves [][]Curve
	// Matrices are by scenario and year, over the years of its path. They are nil without a matrix.
	Matrices [][]migrations.Matrix

	macro *scenario.Path
}

// Curve is one grade's PDs, by year.
type Curve struct {
	Cumulative, Marginal []*figure.Figure
	// Yearly is the one-year PD of an obligor that starts the year in the grade, and Lower and Upper its range. They are nil for the mean.
	Yearly, Lower, Upper []float64
}

// ladder is a matrix with the parameters that move it. A grade with a PD is a matrix of one row.
type ladder struct {
	Parameters
	matrix migrations.Matrix
}

// project enters the term structures, if there is a matrix or any PD.
func (c *calculation) project() error {
	o := &Outlook{}
	ladders, err := c.readLadders(o)
	if err != nil || ladders == nil {
		if err == nil && (c.out.Options.Path != nil || c.Given(pathsInput) || c.Given(scenario.PathInput)) {
			c.Find(nothingToProject)
		}
		return err
	}
	if err := c.readScenarios(o); err != nil {
		return err
	}
	mean := make([][]float64, len(o.Grades))
	for g := range mean {
		mean[g] = make([]float64, o.Years)
	}
	for _, s := range o.Scenarios {
		var curves []Curve
		for _, l := range ladders {
			if s.Macro && math.IsNaN(l.Loading) {
				return option.Problem(loadingKey, "a scenario file needs the loading on the macro factor; calibrate with a macro series, or enter it")
			}
			terms, err := l.Project(l.matrix, s.under(l.Parameters), o.Years)
			if err != nil {
				return err
			}
			for g, cumulative := range terms.Cumulative {
				curve := c.curve(o.Grades[len(curves)], o.other(s), cumulative)
				curve.fan(l, g, terms, c.out.Options.Level)
				floats.AddScaled(mean[len(curves)], s.Weight, cumulative)
				curves = append(curves, curve)
			}
			if c.Given(matrixInput) {
				o.Matrices = append(o.Matrices, c.matrices(o, s, terms))
			}
		}
		o.Curves = append(o.Curves, curves)
	}
	if len(o.Scenarios) > 1 {
		var curves []Curve
		for g, name := range o.Grades {
			curves = append(curves, c.curve(name, "", mean[g]))
		}
		o.Curves = append(o.Curves, curves)
	}
	c.out.Outlook = o
	c.checkOutlook(o)
	return nil
}

// other is a scenario's name in the rows, where the result that counts has none.
func (o *Outlook) other(s Scenario) string {
	if len(o.Scenarios) == 1 {
		return ""
	}
	return s.Name
}

func (c *calculation) curve(grade, other string, cumulative []float64) (curve Curve) {
	before := 0.0
	for year, sum := range cumulative {
		var err error
		if math.IsNaN(sum) {
			err = errNoRow
		}
		key := figure.Key{Method: underScenario, Group: grade, Other: other, Period: strconv.Itoa(year + 1)}
		curve.Cumulative = append(curve.Cumulative, c.PutValue(key.Of(cumulativePD), sum, err))
		curve.Marginal, before = append(curve.Marginal, c.PutValue(key.Of(marginalPD), max(0, sum-before), err)), sum
	}
	return curve
}

var errNoRow = errors.New("the matrix has no row for a grade that can be reached by then")

func (curve *Curve) fan(l ladder, grade int, terms pd.Terms, level float64) {
	row, reach := l.matrix[grade], numeric.TwoSided(level)
	alone := migrations.Matrix{{1 - row[len(row)-1], row[len(row)-1]}}
	at := func(mean, sd float64) float64 { return l.Given(alone, history.Normal{Mean: mean, SD: sd})[0][1] }
	for _, f := range terms.Factors {
		curve.Yearly = append(curve.Yearly, at(f.Mean, f.SD))
		curve.Lower, curve.Upper = append(curve.Lower, at(f.Mean+reach*f.SD, 0)), append(curve.Upper, at(f.Mean-reach*f.SD, 0))
	}
}

// matrices enters the conditional matrices of a path's years, or of the first year.
func (c *calculation) matrices(o *Outlook, s Scenario, terms pd.Terms) []migrations.Matrix {
	shown, group := terms.Matrices[:max(1, min(len(s.Path), o.Years, usualYears))], cmp.Or(o.other(s), report.WholeGroup)
	targets := append(slices.Clip(o.Grades), "D")
	for year, matrix := range shown {
		for from, row := range matrix {
			for to := 0; to < len(row) && !math.IsNaN(row[0]); to++ {
				c.PutValue(figure.Key{Quantity: transition, Method: underScenario, Group: group, Other: o.Grades[from] + ">" + targets[to],
					Period: strconv.Itoa(year + 1)}, row[to], nil)
			}
		}
	}
	return shown
}

const defaultName = "Default"

func (c *calculation) checkOutlook(o *Outlook) {
	if !c.Given(matrixInput) {
		c.Find(noMigration)
	}
	if slices.ContainsFunc(o.Scenarios, func(s Scenario) bool { return s.Path != nil && !s.Macro }) {
		c.Find(knownPath)
	}
}
