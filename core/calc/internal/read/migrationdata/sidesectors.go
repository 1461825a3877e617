package migrationdata

import (
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// yearSpan matches 2012-2023.
var yearSpan = lex.Pattern(`\b(?:19|20)\d\d ?(?:-|–|to|bis) ?(?:19|20)\d\d\b`)

// sectorSum is a sector's moves over all its periods.
type sectorSum struct {
	name    string
	periods map[table.Period]bool
	counts  map[[2]string]float64
	total   float64
}

// withoutSideSectors asks about sectors that repeat the others' obligors. All are kept until the user answers.
func withoutSideSectors(t *table.Table, list []moves.Move, counts bool) []moves.Move {
	if !slices.ContainsFunc(list, func(m moves.Move) bool { return m.Sector != list[0].Sector }) {
		return list
	}
	sectors, whole := sumSectors(list)
	const counting table.Vocabulary = "number|count|counts|obligors|accounts|customers|#|anzahl|nombre|numero"
	counted := slices.ContainsFunc(sectors, func(s sectorSum) bool { return counting.In(s.name) })
	// Among matrices that are titled by their periods alone, one with another title is no sector.
	unnamed := slices.ContainsFunc(sectors, func(s sectorSum) bool { return s.name == "" && len(s.periods) > 2 })
	var found, reasons []string
	for _, s := range sectors {
		var reason string
		once := len(s.periods) == 1 && len(whole.periods) > 2
		switch {
		case counted && isMoney(s.name):
			reason = "amounts of money"
		case terms.ForecastWords.Is(s.name) && !table.Vocabulary("plan|budget").Is(s.name):
			reason = "a forecast"
		case once && (unnamed || yearSpan().MatchString(s.name) || (table.TotalWords + "|pooled|all years|long run|ttc").In(s.name)):
			reason = "a summary of all periods"
		case counts && (once || len(sectors) > 2 && len(s.periods) > 1) && s.isHalfOf(whole):
			reason = "the sum of the rest"
		default:
			continue
		}
		found, reasons = append(found, s.name), append(reasons, table.Quote(s.name)+" ("+reason+")")
	}
	if found == nil || len(found) == len(sectors) {
		return list
	}
	doubt := "What may be no portfolio of its own was kept as a sector: " + table.List(reasons) + "."
	if !t.AskToLeaveOut(doubt, "side-groups", "Sectors that are no portfolios") {
		return list
	}
	t.Say(table.List(reasons) + " left out")
	return slices.DeleteFunc(list, func(m moves.Move) bool { return slices.Contains(found, m.Sector) })
}

func sumSectors(list []moves.Move) (sectors []sectorSum, whole sectorSum) {
	empty := func(name string) sectorSum {
		return sectorSum{name: name, periods: map[table.Period]bool{}, counts: map[[2]string]float64{}}
	}
	whole, index := empty(""), map[string]int{}
	for _, m := range list {
		at, seen := index[m.Sector]
		if !seen {
			at, index[m.Sector], sectors = len(sectors), len(sectors), append(sectors, empty(m.Sector))
		}
		for _, s := range []*sectorSum{&sectors[at], &whole} {
			if s.periods[m.Period] = true; m.Count > 0 {
				s.counts[[2]string{m.From, m.To}] += m.Count
				s.total += m.Count
			}
		}
	}
	return sectors, whole
}

// isHalfOf reports whether the sector has as many of every move as all others together, and too many for that to be chance.
func (s sectorSum) isHalfOf(whole sectorSum) bool {
	return s.total >= 50 && len(s.counts) >= 4 &&
		maps.EqualFunc(s.counts, whole.counts, func(own, all float64) bool { return 2*own == all })
}
