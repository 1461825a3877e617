package defaultdata

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The titles given to the two columns of a cross-tab of a default flag.
const (
	crossNo  = " (not defaulted)"
	crossYes = " (defaulted)"
)

// nameCrossTab words a header whose titles are a flag's two values, which would pass for data. It reports whether it did.
func nameCrossTab(t *table.Table) bool {
	const deepest = 8
	for i, r := range t.Rows[:min(len(t.Rows)-1, deepest)] {
		no, yes, numbers := -1, -1, 0
		for c, cell := range r.Cells {
			switch truth, isFlag := truthOf(cell); {
			case isFlag && truth && yes < 0:
				yes = c
			case isFlag && !truth && no < 0:
				no = c
			case table.IsNumber(cell) || table.IsPeriod(cell):
				numbers++
			}
		}
		if numbers > 0 {
			return false
		}
		counted := func(below table.Row) bool {
			a, _ := loose(below.Cell(no), true)
			b, _ := loose(below.Cell(yes), true)
			return max(a, b) > 1
		}
		if no > 0 && yes > 0 && (no-yes == 1 || yes-no == 1) && slices.ContainsFunc(t.Rows[i+1:min(len(t.Rows), i+4)], counted) {
			t.Note("The columns " + table.Quote(r.Cells[no]) + " and " + table.Quote(r.Cells[yes]) +
				" were read as the values of a default flag, the second meaning default.")
			r.Cells[no], r.Cells[yes] = "Flag "+r.Cells[no]+crossNo, "Flag "+r.Cells[yes]+crossYes
			return true
		}
	}
	return false
}

// numberLoneColumn gives periods to a table that is one titled column of rates.
func numberLoneColumn(t *table.Table) {
	if len(t.Rows) < 3 || len(t.Rows) > panel.MaxPeriods ||
		slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Cells) != 1 }) ||
		measureOf(t.Rows[0].Cell(0)).kind != roleRate {
		return
	}
	for i, r := range t.Rows {
		t.Rows[i].Cells = []string{r.Cell(0), strconv.Itoa(i)}
	}
	t.Rows[0].Cells[1] = "period"
	t.Note("No column of periods was found, so each row was taken as the next period.")
}

// mostPivotRows is more than any pivot table has.
const mostPivotRows = 100_000

// unpivot turns a pivot table's body into plain rows.
func unpivot(f *table.Frame) {
	if len(f.Body) > mostPivotRows {
		return
	}
	width, rows := len(f.Columns), len(f.Body)
	dropSubtotals(f)
	if unfoldCompact(f) {
		width++
	}
	if len(f.Body) != rows {
		f.Columns = nil
		f.Describe(width)
	}
}

// dropSubtotals leaves out rows such as "Energy Total", where "Energy" stands above or below in the same column.
func dropSubtotals(f *table.Frame) {
	const totals table.Vocabulary = "total|totale|subtotal|ergebnis|summe|gesamt"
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
			if rest := strings.Trim(cell[:from]+cell[to:], " -:"); found && cells[rest] > 0 && measureOf(rest).kind == "" {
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
