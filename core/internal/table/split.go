package table

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

var separators = map[string]rune{"tabs": '\t', "semicolons": ';', "pipes": '|', "commas": ','}

// split cuts text into rows of cells.
func (t *Table) split(text string) (err error) {
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x1a")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if first, _, _ := strings.Cut(text, "\n"); len(first) <= 7 && strings.HasPrefix(strings.TrimLeft(first, `"`), "sep=") {
		text = text[len(first):] // Excel's hint; the separator is evident without it
	}
	if strings.TrimSpace(text) == "" {
		return nil
	}
	t.separator = t.Guess("separator", "Separator", guessSeparator(text), "tabs", "commas", "semicolons", "pipes", "spaces")
	t.Say(t.separator)
	if t.separator == "spaces" {
		t.Rows = splitAligned(text)
	} else if t.Rows, err = splitDelimited(text, separators[t.separator]); err != nil {
		return err
	}
	t.Rows = slices.DeleteFunc(t.Rows, isRule)
	return nil
}

// isRule reports whether a row is a drawn line, as under a Markdown header.
func isRule(r Row) bool {
	long := false
	for _, cell := range r.Cells {
		if cell != "" && (!strings.ContainsRune("-=+:_", rune(cell[0])) || strings.Trim(cell, "-=+:_ ") != "") {
			return false
		}
		long = long || len(cell) >= 3
	}
	return long
}

// guessSeparator tries each on the first lines. Tabs, semicolons and pipes
// rarely occur by accident, so they win if most lines have them. Commas and
// spaces also occur inside numbers and names, so the better split wins.
func guessSeparator(text string) string {
	end := 0
	for lines := 0; lines < 200 && end < len(text) && (lines < 8 || end < 100_000); lines++ {
		line, _, _ := strings.Cut(text[end:], "\n")
		end = min(len(text), end+len(line)+1)
	}
	best, highest := "commas", 0.0
	for _, name := range []string{"tabs", "semicolons", "pipes", "commas", "spaces"} {
		var rows []Row
		if name == "spaces" {
			rows = splitAligned(text[:end])
		} else {
			rows, _ = splitDelimited(text[:end], separators[name])
		}
		var split, cells, values float64
		for _, r := range rows {
			if len(r.Cells) < 2 {
				continue
			}
			split++
			for _, cell := range r.Cells[:min(len(r.Cells), 50)] {
				if cells++; kindOf(cell) != word {
					values++
				}
			}
		}
		share := split / float64(max(1, len(rows)))
		if name != "commas" && name != "spaces" && share >= 0.6 {
			return name
		}
		score := share * (0.1 + values/max(1, cells))
		if name == "spaces" {
			score *= 0.9 // a tie means names with spaces in a comma-separated file
		}
		if score > highest {
			best, highest = name, score
		}
	}
	return best
}

func splitDelimited(text string, separator rune) ([]Row, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	var rows []Row
	for {
		cells, err := reader.Read()
		if err == io.EOF {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		line, _ := reader.FieldPos(0)
		for c, cell := range cells {
			if _, rest, broken := strings.Cut(cell, "\n"); broken && strings.Count(rest, string(separator)) >= 2 {
				return rows, &report.Problem{Line: line, Column: c + 1, Message: "a quotation mark opens here and is not closed on this line"}
			}
			cells[c] = clean(cell)
		}
		if row := (Row{line, cells}); row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
}

// span is a run of characters without a space, by position in its line.
type span struct{ from, to int }

func spansOf(line []rune) (spans []span) {
	quoted := false
	for i, r := range line {
		if r == '"' {
			quoted = !quoted
		}
		if (r == ' ' || r == '\t') && !quoted {
			continue
		}
		if n := len(spans); n > 0 && spans[n-1].to == i {
			spans[n-1].to++
		} else {
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

// splitAligned cuts text at spaces. Where the lines are aligned, words that
// stand in one column stay together and an empty column stays empty.
func splitAligned(text string) []Row {
	type line struct {
		number int
		runes  []rune
		spans  []span
	}
	var lines []line
	var data []line // those that end in a value, unlike titles and headers
	number := 0
	for raw := range strings.Lines(text) {
		number++
		l := line{number: number, runes: []rune(strings.TrimRight(raw, "\n"))}
		if l.spans = spansOf(l.runes); l.spans == nil {
			continue
		}
		lines = append(lines, l)
		values := 0
		for _, s := range l.spans {
			if kindOf(string(l.runes[s.from:s.to])) != word {
				values++
			}
		}
		if 3*values >= len(l.spans) && values >= 2 {
			data = append(data, l)
		}
	}
	var used []bool
	for _, l := range data {
		used = append(used, make([]bool, max(0, len(l.runes)-len(used)))...)
		for _, s := range l.spans {
			for at := s.from; at < s.to; at++ {
				used[at] = true
			}
		}
	}
	var columns []span
	for at, on := range used {
		if n := len(columns); on && n > 0 && columns[n-1].to == at {
			columns[n-1].to++
		} else if on {
			columns = append(columns, span{at, at + 1})
		}
	}
	// The lines are aligned if they are padded, and no column would hold a number and more.
	aligned := len(columns) > 1 && strings.Contains(text, "  ") && !slices.ContainsFunc(data, func(l line) bool {
		return slices.ContainsFunc(assign(l.runes, l.spans, columns), func(cell string) bool {
			first, rest, _ := strings.Cut(cell, " ")
			return rest != "" && kindOf(cell) == word && kindOf(first) == value
		})
	})
	rows := make([]Row, len(lines))
	for i, l := range lines {
		rows[i].Line = l.number
		if aligned && len(l.spans) != len(columns) {
			rows[i].Cells = assign(l.runes, l.spans, columns)
			continue
		}
		for _, s := range l.spans {
			rows[i].Cells = append(rows[i].Cells, clean(strings.Trim(string(l.runes[s.from:s.to]), `"`)))
		}
	}
	return rows
}

// assign puts each word in the column that it overlaps most, or is nearest to.
func assign(runes []rune, spans, columns []span) []string {
	cells, c := make([]string, len(columns)), 0
	overlap := func(s, column span) int { return min(s.to, column.to) - max(s.from, column.from) }
	for i, s := range spans {
		// A header of several words is placed whole, by all of them.
		whole := s
		for k := i + 1; k < len(spans) && k < i+4 && spans[k].from == whole.to+1 && overlap(whole, columns[c]) <= 0; k++ {
			if !slices.ContainsFunc(columns[c:min(c+3, len(columns))], func(column span) bool { return overlap(whole, column) > 0 }) {
				whole.to = spans[k].to
			}
		}
		for c+1 < len(columns) && overlap(whole, columns[c+1]) > overlap(whole, columns[c]) {
			c++
		}
		cells[c] = clean(cells[c] + " " + strings.Trim(string(runes[s.from:s.to]), `"`))
	}
	return cells
}
