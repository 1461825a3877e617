package grid

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/report"
)

// The separators, by the names that an override gives them.
const (
	Tabs       = "tabs"
	Semicolons = "semicolons"
	Pipes      = "pipes"
	Commas     = "commas"
	Spaces     = "spaces"
)

var marks = map[string]byte{Tabs: '\t', Semicolons: ';', Pipes: '|', Commas: ',', Spaces: ' '}

// slabSize is how many cells are allocated at once.
const slabSize = 1 << 16

// Split cuts text into rows, without the blank ones and drawn lines. Cells are
// slices of the text wherever they can be. Text past a limit is refused first.
func Split(text, separator string) (rows []Row, err error) {
	size, err := measure(text, marks[separator])
	if err != nil {
		return nil, err
	}
	if separator == Spaces {
		rows = splitAligned(text, size)
	} else if rows, err = splitDelimited(text, marks[separator], size); err != nil {
		return rows, err
	}
	return slices.DeleteFunc(rows, isRule), nil
}

// cutLine returns the first line and what follows its end.
func cutLine(text string) (line, rest string) {
	for i := range len(text) {
		if c := text[i]; c <= '\r' && (c == '\n' || c == '\r') {
			return text[:i], text[i+lineEnd(text[i:]):]
		}
	}
	return text, ""
}

// lineEnd is the length of the line end with which the text starts.
func lineEnd(text string) int {
	switch {
	case text == "":
		return 0
	case text[0] == '\n':
		return 1
	case strings.HasPrefix(text, "\r\n"):
		return 2
	case strings.HasPrefix(text, "\r\r\n"):
		return 3
	}
	return 1
}

// What a byte is to the splitter.
const (
	ordinary = iota
	unusual  // the cell needs cleaning
	ending   // of a cell
)

// splitter walks through delimited text.
type splitter struct {
	text     string
	mark     byte
	class    [256]uint8
	at, line int
	start    int // of the current row
}

func splitDelimited(text string, mark byte, size extent) ([]Row, error) {
	s := splitter{text: text, mark: mark, line: 1}
	for c := range s.class {
		if c < ' ' || c >= 0x7f {
			s.class[c] = unusual
		}
	}
	s.class[mark], s.class['\n'], s.class['\r'] = ending, ending, ending
	var slab []string // always with room for the widest row
	rows := make([]Row, 0, size.rows)
	for s.at < len(text) {
		if cap(slab) < size.widest {
			slab = make([]string, 0, min(size.cells, slabSize)+size.widest)
		}
		line := s.line
		cells, filled, err := s.row(slab)
		if err != nil {
			return rows, err
		}
		if filled {
			rows, slab = append(rows, Row{Line: line, Cells: slices.Clip(cells)}), cells[len(cells):]
		}
	}
	return rows, nil
}

// row appends the cells of the next row, and reports whether any is filled.
func (s *splitter) row(cells []string) (_ []string, filled bool, err error) {
	s.start = s.at
	for line := s.line; ; s.at++ {
		if len(cells) == MaxColumns {
			return nil, false, tooWide(line)
		}
		cell, ok := s.cell()
		if !ok {
			return nil, false, &report.Problem{Line: s.line, Column: len(cells) + 1,
				Message: "a quotation mark opens here and is not closed on this line"}
		}
		cells, filled = append(cells, cell), filled || cell != ""
		if s.at == len(s.text) || s.text[s.at] != s.mark {
			s.at, s.line = s.at+lineEnd(s.text[s.at:]), s.line+1
			return cells, filled, nil
		}
	}
}

// cell reads up to the next separator or line end. It fails at a quotation mark that would swallow other rows.
func (s *splitter) cell() (string, bool) {
	text, from := s.text, s.at
	for s.mark != '\t' && from < len(text) && (text[from] == ' ' || text[from] == '\t') {
		from++
	}
	if from < len(text) && text[from] == '"' {
		return s.quoted(from)
	}
	return s.bare(from), true
}

func (s *splitter) bare(from int) string {
	text, to, seen := s.text, from, uint8(ordinary)
	for ; to < len(text); to++ {
		class := s.class[text[to]]
		if class == ending {
			break
		}
		seen |= class
	}
	s.at = to
	if to == from {
		return ""
	}
	if first := text[from]; seen == ordinary && first > '\'' && first != '=' && text[to-1] != ' ' {
		return text[from:to]
	}
	return lex.Clean(text[from:to])
}

// closes reports whether the cell ends at i, apart from spaces, and where.
func (s *splitter) closes(i int) (end int, ok bool) {
	for i < len(s.text) && s.text[i] == ' ' {
		i++
	}
	return i, i == len(s.text) || s.class[s.text[i]] == ending
}

// quoted reads a cell from its opening quotation mark.
func (s *splitter) quoted(open int) (string, bool) {
	text, breaks, stray := s.text, 0, false
	for i := open + 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"' && i+1 < len(text) && text[i+1] == '"':
			i++
		case c == '"':
			if end, ok := s.closes(i + 1); ok {
				inner := text[open+1 : i]
				if breaks > 0 && s.swallowsRows(inner, open, stray) {
					return "", false
				}
				s.at, s.line = end, s.line+breaks
				return lex.Clean(strings.ReplaceAll(inner, `""`, `"`)), true
			}
			stray = true
		case c == '\n' || c == '\r':
			if stray && breaks == 0 && strings.Count(text[open:i], `"`)%2 == 0 {
				return s.bare(open), true // a name that only starts with a quotation, as in "Big" Bank
			}
			i, breaks = i+lineEnd(text[i:])-1, breaks+1
		}
	}
	if stray && breaks == 0 {
		return s.bare(open), true
	}
	last, rest := cutLine(text[open+1:])
	if strings.TrimSpace(rest) != "" {
		return "", false
	}
	s.at = len(text)
	return lex.Clean(last), true
}

// swallowsRows reports whether a quoted cell of several lines is more likely
// two unrelated quotation marks: its next line is built like the one on which it opens.
func (s *splitter) swallowsRows(inner string, open int, stray bool) bool {
	mark := string(s.mark)
	if _, rest := cutLine(inner); stray && strings.Contains(rest, mark) {
		return true
	}
	tail, rest := cutLine(s.text[open:])
	next, _ := cutLine(strings.TrimLeft(rest, "\r\n"))
	own := s.text[s.start : open+len(tail)]
	if len(own) < len(next)/4 || len(next) < len(own)/4 || strings.Count(own, mark) != strings.Count(next, mark) {
		return false
	}
	others, alike := strings.Split(next, mark), false
	for c, cell := range strings.Split(own, mark) {
		a, b := lex.KindOf(strings.Trim(cell, `" `)), lex.KindOf(strings.Trim(others[c], `" `))
		if a == lex.Value && b == lex.Text {
			return false
		}
		alike = alike || a == lex.Value && b == lex.Value
	}
	return alike || strings.Count(inner, "\n") > 1 && strings.Contains(next, mark) && !strings.Contains(next, mark+" ")
}
