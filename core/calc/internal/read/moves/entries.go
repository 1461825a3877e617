package moves

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The override of what a starting label is that no move ends in, with its values.
const (
	entriesKey            = "entries"
	asEntrants, asOwnRank = "new obligors", "a grade"
)

const entryWords table.Vocabulary = "new|newly|originat*|entry|entries|entrant*|inflow*|additions|neu|neue|neugesch*|neukund*|neuzug*|" +
	"zugang*|nouve*|entree*|nuev*|altas|entradas|nuov*|ingressi|erogazioni"

// dropEntries leaves out the obligors that came in during a period. They were in no cohort at its start, and no move leads to their label.
func (y *Tally) dropEntries(t *table.Table) {
	leaving, reached := map[string]float64{}, map[string]bool{}
	for _, m := range y.Moves {
		leaving[m.From] += m.Count
		reached[table.Fold(m.To)] = reached[table.Fold(m.To)] || m.Count > 0
	}
	given := strings.Split(table.Fold(t.Override("grades")), ",")
	var sources []string
	grades := 0
	for _, label := range y.Labels {
		_, starts := leaving[label]
		listed := slices.ContainsFunc(given, func(grade string) bool { return strings.TrimSpace(grade) == table.Fold(label) })
		switch {
		case !starts:
		case reached[table.Fold(label)]:
			grades++
		case !listed && !scale.Known(label) && !table.IsNumber(label):
			sources = append(sources, label)
		}
	}
	if len(sources) == 0 || grades < 2 {
		return
	}
	const fewest = 20 // of fewer obligors, none might stay by chance
	if slices.ContainsFunc(sources, func(label string) bool { return !entryWords.In(label) }) {
		if len(sources) > 1 || leaving[sources[0]] < fewest {
			return
		}
		t.Doubt("No obligor stays in "+table.Quote(sources[0])+" or moves to it, so it was taken as new obligors and left out. "+
			"It could also be a grade.", entriesKey, asEntrants, asOwnRank)
	}
	if t.Guess(entriesKey, "Moves from "+table.List(sources), asEntrants, asEntrants, asOwnRank) == asOwnRank {
		return
	}
	t.Note("New obligors (" + table.List(sources) + ") were left out of the period in which they came, since they had no grade at its start.")
	isSource := func(label string) bool { return slices.Contains(sources, label) }
	y.Labels = slices.DeleteFunc(slices.Clone(y.Labels), isSource)
	y.Moves = slices.DeleteFunc(y.Moves, func(m Move) bool { return isSource(m.From) || isSource(m.To) })
	y.index = nil
}
