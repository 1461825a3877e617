// Package pivot recognises pivot tables, cross-tabs and matrices of default data, and reshapes the first two into plain rows.
package pivot

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// mostPivotRows is more than any pivot table has.
const mostPivotRows = 100_000

// Flatten turns a pivot table's body into plain rows.
func Flatten(f *table.Frame) {
	if len(f.Body) > mostPivotRows {
		return
	}
	width, rows := len(f.Columns), len(f.Body)
	dropSubtotals(f)
	dropForecasts(f)
	if unfoldCompact(f) {
		width++
	}
	if len(f.Body) != rows {
		f.Columns = nil
		f.Describe(width)
	}
	frontNames(f)
}

// frontNames turns "Obligors (K)" into "K Obligors" where "Obligors (J)" and the like show that K names a group, and is no unit.
func frontNames(f *table.Frame) {
	split := func(c table.Column) (stem, name string) {
		stem, name, _ = strings.Cut(strings.TrimSuffix(c.Title, ")"), "(")
		return strings.TrimSpace(stem), name
	}
	stems := map[string]bool{}
	var alike []int
	for _, c := range f.Columns {
		if stem, name := split(c); name == "K" || name == "TSD" {
			alike = append(alike, c.Index)
		} else if name != "" && name[0] >= 'A' && name[0] <= 'Z' && !terms.IsMoney(name) && terms.MeasureOf(name).Kind == "" {
			stems[stem] = true
		}
	}
	alike = slices.DeleteFunc(alike, func(c int) bool { stem, _ := split(f.Columns[c]); return !stems[stem] })
	if len(alike) < 2 { // a group has a size and its defaults
		return
	}
	for _, c := range alike {
		stem, name := split(f.Columns[c])
		f.Columns[c].Title = name + " " + stem
	}
}

// dropSubtotals leaves out rows such as "Energy Total", where "Energy" stands above or below in the same column.
func dropSubtotals(f *table.Frame) {
	const totals table.Vocabulary = "total|totale|totaal|subtotal|ergebnis|summe|gesamt"
	const labelColumns = 4
	var places []string
	for c := range min(len(f.Columns), labelColumns) {
		cells := map[string]int{}
		for _, r := range f.Body {
			if cell := r.Cell(c); cell != "" {
				cells[cell]++
			}
		}
		subtotals := map[string]bool{}
		for cell := range cells {
			if !strings.Contains(cell, " ") {
				continue
			}
			from, to, found := totals.Find(cell)
			if rest := strings.Trim(cell[:from]+cell[to:], " -:"); found && cells[rest] > 0 && terms.MeasureOf(rest).Kind == "" {
				subtotals[cell] = true
			}
		}
		f.Body = slices.DeleteFunc(f.Body, func(r table.Row) bool {
			if subtotals[r.Cell(c)] {
				places = append(places, f.Place(r))
			}
			return subtotals[r.Cell(c)]
		})
	}
	if places != nil {
		f.Say(table.Several(len(places), "subtotal row") + " ignored (" + table.List(places) + ")")
	}
}

// unfoldCompact splits a first column in which periods and groups are nested. The groups go to a new last column.
func unfoldCompact(f *table.Frame) bool {
	if f.Head == nil || len(f.Body) < 4 {
		return false
	}
	isPeriod := func(r table.Row) bool { return table.IsPeriod(r.Cell(0)) }
	byPeriod := isPeriod(f.Body[0])
	outer, inner, innerRows := map[string]bool{}, map[string]bool{}, 0
	for i, r := range f.Body {
		switch {
		case r.Cell(0) == "":
			return false
		case isPeriod(r) != byPeriod:
			inner[r.Cell(0)], innerRows = true, innerRows+1
		case outer[r.Cell(0)] || i+1 == len(f.Body) || isPeriod(f.Body[i+1]) == byPeriod:
			return false // a heading stands once, and has rows under it
		default:
			outer[r.Cell(0)] = true
		}
	}
	if len(outer) < 2 || len(inner) == innerRows {
		return false
	}
	width := len(f.Columns)
	widen := func(r table.Row, first, last string) table.Row {
		cells := make([]string, width+1)
		copy(cells, r.Cells)
		cells[0], cells[width] = first, last
		r.Cells = cells
		return r
	}
	var body []table.Row
	heading := ""
	for _, r := range f.Body {
		switch {
		case isPeriod(r) == byPeriod:
			heading = r.Cell(0)
		case byPeriod:
			body = append(body, widen(r, heading, r.Cell(0)))
		default:
			body = append(body, widen(r, r.Cell(0), heading))
		}
	}
	lowest := &f.Head[len(f.Head)-1]
	f.Body, *lowest = body, widen(*lowest, lowest.Cell(0), "group")
	f.Say("a compact pivot table, without its " + table.Several(len(outer), "heading row"))
	return true
}

// Checkpoint returns what takes a table back to before it was framed.
func Checkpoint(t *table.Table) (restore func()) {
	saved, reading := *t, *t.Reading
	reading.Summary, reading.Guesses = slices.Clone(reading.Summary), slices.Clone(reading.Guesses)
	if len(t.Rows) <= mostPivotRows {
		saved.Rows = slices.Clone(t.Rows)
	}
	return func() { *t, *t.Reading = saved, reading }
}
