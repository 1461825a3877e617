package roles

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// PercentWords mark a title or heading whose numbers are in percent.
const PercentWords table.Vocabulary = "%|percent*|pct|prozent|pourcent*|porcentaje|per cent"

// RateUnit records the unit of unmarked rates and returns what turns a cell into a fraction.
func RateUnit(t *table.Table, key, label, guess string) func(table.Number) (fraction, rounding float64) {
	return rateUnit(t, key, label, guess)
}

func rateUnit(t *table.Table, key, label, guess string, others ...string) func(table.Number) (fraction, rounding float64) {
	unit := t.Guess(key, label, guess, append([]string{"fractions", "percent", "basis points"}, others...)...)
	t.Say(label + " " + unit)
	// A sheet stores 2% as 0.02, so a plain 0.02 beside it may be the same number without its format.
	watch, marked, small := t.FromSheet() && guess == "percent", false, false
	return func(n table.Number) (float64, float64) {
		marked, small = marked || n.Percent, small || !n.Percent && n.Value != 0 && math.Abs(n.Value) < 1
		if watch && marked && small {
			watch = false
			t.Doubt("Are the numbers without a % sign in percent too? They were read so, and could be fractions.", key, "percent", "fractions")
		}
		return inUnit(n, unit)
	}
}

// inUnit turns a cell into a fraction. Its own % sign comes before the unit.
func inUnit(n table.Number, unit string) (fraction, rounding float64) {
	divisor := divisors[unit]
	if n.Percent {
		divisor = 100
	}
	return n.Value / divisor, 0.5 * math.Pow(10, -float64(n.Decimals)) / divisor
}

const basisPointWords table.Vocabulary = "bp|bps|basis point*|basispunkte"

// saysBasisPoints passes over BP in capitals beside a mark of percent, where it is a name.
func saysBasisPoints(title string) bool {
	if PercentWords.In(title) {
		title = strings.ReplaceAll(title, "BP", "")
	}
	return basisPointWords.In(title)
}

// namedBP reports whether a column is titled just BP, among columns that are named for groups.
func namedBP(f *table.Frame, columns []int, c int) bool {
	return len(columns) > 1 && f.Columns[c].Title == "BP"
}

// GuessUnit takes rates as percent where marked so or where any exceeds 1.
func GuessUnit(f *table.Frame, columns []int) string {
	for _, c := range columns {
		if saysBasisPoints(f.Columns[c].Title) && !namedBP(f, columns, c) {
			return "basis points"
		}
	}
	// In a sheet the sign is a cell's format, and says nothing about columns that lack it.
	plain := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return f.Columns[c].Percent })
	if f.FromSheet() && len(plain) > 0 {
		columns = plain
	}
	for _, c := range columns {
		if f.Columns[c].Percent || PercentWords.In(f.Columns[c].Title) || slices.ContainsFunc(f.Body, func(r table.Row) bool {
			n, _ := f.Number(r, c, "")
			return n.Value > 1
		}) {
			return "percent"
		}
	}
	marksPercent := func(r table.Row) bool { return r.Filled() == 1 && PercentWords.In(r.Text()) }
	if slices.ContainsFunc(slices.Concat(f.Titles, f.Head), marksPercent) {
		return "percent"
	}
	return "fractions"
}

// WholeCounts rounds counts that were rebuilt from rounded rates, if every one
// of them lies within its rate's rounding of a whole number.
type WholeCounts struct {
	counts []*float64
	broken bool
}

// Add registers a count that the rounding of its rate may have moved by up to slack.
func (w *WholeCounts) Add(count *float64, slack float64) {
	w.counts = append(w.counts, count)
	w.broken = w.broken || math.Abs(*count-math.Round(*count)) > slack+1e-9
}

// Finish rounds the counts in place, or notes that they are not whole.
func (w *WholeCounts) Finish(t *table.Table) {
	if w.broken {
		t.Note("The counts are rate × cohort size, and are not whole numbers.")
		return
	}
	for _, count := range w.counts {
		*count = math.Round(*count)
	}
}
