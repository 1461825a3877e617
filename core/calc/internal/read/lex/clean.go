package lex

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Clean trims a cell and removes what spreadsheets add unseen.
func Clean(cell string) string {
	if !isASCII(cell) && !isTidy(cell) {
		cell = strings.Join(strings.Fields(strings.Map(func(r rune) rune {
			switch {
			case unicode.IsSpace(r):
				return ' '
			case unicode.IsControl(r) || unicode.Is(unicode.Cf, r) && r != '\u200d': // the joiner belongs to emoji
				return -1
			}
			return r
		}, norm.NFC.String(cell))), " ")
		if narrow := strings.Map(narrowed, cell); narrow != cell && KindOf(narrow) != Text {
			cell = narrow
		}
	}
	if cell == "" {
		return cell
	}
	if cell[0] == ' ' || cell[len(cell)-1] == ' ' {
		cell = strings.TrimSpace(cell)
	}
	// ="2008" and '2008 are how a number is forced to stay text; '=x is our own export.
	if len(cell) > 2 && cell[0] == '=' && cell[1] == '"' && cell[len(cell)-1] == '"' {
		return cell[2 : len(cell)-1]
	}
	if len(cell) > 2 && cell[0] == '\'' && cell[len(cell)-1] == '\'' {
		return cell[1 : len(cell)-1]
	}
	if len(cell) > 1 && cell[0] == '\'' && strings.IndexByte("0123456789=+-@", cell[1]) >= 0 {
		return cell[1:]
	}
	return cell
}

// isTidy reports whether a cell holds only single spaces, ASCII and letters that have one spelling.
func isTidy(cell string) bool {
	for _, r := range cell {
		ascii, latin, cyrillic, han := r >= ' ' && r < 0x7f, r >= 0xc0 && r < 0x250, r >= 0x400 && r < 0x460, r >= 0x4e00 && r < 0xa000
		if !ascii && !latin && !cyrillic && !han {
			return false
		}
	}
	return !strings.Contains(cell, "  ")
}

// narrowed returns the ASCII form of a full-width character, as East Asian keyboards type them.
func narrowed(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// CutFlag returns a number without the flag after it, as in "1.2 p" or "1.2 (e)".
// Only the flags for provisional, estimated, revised and forecast count, unless all of Eurostat's are to.
func CutFlag(cell string, all bool) (bare string, flagged bool) {
	if len(cell) < 3 || cell[0] > ':' || cell[len(cell)-1] < 'a' && cell[len(cell)-1] != ')' {
		return cell, false
	}
	at, letters := strings.LastIndexByte(cell, ' '), "perf"
	if all {
		letters = "bcdefinprsuz"
	}
	flag := strings.TrimSuffix(strings.TrimPrefix(cell[at+1:], "("), ")")
	if at <= 0 || flag == "" || len(flag) > 3 || strings.Trim(flag, letters) != "" || !all && len(flag) > 1 {
		return cell, false
	}
	if bare = strings.TrimSpace(cell[:at]); bare == ":" || KindOf(bare) == Value {
		return bare, true
	}
	return cell, false
}
