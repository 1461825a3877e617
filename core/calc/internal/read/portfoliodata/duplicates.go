package portfoliodata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// settleDuplicates asks about rows that repeat a loan's id with all its figures, as a join with its collateral does.
// Each counts until the answer.
func (r sheet) settleDuplicates() {
	const key, each, once = "duplicates", "each counted", "counted once"
	id := slices.IndexFunc(r.Frame.Columns, func(c table.Column) bool {
		role := r.Mapping.Roles[c.Index]
		return (role == "" || role == roleName) && namesLoan(c.Title)
	})
	if id < 0 {
		return
	}
	compared := []int{id}
	for c, role := range r.Mapping.Roles {
		// Rows of other dates or scenarios have questions of their own.
		if column := r.Frame.Columns[c]; role != "" && role != roles.Ignore || column.Periods || scenarioWords.In(column.Title) {
			compared = append(compared, c)
		}
	}
	seen, example := map[string]bool{}, ""
	firsts := slices.DeleteFunc(slices.Clone(r.Body), func(row table.Row) bool {
		var figures strings.Builder
		for _, c := range compared {
			figures.WriteString(row.Cell(c) + "\x00")
		}
		again := seen[figures.String()]
		if seen[figures.String()] = row.Cell(id) != ""; again && example == "" {
			example = row.Cell(id)
		}
		return again
	})
	repeats := table.Several(len(r.Body)-len(firsts), "repeated row")
	if example == "" {
		return
	}
	r.Doubt(r.Name(id)+" lists a loan more than once with the same figures, such as "+table.Quote(example)+" ("+repeats+
		" in all). Every row was counted, which adds its amount each time.", key, each, once)
	if r.Guess(key, "Rows that repeat a loan", each, each, once) == once {
		r.Say(repeats + " left out")
		r.Frame.Body = firsts
	}
}

// namesLoan reports whether a title is that of a single loan's id, and not of its borrower's or its kind.
func namesLoan(title string) bool {
	const kindWords = borrowerWords + "|type|product|class|categor*|status|purpose|sector|currency|rating|of"
	return loanWords.In(title) && (idWords + "|" + numberWords).In(title) && !kindWords.In(title)
}
