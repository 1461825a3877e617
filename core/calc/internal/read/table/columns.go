package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/grid"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/report"
)

func reach(r Row) int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// widthsOf returns the least, the median and the greatest reach of the rows.
func widthsOf(rows []Row) (least, usual, most int) {
	var tally []int
	for _, r := range rows {
		n := reach(r)
		if n >= len(tally) {
			tally = append(tally, make([]int, n+1-len(tally))...)
		}
		tally[n]++
	}
	for below := tally[0]; below <= len(rows)/2; below += tally[usual] {
		usual++
	}
	return slices.IndexFunc(tally, func(n int) bool { return n > 0 }), usual, len(tally) - 1
}

// describe checks the body's width and fills in the columns.
func (f *Frame) describe() error {
	least, usual, width := widthsOf(f.Body)
	allowed := usual
	for i, h := range f.Head {
		// R leaves out the title of its column of row names.
		if len(h.Cells) == usual-1 && least == usual && f.lines == nil && (counts(f.Body, 0) || f.separator == "spaces") {
			f.Head[i].Cells = append([]string{""}, h.Cells...)
		}
		if i == 0 {
			allowed = 0
		}
		allowed = max(allowed, len(f.Head[i].Cells))
		width = max(width, reach(f.Head[i]))
	}
	if f.Head == nil {
		allowed = max(usual, len(f.Body[0].Cells))
	}
	for _, r := range f.Body {
		// A stray number means that a separator stands inside a cell, and all after it have moved.
		if c := reach(r) - 1; c >= allowed && (IsNumber(r.Cell(c)) && f.separator != "sheet") {
			return f.Fault(r, c, "the row has "+Several(c+1, "cell")+" but the table has "+Several(allowed, "column")+
				"; a number or name may contain the separator")
		}
	}
	if width > grid.MaxColumns {
		return f.Refuse(report.OverLimit, f.Body[0], -1, "the table has more than the limit of 20,000 columns")
	}
	f.Describe(width)
	return nil
}

// Describe fills in so many columns from the frame's header and body.
func (f *Frame) Describe(width int) {
	rows, titles := sample(f.Body), f.titles(width)
	all := make([]int, width)
	for c := range all {
		all[c] = c
	}
	// Until the columns' roles are known, a doubtful mark is taken as in counts.
	marks := weighMarks(rows, all, nil)
	marks.outsideCounts = f.separator == "commas"
	for c := range width {
		column := describeColumn(rows, c, marks.decimal(f.separator))
		column.Index, column.Title, column.Counter = c, titles[c], column.Whole && counts(f.Body, c)
		if column.Empty { // in the sample only, perhaps
			column.Empty = !slices.ContainsFunc(f.Body, func(r Row) bool { return !IsMissing(r.Cell(c)) || lex.IsDash(r.Cell(c)) })
			column.Values = !column.Empty && !slices.ContainsFunc(f.Body, func(r Row) bool { return lex.KindOf(r.Cell(c)) == word })
		}
		f.Columns = append(f.Columns, column)
	}
	f.Preview(titles, f.Body)
}

// counts reports whether column c numbers the rows from 0 or 1.
func counts(rows []Row, c int) bool {
	start := slices.Index([]string{"0", "1"}, rows[0].Cell(c))
	var digits [20]byte
	for i, r := range rows {
		if start < 0 || r.Cell(c) != string(strconv.AppendInt(digits[:0], int64(start+i), 10)) {
			return false
		}
	}
	return len(rows) > 1
}

// maxLevels is how many different cells a Column lists.
const maxLevels = 64

func describeColumn(rows []Row, c int, decimal byte) Column {
	column := Column{Whole: true}
	var filled, values, periods int
	var numbers []float64
	seen := map[string]bool{}
	for _, r := range rows {
		cell := r.Cell(c)
		if IsMissing(cell) {
			continue
		}
		if !seen[cell] && len(column.Levels) < maxLevels {
			column.Levels = append(column.Levels, cell)
		}
		filled, seen[cell] = filled+1, true
		n, number := lex.ParseNumber(cell, decimal)
		if !number {
			n, number = lex.ParseNumber(cell, '.'+','-decimal)
		}
		// Most numbers are no period, and that is quick to see.
		period := (!number || n.Value >= 1700 && n.Value == math.Floor(n.Value)) && IsPeriod(cell)
		if period {
			periods++
		}
		if number || period {
			values++
		}
		if number {
			numbers = append(numbers, n.Value)
			column.Percent = column.Percent || n.Percent
			column.Whole = column.Whole && !n.Percent && n.Value == math.Floor(n.Value)
		}
	}
	column.Sampled, column.Filled, column.Numbers = len(rows), filled, len(numbers)
	column.Rising = len(numbers) > 1 && slices.IsSorted(numbers)
	slices.Sort(numbers)
	column.Empty, column.Values = filled == 0, 2*values > filled
	column.Periods, column.Distinct = 5*periods >= 3*filled && periods > 0, len(seen)
	if column.Whole = column.Whole && len(numbers) > 0; len(numbers) > 0 {
		column.Least, column.Typical, column.Most = numbers[0], numbers[len(numbers)/2], numbers[len(numbers)-1]
	}
	return column
}

// titles names each column by the lowest header row. Where its names repeat,
// the rows above are put before them, a merged cell counting for its columns.
func (f *Frame) titles(width int) []string {
	titles := make([]string, width)
	if f.Head == nil {
		return titles
	}
	lowest, seen, repeats := f.Head[len(f.Head)-1], map[string]bool{}, false
	for _, cell := range lowest.Cells {
		repeats, seen[cell] = repeats || cell != "" && seen[cell], true
	}
	for _, h := range f.Head {
		merged := ""
		for c := range titles {
			if cell := h.Cell(c); cell != "" || lowest.Cell(c) == "" || h.Line == lowest.Line {
				merged = cell
			}
			if repeats || f.lines != nil || h.Line == lowest.Line || lowest.Cell(c) == "" {
				titles[c] = strings.TrimSpace(titles[c] + " " + merged)
			}
		}
	}
	return titles
}

// Name is how a column is called in a message.
func (f *Frame) Name(c int) string {
	if title := f.Columns[c].Title; title != "" {
		return Quote(title)
	}
	return "column " + strconv.Itoa(c+1)
}

// Roles lets the user override what each column is for. roles holds the
// guesses, with "" for a column that is ignored, and is changed in place.
func (f *Frame) Roles(roles []string, choices ...string) {
	const mostListed = 40
	var ignored []string
	f.Reading.Preview.Keys = make([]string, min(len(f.Columns), mostListed))
	for c, column := range f.Columns {
		key := "column-" + strconv.Itoa(c+1)
		if column.Empty && roles[c] == "" && !f.Overridden(key) {
			continue
		}
		if c < mostListed || f.Overridden(key) {
			if c < len(f.Reading.Preview.Keys) {
				f.Reading.Preview.Keys[c] = key
			}
			if roles[c] == "" {
				roles[c] = "ignore"
			}
			label := "Column " + strconv.Itoa(c+1)
			if column.Title != "" {
				label += " " + Quote(column.Title)
			}
			if roles[c] = f.Guess(key, label, roles[c], slices.Concat(choices, []string{"ignore"})...); roles[c] == "ignore" {
				roles[c] = ""
			}
		}
		if roles[c] == "" && column.Counter {
			f.Say("row numbers ignored")
		} else if roles[c] == "" {
			ignored = append(ignored, f.Name(c))
		}
	}
	if ignored != nil {
		f.Say(List(ignored) + " ignored")
	}
}
