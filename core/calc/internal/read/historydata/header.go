package historydata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Listed reports whether a table's first line titles a column of dates and one of known grades, and names
// no grade itself. Such a table is no matrix, though its agencies may head columns and fill one.
func Listed(t *table.Table) bool {
	header, below := t.Rows[0], t.Rows[1:min(len(t.Rows), 20)]
	namesGrade := func(title string) bool {
		return slices.ContainsFunc(table.Words(title), func(w table.Word) bool {
			return isGrade(w.Text) && !strings.HasPrefix(w.Text, "curr")
		})
	}
	if len(below) == 0 || !slices.ContainsFunc(header.Cells, roles.PeriodWords.In) || slices.ContainsFunc(header.Cells, namesGrade) {
		return false
	}
	for c, title := range header.Cells[:min(len(header.Cells), 40)] {
		unknown := func(r table.Row) bool { return r.Cell(c) != "" && !scale.Known(r.Cell(c)) }
		if ratingWords.In(title) && isGrade(below[0].Cell(c)) && !slices.ContainsFunc(below, unknown) {
			return !slices.ContainsFunc(header.Cells, scale.MeansDefault) || slices.ContainsFunc(header.Cells, agencyWords.In)
		}
	}
	return false
}

// GradeLikeTotal reports whether single obligors hold a grade such as "Average", whose rows must not be dropped as totals.
func GradeLikeTotal(t *table.Table) bool {
	header := t.Rows[0].Cells
	rating, id := slices.IndexFunc(header, ratingWords.In), slices.IndexFunc(header, (partyWords+"|"+keyWords).In)
	const middling table.Vocabulary = "average|durchschnitt|moyenne|promedio"
	return rating >= 0 && id >= 0 && !countWords.In(header[id]) && slices.ContainsFunc(t.Rows[1:min(len(t.Rows), sampleRows)],
		func(r table.Row) bool { return r.Cell(id) != "" && middling.Is(r.Cell(rating)) })
}
