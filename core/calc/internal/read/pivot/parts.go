package pivot

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// StackParts turns a table with a row a year and a column a quarter or month into a row a period.
// Q1 to Q4 could be quartiles too, which is a question.
func StackParts(t *table.Table) {
	const key, periods, groups, mostTitles = "columns-are", "periods", "groups", 20
	for i, header := range t.Rows[:min(len(t.Rows), mostTitles)] {
		unit, parts := partsAcross(header)
		if parts == nil {
			continue
		}
		rows := append(slices.Clone(t.Rows[:i]), table.Row{Line: header.Line, Cells: []string{"period", "rate"}})
		stacked := len(rows)
		for _, r := range t.Rows[i+1:] {
			year, dated := table.ParsePeriod(r.Cell(0), true)
			if !dated && (r.Filled() == 1 || table.TotalWords.Is(r.Cell(0))) {
				continue
			}
			if !dated || year.Unit != table.Year {
				return
			}
			for k, cell := range r.Cells[1:min(len(r.Cells), len(parts)+1)] {
				if !table.IsNumber(cell) && !table.IsMissing(cell) {
					return // to be refused in its own column
				}
				if period := (table.Period{Unit: unit, N: year.N*len(parts) + parts[k] - 1}); cell != "" {
					rows = append(rows, table.Row{Line: r.Line, Cells: []string{period.String(), cell}})
				}
			}
		}
		if len(rows) == stacked {
			return
		}
		guess, titles := periods, "The columns "+table.List(header.Cells[1:len(parts)+1])
		switch {
		case slices.ContainsFunc(t.Rows[:i], func(title table.Row) bool { return byRank(title.Text(), header.Cell(1)) }):
			guess = groups
			t.Doubt(titles+" were read as groups, as the title suggests, but they could be the "+unit.Noun()+"s of each year.", key, groups, periods)
		case unit == table.Quarter:
			t.Doubt(titles+" were read as the quarters of each year, but they could be groups.", key, periods, groups)
		}
		if t.Guess(key, "The columns are", guess, periods, groups) == periods {
			if roles.PercentWords.In(header.Cell(0)) {
				rows[stacked-1].Cells[1] += " (%)"
			}
			t.Rows = rows
			t.Say("a column a " + unit.Noun())
		}
		return
	}
}

// byRank reports whether a title says that the table is by something that Q1, T1 or M1 would name, and speaks of no part of a year.
func byRank(title, first string) bool {
	const parts = roles.QuarterWords + "|quarter*|quartal*|month*|monat*|trimest*|mensu*"
	ranks := map[string]table.Vocabulary{"Q1": "quartile*|quartil|quartilen|cuartil*", "T1": "tier*|tranche*", "M1": roles.RankWords}
	_, end, found := table.Vocabulary("by|nach|par|por").Find(title)
	return found && ranks[strings.ToUpper(first)].In(title[end:]) && !parts.In(title)
}

// partsAcross returns the number of each quarter or month in a header that has them all after its first cell, and at most the year's total.
func partsAcross(header table.Row) (unit table.Unit, parts []int) {
	if unit, _ = roles.ParsePart(header.Cell(1)); unit != table.Quarter && unit != table.Month {
		return unit, nil
	}
	for c := 1; c < len(header.Cells); c++ {
		own, number := roles.ParsePart(header.Cells[c])
		switch {
		case c > unit.PerYear() && (header.Cells[c] == "" || roles.WholeYearWords.Is(header.Cells[c])):
		case own != unit || number < 1 || number > unit.PerYear() || slices.Contains(parts, number):
			return unit, nil
		default:
			parts = append(parts, number)
		}
	}
	// Columns that start in another month are those of a fiscal year, whose calendar years are unknown.
	if len(parts) < unit.PerYear() || !slices.IsSorted(parts) {
		return unit, nil
	}
	return unit, parts
}
