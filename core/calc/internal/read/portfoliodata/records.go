package portfoliodata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// records is a table of one thing a row, whose columns have their roles.
type records struct {
	*table.Frame
	roles.Mapping
}

// field is a column of numbers that must lie in [lo, hi].
type field struct {
	role     string
	lo, hi   float64
	absent   float64 // stands for a column that the table lacks, and for a blank if optional
	optional bool
	whole    bool
	convert  func(table.Number) float64 // nil keeps the number as written
}

// numbers reads a field in every row, and lists its bad cells.
func (r records) numbers(x field) []float64 {
	values, c := slices.Repeat([]float64{x.absent}, len(r.Body)), r.Column(x.role)
	if c < 0 {
		return values
	}
	what := "the " + x.role
	for i, row := range r.Body {
		n, err := r.Number(row, c, what)
		v := n.Value
		if x.convert != nil {
			v = x.convert(n)
		}
		switch {
		case r.Bad(err), n.Missing() && x.optional:
		case n.Missing():
			r.Bad(r.Fault(row, c, what+" is missing"))
		case v < x.lo || v > x.hi || x.whole && v != math.Floor(v):
			r.Bad(r.Fault(row, c, table.Quote(row.Cell(c))+" is out of range for "+what))
		default:
			values[i] = v
		}
	}
	return values
}

// label returns a row's text in the role's column c, which must not be blank if there is such a column.
func (r records) label(row table.Row, c int) string {
	if c >= 0 && table.IsMissing(row.Cell(c)) {
		r.Bad(r.Fault(row, c, "the "+r.Mapping.Roles[c]+" is missing"))
	}
	return row.Cell(c)
}

// column returns the column of a role that has one.
func (r records) column(role string) table.Column { return r.Frame.Columns[r.Column(role)] }

// The units of a rate.
const fractions, percent, basisPoints = "fractions", "percent", "basis points"

const (
	fractionWords   table.Vocabulary = "fraction*|decimal*|dezimal*"
	perMilleWords   table.Vocabulary = "per mille|permille|promille|pour mille|por mil"
	basisPointWords table.Vocabulary = "bp|bps|pb|basis point*|basispunkt*|points de base|puntos basicos|punti base"
)

// markedUnit returns the unit that a column's title or cells state, or nothing.
func markedUnit(c table.Column) string {
	switch {
	case basisPointWords.In(c.Title):
		return basisPoints
	case c.Percent || roles.PercentWords.In(c.Title):
		return percent
	case fractionWords.In(c.Title):
		return fractions
	}
	return ""
}

// sharedUnit guesses one unit for the unmarked columns of the roles. A marked column says nothing about the others.
func (r records) sharedUnit(rates ...string) string {
	unmarked := slices.DeleteFunc(r.Mapping.Columns(rates...), func(c int) bool { return markedUnit(r.Frame.Columns[c]) != "" })
	return roles.GuessUnit(r.Frame, unmarked)
}

// unitRule lists the plausible units of an unmarked column, likeliest first, given the unit that the table suggests.
type unitRule func(c table.Column, shared string) []string

func asShared(_ table.Column, shared string) []string { return []string{shared} }

// rate records the unit of a role's column, asks if two are plausible, and returns what turns a cell into a fraction.
func (r records) rate(role, shared string, rule unitRule) func(table.Number) float64 {
	if !r.Has(role) {
		return nil
	}
	c, key := r.column(role), strings.ToLower(role)+"-unit"
	if (strings.Contains(c.Title, "‰") || perMilleWords.In(c.Title)) && !c.Percent && !r.Overridden(key) {
		r.Say(role + " in per mille")
		return func(n table.Number) float64 { return n.Value / 1000 }
	}
	units := []string{markedUnit(c)}
	if units[0] == "" {
		units = rule(c, shared)
	}
	if len(units) > 1 {
		r.Doubt(r.Name(c.Index)+" has no unit. It was read in "+units[0]+", but it could be in "+units[1]+".", key, units...)
	}
	fraction := roles.RateUnit(r.Table, key, role+" in", units[0])
	return func(n table.Number) float64 {
		v, _ := fraction(n)
		return v
	}
}

// numeric is the evidence for a role of numbers. A column with a telling title
// may hold bad cells, which are refused one by one; any other must look right.
func numeric(title roles.Title, looks func(table.Column) roles.Score) func(table.Column) roles.Score {
	return func(c table.Column) roles.Score {
		named := titled(title, c)
		switch {
		case named && 2*c.Numbers > c.Filled:
			return 2 + max(roles.Neutral, looks(c))/2
		case named && c.Filled < 4:
			return roles.Odd
		case 2*c.Numbers <= c.Filled:
			return roles.Impossible
		}
		return looks(c)
	}
}

// titled reports whether a column's title holds a name of the role or a hint at it.
func titled(title roles.Title, c table.Column) bool {
	return title.Names.In(c.Title) || title.Hints != "" && title.Hints.In(c.Title)
}

// when returns the score if the values fit, and rules the column out otherwise.
func when(fits bool, score roles.Score) roles.Score {
	if fits {
		return score
	}
	return roles.Impossible
}

// favour adds to a role's evidence in the columns that pass a test.
func favour(role roles.Role, bonus roles.Score, test func(table.Column) bool) roles.Role {
	values := role.Values
	role.Values = func(c table.Column) roles.Score {
		if test(c) {
			return values(c) + bonus
		}
		return values(c)
	}
	return role
}

func holding(words table.Vocabulary) func(table.Column) bool {
	return func(c table.Column) bool { return words.In(c.Title) }
}
