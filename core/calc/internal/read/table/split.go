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
	return long || r.Filled() > 1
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
				return rows, &report.Problem{
					Line: line, Column: c + 1, Message: "a quotation mark opens here and is not closed on this line",
				}
			}
			cells[c] = clean(cell)
		}
		if row := (Row{line, cells}); row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
}
