package pivot

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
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
		if namesBusiness(column) || describesLoans(f, c) {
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

// namesBusiness reports whether Plan or Budget is a sector or product: the column's title says so, and no row is plainly an actual.
func namesBusiness(c table.Column) bool {
	return roles.BookWords.Spans(c.Title) && !slices.ContainsFunc(c.Levels, table.Vocabulary("actual|actuals|ist|observed").Is)
}

// describesLoans reports whether the rows are single loans, of which column c marks some but not all in every period.
// Then the mark is a trait of the loan, such as a repayment plan.
func describesLoans(f *table.Frame, c int) bool {
	const fewest = 10 // rows in a period
	flag := slices.ContainsFunc(f.Columns, func(k table.Column) bool {
		return terms.MeasureOf(k.Title).Outcome() && k.Distinct <= 2 && k.Most <= 1
	})
	if !flag || table.Vocabulary("scenario*|szenario|version|data|record").In(f.Columns[c].Title) {
		return false
	}
	dated := false
	for _, date := range f.Columns {
		if !date.Periods || date.Distinct < 2 || date.Filled < fewest*date.Distinct {
			continue
		}
		marked, plain := map[string]bool{}, map[string]bool{}
		for _, r := range f.Sample() {
			if terms.ForecastWords.Is(r.Cell(c)) {
				marked[r.Cell(date.Index)] = true
			} else {
				plain[r.Cell(date.Index)] = true
			}
		}
		if dated = true; len(plain) < date.Distinct || 2*len(marked) <= date.Distinct {
			return false
		}
	}
	return dated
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
