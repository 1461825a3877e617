package pivot

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// RunningTotals is the kind of finding on running totals that were not turned into each period's own numbers.
const RunningTotals report.FindingKind = "running-totals"

// What a number of defaults can cover. Links hold these words.
const ownPeriod, yearToDate, sinceStart = "of each period", "of the year to date", "since the start"

// Cell is a place in the body.
type Cell struct{ Line, Column int }

// Outcome is a column of defaults or rates, with its column of cohort sizes or −1.
type Outcome struct {
	Title        string
	Column, Size int
	Rate         bool
}

// point is one period of one group.
type point struct {
	*Outcome
	line        int
	period      table.Period
	value, size float64
}

// Earlier looks for defaults that are running totals. It returns what must be taken off a cell to leave its
// period's own number, which is NaN where that is unknown. The labels are the columns that tell groups apart.
func Earlier(f *table.Frame, rows []table.Row, periods []table.Period, labels []int, outcomes []Outcome) map[Cell]float64 {
	const key = "defaults-are"
	all := seriesOf(f, rows, periods, labels, outcomes)
	s := shapeOf(all)
	said := claimOf(f, outcomes)
	toDate := s.perYear > 1 && said.yearToDate
	suspected, sure := s.suspect(toDate, said.cumulative || said.hinted)
	sure = sure && (toDate || said.cumulative)
	rates := slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Rate })
	switch {
	case rates && (sure || suspected == yearToDate):
		f.Warn(RunningTotals, "The rates rise like running totals "+suspected+", but were read as those of each period. Give each period's own.")
		return nil
	case suspected == "" && toDate && !said.lastYear && s.rises > 0 && !f.Overridden(key):
		f.Warn(RunningTotals, "A title says year to date, but the numbers also fall within a year, and were read as those of each period.")
		return nil
	case rates, suspected == "" && !f.Overridden(key):
		return nil
	}
	guess := ownPeriod
	if sure {
		guess = suspected
		f.Doubt("The defaults were read as running totals "+guess+", so each period has the rise since the one before. Is that right?",
			key, guess, ownPeriod)
	} else if suspected != "" {
		f.Doubt("The defaults were read as those of each period, but they rise like running totals "+suspected+".", key, guess, suspected)
	}
	reading := f.Guess(key, "Defaults are those", guess, ownPeriod, yearToDate, sinceStart)
	if reading == ownPeriod {
		return nil
	}
	f.Say("defaults as running totals " + reading)
	return s.earlier(f, all, reading)
}

// seriesOf lists each group's numbers, oldest first.
func seriesOf(f *table.Frame, rows []table.Row, periods []table.Period, labels []int, outcomes []Outcome) (all [][]point) {
	firsts := map[string]int{}
	for i, row := range rows {
		var name strings.Builder
		for _, c := range labels {
			name.WriteString(table.NameKey(row.Cell(c)) + "\x00")
		}
		first, seen := firsts[name.String()]
		if !seen {
			first, firsts[name.String()] = len(all), len(all)
			all = append(all, make([][]point, len(outcomes))...)
		}
		for k, o := range outcomes {
			n, err := f.Number(row, o.Column, "")
			if n.Dash {
				n.Value = 0
			}
			if size, _ := f.Number(row, o.Size, ""); err == nil && !n.Missing() {
				all[first+k] = append(all[first+k],
					point{Outcome: &outcomes[k], line: row.Line, period: periods[i], value: n.Value, size: size.Value})
			}
		}
	}
	for _, series := range all {
		slices.SortStableFunc(series, func(a, b point) int { return a.period.N - b.period.N })
	}
	return slices.DeleteFunc(all, func(series []point) bool { return series == nil })
}

