package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/core/report"
)

// printable keeps a name from a link or file from sending commands to the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// writeTables prints the page's tables and sentences, with the page's digits.
func writeTables(w io.Writer, r *report.Report, folded bool) error {
	out := bufio.NewWriter(w)
	for _, s := range r.Sections {
		heading := "== " + s.Title + "\n\n"
		for _, b := range s.Blocks {
			if s.Folded && !folded && b.Role != report.Essential {
				continue
			}
			if b.Table != nil {
				out.WriteString(heading)
				writeTable(out, b.Table)
				heading = ""
			} else if b.Text != "" && !b.Warning {
				fmt.Fprintf(out, "%s%s\n\n", heading, printable(b.Text))
				heading = ""
			}
		}
	}
	return out.Flush()
}

func writeTable(out io.Writer, t *report.Table) {
	notes, lines := t.Footnotes(), [][]string{t.Columns}
	for _, row := range t.Rows {
		var line []string
		for _, cell := range row {
			marks := ""
			for _, note := range cell.Notes {
				marks += fmt.Sprintf("[%d] ", 1+slices.Index(notes, note))
			}
			line = append(line, marks+cell.String())
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(t.Columns))
	for _, line := range lines {
		for c, text := range line {
			widths[c] = max(widths[c], utf8.RuneCountInString(text))
		}
	}
	fmt.Fprintln(out, printable(t.Title))
	for _, line := range lines {
		text := fmt.Sprintf("%-*s", widths[0], line[0])
		for c := 1; c < len(line); c++ {
			text += fmt.Sprintf("  %*s", widths[c], line[c])
		}
		fmt.Fprintln(out, printable(text))
	}
	for i, note := range notes {
		fmt.Fprintf(out, "[%d] %s\n", i+1, printable(note))
	}
	fmt.Fprintln(out)
}
