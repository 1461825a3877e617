package records

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The units of a rate.
const Fractions, Percent, BasisPoints = "fractions", "percent", "basis points"

const (
	fractionWords   table.Vocabulary = "fraction*|decimal*|dezimal*"
	perMilleWords   table.Vocabulary = "per mille|permille|promille|pour mille|por mil"
	BasisPointWords table.Vocabulary = "bp|bps|pb|basis point*|basispunkt*|points de base|puntos basicos|punti base"
)

// MarkedUnit returns the unit that a column's title or cells state, or nothing.
func MarkedUnit(c table.Column) string {
	switch {
	case BasisPointWords.In(c.Title):
		return BasisPoints
	case c.Percent || roles.PercentWords.In(c.Title):
		return Percent
	case fractionWords.In(c.Title):
		return Fractions
	}
	return ""
}

func inPerMille(c table.Column) bool {
	return (strings.Contains(c.Title, "‰") || perMilleWords.In(c.Title)) && !c.Percent
}

// SharedUnit guesses one unit for the unmarked columns of the roles. A marked column says nothing about the others.
func (r Records) SharedUnit(rates ...string) string {
	unmarked := slices.DeleteFunc(r.Mapping.Columns(rates...), func(c int) bool {
		return MarkedUnit(r.Frame.Columns[c]) != "" || inPerMille(r.Frame.Columns[c])
	})
	return roles.GuessUnit(r.Frame, unmarked)
}

// UnitRule lists the plausible units of an unmarked column, likeliest first, given the unit that the table suggests.
type UnitRule func(c table.Column, shared string) []string

// AsShared trusts the unit that the table suggests.
func AsShared(_ table.Column, shared string) []string { return []string{shared} }

// Rate records the unit of a role's column, asks if two are plausible, and returns what turns a cell into a fraction.
func (r Records) Rate(role, shared string, rule UnitRule) func(table.Number) float64 {
	if !r.Has(role) {
		return nil
	}
	c, key := r.ColumnOf(role), strings.ToLower(role)+"-unit"
	if inPerMille(c) && !r.Overridden(key) {
		r.Say(role + " in per mille")
		return func(n table.Number) float64 { return n.Value / 1000 }
	}
	units := []string{MarkedUnit(c)}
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

// HighPD is the typical PD above which unmarked numbers could as well be percent.
const HighPD = 0.2

// PDUnits is the rule for a column of PDs.
func PDUnits(c table.Column, shared string) []string {
	switch {
	case c.Most > 100 && c.Typical > 5:
		return []string{BasisPoints, Percent}
	case shared == Percent && c.Whole && c.Typical > 100*HighPD:
		return []string{Percent, BasisPoints}
	case shared == Percent && c.Typical <= 0.1 && c.Most > 0:
		return []string{Percent, Fractions}
	case shared == Fractions && c.Typical > HighPD:
		return []string{Fractions, Percent}
	}
	return []string{shared}
}
