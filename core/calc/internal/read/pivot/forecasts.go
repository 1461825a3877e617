package pivot

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

const actualWords table.Vocabulary = "actual|actuals|act|observed|realised|realized|history|historical|historic|outturn|ist|reel|realise|" +
	"real|consuntivo|werkelijk|realisatie"

// dropForecasts leaves out, with a question, the rows that a column marks as planned where it marks others as actual.
// Where the others are only blank, it keeps them and asks.
func dropForecasts(f *table.Frame) {
	const key, kept, mostLevels = "forecasts", "kept", 6
	for c, column := range f.Columns {
		if column.Values || column.Distinct > mostLevels || !slices.ContainsFunc(column.Levels, terms.ForecastWords.Is) {
			continue
		}
		guess, other := terms.LeftOut, kept
		if !slices.ContainsFunc(column.Levels, actualWords.Is) {
			if guess, other = kept, terms.LeftOut; column.Distinct > 1 || f.Body[0].Cell(c) != "" {
				continue
			}
		}
		f.Doubt("The rows that "+f.Name(c)+" marks as forecasts or plans were "+guess+". Kept, they count as defaults that were observed.",
			key, guess, other)
		if f.Guess(key, "Rows of forecasts", guess, terms.LeftOut, kept) == kept {
			return
		}
		body := withoutForecasts(f.Body, c, guess == terms.LeftOut)
		f.Say(table.Several(len(f.Body)-len(body), "row") + " of forecasts left out")
		f.Body = body
		return
	}
}

// withoutForecasts lists the rows that column c does not mark so. With merged, a blank there continues the mark above it.
// A merged label to its left, such as the year, passes from a row that is left out to the next that stays.
func withoutForecasts(rows []table.Row, c int, merged bool) (kept []table.Row) {
	labels, dropping := make([]string, c), false
	for _, r := range rows {
		if dropping = terms.ForecastWords.Is(r.Cell(c)) || dropping && merged && r.Cell(c) == ""; dropping {
			for k := range labels {
				labels[k] = cmp.Or(r.Cell(k), labels[k])
			}
			continue
		}
		r.Cells = slices.Clone(r.Cells)
		for k := 0; k < min(c, len(r.Cells)) && r.Cells[k] == ""; k++ {
			r.Cells[k] = labels[k]
		}
		clear(labels)
		kept = append(kept, r)
	}
	return kept
}
