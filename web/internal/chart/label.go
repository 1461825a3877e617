package chart

import (
	"strings"
	"unicode"
)

// runeWidth is a generous width of a character of the 12px labels, whose font is not known.
func runeWidth(r rune) float64 {
	switch {
	case r >= '0' && r <= '9':
		return 7.7
	case strings.ContainsRune(" .,:;'iljtfrI()-", r):
		return 4.3
	case r >= 0x2e80 || strings.ContainsRune("%mwMW…", r):
		return 11.8
	case unicode.IsUpper(r):
		return 8.8
	}
	return 7.3
}

func textWidth(text string) (width float64) {
	for _, r := range text {
		width += runeWidth(r)
	}
	return width
}

// fit shortens text to a width, from the middle, since long names often differ at the end.
func fit(text string, width float64) string {
	if textWidth(text) <= width+1e-6 {
		return text
	}
	runes := []rune(text)
	head, tail := 1, 0
	for room := width - runeWidth('…') - runeWidth(runes[0]); head+tail < len(runes); {
		next, count := runes[head], &head
		if 2*tail < head-1 {
			next, count = runes[len(runes)-1-tail], &tail
		}
		if room -= runeWidth(next); room < 0 {
			break
		}
		*count++
	}
	return string(runes[:head]) + "…" + string(runes[len(runes)-tail:])
}

// distinctive drops the opening words that all labels share, if the labels
// would not fit the width with them.
func distinctive(labels []string, width float64) []string {
	if len(labels) < 2 || labelWidth(labels, width+1) <= width {
		return labels
	}
	shared := labels[0]
	for _, label := range labels {
		for shared != "" && !strings.HasPrefix(label, shared) || len(shared) == len(label) && shared != "" {
			shared = shared[:strings.LastIndexByte(shared[:len(shared)-1], ' ')+1]
		}
	}
	if shared == "" {
		return labels
	}
	short := make([]string, len(labels))
	for i, label := range labels {
		short[i] = "…" + label[len(shared):]
	}
	return short
}
