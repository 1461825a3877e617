package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// Periods reads a column of periods. The date order is decided for the column.
func (t *Table) Periods(rows []Row, c int) ([]Period, error) {
	distinct := map[string]Period{}
	for _, r := range rows {
		distinct[r.Cell(c)] = Period{}
	}
	cells := slices.Sorted(maps.Keys(distinct))
	parse := t.periodParser(cells)
	for _, cell := range cells {
		if p, ok := parse(cell); ok {
			distinct[cell] = p
		} else {
			delete(distinct, cell)
		}
	}
	periods := make([]Period, len(rows))
	for i, r := range rows {
		p, ok := distinct[r.Cell(c)]
		switch {
		case r.Cell(c) == "":
			return nil, t.Fault(r, c, "the period is blank")
		case !ok:
			return nil, t.Fault(r, c, Quote(r.Cell(c))+
				" is not a period; expected one like 2008, 2008Q3, 2008-09 or 2008-09-30, in one order throughout")
		case i > 0 && p.Unit != periods[0].Unit:
			return nil, t.Fault(r, c, Quote(r.Cell(c))+" is a "+p.Unit.Noun()+", but the column starts with a "+periods[0].Unit.Noun())
		}
		periods[i] = p
	}
	return periods, nil
}

func (t *Table) periodParser(cells []string) func(string) (Period, bool) {
	var plain, calendar, fiscal, dayOnly, monthOnly, either int
	var dayFirst, monthFirst []Period
	for _, cell := range cells {
		if lex.AllDigits(cell) && len(cell) <= 6 {
			plain++
		}
		if lex.FiscalYear(cell) != 0 {
			fiscal++
		}
		d, asDay := ParsePeriod(cell, true)
		m, asMonth := ParsePeriod(cell, false)
		switch {
		case asDay && asMonth:
			if dayFirst, monthFirst = append(dayFirst, d), append(monthFirst, m); d != m {
				either++
			}
		case asDay:
			dayOnly++
		case asMonth:
			monthOnly++
		default:
			continue
		}
		calendar++
	}
	switch {
	case fiscal == len(cells) && fiscal > 1:
		return func(cell string) (Period, bool) { return Period{Unit: Year, N: lex.FiscalYear(cell)}, true }
	case 2*plain > len(cells) && (2*calendar < len(cells) || slices.Contains(cells, "1") && slices.Contains(cells, "2")):
		return func(cell string) (Period, bool) {
			n, err := strconv.Atoi(cell)
			return Period{Unit: Index, N: n}, err == nil && len(cell) <= 6
		}
	}
	first := dayOnly > monthOnly
	if dayOnly+monthOnly == 0 {
		// No date settles it: take the order that spaces them more evenly.
		byDay, byMonth := unevenness(dayFirst), unevenness(monthFirst)
		first = byDay < byMonth || byDay == byMonth && !strings.Contains(cells[len(cells)-1], "/")
		if n := len(dayFirst); n > 1 && byDay < 1.2 && byMonth < 1.2 { // the first of each month, within one year
			first = length(dayFirst) > length(monthFirst)
		}
	}
	if dayOnly+monthOnly+either > 0 {
		guess := "month first"
		if first {
			guess = "day first"
		}
		guess = t.Guess("dates", "Date order", guess, "day first", "month first")
		first = guess == "day first"
		if t.Say(guess); dayOnly+monthOnly == 0 && !t.Overridden("dates") {
			t.Note("The dates could be day first or month first. They were read " + guess + "; change that if it is wrong.")
		}
	}
	return func(cell string) (Period, bool) {
		if len(cell) == 5 && strings.ContainsAny(cell[1:2], ",.' ") && lex.AllDigits(cell[2:]) {
			cell = cell[:1] + cell[2:] // a year formatted as a number: 2,008
		}
		return ParsePeriod(cell, first)
	}
}

// Distinct returns the different periods in order.
func Distinct(periods []Period) []Period {
	seen := map[Period]bool{}
	for _, p := range periods {
		seen[p] = true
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

func length(periods []Period) (days int) {
	for _, gap := range Gaps(periods) {
		days += gap
	}
	return days
}

// unevenness is the largest gap over the median one.
func unevenness(periods []Period) float64 {
	gaps := Gaps(periods)
	if len(gaps) == 0 {
		return 1
	}
	return float64(gaps[len(gaps)-1]) / float64(gaps[len(gaps)/2])
}

// Coarsen relabels dates that stand a month, quarter or year apart as such
// periods, in place: 31.12.2008 becomes 2008.
func Coarsen(periods []Period) {
	if len(periods) == 0 || periods[0].Unit >= Year {
		return
	}
	days := make([]Period, len(periods))
	for i, p := range periods {
		days[i] = p.In(Day)
	}
	gaps := Gaps(days)
	for _, c := range []struct {
		unit Unit
		days int
	}{{Year, 350}, {Quarter, 84}, {Month, 25}} {
		if len(gaps) == 0 || gaps[0] < c.days || c.unit <= periods[0].Unit {
			continue
		}
		coarse := make([]Period, len(periods))
		for i, p := range periods {
			coarse[i] = p.In(c.unit)
		}
		if len(Distinct(coarse)) == len(gaps)+1 {
			copy(periods, coarse)
			return
		}
	}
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
