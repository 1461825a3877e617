package pd

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
)

// Scenario says what is known of the yearly factor, in standard deviations. Where nothing is, and after
// a path ends, the factor is integrated over. The zero value leaves it at its long-run law.
type Scenario struct {
	// Path is the factor itself, year by year, unless Loading is set.
	Path []float64
	// Loading makes Path a macro factor's: the credit factor is then b·Path plus a rest that has its persistence.
	Loading *float64
	// Last is the law of the factor in the year before the first. It counts only without a Path.
	Last *history.Normal
}

// MaxYears bounds a term structure.
const MaxYears = 100

// year is the factor's law in one year, and the part of its deviation that is new.
type year struct {
	history.Normal
	fresh float64
}

func (s Scenario) years(phi float64, n int) (years []year) {
	before := history.Normal{SD: 1}
	if s.Last != nil {
		before = *s.Last
	}
	for t := range n {
		y := year{before.Ahead(phi, 1), math.Sqrt(1 - phi*phi)}
		if b := s.Loading; t < len(s.Path) && b == nil {
			y = year{Normal: history.Normal{Mean: s.Path[t]}}
		} else if t < len(s.Path) {
			y.Normal = history.Normal{Mean: *b * s.Path[t], SD: math.Sqrt(1 - *b**b)}
			y.fresh *= y.SD
		}
		if t == 0 {
			y.fresh = y.SD
		}
		years, before = append(years, y), y.Normal
	}
	return years
}

func (s Scenario) check() error {
	switch {
	case !numeric.AllFinite(s.Path):
		return errors.New("the path has a value that is not a finite number")
	case s.Loading != nil && !numeric.Within(*s.Loading, -1, 1):
		return fmt.Errorf("the loading is %v; it must lie between −1 and 1", *s.Loading)
	case s.Last != nil && (!numeric.Finite(s.Last.Mean) || !numeric.Within(s.Last.SD, 0, 2)):
		return errors.New("the last factor needs a finite mean, and a deviation from 0 to 2")
	}
	return nil
}

// Terms is a term structure.
type Terms struct {
	// Cumulative is the probability of default by the end of each year, by today's grade and year.
	// It is NaN from the year in which the grade can have led to one that has no row.
	Cumulative [][]float64
	// Matrices are each year's transition probabilities, averaged over its factor. Where
	// that is both uncertain and persistent, their product is not the Cumulative one.
	Matrices []migrations.Matrix
	Factors  []history.Normal
}

// Marginal is the probability, seen from today, of default within one year, counted from 0.
func (t Terms) Marginal(grade, year int) float64 {
	if year == 0 {
		return t.Cumulative[grade][0]
	}
	return max(0, t.Cumulative[grade][year]-t.Cumulative[grade][year-1])
}

// Given returns the transition probabilities in a year whose factor has the given law. Each
// row's cutoffs shift with the factor (Belkin, Suchower and Forest 1998). It is NaN for a bad matrix or model.
func (m Model) Given(matrix migrations.Matrix, factor history.Normal) migrations.Matrix {
	out, bad := migrations.NewMatrix(len(matrix)), cmp.Or(m.Check(), matrix.CheckProbabilities()) != nil
	for g, row := range matrix {
		if out[g] = numeric.Filled(len(out[g]), math.NaN()); !bad && !math.IsNaN(row[0]) {
			m.grade(row).given(factor, out[g])
		}
	}
	return out
}

// grade is one row of a matrix, ready to be shifted.
type grade struct {
	cutoffs []float64
	rho     float64
}

func (m Model) grade(row []float64) grade {
	return grade{migrations.Cutoffs(row), m.rho(row[len(row)-1])}
}

func (g grade) given(factor history.Normal, out []float64) {
	top, spread := 1.0, math.Sqrt(1-g.rho+g.rho*factor.SD*factor.SD)
	for to, cutoff := range g.cutoffs {
		edge := numeric.CDF((cutoff - math.Sqrt(g.rho)*factor.Mean) / spread)
		out[to], top = max(0, top-edge), edge
	}
	out[len(g.cutoffs)] = top
}

// Project returns a one-year matrix's term structure over so many years. A lone grade with a PD is the matrix {{1 − PD, PD}}.
func (m Model) Project(matrix migrations.Matrix, s Scenario, years int) (Terms, error) {
	if years < 1 || years > MaxYears || len(matrix) == 0 {
		return Terms{}, fmt.Errorf("a term structure needs a grade, and 1 to %d years", MaxYears)
	}
	if err := cmp.Or(m.Check(), matrix.CheckProbabilities(), s.check()); err != nil {
		return Terms{}, err
	}
	p := projection{grades: make([]grade, len(matrix)), nodes: []float64{0}}
	for g, row := range matrix {
		if !math.IsNaN(row[0]) {
			p.grades[g] = m.grade(row)
			p.steepest = max(p.steepest, math.Sqrt(p.grades[g].rho/(1-p.grades[g].rho)))
		}
	}
	p.start()
	terms := Terms{Cumulative: make([][]float64, len(matrix))}
	for _, y := range s.years(m.Phi, years) {
		p.spread(y, m.Phi)
		p.move(y.Mean)
		for g, gone := range p.gone {
			terms.Cumulative[g] = append(terms.Cumulative[g], min(1, gone))
		}
		terms.Matrices, terms.Factors = append(terms.Matrices, m.Given(matrix, y.Normal)), append(terms.Factors, y.Normal)
	}
	return terms, nil
}
