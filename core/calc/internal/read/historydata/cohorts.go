package historydata

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on a history that makes little sense.
const (
	ConflictingRatings report.FindingKind = "conflicting-ratings"
	UndatedDefaults    report.FindingKind = "undated-defaults"
)

const cohortsKey = "cohorts"

var cohortNames = map[table.Unit]string{table.Year: "yearly", table.Quarter: "quarterly", table.Month: "monthly"}

// cohortUnit decides how long a cohort is followed.
func (h *history) cohortUnit(shots snapshots) table.Unit {
	if h.clock.unit == table.Index {
		return table.Index
	}
	var choices, possible []string
	for unit := table.Year; unit >= max(table.Month, h.clock.unit); unit-- {
		choices = append(choices, cohortNames[unit])
		if unit >= shots.unit && h.clock.in(unit, h.first) < h.clock.in(unit, h.last) {
			possible = append(possible, cohortNames[unit])
		}
	}
	guess := cohortNames[table.Year]
	if shots.unit == table.Month || shots.unit == table.Quarter {
		if possible[0] != guess {
			slices.Reverse(possible) // all within one year
			guess = possible[0]
		}
		if shots.unit == table.Month && len(possible) > 1 {
			h.Doubt("The ratings are monthly snapshots. The cohorts were taken as "+guess+", but they could be "+
				strings.Join(possible[1:], " or ")+".", cohortsKey, possible...)
		}
	}
	chosen := h.Guess(cohortsKey, "Cohorts", guess, choices...)
	h.Say(chosen + " cohorts")
	for unit, name := range cohortNames {
		if name == chosen {
			return unit
		}
	}
	return table.Year
}

// count follows each series through the cohorts, and makes matrices of those selected.
func (h *history) count(shots snapshots, selection panel.Range) (moves.Data, error) {
	unit := h.cohortUnit(shots)
	c := cohorts{first: h.clock.in(unit, h.first) + 1, last: h.clock.in(unit, h.last), moves: map[cell]int{}, stays: map[cell]int{}}
	switch {
	case c.last < c.first:
		return moves.Data{}, errors.New("all rating actions fall in one " + unit.Noun() + ", so no cohort can be followed through a period")
	case c.last-c.first >= panel.MaxPeriods:
		return moves.Data{}, panel.OverLimit("the data have more than the limit of 20,000 periods")
	}
	s, err := h.scale()
	if err != nil {
		return moves.Data{}, err
	}
	states := map[int16]int{flagged: scale.Defaulted, gone: scale.Withdrawn}
	for label, name := range h.labels {
		states[int16(label)] = s.State[name]
	}
	periods := map[int32]int{}
	var steps []step
	for series := range h.each {
		steps = steps[:0]
		for i, a := range series {
			if i+1 < len(series) && series[i+1].date == a.date {
				continue // of two rows on one date the later holds
			}
			period, known := periods[a.date]
			if !known {
				period = h.clock.in(unit, a.date)
				periods[a.date] = period
			}
			steps = append(steps, step{period: period, state: states[a.label], sector: int(a.sector)})
		}
		c.follow(steps)
	}
	tallied, err := c.counts(unit, h.sectors.List, s.Grades)
	if err != nil {
		return moves.Data{}, err
	}
	h.Say("rating histories of " + strconv.Itoa(h.obligors) + " obligors")
	data, err := tallied.data(h.Table, selection)
	if err != nil {
		return moves.Data{}, err
	}
	h.Reading.Counts = tallied.text()
	if data.Periods[len(data.Periods)-1].N == c.last && shots.unit < unit {
		h.noteUnfinished(unit)
	}
	return data, nil
}

// noteUnfinished says so if the history stops before the last month of its last cohort.
func (h *history) noteUnfinished(unit table.Unit) {
	last := table.Period{Unit: h.clock.unit, N: int(h.last)}
	if last.Unit < table.Quarter && unit != table.Index && last.Date().Month()%time.Month(12/unit.PerYear()) != 0 ||
		last.Unit == table.Quarter && unit == table.Year && last.N%4 != 3 {
		h.Note("The last rating action is on " + last.String() + ". If the history ends there, that " + unit.Noun() +
			" is incomplete and looks too calm: end the range a " + unit.Noun() + " earlier.")
	}
}

// step is an action on the scale and in the cohorts' periods.
type step struct{ period, state, sector int }

