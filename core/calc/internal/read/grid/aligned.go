package grid

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// maxAlignedCells limits the grid that alignment may fill with blanks.
const maxAlignedCells = 10_000_000

// span is a stretch of a line, by the positions of its characters.
type span struct{ from, to int }

func (s span) overlap(other span) int { return min(s.to, other.to) - max(s.from, other.from) }

// token is a word of a line, which quotes may hold together.
type token struct {
	span
	text string
}

// spacedLine is the words of a line.
type spacedLine []token

// appendWords cuts a line at its spaces.
func appendWords(l spacedLine, line string) spacedLine {
	quoted, position, from, start := false, 0, 0, -1
	finish := func(end int) {
		if start >= 0 {
			l, start = append(l, token{span{from, position}, lex.Clean(strings.Trim(line[start:end], `"`))}), -1
		}
	}
	for at, r := range line {
		if r == '"' {
			quoted = !quoted
		}
		if (r == ' ' || r == '\t') && !quoted {
			finish(at)
		} else if start < 0 {
			start, from = at, position
		}
		position++
	}
	finish(len(line))
	return l
}

// isData reports whether the line is mostly values, unlike a title or a header.
func (l spacedLine) isData() bool {
	values := 0
	for _, w := range l {
		if lex.KindOf(w.text) != lex.Text {
			values++
		}
	}
	return 3*values >= len(l) && values >= 2
}

// fills reports whether each column has one of the line's words to itself.
func (l spacedLine) fills(columns []span) bool {
	for c, w := range l {
		if w.overlap(columns[c]) <= 0 || c+1 < len(columns) && w.to > columns[c+1].from {
			return false
		}
	}
	return true
}

// tellingLines returns the header and the lines of data that show where the
// columns are: the first few thousand, and any that reach where those do not.
func tellingLines(text string) (header spacedLine, data []spacedLine) {
	const enoughWords = 50_000
	var covered []bool
	for words := 0; text != ""; {
		var line string
		line, text = cutLine(text)
		novel, position := words < enoughWords, 0
		for _, r := range line {
			if position == len(covered) {
				covered = append(covered, false)
			}
			if r > ' ' && !covered[position] {
				novel = true
			}
			position++
		}
		if !novel || words > 10*enoughWords {
			continue
		}
		l := appendWords(nil, line)
		if words += len(l); l.isData() {
			data = append(data, l)
			for _, w := range l {
				for at := w.from; at < w.to; at++ {
					covered[at] = true
				}
			}
		} else if data == nil && l != nil {
			header = l
		}
	}
	return header, data
}

// alignedColumns returns the columns of a text if it is padded, and none of them would hold a number and more.
func alignedColumns(text string, rows int) []span {
	if !strings.Contains(text, "  ") {
		return nil
	}
	header, data := tellingLines(text)
	columns := joinUntitled(columnsOf(data, header), header, data)
	crowded := func(cell string) bool {
		first, rest, _ := strings.Cut(cell, " ")
		return rest != "" && lex.KindOf(cell) == lex.Text && lex.KindOf(first) == lex.Value
	}
	if len(columns) < 2 || len(columns)*rows >= maxAlignedCells ||
		slices.ContainsFunc(data, func(l spacedLine) bool { return slices.ContainsFunc(l.assign(columns), crowded) }) {
		return nil
	}
	return columns
}

// splitAligned cuts text at spaces. Where the lines are aligned, words that
// stand in one column stay together and an empty column stays empty.
func splitAligned(text string, size extent) []Row {
	columns, rows := alignedColumns(text, size.rows), make([]Row, 0, size.rows)
	var l spacedLine
	var slab []string
	for number := 1; text != ""; number++ {
		var line string
		line, text = cutLine(text)
		if l = appendWords(l[:0], line); len(l) == 0 {
			continue
		}
		row := Row{Line: number}
		if columns != nil && (len(l) != len(columns) || !l.fills(columns) && l.isData()) {
			row.Cells = l.assign(columns)
		} else {
			if len(slab) < len(l) {
				slab = make([]string, min(size.cells, slabSize)+len(l))
			}
			row.Cells, slab = slab[:len(l):len(l)], slab[len(l):]
			for c, w := range l {
				row.Cells[c] = w.text
			}
		}
		if row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

// columnsOf returns the stretches that the data's words cover. One space
// between two words is inside a name, unless a title starts over the second.
func columnsOf(data []spacedLine, header spacedLine) (columns []span) {
	var used []bool
	for _, l := range data {
		used = append(used, make([]bool, max(0, l[len(l)-1].to-len(used)))...)
		for i, s := range l {
			if i > 0 && l[i-1].to == s.from-1 && lex.KindOf(s.text) == lex.Text && lex.KindOf(l[i-1].text) == lex.Text &&
				!slices.ContainsFunc(header, func(title token) bool { return title.from >= s.from && title.from < s.to }) {
				s.from--
			}
			for at := s.from; at < s.to; at++ {
				used[at] = true
			}
		}
	}
	for at, on := range used {
		if n := len(columns); on && n > 0 && columns[n-1].to == at {
			columns[n-1].to++
		} else if on {
			columns = append(columns, span{at, at + 1})
		}
	}
	return columns
}

// joinUntitled joins a column that has no title of its own to the one a space before it, as in "Stage 1" or "2001 Q1".
func joinUntitled(columns []span, header spacedLine, data []spacedLine) (joined []span) {
	if len(data) == 0 || len(header) >= len(columns) || len(columns) > 200 {
		return columns
	}
	titleOver := func(column span) int {
		return slices.IndexFunc(header, func(title token) bool { return title.overlap(column) > 0 })
	}
	cells := data[0].assign(columns)
	for c, column := range columns {
		if last := len(joined) - 1; c > 0 && joined[last].to+1 == column.from && titleOver(joined[last]) >= 0 &&
			!slices.ContainsFunc(header, func(title token) bool { return title.overlap(column) > 0 && title.from >= joined[last].to }) &&
			(lex.KindOf(cells[c-1]) == lex.Text || lex.KindOf(cells[c]) == lex.Text) {
			joined[last].to = column.to
		} else {
			joined = append(joined, column)
		}
	}
	if len(joined) != len(header) {
		return columns
	}
	return joined
}

// assign puts each word in the column that it overlaps most. One that overlaps
// none, such as the start of a long title, goes with the words that follow it.
func (l spacedLine) assign(columns []span) []string {
	cells, c := make([]string, len(columns)), 0
	for i, s := range l {
		whole := s.span
		for _, next := range l[i+1 : min(len(l), i+5)] {
			overlaps := func(column span) bool { return whole.overlap(column) > 0 }
			if next.from == whole.to+1 && !slices.ContainsFunc(columns[c:min(c+3, len(columns))], overlaps) {
				whole.to = next.to
			}
		}
		for c+1 < len(columns) && whole.overlap(columns[c+1]) > whole.overlap(columns[c]) {
			c++
		}
		if cells[c] == "" {
			cells[c] = s.text
		} else {
			cells[c] = strings.TrimSpace(cells[c] + " " + s.text)
		}
	}
	return cells
}
