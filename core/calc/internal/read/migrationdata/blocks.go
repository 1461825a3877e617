package migrationdata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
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

// destination is the grade that a header cell names.
func destination(cell string) string {
	for _, prefix := range []string{"to ", "to_", "to.", "to-", "nach ", "vers "} {
		if len(cell) > len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix) {
			return cell[len(prefix):]
		}
	}
	return cell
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
		if keys = append(keys, scale.GradeKey(destination(cell))); table.IsNumber(cell) {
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
			at := slices.Index(keys, scale.GradeKey(r.Cell(c)))
			if r.Cell(c) != "" && at >= 0 && at != c && (table.IsNumber(r.Cell(at)) || table.IsMissing(r.Cell(at))) {
				matches++
			}
		}
		_, _, agency := scale.AgencyGrade(next[0].Cell(c))
		if matches >= min(2, len(next)) || matches == 1 && agency && slices.Contains(keys[c+1:], scale.GradeKey(next[0].Cell(c))) {
			return c, true
		}
	}
	return 0, false
}

// findBlocks returns the matrices in a table, or nil if it is a list.
func findBlocks(t *table.Table) []*block {
	var blocks []*block
	var open *block
	var titles []table.Row
	for i, r := range t.Rows {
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

// splitTitle takes the period out of a title, and returns it with the rest.
func splitTitle(title string) (period, rest string) {
	fields := strings.FieldsFunc(title, func(r rune) bool { return strings.ContainsRune(" ,:;()[]=", r) })
	for i := range fields {
		for n := min(3, len(fields)-i); n > 0; n-- {
			candidate := strings.Join(fields[i:i+n], " ")
			if table.IsPeriod(candidate) && (len(candidate) != 5 || !table.IsNumber(candidate)) {
				return candidate, strings.Trim(strings.Join(slices.Delete(fields, i, i+n), " "), " -–")
			}
		}
	}
	return "", strings.Trim(strings.Join(fields, " "), " -–")
}

// labelBlocks reads each block's period and sector from its titles. A title
// holds for the blocks below until another replaces it, and names a sector
// only if it differs between blocks.
func labelBlocks(blocks []*block) (periods, sectors []string) {
	var period, dated, plain string
	var candidates [2][]string
	for _, b := range blocks {
		lines := slices.Clone(b.titles)
		if corner := b.header.Cell(b.from); table.IsPeriod(corner) {
			lines = append(lines, table.Row{Cells: []string{corner}})
		}
		for _, line := range lines {
			if p, rest := splitTitle(line.Text()); p != "" {
				period, dated = p, rest
			} else if !toWords.In(rest) || len(table.Words(rest)) > 4 {
				plain = rest
			}
		}
		periods = append(periods, period)
		candidates[0], candidates[1] = append(candidates[0], dated), append(candidates[1], plain)
	}
	for _, titles := range candidates {
		// A title that changes once only, with no period repeated, is the document's own.
		distinct := len(slices.Compact(slices.Sorted(slices.Values(periods)))) == len(periods)
		if slices.ContainsFunc(titles, func(s string) bool { return s != titles[0] }) && (!distinct || periods[0] == "") {
			return periods, withoutSharedWords(titles)
		}
	}
	return periods, make([]string, len(blocks))
}

// withoutSharedWords strips the words that all titles start or end with.
func withoutSharedWords(titles []string) []string {
	words := make([][]string, len(titles))
	for i, title := range titles {
		words[i] = strings.Fields(title)
	}
	for _, end := range []func(w []string) int{func([]string) int { return 0 }, func(w []string) int { return len(w) - 1 }} {
		differs := func(w []string) bool { return len(w) < 2 || len(words[0]) < 2 || w[end(w)] != words[0][end(words[0])] }
		for !slices.ContainsFunc(words, differs) {
			for i, w := range words {
				words[i] = slices.Delete(w, end(w), end(w)+1)
			}
		}
	}
	stripped := make([]string, len(titles))
	for i, w := range words {
		stripped[i] = strings.Join(w, " ")
	}
	return stripped
}
