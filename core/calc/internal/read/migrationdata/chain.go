package migrationdata

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/historydata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// checkChain asks where obligors do not start a year in the grade in which they ended the one before.
// Then the two columns may be two opinions on one date, such as a model's rating and the approved one.
func checkChain(f *table.Frame, m roles.Mapping, periods []table.Period) {
	const mostRemembered, fewest = 5000, 5
	id, from, to := m.Column(moves.Obligor), m.Column(moves.From), m.Column(moves.To)
	if id < 0 || periods[0].Unit != table.Year {
		return
	}
	type year struct {
		obligor string
		n       int
	}
	ends := map[year]string{}
	for i, r := range f.Body[:min(len(f.Body), mostRemembered)] {
		ends[year{obligor: r.Cell(id), n: periods[i].N}] = r.Cell(to)
	}
	var followed, broken int
	for i, r := range f.Body {
		if end, found := ends[year{obligor: r.Cell(id), n: periods[i].N - 1}]; found {
			if followed++; end != r.Cell(from) {
				broken++
			}
		}
	}
	if broken < fewest || 10*broken < followed {
		return
	}
	history := func(rating, other int) table.Answer {
		return table.Answer{Label: "A history of " + f.Name(rating), Overrides: map[string]string{
			"layout": historydata.Layout, roles.Key(rating): roles.Rating, roles.Key(other): roles.Ignore}}
	}
	f.Ask(fmt.Sprintf("Each row was read as a move from %s to %s. But in %d of %d cases an obligor does not start a year where it "+
		"ended the last, so they could be two ratings on one date.", f.Name(from), f.Name(to), broken, followed),
		table.Set("Moves", "layout", m.Layout.Name), history(to, from), history(from, to))
}
