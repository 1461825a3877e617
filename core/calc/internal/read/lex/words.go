// Package lex reads what a single cell says: its words, its number or its period.
package lex

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Word is a run of letters or of digits in a text, in lower case and without accents.
type Word struct {
	Text     string
	From, To int // byte positions in the original
}

// Words splits a text at everything but letters and digits, between letters
// and digits, and where lower case turns to upper. % and # are words.
func Words(text string) []Word {
	var words []Word
	var last rune
	for at, r := range text {
		letter, digit := unicode.IsLetter(r), unicode.IsDigit(r)
		switch {
		case letter && unicode.IsLetter(last) && !(unicode.IsLower(last) && unicode.IsUpper(r)), digit && unicode.IsDigit(last):
			words[len(words)-1].To = at + len(string(r))
		case letter || digit || r == '%' || r == '#':
			words = append(words, Word{From: at, To: at + len(string(r))})
		}
		last = r
	}
	for i, w := range words {
		words[i].Text = Fold(text[w.From:w.To])
	}
	return words
}

// Fold returns text in lower case and without accents.
func Fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// Vocabulary is a set of folded words or phrases, separated by "|". An entry
// that ends in "*" matches any word that starts with it.
type Vocabulary string

// Find returns the byte range of the first entry that the text holds.
func (v Vocabulary) Find(text string) (from, to int, found bool) {
	words := Words(text)
	for entry := range strings.SplitSeq(string(v), "|") {
		for i := range words {
			if n := leading(words[i:], entry); n > 0 {
				return words[i].From, words[i+n-1].To, true
			}
		}
	}
	return 0, 0, false
}

// In reports whether the text holds an entry.
func (v Vocabulary) In(text string) bool {
	_, _, found := v.Find(text)
	return found
}

// Spans reports whether one entry covers all the text's words, apart from any in brackets and a sign of percent.
func (v Vocabulary) Spans(text string) bool {
	text, _, _ = strings.Cut(strings.ReplaceAll(text, "[", "("), "(")
	words := Words(strings.ReplaceAll(text, "%", " "))
	for entry := range strings.SplitSeq(string(v), "|") {
		if len(words) > 0 && leading(words, entry) == len(words) {
			return true
		}
	}
	return false
}

// leading returns the number of words in an entry if the words start with it, and otherwise 0.
func leading(words []Word, entry string) int {
	if entry == "" || !strings.HasPrefix(words[0].Text, entry[:1]) {
		return 0
	}
	for k, w := range words {
		part, rest, more := strings.Cut(entry, " ")
		if stem, open := strings.CutSuffix(part, "*"); w.Text != stem && !(open && strings.HasPrefix(w.Text, stem)) {
			return 0
		}
		if entry = rest; !more {
			return k + 1
		}
	}
	return 0
}

// Is reports whether the text is an entry, apart from punctuation.
func (v Vocabulary) Is(text string) bool {
	if len(text) > 40 {
		return false
	}
	var phrase []string
	for _, w := range Words(text) {
		phrase = append(phrase, w.Text)
	}
	joined := strings.Join(phrase, " ")
	if phrase == nil || !strings.Contains(string(v), joined) {
		return false
	}
	return strings.Contains("|"+string(v)+"|", "|"+joined+"|")
}

// NameKey is the same for spellings of a name that differ only in case, in the
// width of their letters or by a final full stop.
func NameKey(name string) string {
	if !isASCII(name) {
		name = norm.NFKC.String(name)
	}
	return strings.TrimSuffix(strings.ToLower(name), ".")
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= 0x7f || text[i] < ' ' {
			return false
		}
	}
	return true
}
