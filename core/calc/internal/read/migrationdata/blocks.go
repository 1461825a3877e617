package migrationdata

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// block is a header of destination grades with the rows under it. A file
// holds one block, or several stacked under titles.
type block struct {
	titles []table.Row
	header table.Row
	rows   []table.Row
	from   int // the column of starting grades
}

// fromColumn reports whether header heads a matrix whose first rows are next:
// one column of those rows then holds grades that the header also names.
func fromColumn(header table.Row, next []table.Row) (int, bool) {
	if header.Filled() < 2 || len(next) == 0 || len(header.Cells) > 3*panel.MaxGrades {
		return 0, false
	}
	var keys []string
	numbers := 0
	for _, cell := range header.Cells {
		if keys = append(keys, scale.GradeKey(gradeIn(cell))); table.IsNumber(cell) {
			numbers++
		}
	}
	for c, corner := range header.Cells {
		// Over grades that are numbers, only a word in the corner tells a header from a row of counts.
		if numbers > 1 && (table.IsNumber(corner) || slices.ContainsFunc(header.Cells[:c], table.IsNumber)) {
			continue
		}
		matches := 0
		for _, r := range next {
			at := slices.Index(keys, scale.GradeKey(gradeIn(r.Cell(c))))
			if r.Cell(c) != "" && at >= 0 && at != c && (table.IsNumber(r.Cell(at)) || table.IsMissing(r.Cell(at))) {
				matches++
			}
		}
		// Ratings in another column make this one a name, such as that of an agency with a column of scores.
		if matches > 0 && !isRating(gradeIn(next[0].Cell(c))) && isNoNumber(next[0].Cell(c)) && ratedBeside(header, next, c) {
			continue
		}
		_, _, agency := scale.AgencyGrade(next[0].Cell(c))
		if matches >= min(2, len(next)) || matches == 1 && agency && slices.Contains(keys[c+1:], scale.GradeKey(next[0].Cell(c))) {
			return c, true
		}
	}
	return 0, false
}

// ratedBeside reports whether a column other than c is named for ratings, and holds them.
func ratedBeside(header table.Row, rows []table.Row, c int) bool {
	for k, title := range header.Cells {
		if k != c && roles.RatingWords.In(title) && !slices.ContainsFunc(rows, func(r table.Row) bool { return !isRating(r.Cell(k)) }) {
			return true
		}
	}
	return false
}

// findBlocks returns the matrices in a table, or nil if it is a list.
func findBlocks(t *table.Table) []*block {
	var blocks []*block
	var open *block
	var titles []table.Row
	taken := 0
	for i, r := range t.Rows {
		if i < taken {
			continue
		}
		if blocks == nil && i > 50 {
			return nil
		}
		if open != nil && open.holds(r) {
			open.rows = append(open.rows, r)
			continue
		}
		next := t.Rows[i+1 : min(len(t.Rows), i+4)]
		if len(next) > 0 && len(next[0].Cells) == len(r.Cells)+1 && scale.GradeKey(next[0].Cell(0)) == scale.GradeKey(r.Cell(0)) {
			r.Cells = append([]string{""}, r.Cells...) // no corner cell
		}
		if from, ok := fromColumn(r, next); ok {
			open = &block{titles: titles, header: r, from: from}
			blocks, titles = append(blocks, open), nil
			continue
		}
		if b := unlabelled(r, t.Rows[i+1:]); b != nil {
			t.Note("The rows have no labels. They were taken as the same grades as the columns, in the same order.")
			b.titles = titles
			blocks, titles, open, taken = append(blocks, b), nil, nil, i+1+len(b.rows)
			continue
		}
		titles = append(titles, r)
		// Rows after a title, with no header of their own, reuse the last one.
		if last := len(blocks) - 1; last >= 0 && len(next) > 0 && blocks[last].holds(next[0]) {
			open = &block{titles: titles, header: blocks[last].header, from: blocks[last].from}
			blocks, titles = append(blocks, open), nil
		}
	}
	if blocks != nil && titles != nil {
		t.Say(table.Several(len(titles), "text line") + " ignored (from " + t.Place(titles[0]) + ")")
	}
	return blocks
}

