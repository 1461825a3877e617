package migrationdata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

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
