package macrodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// keepOneFrequency cuts the body down to one block where years, quarters and months follow one another, as the ONS lists them.
// A stray period of another length makes no block, and is refused where it stands.
func keepOneFrequency(f *table.Frame, period int) {
	const key, fewest = "frequency", 3
	var names []string
	blocks := map[string][]table.Row{}
	for _, r := range f.Body {
		p, ok := table.ParsePeriod(r.Cell(period), true)
		if !ok || p.Unit == table.Day {
			return
		}
		name := p.Unit.Noun() + "s"
		if blocks[name] == nil {
			names = append(names, name)
		}
		blocks[name] = append(blocks[name], r)
	}
	slices.SortStableFunc(names, func(a, b string) int { return len(blocks[b]) - len(blocks[a]) })
	if len(names) < 2 || len(blocks[names[len(names)-1]]) < fewest {
		return
	}
	f.Doubt("The table gives the series at several frequencies. Its "+names[0]+" were read, but it also has "+table.List(names[1:])+".",
		key, names...)
	f.Body = blocks[f.Guess(key, "Frequency", names[0], names...)]
}

// completeYears repeats a year that is written only beside its first quarter or month, and drops
// the annual average that the Bureau of Labor Statistics lists as a thirteenth month.
func completeYears(f *table.Frame, year, part int) {
	average := func(r table.Row) bool { return r.Cell(part) == "M13" }
	if slices.ContainsFunc(f.Body, average) && slices.ContainsFunc(f.Body, func(r table.Row) bool { return !average(r) }) {
		f.Body = slices.DeleteFunc(f.Body, average)
		f.Say("annual averages (M13) ignored")
	}
	for i := 1; i < len(f.Body); i++ {
		if r, above := f.Body[i], f.Body[i-1].Cell(year); year < part && r.Cell(year) == "" && r.Cell(part) != "" && isYear(above) {
			r.Cells[year] = above
			f.Say("blank years taken from above")
		}
	}
}

// partOf returns the quarter or month that a title such as "Q3" or "Sep" names in a year.
func partOf(year, title string) (table.Period, bool) {
	if title == "" || table.IsNumber(title) {
		return table.Period{}, false
	}
	p, ok := table.ParsePeriod(year+" "+title, true)
	if !ok {
		p, ok = table.ParsePeriod(title+" "+year, true)
	}
	return p, ok && (p.Unit == table.Quarter || p.Unit == table.Month)
}

// partColumns lists the columns of a header that name all of a year's months, or else all its quarters.
func partColumns(header table.Row) []int {
	const widest = 40
	var byUnit [table.Index + 1][]int
	for c := 1; c < min(len(header.Cells), widest); c++ {
		if p, ok := partOf("2000", header.Cell(c)); ok {
			byUnit[p.Unit] = append(byUnit[p.Unit], c)
		}
	}
	for _, unit := range []table.Unit{table.Month, table.Quarter} {
		if len(byUnit[unit]) == unit.PerYear() {
			return byUnit[unit]
		}
	}
	return nil
}

func isYear(cell string) bool {
	p, ok := table.ParsePeriod(cell, true)
	return ok && p.Unit == table.Year
}

// headerOfParts finds the header of a table with a row a year and a column a quarter or month. A user who chooses a column gets that alone.
func headerOfParts(t *table.Table) (row int, found bool) {
	const mostTitles = 40
	for i, r := range t.Rows[:min(len(t.Rows)-1, mostTitles)] {
		if !isYear(t.Rows[i+1].Cell(0)) || partColumns(r) == nil {
			continue
		}
		for c := range r.Cells {
			if t.Overridden(roles.Key(c)) {
				return 0, false
			}
		}
		return i, true
	}
	return 0, false
}

// readParts reads a table with a row a year and a column a quarter or month. It holds one series, which has no name.
func readParts(t *table.Table, _ string) (Series, error) {
	top, _ := headerOfParts(t)
	header := t.Rows[top]
	columns := partColumns(header)
	body := slices.DeleteFunc(slices.Clone(t.Rows[top+1:]), func(r table.Row) bool { return !isYear(r.Cell(0)) && !hasNumber(r, columns) })
	t.Say("a row a year")
	t.Preview(header.Cells, body)
	t.DecideDecimal(body, columns, nil)
	years, err := t.Periods(body, 0)
	if err != nil {
		return Series{}, err
	}
	var periods []table.Period
	var places []place
	for i, r := range body {
		for _, c := range columns {
			p, ok := partOf(years[i].String(), header.Cell(c))
			if !ok {
				return Series{}, t.Fault(r, 0, table.Quote(r.Cell(0))+" is not a year")
			}
			periods, places = append(periods, p), append(places, place{row: r, value: c})
		}
	}
	return collect(t, "", periods, places)
}
