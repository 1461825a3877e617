package historydata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Unframed returns the reader of a table that its header marks as one of this package's, and that
// must not be framed as others are: histories with a column a period, or their counts. Otherwise it returns nil.
func Unframed(t *table.Table) func(panel.Range) (moves.Data, error) {
	if len(t.Rows) > 1 && slices.Equal(t.Rows[0].Cells, countsHeader) {
		return func(selection panel.Range) (moves.Data, error) { return readCounts(t, selection) }
	}
	for top := range min(len(t.Rows)-1, 10) {
		if columns := periodColumns(t.Rows[top]); len(columns) >= 2 && holdRatings(t.Rows[top+1:], columns) {
			return func(selection panel.Range) (moves.Data, error) { return readWide(t, top, columns, selection) }
		}
	}
	return nil
}

// periodIn returns the period that a title such as "2010" or "Rating 2010-12" names, or nothing.
func periodIn(title string) string {
	if table.IsPeriod(title) {
		return title
	}
	words := table.Words(title)
	if n := len(words); n > 1 && !table.IsNumber(words[0].Text) && table.IsPeriod(title[words[1].From:]) {
		return title[words[1].From:]
	} else if n > 1 && !table.IsNumber(words[n-1].Text) && table.IsPeriod(title[:words[n-2].To]) {
		return title[:words[n-2].To]
	}
	return ""
}

// periodColumns lists the columns that a header names by periods. Where titles add words, those that speak of ratings are preferred.
func periodColumns(header table.Row) (columns []int) {
	var worded []int
	for c, title := range header.Cells {
		if periodIn(title) == "" {
			if table.IsNumber(title) {
				return nil
			}
			continue
		}
		if columns = append(columns, c); ratingWords.In(title) {
			worded = append(worded, c)
		}
	}
	if len(worded) >= 2 {
		return worded
	}
	return columns
}

// holdRatings reports whether the cells under the periods come from a short list of labels, beside a column that names the rows.
func holdRatings(body []table.Row, columns []int) bool {
	body = body[:min(len(body), 200)]
	var labels []string
	cells, kept := 0, 0
	for _, r := range body {
		for k, c := range columns[:min(len(columns), 200)] {
			cell := r.Cell(c)
			if table.IsMissing(cell) {
				continue
			}
			if cells++; k > 0 && cell == r.Cell(columns[k-1]) {
				kept++
			}
			if !slices.Contains(labels, cell) {
				if labels = append(labels, cell); len(labels) > maxLabels || table.IsPeriod(cell) {
					return false
				}
			}
		}
	}
	if share(labels, scale.Known) > 0.7 {
		return true
	}
	// Counts of moves have their grades beside them, and those repeat.
	return len(labels) <= 30 && 3*len(labels) <= cells && 5*kept >= cells && !gradesBeside(body, columns)
}

// gradesBeside reports whether the rows are told apart by no single column, as those of from and to are.
func gradesBeside(body []table.Row, columns []int) bool {
	others := 0
	for c := range min(len(body[0].Cells), 40) {
		if slices.Contains(columns, c) {
			continue
		}
		seen := map[string]bool{}
		for _, r := range body {
			seen[r.Cell(c)] = true
		}
		if others++; 2*len(seen) > len(body) {
			return false
		}
	}
	return others > 0
}

// readWide reads a row an obligor and a column a period. A blank cell is no rating, so the obligor is out of the cohort.
func readWide(t *table.Table, top int, columns []int, selection panel.Range) (moves.Data, error) {
	f := &table.Frame{Table: t, Titles: t.Rows[:top], Head: t.Rows[top : top+1], Body: t.Rows[top+1:]}
	if len(f.Body) > panel.MaxHistoryRows {
		return moves.Data{}, tooManyRows()
	} else if len(columns) > panel.MaxPeriods || len(f.Body) > panel.MaxCells/len(columns) {
		return moves.Data{}, panel.OverLimit("the history has more than the limit of 20,000 periods or 25,000,000 cells")
	}
	f.Describe(len(f.Head[0].Cells))
	m, err := roles.Resolve(f, wideLayout(columns))
	if err != nil {
		return moves.Data{}, err
	}
	columns = m.Columns(roles.Rating)
	h := &history{Table: t, series: len(f.Body), obligors: len(f.Body), title: f.Columns[columns[0]].Title}
	dates, err := h.dateColumns(f, columns)
	if err != nil {
		return moves.Data{}, err
	}
	for i, r := range f.Body {
		sector, err := h.sector(r.Cell(m.Column(roles.Sector)))
		if err != nil {
			return moves.Data{}, err
		}
		for k, c := range columns {
			label, ok := h.label(r.Cell(c))
			if !ok {
				return moves.Data{}, roles.AskMapping(f.Name(c) + " holds too many different values to be ratings")
			}
			if label == unrated {
				label = gone
			}
			h.actions = append(h.actions, action{series: int32(i), date: dates[k], label: label, sector: sector})
		}
	}
	h.sort()
	t.Say("a row an obligor and a column a period")
	return h.count(h.findGrid(), selection)
}

func wideLayout(columns []int) *roles.Layout {
	only := func(dated bool, values func(table.Column) roles.Score) func(table.Column) roles.Score {
		return func(c table.Column) roles.Score {
			if _, found := slices.BinarySearch(columns, c.Index); found != dated {
				return roles.Impossible
			}
			return values(c)
		}
	}
	// Each row is an obligor, whichever column names it.
	obligor := obligorRole(only(false, func(c table.Column) roles.Score {
		if c.Unique() {
			return roles.Telling + 1
		}
		return roles.Odd
	}))
	obligor.Needed, obligor.Same = false, func(*table.Frame, int, int) bool { return true }
	sector := sectorRole()
	named := sector.Values
	sector.Values = only(false, func(c table.Column) roles.Score {
		if c.Unique() && c.Filled >= 5 {
			return roles.Impossible
		}
		return named(c)
	})
	ratings := roles.Role{Name: roles.Rating, Needed: true, Many: true,
		Values: only(true, func(table.Column) roles.Score { return roles.Telling })}
	return &roles.Layout{Name: "a column a period", Roles: []roles.Role{obligor, sector, ratings}}
}

// dateColumns reads the periods in the columns' titles, and sets the history's clock and span by them.
func (h *history) dateColumns(f *table.Frame, columns []int) ([]int32, error) {
	var titles []table.Row
	for _, c := range columns {
		title := periodIn(f.Columns[c].Title)
		if title == "" {
			return nil, f.Fault(f.Head[0], c, f.Name(c)+" names no period, so it cannot hold ratings")
		}
		titles = append(titles, table.Row{Line: f.Head[0].Line, Cells: []string{title}})
	}
	periods, err := f.Periods(titles, 0)
	if err != nil {
		return nil, err
	}
	dates, seen := make([]int32, len(periods)), map[table.Period]bool{}
	for k, p := range periods {
		if seen[p] {
			return nil, f.Fault(f.Head[0], columns[k], "the period "+p.String()+" heads two columns; set those that hold no ratings to “ignore”")
		}
		dates[k], seen[p] = int32(p.N), true
	}
	h.clock, h.first, h.last = clock{unit: periods[0].Unit}, slices.Min(dates), slices.Max(dates)
	return dates, nil
}
