package scale

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

var agencyLetters = map[string]int{
	"aaa": 0, "aa": 1, "a": 2, "bbb": 3, "baa": 3, "bb": 4, "ba": 4, "b": 5, "ccc": 6, "caa": 6, "cc": 7, "ca": 7, "c": 8,
}

var plainSigns = strings.NewReplacer("−", "-", "–", "-", "(sf)", "", "(P)", "")

// AgencyGrade places a label on the S&P, Fitch and Moody's scales. rank is ten
// times the letter grade's position, plus 1 to 3 for the notch. letters is the
// label without its notch.
func AgencyGrade(label string) (rank int, letters string, ok bool) {
	label = plainSigns.Replace(label)
	label = strings.TrimSpace(strings.TrimSuffix(strings.TrimRight(label, " ."), "sf"))
	end := strings.IndexFunc(label+" ", func(r rune) bool { return !strings.ContainsRune("aAbBcC", r) })
	letter, ok := agencyLetters[strings.ToLower(label[:end])]
	switch rest := strings.ToLower(strings.Trim(label[end:], " ()")); rest {
	case "", "2":
		return 10*letter + 2, label[:end], ok
	case "+", "1", "high":
		return 10*letter + 1, label[:end], ok
	case "-", "3", "low":
		return 10*letter + 3, label[:end], ok
	default: // a band, such as Caa-C or CCC/C
		band := table.Vocabulary("c|cc|ca|to c|cc c|ca c|and below|below|or below|and lower").Is(rest)
		return 10*letter + 2, label, ok && band && letter >= 6
	}
}

// GradeKey is the same for all spellings of one grade, also across agencies.
func GradeKey(label string) string {
	if rank, _, ok := AgencyGrade(label); ok {
		return string(rune(0x100 + rank))
	}
	return table.Fold(label)
}

// LetterKey is the GradeKey of a label without its notch.
func LetterKey(label string) string {
	if _, letters, ok := AgencyGrade(label); ok {
		label = letters
	}
	return GradeKey(label)
}

func isAgency(label string) bool {
	_, _, ok := AgencyGrade(label)
	return ok
}

// typicalOfAgency reports whether a label, such as BBB, is one that a bank's own letters would not give.
func typicalOfAgency(label string) bool {
	_, letters, ok := AgencyGrade(label)
	return ok && len(letters) > 1
}

var (
	// trailingMark is an outlook, a watch, a short-term rating or a qualifier at the end of a label.
	// Folding the case of all letters would take long to compile, and change nothing.
	trailingMark = lex.Pattern(`(?i)(?:[ /]*\*+ ?[-+]?|[ /]*[↑↓▲▼]|/ ?(?:[apf]-?[123]\+?|np|b|c|--)|` +
		`[ /,;(\[]+(?:(?:cw|rw|creditwatch|watch|outlook|ausblick|review|under|for|on|possible|rur|rwn|rwp|rwe|sta|stb|estable|neg|pos|` +
		`(?:stab|n[eé]gativ|positiv|prelim)(?-i:\pL*)|dev|developing|evolving|downgrade|upgrade|exp|unsolicited|hyb)[ .:]*)+[)\]]?|` +
		`[ (.]*(?:u|pi|sf)\)?)$`)
	outlookWord = lex.Pattern(`(?i)stab|neg|pos|\*`)
	wholeNumber = lex.Pattern(`^(\d+)[.,]0+$`)
)

// Plain returns a label without the marks of outlook, watch and solicitation: BBB for "BBB *-" or "BBBu".
func Plain(label string) string {
	if isAgency(label) {
		return label
	}
	if m := wholeNumber().FindStringSubmatch(label); m != nil {
		return m[1]
	}
	if len(label) > 60 {
		return label
	}
	for rest := label; ; {
		at := trailingMark().FindStringIndex(rest)
		if at == nil || at[0] == 0 {
			return label
		}
		rest = rest[:at[0]]
		numbered := rest[0] >= '0' && rest[0] <= '9' && outlookWord().MatchString(label[len(rest):])
		if isAgency(rest) || len(rest) <= 3 && (numbered || DefaultLabels.Is(rest) || WithdrawnLabels.Is(rest)) {
			return rest
		}
	}
}
