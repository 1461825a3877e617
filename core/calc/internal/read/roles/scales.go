package roles

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The units of default rates that only a title can tell. Links hold these words.
const (
	perMille           = "per mille"
	perHundredThousand = "per 100,000"
)

var divisors = map[string]float64{"fractions": 1, "percent": 100, perMille: 1e3, "basis points": 1e4, perHundredThousand: 1e5}

// perNumber matches ‰ and "per 10,000 firms", with what is counted.
var perNumber = lex.Pattern(`(?i)(?:\bin )?(?:‰|\bp[eo]r ?mil\b(?: \pL+)?|\b(?:per|pro|je|pour|por|ogni) ?` +
	`(?:mille|thousand|tausend|(10{0,2})[.,' ]?000)\b(?: \pL+)?)`)

// CutPerNumber returns a title without its mark of a rate per thousand or more, and that unit, which is empty if there is none.
func CutPerNumber(title string) (rest, unit string) {
	match := perNumber().FindStringSubmatch(title)
	if match == nil {
		return title, ""
	}
	unit = map[string]string{"": perMille, "1": perMille, "10": "basis points", "100": perHundredThousand}[match[1]]
	return without(title, match[0]), unit
}

// without takes a mark out of a title, and the brackets that held nothing else.
func without(title, mark string) string {
	return strings.Trim(strings.NewReplacer("()", "", "[]", "").Replace(strings.Replace(title, mark, "", 1)), " ,")
}

// CutThousands returns a title without its mark of numbers in thousands, and whether it had one.
func CutThousands(title string) (rest string, marked bool) {
	mark := table.ThousandsMark(title)
	if _, unit := CutPerNumber(title); mark == "" || unit != "" {
		return title, false
	}
	return without(title, mark), true
}

// statedUnit returns the unit of rates that a title states, or nothing.
func statedUnit(title string) string {
	_, unit := CutPerNumber(title)
	switch {
	case unit != "":
	case saysBasisPoints(title):
		return "basis points"
	case PercentWords.In(title):
		return "percent"
	}
	return unit
}

// DefaultRates records the unit of columns of default rates, and returns what turns a cell of one into a fraction.
// Where their titles state different units, each column keeps its own.
func DefaultRates(f *table.Frame, key string, columns []int) func(c int, n table.Number) (fraction, rounding float64) {
	own, units := map[int]string{}, map[string]bool{}
	for _, c := range columns {
		if unit := statedUnit(f.Columns[c].Title); unit != "" && !namedBP(f, columns, c) {
			own[c], units[unit] = unit, true
		}
	}
	guess := GuessUnit(f, columns)
	for _, r := range slices.Concat(f.Titles, f.Head) {
		// Statistical downloads have a line of units.
		if guess == "fractions" && table.Vocabulary("unit*|einheit|unidad*").In(r.Cell(0)) && PercentWords.In(r.Cell(columns[0])) {
			guess = "percent"
		}
	}
	if at := slices.IndexFunc(columns, func(c int) bool { return own[c] != "" }); at >= 0 {
		guess = own[columns[at]]
	} else if unit := unitAbove(f); unit != "" && !slices.ContainsFunc(columns, func(c int) bool { return f.Columns[c].Percent }) {
		f.Doubt("The rates were read in the unit that a line above the table names: "+unit+". Is that theirs?", key, unit, guess)
		guess = unit
	}
	if len(units) > 1 && !f.Overridden(key) {
		return eachInItsUnit(f, key, columns, own)
	}
	shared := rateUnit(f.Table, key, "rates in", guess, perMille, perHundredThousand)
	return func(_ int, n table.Number) (float64, float64) { return shared(n) }
}

// noUnit matches basis points that measure something else, as in "+200 bp", and BP, which may be a name.
var noUnit = lex.Pattern(`(?:^|\D)\d{1,3} ?(?i:bps?\b|basis ?p)|B[Pp]`)

// unitAbove returns a unit finer than percent that the lines above the table name, unless they name another too.
func unitAbove(f *table.Frame) (unit string) {
	for _, r := range slices.Concat(f.Titles, f.Head) {
		if r.Filled() > 1 {
			continue
		}
		if PercentWords.In(r.Text()) {
			return ""
		}
		if stated := statedUnit(noUnit().ReplaceAllString(r.Text(), " ")); stated != "" {
			unit = stated
		}
	}
	return unit
}

func eachInItsUnit(f *table.Frame, key string, columns []int, own map[int]string) func(int, table.Number) (float64, float64) {
	var shared func(table.Number) (float64, float64)
	if unmarked := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return own[c] != "" }); len(unmarked) > 0 {
		shared = rateUnit(f.Table, key, "unmarked rates in", GuessUnit(f, unmarked), perMille, perHundredThousand)
	}
	f.Say("rates in the unit of each title")
	return func(c int, n table.Number) (float64, float64) {
		if own[c] == "" {
			return shared(n)
		}
		return inUnit(n, own[c])
	}
}

// Thousands returns what each column of counts is multiplied by. A column's own title settles it; a line above the table is a question.
func Thousands(f *table.Frame, columns []int) map[int]float64 {
	const key, ones, thousands = "counts-in", "ones", "thousands"
	marked := func(title string) bool { _, found := CutThousands(title); return found }
	scaled := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !marked(f.Columns[c].Title) })
	guess := thousands
	if len(scaled) == 0 {
		above := slices.ContainsFunc(slices.Concat(f.Titles, f.Head), func(r table.Row) bool {
			return r.Filled() == 1 && marked(r.Text()) && !strings.ContainsAny(r.Text(), "$€£¥") && !amountWords.In(r.Text())
		})
		if len(columns) == 0 || !above && !f.Overridden(key) {
			return nil
		}
		scaled, guess = columns, ones
		f.Doubt("The counts were read as they stand, but a line above the table says that numbers are in thousands.", key, ones, thousands)
	}
	if f.Guess(key, "Counts in", guess, ones, thousands) == ones {
		return nil
	}
	factors := map[int]float64{}
	var names []string
	for _, c := range scaled {
		factors[c], names = 1000, append(names, f.Name(c))
	}
	f.Say(table.List(names) + " in thousands")
	return factors
}

const amountWords table.Vocabulary = "amount*|exposure*|balance*|eur|euro*|usd|dollar*|gbp|chf|sek|nok|dkk|pln|betrag*|montant*|import*"

// CountsInThousands is the kind of finding on counts that were not multiplied as their title asks.
const CountsInThousands report.FindingKind = "counts-in-thousands"

// WarnThousands is for a layout whose counts are read as they stand, whatever their titles say.
func WarnThousands(t *table.Table, titles ...string) {
	for _, title := range titles {
		if _, marked := CutThousands(title); marked {
			t.Warn(CountsInThousands, table.Quote(title)+" says thousands, but its counts were read as they stand. Give them in full.")
		}
	}
}
