package returndata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// dating is how a table's rows are dated. It settles the layout: dates repeat only in a long table.
type dating struct {
	roles        []roles.Role // of the period and its part
	period, part int          // their likeliest columns, or −1
}

// findDates weighs the columns for the period alone. Any word can be a ticker, and there may be
// thousands, so a title is looked at only where the cells or the place allow a period.
func findDates(f *table.Frame) dating {
	const leading = 3
	period, part := roles.PeriodRole(), roles.PartRole()
	d := dating{roles: []roles.Role{{Name: roles.Period, Needed: true, Same: period.Same}, {Name: roles.Quarter}}}
	inFull := slices.ContainsFunc(f.Columns, func(c table.Column) bool { return c.Periods && c.Numbers == 0 && c.Distinct > 1 })
	d.roles[0].Values = func(c table.Column) roles.Score {
		if !c.Periods && !c.Counter && (c.Index >= leading || c.Index > 0 && c.Numbers > 0 && !c.Whole) {
			return roles.Impossible
		}
		title := period.Title.Weigh(c.Title)
		score := title + period.Values(c) + leftFirst(c)
		switch {
		case c.Counter:
			return max(score, 0.25)
		case title <= roles.Neutral && (!c.Periods || firmWords.Is(c.Title) && c.Numbers > 0):
			return roles.Impossible
		case inFull && c.Whole && c.Most <= 2300 && !c.Unique():
			return score + roles.Worse // the year beside the date
		case title <= roles.Neutral && c.Index > 0 && c.Numbers > 0 && c.Most <= 2100:
			return score - 2 // whole prices near 2,000
		}
		return score
	}
	d.roles[1].Values = func(table.Column) roles.Score { return roles.Impossible }
	d.period = roles.Weigh(f, &roles.Layout{Roles: d.roles})[0].Column(roles.Period)
	if d.period < 0 {
		d.roles[0].Needed = false
		d.roles[0].Values = d.roles[1].Values
	} else if years := f.Columns[d.period]; years.Whole && years.Most <= 2300 && !years.Unique() {
		d.roles[1] = part
	}
	d.part = roles.Weigh(f, &roles.Layout{Roles: d.roles})[0].Column(roles.Quarter)
	return d
}

// leftFirst breaks a tie between columns without hiding it: the reader takes the left one, and asks.
func leftFirst(c table.Column) roles.Score { return -roles.Score(min(c.Index, 100)) / 1000 }

func (d dating) of(r table.Row) [2]string { return [2]string{r.Cell(d.period), r.Cell(d.part)} }

// long reports whether the table has a row for each date and firm.
func (d dating) long(f *table.Frame) bool {
	named := false
	for c, column := range f.Columns {
		chosen := f.Override(roles.Key(c))
		if chosen == roles.Firm {
			return true
		}
		named = named || chosen == "" && c != d.period && c != d.part && !column.Values && column.Distinct > 1 && firmWords.In(column.Title)
	}
	seen, dated := map[[2]string]bool{}, 0
	for _, r := range f.Body {
		if r.Cell(d.period) != "" {
			seen[d.of(r)] = true
			dated++
		}
	}
	return dated > 0 && (3*len(seen) <= 2*dated || named && len(seen) < dated)
}

// pairs returns the columns of dates if there are several, each with its own values to the right.
func (d dating) pairs(f *table.Frame) (columns []int) {
	first := slices.IndexFunc(f.Columns, func(c table.Column) bool { return c.Periods })
	if d.period < 0 || first < 0 {
		return nil
	}
	lead, titles := f.Columns[first], table.Row{}
	if f.Head != nil {
		titles = f.Head[len(f.Head)-1]
	}
	isDates := func(c table.Column) bool {
		if chosen := f.Override(roles.Key(c.Index)); chosen != "" {
			return chosen == roles.Period
		}
		sameTitle := titles.Cell(first) != "" && titles.Cell(c.Index) == titles.Cell(first)
		sameDays := c.Whole && c.Unique() && c.Rising == lead.Rising && (c.Most == lead.Most || c.Least == lead.Least)
		return c.Periods && (2*c.Numbers < c.Filled || sameTitle || sameDays)
	}
	for c, column := range f.Columns[:len(f.Columns)-1] {
		if next := f.Columns[c+1]; isDates(column) && !isDates(next) && (holdsNumbers(next) || next.Empty) {
			columns = append(columns, c)
		}
	}
	if len(columns) < 2 {
		return nil
	}
	return columns
}