// holds reports whether r is a row of the matrix: it has more cells than a
// title has, and is not the header again.
func (b *block) holds(r table.Row) bool {
	numbers, repeated := 0, 0
	for c, cell := range r.Cells {
		if c != b.from && cell != "" && cell == b.header.Cell(c) {
			repeated++
		}
		if c > b.from && cell != "" && (table.IsNumber(cell) || table.IsMissing(cell)) || c < b.from && b.from > 3 && table.IsNumber(cell) {
			numbers++
		}
	}
	if repeated+1 >= b.header.Filled() && (r.Cell(b.from) == b.header.Cell(b.from) || table.IsPeriod(r.Cell(b.from))) {
		return false
	}
	named := slices.ContainsFunc(b.header.Cells, func(cell string) bool { return cell != "" && cell == r.Cell(b.from) })
	return numbers >= 2 || named && r.Cell(b.from) != b.header.Cell(b.from)
}

// unlabelled returns the matrix under a header if its rows have no labels: they are
// about as many as the columns, and most have their largest number on the diagonal.
// The labels go into a column after the last.
func unlabelled(header table.Row, below []table.Row) *block {
	width := len(header.Cells)
	if width < 3 || width > 2*panel.MaxGrades || header.Filled() < width || !slices.ContainsFunc(header.Cells, isNoNumber) {
		return nil
	}
	b := &block{header: table.Row{Line: header.Line, Cells: append(slices.Clone(header.Cells), "")}, from: width}
	peaks := 0
	for i, r := range below {
		if len(r.Cells) != width || slices.ContainsFunc(r.Cells, isNoNumber) {
			break
		}
		if i == width {
			return nil
		}
		if !slices.ContainsFunc(r.Cells, func(cell string) bool { return roughly(cell) > roughly(r.Cell(i)) }) {
			peaks++
		}
		b.rows = append(b.rows, table.Row{Line: r.Line, Cells: append(slices.Clone(r.Cells), header.Cell(i))})
	}
	rowless := header.Cells[len(b.rows):]
	if len(b.rows) < 2 || 2*peaks <= len(b.rows) || len(rowless) > 1 && slices.ContainsFunc(rowless, staysInCohort) {
		return nil
	}
	return b
}

func isNoNumber(cell string) bool { return !table.IsNumber(cell) && !table.IsMissing(cell) }

func staysInCohort(title string) bool {
	return !isDefault(title) && !isExit(title) && !table.TotalWords.Is(title)
}

// isTotal reports whether a row adds others up, as "Total" or a pivot table's "2011 Total" does.
func (b *block) isTotal(r table.Row) bool {
	labels := r.Cells[:min(len(r.Cells), b.from+1)]
	return slices.ContainsFunc(labels, table.TotalWords.Is) || r.Cell(b.from) == "" && slices.ContainsFunc(labels, table.TotalWords.In)
}

// usableBlocks drops rows of totals, empty blocks, and percentages that repeat the counts.
func usableBlocks(t *table.Table, blocks []*block) []*block {
	for _, b := range blocks {
		all := len(b.rows)
		if b.rows = slices.DeleteFunc(b.rows, b.isTotal); len(b.rows) < all {
			t.Say("total rows ignored")
		}
	}
	blocks = slices.DeleteFunc(blocks, func(b *block) bool { return len(b.rows) == 0 })
	counts := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return strings.Contains(b.rows[0].Text(), "%") })
	// Without the sign, they are known by coming one to each block of counts.
	if len(counts) == len(blocks) && len(blocks)%2 == 0 {
		if counts = slices.DeleteFunc(counts, (*block).holdsShares); 2*len(counts) != len(blocks) ||
			slices.ContainsFunc(counts, (*block).hasFractions) {
			return blocks
		}
	}
	if len(counts) > 0 && len(counts) < len(blocks) {
		t.Say(table.Several(len(blocks)-len(counts), "block") + " of percentages ignored beside the counts")
		return counts
	}
	return blocks
}

// holdsShares reports whether a block has fractions, and its rows add up to 1 or 100.
func (b *block) holdsShares() bool {
	sums := map[string]float64{}
	for i, r := range b.rows[:min(len(b.rows), weighedRows)] {
		for c := b.from + 1; c < len(r.Cells); c++ {
			if title := b.header.Cell(c); !table.TotalWords.Is(title) {
				sums[strconv.Itoa(i)] += roughly(r.Cells[c])
			}
		}
	}
	return b.hasFractions() && addToOne(sums)
}

func (b *block) hasFractions() bool {
	return slices.ContainsFunc(b.rows, func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return roughly(cell) != math.Floor(roughly(cell)) })
	})
}
