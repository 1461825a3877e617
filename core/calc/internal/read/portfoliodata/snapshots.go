package portfoliodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const snapshotWords table.Vocabulary = "report*|snapshot*|snap|as of|asof|as at|reference date|ref date|position date|business date|" +
	"cut off|cutoff|valuation|month end|quarter end|year end|stichtag|bericht*|arrete|riferimento|peildatum|rapportage*"

// ownDateWords mark a date that each loan or borrower has for itself.
const ownDateWords table.Vocabulary = "last|latest|next|collateral|property|appraisal|financial|fiscal|statement*|accounts|audit*|" +
	"bureau|credit report|rating|letzte*|sicherheit*|bilanz*"

// settleSnapshots asks about a table that lists the same book at several dates, which would be added up.
// All rows are kept until the answer.
func (r sheet) settleSnapshots() {
	const key, all, latest = "snapshots", "all dates", "the latest date"
	if r.namedOnce() {
		return
	}
	for c, column := range r.Frame.Columns {
		role := r.Mapping.Roles[c]
		if !column.Periods || role != "" && role != roleValuation || column.Distinct < 2 || 2*column.Distinct > column.Filled {
			continue
		}
		named := snapshotWords.In(column.Title)
		if !named && (!roles.PeriodWords.Spans(column.Title) || table.Vocabulary("vintage").In(column.Title)) {
			continue
		}
		last := r.latestRows(c)
		if last == nil || !r.recurs(last, c, named && !ownDateWords.In(column.Title)) {
			continue
		}
		r.Doubt(r.Name(c)+" seems to list the book at several dates. The rows of all dates were added up, which counts a loan once for each.",
			key, all, latest)
		if r.Guess(key, "Rows of", all, all, latest) == latest {
			r.Say("only the rows of " + last[0].Cell(c))
			r.Frame.Body = last
		}
		return
	}
}

// namedOnce reports whether every row is known to have a name of its own.
func (r sheet) namedOnce() bool {
	return r.Has(roleName) && r.ColumnOf(roleName).Unique() && r.ColumnOf(roleName).Sampled == len(r.Body)
}

// latestRows lists the rows with the latest date in a column, or none if a cell is no date.
func (r sheet) latestRows(c int) []table.Row {
	for _, dayFirst := range []bool{true, false} {
		dates := map[string]table.Period{}
		var last table.Period
		undated := slices.ContainsFunc(r.Body, func(row table.Row) bool {
			if _, known := dates[row.Cell(c)]; known {
				return false
			}
			date, ok := table.ParsePeriod(row.Cell(c), dayFirst)
			if dates[row.Cell(c)] = date; len(dates) == 1 || date.Compare(last) > 0 {
				last = date
			}
			return !ok
		})
		if !undated {
			return slices.DeleteFunc(slices.Clone(r.Body), func(row table.Row) bool { return dates[row.Cell(c)] != last })
		}
	}
	return nil
}

// recurs reports whether some column names each of the last rows once, and most of those names stand at an earlier date too.
// Under a title that says reporting date, the names may repeat within a date, as sectors do.
func (r sheet) recurs(last []table.Row, date int, named bool) bool {
	return slices.ContainsFunc(r.Frame.Columns, func(column table.Column) bool {
		role, c := r.Mapping.Roles[column.Index], column.Index
		label := role == roleName || role == roleBorrower || role == roles.Sector || role == roles.Rating ||
			role == "" && (!column.Values || (idWords+"|"+loanWords).In(column.Title))
		if !label || c == date || column.Empty {
			return false
		}
		earlier := map[string]bool{}
		for _, row := range last {
			earlier[row.Cell(c)] = false
		}
		if len(earlier) < 2 || len(earlier) < len(last) && (!named || r.Has(roleName)) {
			return false
		}
		again := 0
		for _, row := range r.Body {
			if seen, listed := earlier[row.Cell(c)]; listed && !seen && row.Cell(date) != last[0].Cell(date) {
				earlier[row.Cell(c)], again = true, again+1
			}
		}
		return 2*again > len(earlier)
	})
}
