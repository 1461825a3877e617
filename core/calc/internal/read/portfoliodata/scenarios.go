package portfoliodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

const scenarioWords table.Vocabulary = "scenario*|scen|szenari*|escenario*|case|version|run|horizon|projection"

// settleScenarios asks about a table that lists the same book under several scenarios or versions, which would be added up.
// All rows are kept until the answer.
func (r sheet) settleScenarios() {
	const key, all, most = "scenario-rows", "all rows", 12
	const names table.Vocabulary = "base|baseline|central|adverse|severe*|upside|downside|optimistic|pessimistic|stress|stressed"
	if r.namedOnce() {
		return
	}
	for c, column := range r.Frame.Columns {
		if r.Mapping.Roles[c] != "" || column.Distinct < 2 || column.Distinct > most || 2*column.Distinct > column.Filled {
			continue
		}
		named := scenarioWords.In(column.Title) && !table.Vocabulary("model|scorecard|rating").In(column.Title)
		if !named && slices.ContainsFunc(column.Levels, func(cell string) bool { return !names.In(cell) }) {
			continue
		}
		rowsOf := func(level string) []table.Row {
			return slices.DeleteFunc(slices.Clone(r.Body), func(row table.Row) bool { return row.Cell(c) != level })
		}
		// Each scenario has the whole book, so they have as many rows.
		first := rowsOf(column.Levels[0])
		even := len(first)*column.Distinct == len(r.Body)
		if len(first) == 0 || !r.recurs(first, c, even) {
			continue
		}
		answers := append([]string{all}, column.Levels...)
		r.Doubt(r.Name(c)+" seems to list the book several times. All rows were added up, which counts a loan once for each.", key, answers...)
		if chosen := r.Guess(key, "Rows of the scenario", all, answers...); chosen != all {
			r.Say("only the rows of " + table.Quote(chosen))
			r.Frame.Body = rowsOf(chosen)
		}
		return
	}
}

// askIssueSize asks where the amount may be that of a bond's whole issue, and an unused column what is held of it.
func (r sheet) askIssueSize() {
	const issue table.Vocabulary = "outstanding|amt out|issue*|emission*"
	const held table.Vocabulary = "position|pos|holding*|held|owned|bestand|invested"
	amount := r.ColumnOf(roleAmount)
	if !issue.In(amount.Title) {
		return
	}
	for c, column := range r.Frame.Columns {
		// Amounts that all differ may have been taken for names. Real ids rise, or lie close together.
		free := r.Mapping.Roles[c] == "" || r.Mapping.Roles[c] == roleName
		id := column.LikeID() || column.Unique() && column.Most < 1.2*column.Least
		if free && held.In(column.Title) && !(idWords + "|" + numberWords + "|date|%").In(column.Title) &&
			column.Numbers == column.Filled && column.Typical >= 100 && column.Typical < amount.Typical && !id {
			r.Ask(r.Name(amount.Index)+" was read as the amount, but it could be the size of the whole issue, of which "+r.Name(c)+" is held.",
				table.Set(r.Name(amount.Index), roles.Key(amount.Index), roleAmount), table.Set(r.Name(c), roles.Key(c), roleAmount))
			return
		}
	}
}
