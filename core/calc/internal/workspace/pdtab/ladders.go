package pdtab

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pddata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/report"
)

// readLadders returns the matrix, or else a row for each grade that has a PD, and names the grades.
func (c *calculation) readLadders(o *Outlook) (ladders []ladder, err error) {
	if c.Given(matrixInput) {
		return c.readMatrix(o)
	}
	names, pds, err := c.gradePDs()
	var without []string
	for i := 0; err == nil && i < len(names); i++ {
		if math.IsNaN(pds[i]) {
			without = append(without, names[i])
			continue
		}
		l := ladder{matrix: migrations.Matrix{{1 - pds[i], pds[i]}}}
		l.Parameters, err = c.parameters(names[i])
		o.Grades, ladders = append(o.Grades, names[i]), append(ladders, l)
	}
	if ladders != nil && without != nil {
		c.Find(noCurve(without))
	}
	return ladders, err
}

// gradePDs returns the grades of the counts with their latest PDs, or else those of the parameters, or else those entered.
func (c *calculation) gradePDs() (names []string, pds []float64, err error) {
	for _, g := range c.out.Grades {
		latest := slices.Clone(g.Assigned)
		slices.Reverse(latest)
		names, pds = append(names, g.Name), append(pds, known(latest...))
	}
	entered := c.out.Options.PDs
	if len(numeric.Defined(pds)) > 0 {
		return names, pds, nil
	}
	names, pds = nil, nil
	for _, g := range c.table {
		if g.Name != report.WholeGroup || len(c.table) == 1 && len(entered) < 2 {
			names, pds = append(names, g.Name), append(pds, c.row(g.Name).PD)
		}
	}
	switch {
	case entered == nil:
	case names == nil:
		for _, pd := range entered {
			names = append(names, "PD "+report.Fine.Show(pd))
		}
		if pds = entered; len(entered) == 1 {
			names[0] = report.WholeGroup
		}
	case len(entered) == 1:
		pds = numeric.Filled(len(names), entered[0])
	case len(entered) == len(names):
		pds = entered
	default:
		err = option.Problem(pdKey, fmt.Sprintf("there are %d PDs for %s", len(entered), table.Several(len(names), "grade")))
	}
	return names, pds, err
}

func (c *calculation) readMatrix(o *Outlook) ([]ladder, error) {
	moves, err := work.Read(c.Work, matrixInput, func(t *table.Table) (migrationdata.Transitions, error) {
		moves, err := migrationdata.ReadTransitions(t)
		if err == nil && len(moves.Sectors) > 1 {
			err = errors.New("there are matrices for " + table.List(moves.Sectors) + "; give one, or open one sector from the Migrations tab")
		}
		return moves, err
	})
	if err != nil {
		return nil, err
	}
	if moves.Rescaled != nil {
		c.Find(rowsRescaled(moves.Rescaled))
	}
	if unit := moves.Periods[0].Unit; len(moves.Periods) > 1 && unit != table.Year && unit != table.Index {
		return nil, &report.Problem{Input: matrixInput,
			Message: "these matrices are for " + table.PeriodNoun(moves.Periods) + "s, and a year's is needed; open them from the Migrations tab"}
	}
	l := ladder{matrix: moves.Histories[0].Pooled().Probabilities()}
	o.Grades = moves.Grades
	l.Parameters, err = c.parameters(c.matrixRow())
	var unused []string
	for _, g := range c.table {
		used := c.row(l.Name)
		if differ(g.Rho, used.Rho) || differ(g.Phi, used.Phi) || differ(g.Loading, used.Loading) || differ(g.Factor, used.Factor) {
			unused = append(unused, g.Name)
		}
	}
	if unused != nil {
		c.Find(oneForMatrix(l.Name, unused))
	}
	if c.out.Options.PDs != nil && c.out.Data == nil {
		c.Unused("The matrix has its own PDs, so those entered were not used.")
	}
	return []ladder{l}, err
}

// differ reports whether a value is given and is not the one used.
func differ(given, used float64) bool { return !math.IsNaN(given) && given != used }

// matrixRow names the parameters that move a matrix: the row of all, or else the first if every row has the same ρ.
func (c *calculation) matrixRow() string {
	differs := func(g pddata.Grade) bool { return g.Rho != c.table[0].Rho || g.Name == report.WholeGroup }
	if len(c.table) == 0 || slices.ContainsFunc(c.table, differs) {
		return report.WholeGroup
	}
	return c.table[0].Name
}