// cell is a place in the matrices.
type cell struct{ sector, period, from, to int }

// matrix names the cells of one sector and period.
type matrix struct{ sector, period int }

// cohorts counts moves. An obligor is in a period's cohort if it held a live grade when that period began.
type cohorts struct {
	first, last int
	moves       map[cell]int
	stays       map[cell]int // by how many those with no action outnumber those of the period before
	// entered lists the matrices in the order in which they are first counted. Whatever range is selected,
	// the sectors come in that order, which seeds the bootstrap.
	entered []matrix
	skip    [panel.MaxGroups][]int32 // for each period from the first, how far on to look for one not yet entered
}

// follow counts one series. A default during a period counts even if it is re-rated.
func (c *cohorts) follow(steps []step) {
	standing := step{state: scale.Withdrawn}
	for len(steps) > 0 && steps[0].period <= c.last {
		period, end := steps[0].period, standing.state
		from, defaulted := standing, false
		for ; len(steps) > 0 && steps[0].period == period; steps = steps[1:] {
			standing, end, defaulted = steps[0], steps[0].state, defaulted || steps[0].state == scale.Defaulted
		}
		if defaulted {
			end = scale.Defaulted
		}
		c.stay(from, period)
		if from.state >= 0 && period >= c.first {
			c.enter(from.sector, period, period+1)
			c.moves[cell{sector: from.sector, period: period, from: from.state, to: end}]++
		}
	}
	c.stay(standing, c.last+1)
}

// stay counts an obligor as unmoved in the periods after a step and before another.
func (c *cohorts) stay(from step, until int) {
	if start := max(from.period+1, c.first); from.state >= 0 && start < until {
		c.enter(from.sector, start, until)
		c.stays[cell{sector: from.sector, period: start, from: from.state, to: from.state}]++
		c.stays[cell{sector: from.sector, period: until, from: from.state, to: from.state}]--
	}
}

// enter lists those of a sector's matrices, from one period to before another, that are not yet listed.
func (c *cohorts) enter(sector, start, until int) {
	if c.skip[sector] == nil {
		c.skip[sector] = make([]int32, c.last-c.first+2)
	}
	skip := c.skip[sector]
	for at := int32(start - c.first); at < int32(until-c.first); at += skip[at] {
		if skip[at] == 0 {
			skip[at], c.entered = 1, append(c.entered, matrix{sector: sector, period: c.first + int(at)})
		} else {
			skip[at] += skip[at+skip[at]]
		}
	}
}

// counts adds the stays to the moves, and lists them a matrix at a time. A period without obligors gets a row of none.
func (c *cohorts) counts(unit table.Unit, sectors, grades []string) (counts, error) {
	var counted []int
	for sector, skip := range c.skip {
		if skip != nil {
			counted = append(counted, sector)
		}
	}
	if len(counted) == 0 {
		return counts{}, errors.New("no obligor starts a period in a live grade")
	}
	if len(counted)*(c.last-c.first+1)*len(grades) > panel.MaxCells/(len(grades)+1) {
		return counts{}, panel.OverLimit("the matrices have more than the limit of 25,000,000 cells")
	}
	for _, sector := range counted {
		for grade := range grades {
			staying := 0
			for period := c.first; period <= c.last; period++ {
				at := cell{sector: sector, period: period, from: grade, to: grade}
				if staying += c.stays[at]; staying > 0 {
					c.moves[at] += staying
				}
			}
		}
	}
	rank, filled := map[matrix]int{}, map[int]bool{}
	for i, m := range c.entered {
		filled[m.period] = true
		if len(counted) > 1 {
			rank[m] = i
		}
	}
	for period := c.first; period <= c.last; period++ {
		if !filled[period] {
			c.moves[cell{sector: counted[0], period: period}] = 0
		}
	}
	list := counts{grades: grades}
	for _, at := range slices.SortedFunc(maps.Keys(c.moves), func(a, b cell) int {
		// As unsigned numbers, default and exit come after the grades.
		return cmp.Or(rank[matrix{a.sector, a.period}]-rank[matrix{b.sector, b.period}],
			a.period-b.period, a.from-b.from, cmp.Compare(uint(a.to), uint(b.to)))
	}) {
		list.rows = append(list.rows, count{
			period: table.Period{Unit: unit, N: at.period}, sector: sectors[at.sector], from: at.from, to: at.to, obligors: c.moves[at]})
	}
	return list, nil
}
