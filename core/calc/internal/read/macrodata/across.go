package macrodata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// periodColumns lists a row's periods, unless it holds another number. Five digits are taken as a number.
func periodColumns(r table.Row) (columns []int) {
	for c, cell := range r.Cells {
		switch number := table.IsNumber(cell); {
		case table.IsPeriod(cell) && !(number && len(cell) == 5):
			columns = append(columns, c)
		case number:
			return nil
		}
	}
	return columns
}

// headerAcross finds the row of periods in a table with a row a series. Overrides of
// columns refer to the table turned on its side, which is then read as any other.
func headerAcross(t *table.Table) (row int, found bool) {
	const mostTitles = 40
	for i, r := range t.Rows[:min(len(t.Rows)-1, mostTitles)] {
		columns := periodColumns(r)
		if len(columns) < 3 {
			continue
		}
		for c := range min(len(t.Rows), 1000) {
			if t.Overridden(roles.Key(c)) {
				return 0, false
			}
		}
		next := t.Rows[i+1]
		dated := slices.DeleteFunc(slices.Clone(columns), func(c int) bool {
			return !table.IsPeriod(next.Cell(c)) || table.IsNumber(next.Cell(c)) && len(next.Cell(c)) != len(r.Cell(c))
		})
		filled := slices.ContainsFunc(t.Rows[i+1:], func(r table.Row) bool { return hasNumber(r, columns) })
		return i, filled && 3*len(dated) < 2*len(columns)
	}
	return 0, false
}

func hasNumber(r table.Row, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return table.IsNumber(r.Cell(c)) })
}

// labelsAcross gathers what stands before the periods. Eurostat packs several labels into one cell.
func labelsAcross(header table.Row, body []table.Row, width int) labelled {
	packed := width == 1 && strings.Contains(header.Cell(0), `\`)
	cells := func(r table.Row) []string {
		if packed {
			names, _, _ := strings.Cut(r.Cell(0), `\`)
			return strings.Split(names, ",")
		}
		return r.Cells[:min(width, len(r.Cells))]
	}
	l := labelled{titles: cells(header)}
	for _, r := range body {
		l.rows = append(l.rows, table.Row{Line: r.Line, Cells: cells(r)})
	}
	// Names come before numeric codes, so that they are what the user is offered.
	var codes []int
	for c := range l.titles {
		if table.IsNumber(l.rows[0].Cell(c)) {
			codes = append(codes, c)
		} else {
			l.columns = append(l.columns, c)
		}
	}
	l.columns = append(l.columns, codes...)
	return l
}

// readAcross reads a table with a column a period and a row a series.
func readAcross(t *table.Table, wanted string) (Series, error) {
	top, _ := headerAcross(t)
	header := t.Rows[top]
	columns := periodColumns(header)
	body := slices.DeleteFunc(slices.Clone(t.Rows[top+1:]), func(r table.Row) bool { return !hasNumber(r, columns) })
	t.Say("periods across")
	t.Preview(header.Cells, body)
	l := labelsAcross(header, body, columns[0])
	keys, distinct := l.keys(make([]int, len(body)))
	if distinct < len(body) {
		keys = append(keys, len(l.titles))
		l.columns, l.titles = append(l.columns, len(l.titles)), append(slices.Clone(l.titles), "line")
		for i, r := range l.rows {
			l.rows[i].Cells = make([]string, len(l.titles))
			copy(l.rows[i].Cells, r.Cells)
			l.rows[i].Cells[len(l.titles)-1] = "line " + strconv.Itoa(r.Line)
		}
	}
	chosen, err := l.choose(t, keys, wanted)
	if err != nil {
		return Series{}, err
	}
	if wanted != "" && !chosen.answersTo(wanted) {
		askOtherName(t, wanted, chosen.label, seriesKey, cmp.Or(chosen.label, unlabelled))
	}
	row := body[chosen.rows[0]]
	for c := columns[0]; c < len(row.Cells); c++ {
		title := header.Cell(c)
		inside := c < columns[len(columns)-1] && !table.IsPeriod(title) && !table.TotalWords.In(title)
		if inside && table.IsNumber(row.Cell(c)) {
			t.Bad(t.Fault(header, c, table.Quote(title)+" is not a period, but stands among them"))
		}
	}
	columns = fullestUnit(header, row, columns)
	t.DecideDecimal(body, columns, nil)
	titles, places := make([]table.Row, len(columns)), make([]place, len(columns))
	for i, c := range columns {
		titles[i], places[i] = table.Row{Line: header.Line, Cells: header.Cells[c : c+1]}, place{row: row, period: c, value: c}
	}
	periods, err := t.Periods(titles, 0)
	if err != nil {
		return Series{}, err
	}
	return collect(t, chosen.label, periods, places)
}

// fullestUnit keeps the periods of the length in which the row has most values, where years, quarters and months are mixed.
func fullestUnit(header, row table.Row, columns []int) []int {
	var byUnit [table.Index + 1][]int
	var filled [table.Index + 1]int
	for _, c := range columns {
		p, _ := table.ParsePeriod(header.Cell(c), true)
		byUnit[p.Unit] = append(byUnit[p.Unit], c)
		if !table.IsMissing(row.Cell(c)) {
			filled[p.Unit]++
		}
	}
	return byUnit[slices.Index(filled[:], slices.Max(filled[:]))]
}