// shape is how the numbers move from one period to the next, in all groups together.
type shape struct {
	perYear, step int     // periods of the unit in a year, and between two rows
	rises, falls  int     // steps up and down
	opening       int     // the month or quarter, from 0, with most falls, which would open the year
	openingFalls  int     // the falls there
	before, after float64 // the sums of the numbers on either side of it
	first, last   float64 // the sums of the groups' first and last rates, or numbers where there are no sizes
}

func shapeOf(all [][]point) shape {
	s := shape{perYear: 1, step: math.MaxInt}
	if len(all) > 0 && all[0][0].period.Unit != table.Day {
		s.perYear = all[0][0].period.Unit.PerYear()
	}
	var falls [12]int
	var before, after [12]float64
	rate := func(p point) float64 {
		if p.size > 0 && !p.Rate {
			return p.value / p.size
		}
		return p.value
	}
	for _, series := range all {
		s.first, s.last = s.first+rate(series[0]), s.last+rate(series[len(series)-1])
		for i, p := range series[1:] {
			previous, part := series[i], s.part(p)
			s.step = min(s.step, p.period.N-previous.period.N)
			before[part], after[part] = before[part]+previous.value, after[part]+p.value
			if p.value > previous.value {
				s.rises++
			} else if p.value < previous.value {
				s.falls, falls[part] = s.falls+1, falls[part]+1
			}
		}
	}
	s.opening = slices.Index(falls[:], slices.Max(falls[:]))
	s.openingFalls, s.before, s.after = falls[s.opening], before[s.opening], after[s.opening]
	if s.falls == 0 && s.step < s.perYear && s.step > 0 {
		s.opening = s.part(all[0][0]) % s.step // the calendar's first row, also where quarters are dated by their last month
	}
	if s.step >= s.perYear {
		s.perYear, s.opening = 1, 0
	}
	return s
}

func (s shape) part(p point) int { return (p.period.N%s.perYear + s.perYear) % s.perYear }

// suspect names the running totals that the numbers could be, if any. It is sure where a title says so too.
func (s shape) suspect(toDate, cumulative bool) (reading string, sure bool) {
	// Nine rises with no fall among them come by chance less than once in a thousand.
	const few, many, steep = 4, 9, 2.5
	restarts := s.perYear > 1 && s.falls == s.openingFalls
	switch {
	case s.rises == 0:
	case restarts && (toDate || cumulative && s.falls > 0):
		return yearToDate, toDate || s.rises >= few
	case s.falls == 0 && cumulative:
		return sinceStart, s.rises >= few
	case restarts && s.falls > 0 && s.rises >= many && s.before > steep*s.after:
		return yearToDate, false
	case s.falls == 0 && s.rises >= many && s.last > 2*steep*s.first:
		return sinceStart, false
	}
	return "", false
}

// earlier finds each cell's previous total. A cohort size that never changes is the original pool, which loses those defaults too.
func (s shape) earlier(f *table.Frame, all [][]point, reading string) map[Cell]float64 {
	earlier, unknown := map[Cell]float64{}, false
	for _, series := range all {
		pool, largest := true, 0.0
		opens := func(p point) bool { return reading == yearToDate && s.part(p) == s.opening }
		for i, p := range series[1:] {
			pool, largest = pool && (opens(p) || p.size == series[i].size), max(largest, p.value-series[i].value)
		}
		for i, p := range series {
			total := math.NaN()
			switch {
			case opens(p), i == 0 && reading == sinceStart && p.value <= 2*largest: // a larger one holds years before the table
				total = 0
			case i > 0 && p.period.N-series[i-1].period.N < 2*s.step:
				total = series[i-1].value
			}
			earlier[Cell{Line: p.line, Column: p.Column}], unknown = total, unknown || math.IsNaN(total)
			if pool && p.size > 0 && total > 0 {
				earlier[Cell{Line: p.line, Column: p.Size}] = total
				f.Say("unchanging cohort sizes less the earlier defaults")
			}
		}
	}
	if unknown {
		f.Note("A running total gives no defaults for its period unless the total before it is known.")
	}
	return earlier
}
