package returndata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// What picks the wanted lines out of a vendor's file.

// part is one of several tables in a file.
type part struct {
	title string
	from  int // its first row, titles included
	// split is its title, if that was cut into words like the aligned columns below.
	split *table.Row
}

func startsWithDigit(r table.Row) bool {
	return r.Cell(0) != "" && r.Cell(0)[0] >= '0' && r.Cell(0)[0] <= '9'
}

func isHeading(r table.Row) bool {
	return r.Filled() > 1 && !table.IsPeriod(r.Cell(0)) && !slices.ContainsFunc(r.Cells, table.IsNumber) &&
		slices.ContainsFunc(r.Cells[1:], func(cell string) bool { return !table.IsMissing(cell) && !table.IsPeriod(cell) })
}

// isLabelRow reports whether a row above the header could hold the firms' sectors or buckets.
func isLabelRow(r table.Row) bool {
	return r.Cell(0) == "" || roles.SectorWords.In(r.Cell(0)) || bucketWords.In(r.Cell(0))
}

func isTitle(r table.Row) bool {
	return !strings.HasPrefix(r.Cell(0), "# ") && (r.Filled() == 1 || isHeading(r))
}

// findParts finds the tables that stand one below another, each with a header over dated rows.
// A header that is only repeated, as on each page of a printout, starts none.
func findParts(rows []table.Row) (parts []part) {
	var header, upper table.Row // of the first table, and the row above that
	lastDated := -1
	for i, r := range rows {
		if !startsWithDigit(r) {
			continue
		}
		from := lastDated + 1
		if lastDated = i; from == i || !isHeading(rows[i-1]) || !table.IsPeriod(r.Cell(0)) {
			continue
		}
		titled := from < i-1 && isTitle(rows[i-2]) && (rows[i-2].Filled() == 1 || !slices.Equal(rows[i-2].Cells, upper.Cells))
		if parts != nil && !titled && slices.Equal(rows[i-1].Cells, header.Cells) {
			continue
		}
		p := part{title: "the one at line " + strconv.Itoa(rows[i-1].Line), from: from}
		if titled {
			p.title = table.Quote(rows[i-2].Text())
		}
		if titled && (len(rows[i-1].Cells) < len(r.Cells) || rows[i-1].Cell(0) == "" && !isLabelRow(rows[i-2])) {
			p.split = &rows[i-2]
		}
		if parts == nil {
			header, upper, p.from = rows[i-1], rows[max(0, i-2)], 0
		}
		parts = append(parts, p)
	}
	return parts
}

// chooseTable keeps one of several tables, such as monthly returns above annual ones, and asks which.
func chooseTable(t *table.Table) {
	const mostAnswers = 12
	parts := findParts(t.Rows)
	if len(parts) < 2 {
		return
	}
	var numbers, titles []string
	var answers []table.Answer
	for i, p := range parts {
		numbers, titles = append(numbers, strconv.Itoa(i+1)), append(titles, p.title)
		if i < mostAnswers {
			answers = append(answers, table.Set("Table "+numbers[i]+": "+p.title, "table", numbers[i]))
		}
	}
	t.Ask("The file holds several tables. The reader took the first, "+titles[0]+", but it could be "+table.List(titles[1:])+".",
		answers...)
	at := slices.Index(numbers, t.Guess("table", "Table", "1", numbers...))
	t.Say("table " + numbers[at] + " of " + strconv.Itoa(len(parts)))
	if title := parts[at].split; title != nil {
		title.Cells = []string{title.Text()}
	}
	if at+1 < len(parts) {
		t.Rows = t.Rows[:parts[at+1].from]
	}
	t.Rows = t.Rows[parts[at].from:]
}

// keepBestField keeps the rows of one field, where a column says whether a row holds a close, a volume or the like.
func keepBestField(f *table.Frame) (kind field, title string) {
	const most = 20
	for c, column := range f.Columns {
		if column.Values || column.Distinct < 2 || column.Distinct > most || firmWords.In(column.Title) ||
			!namesFields(table.Row{Cells: column.Levels}, numeric.Indices(0, len(column.Levels))) {
			continue
		}
		best := slices.MaxFunc(column.Levels, func(a, b string) int { return cmp.Compare(fieldOf(a), fieldOf(b)) })
		best = f.Guess("field", "Rows to use", best, column.Levels...)
		f.Body = slices.DeleteFunc(f.Body, func(r table.Row) bool { return r.Cell(c) != best })
		f.Say("only the rows of " + table.Quote(best))
		width := len(f.Columns)
		f.Columns = nil
		f.Describe(width)
		return fieldOf(best), best
	}
	return noField, ""
}

// foldDateLine removes a last header line that only names the column of dates, as pandas writes under two levels of titles.
func foldDateLine(t *table.Table) {
	for i := 1; i < min(len(t.Rows)-1, 12) && !t.Overridden("header"); i++ {
		r, above := t.Rows[i], t.Rows[i-1]
		if r.Filled() != 1 || len(r.Cells) < 2 || !(roles.PeriodWords + "|timestamp").Spans(r.Cell(0)) ||
			above.Filled() < 2 && above.Cell(0) != "" || table.IsPeriod(above.Cell(0)) || !table.IsPeriod(t.Rows[i+1].Cell(0)) {
			continue
		}
		if !roles.SectorWords.In(above.Cell(0)) && !bucketWords.In(above.Cell(0)) {
			above.Cells[0] = r.Cell(0)
		}
		t.Rows = slices.Delete(t.Rows, i, i+1)
		return
	}
}
