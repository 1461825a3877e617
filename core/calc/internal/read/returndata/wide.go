package returndata

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// block is a column of dates with the columns of values that it dates.
type block struct {
	period int // its column, or −1
	rows   []table.Row
	dates  []table.Period
	values []int
	first  int // the firm of the first of them
}

// calendarWords head a column that repeats a part of the date.
const calendarWords table.Vocabulary = "year|quarter|month|week|day|weekday|time|jahr|quartal|monat|woche|kw|tag|annee|trimestre|mois|" +
	"semaine|jour|ano|mes|semana|dia|anno|mese|settimana|giorno"

// valueColumns lists the columns of a wide table that could be a firm's.
func valueColumns(f *table.Frame, d dating, pairs []int) (columns []int) {
	for c, column := range f.Columns {
		_, dates := slices.BinarySearch(pairs, c)
		titled := column.Title != "" || f.Head == nil && !column.Empty
		numbers := (holdsNumbers(column) || column.Empty) && titled && !(column.Counter && c == 0)
		if d.period >= 0 && column.Whole && column.Most <= 2300 && calendarWords.Is(column.Title) {
			numbers = false
		}
		if pairs != nil {
			numbers = holdsNumbers(column) && c > pairs[0]
		}
		if f.Override(roles.Key(c)) == roleValue || numbers && !dates && c != d.period && c != d.part {
			columns = append(columns, c)
		}
	}
	return columns
}

func wideLayout(d dating, pairs []int, headings []heading) *roles.Layout {
	where := func(is func(c int) bool) func(table.Column) roles.Score {
		return func(c table.Column) roles.Score {
			if is(c.Index) {
				return roles.Suits
			}
			return roles.Impossible
		}
	}
	value := roles.Role{Name: roleValue, Needed: true, Many: true, Values: where(func(c int) bool { return headings[c].wanted })}
	if pairs != nil {
		period := roles.Role{Name: roles.Period, Needed: true, Many: true,
			Values: where(func(c int) bool { _, found := slices.BinarySearch(pairs, c); return found })}
		return &roles.Layout{Name: "pairs of date and value", Roles: []roles.Role{period, value}}
	}
	// The other roles have no evidence here; setting a column to one of them is how the user says that the table is long.
	none := where(func(int) bool { return false })
	return &roles.Layout{Name: "a column a firm", Roles: append(slices.Clone(d.roles), value,
		roles.Role{Name: roles.Firm, Values: none}, roles.Role{Name: roles.Sector, Values: none},
		roles.Role{Name: roleBucket, Values: none})}
}

// readWide reads a table with a column, or a group of columns, for each firm.
func (g *grid) readWide(f *table.Frame, d dating) error {
	pairs := d.pairs(f)
	columns := valueColumns(f, d, pairs)
	var h header
	headings := make([]heading, len(f.Columns))
	if columns != nil {
		h = splitHeader(f, columns, pairs != nil)
		headings = h.headings(f, columns)
	}
	m, err := roles.Resolve(f, wideLayout(d, pairs, headings))
	if err != nil {
		return err
	}
	if columns = m.Columns(roleValue); len(columns) > panel.MaxFirms {
		return errTooManyFirms()
	}
	for firm, c := range columns {
		if g.firms.Add(headings[c].name) != firm {
			row := table.Row{Line: max(h.firms.Line, h.fields.Line)}
			return f.Fault(row, c, "the firm "+table.Quote(headings[c].name)+" heads two columns")
		}
		g.labels = append(g.labels, headings[c].label)
	}
	g.setField(headings[columns[0]].field, headings[columns[0]].title)
	f.DecideDecimal(f.Body, columns, nil)
	blocks, err := dateBlocks(f, m, pairs != nil)
	if err != nil {
		return err
	}
	var dates []table.Period
	for _, b := range blocks {
		dates = append(dates, b.dates...)
	}
	if g.axis, err = panel.NewAxis(f.Table, dates, g.selection); err != nil {
		return err
	}
	if err := g.allocate(); err != nil {
		return err
	}
	for _, b := range blocks {
		g.readBlock(f, b)
	}
	axis := g.axis.Periods
	g.place = func(firm, date int) (table.Row, int) {
		b := blocks[slices.IndexFunc(blocks, func(b block) bool { return firm < b.first+len(b.values) })]
		return b.rows[slices.Index(b.dates, axis[date])], columns[firm]
	}
	return nil
}

// dateBlocks dates the rows: once, or for each column of dates among pairs.
func dateBlocks(f *table.Frame, m roles.Mapping, paired bool) ([]block, error) {
	if !paired {
		dates, err := roles.ReadPeriods(f, m.Roles)
		return []block{{period: m.Column(roles.Period), rows: f.Body, dates: dates, values: m.Columns(roleValue)}}, err
	}
	var blocks []block
	firms := 0
	for c, role := range m.Roles {
		if role == roles.Period {
			blocks = append(blocks, block{period: c, first: firms})
		} else if role == roleValue && blocks == nil {
			return nil, roles.AskMapping(f.Name(c) + " has no column of dates to its left")
		} else if role == roleValue {
			blocks[len(blocks)-1].values, firms = append(blocks[len(blocks)-1].values, c), firms+1
		}
	}
	// Whether the day comes first is decided for all the columns together.
	var stacked []table.Row
	seen := map[string]int{}
	for i := range blocks {
		b := &blocks[i]
		for _, r := range f.Body {
			cell := r.Cell(b.period)
			if b.values == nil || isGap(cell) && !slices.ContainsFunc(b.values, func(c int) bool { return !isGap(r.Cell(c)) }) {
				continue
			}
			if _, known := seen[cell]; !known && !table.IsPeriod(cell) {
				f.Bad(f.Fault(r, b.period, table.Quote(cell)+" is not a date; expected one like 2008-09-30"))
			} else if !known {
				seen[cell], stacked = len(stacked), append(stacked, table.Row{Line: r.Line, Cells: []string{cell}})
			}
			b.rows = append(b.rows, r)
		}
	}
	if err := f.BadCells(); err != nil {
		return nil, err
	} else if stacked == nil {
		return nil, roles.AskMapping("no value has a date")
	}
	dates, err := f.Periods(stacked, 0)
	if err != nil {
		return nil, err
	}
	for i, b := range blocks {
		for _, r := range b.rows {
			blocks[i].dates = append(blocks[i].dates, dates[seen[r.Cell(b.period)]])
		}
	}
	return blocks, nil
}

func isGap(cell string) bool { return table.IsMissing(cell) || isVendorGap(cell) }

func (g *grid) readBlock(f *table.Frame, b block) {
	seen := make([]int, len(g.axis.Periods)) // rows, from 1
	for i, r := range b.rows {
		t, selected := g.axis.Index[b.dates[i]]
		if !selected {
			continue
		}
		if seen[t] > 0 {
			f.Bad(f.Fault(r, b.period, fmt.Sprintf("the date %s appears twice; it is also at %s", b.dates[i], f.Place(b.rows[seen[t]-1]))))
			continue
		}
		seen[t] = i + 1
		for k, c := range b.values {
			g.values[b.first+k][t] = g.readCell(f, r, c)
		}
	}
}
