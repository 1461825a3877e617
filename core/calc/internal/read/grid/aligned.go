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

// spacedLine is a line with its words, which quotes may hold together.
type spacedLine struct {
	number int
	runes  []rune
	words  []span
}

func newSpacedLine(number int, text string) spacedLine {
	l, quoted := spacedLine{number: number, runes: []rune(text)}, false
	for i, r := range l.runes {
		if r == '"' {
			quoted = !quoted
		}
		if (r == ' ' || r == '\t') && !quoted {
			continue
		}
		if n := len(l.words); n > 0 && l.words[n-1].to == i {
			l.words[n-1].to++
		} else {
			l.words = append(l.words, span{i, i + 1})
		}
	}
	return l
}

func (l spacedLine) text(s span) string {
	return lex.Clean(strings.Trim(string(l.runes[s.from:s.to]), `"`))
}

// isData reports whether the line is mostly values, unlike a title or a header.
func (l spacedLine) isData() bool {
	values := 0
	for _, s := range l.words {
		if lex.KindOf(l.text(s)) != lex.Text {
			values++
		}
	}
	return 3*values >= len(l.words) && values >= 2
}

// splitAligned cuts text at spaces. Where the lines are aligned, words that
// stand in one column stay together and an empty column stays empty.
func splitAligned(text string) []Row {
	var lines, data []spacedLine
	var header spacedLine
	number := 0
	for rest := text; rest != ""; {
		var raw string
		raw, rest = cutLine(rest)
		number++
		l := newSpacedLine(number, raw)
		if l.words == nil {
			continue
		}
		if lines = append(lines, l); l.isData() {
			data = append(data, l)
		} else if data == nil {
			header = l
		}
	}
	columns := columnsOf(data, header)
	// The lines are aligned if they are padded, and no column would hold a number and more.
	spaced := len(columns) > 1 && len(columns)*len(lines) < maxAlignedCells && strings.Contains(text, "  ")
	aligned := spaced && !slices.ContainsFunc(data, func(l spacedLine) bool {
		return slices.ContainsFunc(l.assign(columns), func(cell string) bool {
			first, rest, _ := strings.Cut(cell, " ")
			return rest != "" && lex.KindOf(cell) == lex.Text && lex.KindOf(first) == lex.Value
		})
	})
	rows := make([]Row, len(lines))
	for i, l := range lines {
		if rows[i].Line = l.number; aligned && (len(l.words) != len(columns) || l.isData()) {
			rows[i].Cells = l.assign(columns)
			continue
		}
		for _, s := range l.words {
			rows[i].Cells = append(rows[i].Cells, l.text(s))
		}
	}
	return slices.DeleteFunc(rows, func(r Row) bool { return r.Filled() == 0 })
}

// columnsOf returns the stretches that the data's words cover. One space
// between two words is inside a name, unless a title starts over the second.
func columnsOf(data []spacedLine, header spacedLine) (columns []span) {
	var used []bool
	for _, l := range data {
		used = append(used, make([]bool, max(0, len(l.runes)-len(used)))...)
		for i, s := range l.words {
			if i > 0 && l.words[i-1].to == s.from-1 && lex.KindOf(l.text(s)) == lex.Text && lex.KindOf(l.text(l.words[i-1])) == lex.Text &&
				!slices.ContainsFunc(header.words, func(title span) bool { return title.from >= s.from && title.from < s.to }) {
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

// assign puts each word in the column that it overlaps most. One that overlaps
// none, such as the start of a long title, goes with the words that follow it.
func (l spacedLine) assign(columns []span) []string {
	cells, c := make([]string, len(columns)), 0
	for i, s := range l.words {
		whole := s
		for _, next := range l.words[i+1 : min(len(l.words), i+5)] {
			overlaps := func(column span) bool { return whole.overlap(column) > 0 }
			if next.from == whole.to+1 && !slices.ContainsFunc(columns[c:min(c+3, len(columns))], overlaps) {
				whole.to = next.to
			}
		}
		for c+1 < len(columns) && whole.overlap(columns[c+1]) > whole.overlap(columns[c]) {
			c++
		}
		cells[c] = strings.TrimSpace(cells[c] + " " + l.text(s))
	}
	return cells
}
