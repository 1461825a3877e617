package table

import (
	"maps"
	"slices"
)

// Distinct returns the different periods in order.
func Distinct(periods []Period) []Period {
	seen := map[Period]bool{}
	for i, p := range periods {
		if i == 0 || p != periods[i-1] {
			seen[p] = true
		}
	}
	return slices.SortedFunc(maps.Keys(seen), Period.Compare)
}

// Gaps returns the distances between consecutive different periods, ascending.
func Gaps(periods []Period) []int {
	var gaps []int
	distinct := Distinct(periods)
	for i := 1; i < len(distinct); i++ {
		gaps = append(gaps, distinct[i].N-distinct[i-1].N)
	}
	slices.Sort(gaps)
	return gaps
}

// HalfYearly reports whether the periods are half-years, which carry the label of one of their quarters.
func HalfYearly(periods []Period) bool {
	if len(periods) < 2 || periods[0].Unit != Quarter {
		return false
	}
	gaps := Gaps(periods)
	return len(gaps) > 0 && gaps[0] == 2 && !slices.ContainsFunc(gaps, func(gap int) bool { return gap%2 != 0 })
}

// PeriodNoun names one of some periods.
func PeriodNoun(periods []Period) string {
	if HalfYearly(periods) {
		return "half-year"
	}
	return periods[0].Unit.Noun()
}

// Coarsen relabels dates that stand a month, quarter or year apart as such periods, in
// place: 31.12.2008 becomes 2008. The last may come early, as the latest figure often does.
func Coarsen(periods []Period) {
	if len(periods) == 0 || periods[0].Unit >= Year {
		return
	}
	distinct := Distinct(periods)
	days := inUnit(distinct, Day)
	gaps, regular := Gaps(days), Gaps(days[:len(days)-1])
	for _, c := range []struct {
		unit Unit
		days int
	}{{Year, 350}, {Quarter, 84}, {Month, 25}} {
		spaced := len(gaps) > 0 && gaps[0] >= c.days || len(regular) >= 3 && regular[0] >= c.days
		coarse := inUnit(distinct, c.unit)
		if !spaced || c.unit <= periods[0].Unit || len(Distinct(coarse)) < len(distinct) {
			continue
		}
		relabelled := make(map[Period]Period, len(distinct))
		for i, p := range distinct {
			relabelled[p] = coarse[i]
		}
		for i, p := range periods {
			periods[i] = relabelled[p]
		}
		return
	}
}

func inUnit(periods []Period, u Unit) []Period {
	converted := make([]Period, len(periods))
	for i, p := range periods {
		converted[i] = p.In(u)
	}
	return converted
}

// Skipped names the periods that an ordered, evenly spaced list leaves out.
func Skipped(ordered []Period) (names []string) {
	gaps := Gaps(ordered)
	for i := 1; i < len(ordered) && ordered[0].Unit != Day; i++ {
		for n := ordered[i-1].N + gaps[0]; n < ordered[i].N && len(names) < 1000; n += gaps[0] {
			names = append(names, Period{Unit: ordered[0].Unit, N: n}.String())
		}
	}
	return names
}
