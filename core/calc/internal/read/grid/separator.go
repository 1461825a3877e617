package grid

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/report"
)

// Declared returns the separator that a first line such as "sep=;" names, if
// any, and the text with that line left blank.
func Declared(text string) (rest, separator string) {
	first, _ := cutLine(text[:min(len(text), 200)])
	hint := strings.ReplaceAll(first, `"`, "")
	if len(hint) < 4 || !strings.EqualFold(hint[:4], "sep=") || len(hint) > 5 && strings.Trim(hint[5:], ",;\t| t") != "" {
		return text, ""
	}
	rest, hint = text[len(first):], strings.Replace(hint[4:], `\t`, "\t", 1)
	for name, mark := range marks {
		if hint != "" && hint[0] == mark && strings.IndexByte(rest, mark) >= 0 {
			return rest, name
		}
	}
	return rest, ""
}

// Guess tries each separator on the first lines. The right one cuts them into
// equally many cells and leaves numbers and dates whole. Where that does not
// decide, the mark that is rarest inside names wins.
func Guess(text string) string {
	const mostLines, enoughBytes, mostBytes = 200, 100_000, 1 << 20
	head := text[:min(len(text), mostBytes)]
	rest := head
	for lines := 0; lines < mostLines && rest != "" && (lines < 8 || len(head)-len(rest) < enoughBytes); lines++ {
		_, rest = cutLine(rest)
	}
	head = withoutBlankLines(head[:len(head)-len(rest)])
	best, highest, even := Commas, 0.0, false
	for _, candidate := range []struct {
		name   string
		weight float64
	}{{Tabs, 1.6}, {Semicolons, 1.5}, {Pipes, 1.3}, {Commas, 1}, {Spaces, 0.8}} {
		if strings.IndexByte(head, marks[candidate.name]) < 0 && (candidate.name != Spaces || !strings.Contains(head, "\t")) {
			continue
		}
		rows, err := Split(head, candidate.name)
		if p, ok := errors.AsType[*report.Problem](err); ok && p.Cause == report.OverLimit && highest == 0 {
			return candidate.name
		}
		if err != nil { // a quotation mark that is open, perhaps only where the sample ends
			rows, _ = Split(strings.ReplaceAll(head, `"`, ""), candidate.name)
		}
		score := candidate.weight * evenness(rows) * (0.1 + valueShare(rows))
		uncut := candidate.name == Spaces && highest > 0 && (holdsRow(rows, marks[best]) || even && joinsLabels(rows, marks[best]))
		if score > highest && !uncut {
			best, highest, even = candidate.name, score, evenness(rows) >= 0.9
		}
		if candidate.name == Commas && highest > 1.4 {
			break // spaces cannot do better
		}
	}
	return best
}

// withoutBlankLines drops lines of spaces, which would make a text look padded.
func withoutBlankLines(text string) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		if strings.Trim(line, " \r\n") != "" {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

// CommaRivals lists the separators that suit a text which commas cut well, likeliest first. Spaces suit it
// too if they leave nothing but numbers and periods, and are likelier if the first of these never repeats.
func CommaRivals(text string) []string {
	const mostBytes = 20_000
	if len(text) > mostBytes {
		text = text[:max(0, strings.LastIndexAny(text[:mostBytes], "\r\n"))]
	}
	rows, err := Split(text, Spaces)
	if err != nil || evenness(rows) <= 1 || !strings.Contains(text, ",") {
		return []string{Commas}
	}
	noValue := func(cell string) bool {
		return lex.KindOf(cell) == lex.Text || strings.Contains(cell, ",") && !lex.IsNumber(cell)
	}
	keys := map[string]bool{}
	for _, r := range rows {
		if strings.Contains(r.Cell(0), ",") || slices.ContainsFunc(r.Cells, noValue) {
			return []string{Commas}
		}
		keys[r.Cell(0)] = true
	}
	if len(keys) == len(rows) {
		return []string{Spaces, Commas}
	}
	return []string{Commas, Spaces}
}

// joinsLabels reports whether a cell has a mark between a digit and a letter, as "Stage 3,Stage 2" has if cut at its spaces.
func joinsLabels(rows []Row, mark byte) bool {
	for _, r := range rows {
		for _, cell := range r.Cells {
			for i := 1; i+1 < len(cell); i++ {
				if cell[i] != mark || !lex.AllDigits(cell[i-1:i]) {
					continue
				}
				if next, _ := utf8.DecodeRuneInString(cell[i+1:]); unicode.IsLetter(next) {
					return true
				}
			}
		}
	}
	return false
}

// holdsRow reports whether a cell has more of a mark than any number or name does, and so is a row that was not cut.
func holdsRow(rows []Row, mark byte) bool {
	const mostInNumber, mostAfterWord = 6, 2
	for _, r := range rows {
		for _, cell := range r.Cells {
			most := mostInNumber
			if head, _, _ := strings.Cut(cell, string(mark)); head != "" && !strings.ContainsAny(head, "0123456789") {
				most = mostAfterWord
			}
			if !strings.Contains(cell, " ") && strings.Count(cell, string(mark)) > most && strings.ContainsAny(cell, "0123456789") {
				return true
			}
		}
	}
	return false
}

// evenness is near 1 if most rows are cut, and into the same number of cells. It is more if all are, header included.
func evenness(rows []Row) float64 {
	tally, cut, usual := map[int]int{}, 0, 0
	for _, r := range rows {
		if n := len(r.Cells); n > 1 {
			tally[n]++
			cut, usual = cut+1, max(usual, tally[n])
		}
	}
	if usual > 1 && usual == len(rows) {
		return 1.5
	}
	return float64(cut+usual) / float64(2*max(1, len(rows)))
}

// valueShare is the share of the characters that stand in cells that are numbers, periods or marks for missing ones.
func valueShare(rows []Row) float64 {
	all, values := 0, 0
	for _, r := range rows {
		for _, cell := range r.Cells[:min(len(r.Cells), 50)] {
			bare, _ := lex.CutFlag(cell, true)
			if all += len(cell); len(r.Cells) > 1 && lex.KindOf(bare) != lex.Text {
				values += len(cell)
			}
		}
	}
	return float64(values) / float64(max(1, all))
}
