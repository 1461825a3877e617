package codepage

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// Costs are negative log-likelihoods, in nats.
const (
	unusualPage = 2.5 // the prior against any code page but Windows-1252
	closeCall   = 2   // readings within this of each other are both plausible
)

// word is a run of bytes, some outside ASCII, and their characters in one code page.
type word struct {
	bytes []byte
	runes []rune
}

// Reading is a file's words in one code page.
type Reading struct {
	Name  string
	Words []string // the first different ones that are not ASCII
	cost  float64
}

// sample returns the first different words that are not ASCII. No code page has
// a second byte below 0x40, so those bytes divide words in all of them.
func sample(data []byte) (words [][]byte) {
	const mostWords, mostBytes = 500, 20_000
	seen := map[string]bool{}
	start, high, size := 0, false, 0
	for i := 0; i <= len(data) && len(words) < mostWords && size < mostBytes; i++ {
		if i < len(data) && data[i] >= 0x40 {
			high = high || data[i] >= 0x80
			continue
		}
		if w := data[start:i]; high && len(w) <= mostBytes && !seen[string(w)] {
			seen[string(w)], words, size = true, append(words, w), size+len(w)
		}
		start, high = i+1, false
	}
	return words
}

// weigh returns the readings in which a sample is valid, the most plausible first.
func weigh(words [][]byte) (readings []Reading) {
	joined := bytes.Join(words, []byte("\n"))
	for _, p := range pages {
		text, ok := Decode(p.name, joined)
		r := Reading{Name: p.name, Words: strings.Split(text, "\n")}
		if !ok || len(r.Words) != len(words) {
			continue
		}
		decoded := make([]word, len(words))
		for i, w := range words {
			decoded[i] = word{w, []rune(r.Words[i])}
		}
		r.cost = p.cost(decoded)
		if p.name != Western {
			r.cost += unusualPage
		}
		readings = append(readings, r)
	}
	slices.SortStableFunc(readings, func(a, b Reading) int { return cmp.Compare(a.cost, b.cost) })
	return readings
}

// Guess decodes data that are not UTF-8 in the most plausible code page. It
// reports false where Windows-1252 is all that this build has, and gives gibberish.
func Guess(data []byte) (text, name string, ok bool) {
	words := sample(data)
	if !HasTables() && inRuns(words) {
		return "", "", false
	}
	if words == nil {
		text, ok = Decode(Western, data)
		return text, Western, ok
	}
	for _, r := range weigh(words) {
		if text, ok = Decode(r.Name, data); ok {
			return text, r.Name, true
		}
	}
	return "", "", false
}

// inRuns reports whether most bytes outside ASCII stand in runs of three or
// more. Western words have them singly; Cyrillic and East Asian ones do not.
func inRuns(words [][]byte) bool {
	var run, long, all int
	for _, b := range bytes.Join(words, []byte(" ")) {
		if b < 0x80 || b == 0xa0 {
			run = 0
			continue
		}
		all, run = all+1, run+1
		if run == 3 {
			long += 3
		} else if run > 3 {
			long++
		}
	}
	return 2*long > all
}

// HasTables reports whether code pages other than Windows-1252 can be read.
func HasTables() bool {
	_, ok := decoder(pages[1].name, nil)
	return ok
}

// Rivals returns the reading in the named code page, and after it those that
// are about as plausible, or more so, and spell some word differently.
func Rivals(name string, data []byte) []Reading {
	readings := weigh(sample(data))
	at := slices.IndexFunc(readings, func(r Reading) bool { return r.Name == name })
	if at < 0 {
		return nil
	}
	rivals := []Reading{readings[at]}
	for _, r := range readings {
		known := slices.ContainsFunc(rivals, func(other Reading) bool { return slices.Equal(other.Words, r.Words) })
		if known || r.cost >= readings[at].cost+closeCall || r.cost >= readings[0].cost+2*closeCall {
			continue
		}
		if _, valid := Decode(r.Name, data); valid {
			rivals = append(rivals, r)
		}
	}
	return rivals
}
