package codepage

import (
	"math"
	"strings"
	"unicode"
)

// Rough models of text in the alphabets. Each gives a sample's cost: how
// surprising its characters outside ASCII are, where they stand.

// language lists the small letters that a language adds to ASCII.
type language struct {
	common, rare string
	cost         float64 // of meeting it at all
}

var (
	westernLanguages = []language{
		{common: "äöüß", rare: "é"},               // German
		{common: "éèàôê", rare: "çâîûëïùœ"},       // French
		{common: "áéíóñ", rare: "úü"},             // Spanish
		{common: "àèé", rare: "ìòù"},              // Italian
		{common: "ãçáéíóõ", rare: "êúâôà"},        // Portuguese
		{common: "åäö", rare: "é"},                // Swedish, Finnish
		{common: "æøå", rare: "é"},                // Danish, Norwegian
		{common: "ëéï", rare: "èö"},               // Dutch
		{common: "õäöü", rare: "šž", cost: 2},     // Estonian
		{common: "áðéíóúæö", rare: "ýþ", cost: 3}, // Icelandic
	}
	centralLanguages = []language{
		{common: "łąęóśżćń", rare: "ź"},                // Polish
		{common: "áíéěýčřšžů", rare: "úňťďó"},          // Czech
		{common: "áíéýčšžúľť", rare: "ôäňďó", cost: 1}, // Slovak
		{common: "áéöőóüí", rare: "úű"},                // Hungarian
		{common: "čšžć", rare: "đ"},                    // Croatian, Slovene
		{common: "ăşţ", rare: "âî"},                    // Romanian
	}
	turkish = []language{{common: "ıişğüçö", rare: "âîû"}}
)

func has(set string, r rune) bool { return strings.ContainsRune(set, r) }

// at returns a word's ith character, or a space outside the word.
func (w word) at(i int) rune {
	if i < 0 || i >= len(w.runes) {
		return ' '
	}
	return w.runes[i]
}

func asciiLetter(r rune) bool { return r < 0x80 && unicode.IsLetter(r) }

// isLetter leaves out the signs that Unicode counts as letters.
func isLetter(r rune) bool { return unicode.IsLetter(r) && !has("ªºµƒˆˇ", r) }

// signCost is the cost of a character that is no letter. Few belong inside a word.
func (w word) signCost(i int) float64 {
	r, before, after := w.at(i), isLetter(w.at(i-1)), isLetter(w.at(i+1))
	switch {
	case unicode.IsControl(r):
		return 16
	case has("@\\^`{}~", w.at(i+1)): // more likely the two bytes of one character
		return 10
	case has("[]", w.at(i-1)) && w.at(i-2) >= 0x80:
		return 12
	case has("\u00a0’–—´", r):
		return 3
	case before && after, after && isLetter(w.at(i+2)) && has("£¥", r):
		return 12
	case has("€£¥§°ºª‘“”„«»…•®™©²×±‰№", r):
		return 3.5
	case before || after:
		return 10
	}
	return 6
}

// caseCost is the cost of a capital after a small letter, or of a lone small letter after capitals.
func (w word) caseCost(i int) float64 {
	r, before := w.at(i), w.at(i-1)
	if unicode.IsUpper(r) && unicode.IsLower(before) ||
		unicode.IsLower(r) && r != 'ß' && unicode.IsUpper(before) && unicode.IsUpper(w.at(i-2)) {
		return 5
	}
	return 0
}

// placeCost is the cost of a Latin letter where no language puts it.
func (w word) placeCost(i int) (cost float64) {
	r, before, after := unicode.ToLower(w.at(i)), w.at(i-1), unicode.ToLower(w.at(i+1))
	first, last := !isLetter(before), !isLetter(after)
	switch {
	case first && last && !has("àèéå", r):
		cost = 3
	case has("àìòù", r) && !last, r == 'è' && !last && (first || has("aeiouyáíéý", after)):
		cost = 3.5
	case has("ğðąęńů", r) && first, has("ñõ", r) && !has("aeiouáéíó", after), r == 'ø' && has("aeiíé", after), r == 'æ' && last:
		cost = 3.5
	case r == 'ł' && first && !has("aeouyąęóz", after), r == 'ř' && has("rl", after):
		cost = 3.5
	case r == 'ã' && !has("oe", after), r == 'õ' && after != 'e', has("ðþ", r):
		cost = 1.5
	}
	if before >= 0x80 && !first && w.at(i-2) >= 0x80 {
		cost += 3.5 // a third in a row
	}
	return cost + w.caseCost(i)
}

// latinCost is the cost in the best of a code page's languages. A letter of
// another is no great surprise, since names travel.
func latinCost(languages []language) func([]word) float64 {
	return func(words []word) float64 {
		shared, letters := 0.0, map[rune]float64{}
		for _, w := range words {
			for i, r := range w.runes {
				if r >= 0x80 && isLetter(r) {
					letters[unicode.ToLower(r)]++
					shared += w.placeCost(i)
				} else if r >= 0x80 {
					shared += w.signCost(i)
				}
			}
		}
		best := math.Inf(1)
		for _, l := range languages {
			best = min(best, l.lettersCost(letters))
		}
		return shared + best
	}
}

func (l language) lettersCost(counts map[rune]float64) float64 {
	cost := l.cost
	for r, n := range counts { // halves add exactly, in any order
		switch {
		case has(l.common, r):
			cost += 2.5 * n
		case has(l.rare, r):
			cost += 3.5 * n
		default:
			cost += 2.5 + 3.5*n
		}
	}
	return cost
}

func cyrillicCost(words []word) (cost float64) {
	for _, w := range words {
		for i, r := range w.runes {
			if r >= 0x80 && isLetter(r) {
				cost += w.cyrillicLetterCost(i) + w.caseCost(i)
			} else if r >= 0x80 {
				cost += w.signCost(i)
			}
		}
	}
	return cost
}

func (w word) cyrillicLetterCost(i int) (cost float64) {
	const vowels = "аеёиоуыэюяіїє"
	r, before, after := unicode.ToLower(w.at(i)), unicode.ToLower(w.at(i-1)), w.at(i+1)
	switch {
	case has("оеаинтсрвл", r):
		cost = 2.5
	case has("кмдпуяыьгзбі", r):
		cost = 3.5
	case has("чйхжшюцщэфъёїєј", r):
		cost = 4.5
	default:
		cost = 8
	}
	switch {
	case asciiLetter(before) || asciiLetter(after):
		cost += 7
	case !isLetter(before) && !isLetter(after):
		cost += 3
	case has("ьыъ", r) && (!isLetter(before) || has(vowels, before)), r == 'й' && !has(vowels, before):
		cost += 4
	case isLetter(before) && has(vowels, r) != has(vowels, before):
		cost -= 0.5 // vowels and consonants tend to alternate
	}
	return cost
}
