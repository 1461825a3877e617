package pivot

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const (
	cumulativeWords table.Vocabulary = "cumul|cumule*|cumulat*|kumul|kumulier*|kumulat*|kumulo*|kumuler*|acumul|acumulad*|acumulativ*|" +
		"accumul|accumule*|accumulated|accumulati*|accumulato|accumulata|skumul*|running total|cum default*|cum def|cum dr|cum no|" +
		"cum number|cum count|kum ausf*|kum anzahl|defaults to date|defaults since inception"
	// looseWords mean a running total in a column's title, but may be about anything above the table.
	looseWords      table.Vocabulary = "cum|kum|to date|since inception"
	yearToDateWords table.Vocabulary = "ytd|fytd|year to date|seit jahresbeginn|seit jahresanfang|depuis le debut de l annee|da inizio anno"
)

var (
	// denial matches "non-cumulative", and "year to date", which is no total since the start.
	denial = lex.Pattern(`(?i)\b(?:(?:non|not|nicht)[-_ ]?|(?:de|un)-|no a)(?:ac?)?[ck]um\pL*|\byear[- ]to[- ]date`)
	// idiom matches what a line above the table says with such words, and is not about totals.
	idiom = lex.Pattern(`(?i)\b(?:up|\d{4}|data)[- ]to[- ]date|\bcum[- ](?:laude|div)`)
	// openSpan matches "2019 - 2023 YTD", which says that the last year is not over.
	openSpan = lex.Pattern(`(?i)\d{4} ?(?:-|–|to|bis) ?(?:\d{4} ?\(?(?:ytd|year.to.date)|ytd ?\d{4})`)
)

// claim is what the titles say about running totals.
type claim struct {
	cumulative, yearToDate bool
	hinted                 bool // a line above the table may mean cumulative
	lastYear               bool // "year to date" may be said of the last year alone
}

func claimOf(f *table.Frame, outcomes []Outcome) claim {
	all := func(test func(string) bool) bool {
		return !slices.ContainsFunc(outcomes, func(o Outcome) bool { return !test(o.Title) })
	}
	above := func(test func(string) bool) bool {
		return slices.ContainsFunc(f.Titles, func(r table.Row) bool { return test(r.Text()) })
	}
	affirms := func(words table.Vocabulary) func(string) bool {
		return func(text string) bool { return words.In(denial().ReplaceAllString(text, " ")) }
	}
	return claim{
		cumulative: all(affirms(cumulativeWords+"|"+looseWords)) || above(affirms(cumulativeWords)),
		yearToDate: all(yearToDateWords.In) || above(yearToDateWords.In),
		hinted:     above(func(text string) bool { return affirms(looseWords)(idiom().ReplaceAllString(text, " ")) }),
		lastYear:   !all(yearToDateWords.In) && above(openSpan().MatchString),
	}
}
