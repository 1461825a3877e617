// Package macrodata reads a macroeconomic series, from a table that may hold many.
package macrodata

import (
	"fmt"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Series is a macroeconomic series, oldest first.
type Series struct {
	Name    string // its column's title, the labels of its rows, or both; ReadNamed finds it by this
	Periods []table.Period
	Values  []float64

	forecasts int // how many of the last values are marked so
}

// Read reads one series, with its periods down a column or across the header.
func Read(t *table.Table) (Series, error) { return readSeries(t, "", true) }

// ReadNamed reads the series that had this Name in another table, as a scenario
// continues a history. If there is none, it reads as Read does, and asks.
func ReadNamed(t *table.Table, name string) (Series, error) { return readSeries(t, name, false) }

func readSeries(t *table.Table, name string, history bool) (Series, error) {
	dropCodes(t.Rows)
	roles.JoinYearsAndParts(t)
	read := readDown
	if _, ok := headerAcross(t); ok {
		read = readAcross
	} else if _, ok := headerOfParts(t); ok {
		read = readParts
	}
	s, err := read(t, name)
	if err != nil {
		return s, err
	}
	if history {
		s.settleForecasts(t)
	}
	first, last := s.Periods[0], s.Periods[len(s.Periods)-1]
	t.Lead(fmt.Sprintf("%s (%s to %s)", table.Several(len(s.Periods), table.PeriodNoun(s.Periods)), first, last))
	if s.isCalendar() {
		t.Warn(Calendar, "The macro series moves by the same step in every period, as the calendar does. It has no cycle.")
	}
	return s, nil
}

// Calendar is the kind of finding on a series that only counts time.
const Calendar report.FindingKind = "macro-is-calendar"

func (s Series) isCalendar() bool {
	if len(s.Values) < 5 {
		return false
	}
	step, even, years := s.Values[1]-s.Values[0], true, s.Periods[0].Unit != table.Index
	for i, v := range s.Values {
		even = even && (i == 0 || math.Abs(v-s.Values[i-1]-step) <= 1e-9*math.Abs(step))
		years = years && math.Floor(v) == float64(s.Periods[i].In(table.Year).N)
	}
	return even && step != 0 || years
}

// place is where an observation stands.
type place struct {
	row           table.Row
	period, value int // columns
}

// collect reads the value of each period, and lists the bad cells.
func collect(t *table.Table, name string, periods []table.Period, places []place) (Series, error) {
	table.Coarsen(periods)
	values, seen := map[table.Period]float64{}, map[table.Period]table.Row{}
	for i, at := range places {
		if earlier, repeated := seen[periods[i]]; repeated {
			t.Bad(t.Fault(at.row, at.period, fmt.Sprintf("the period %s appears twice; it is also at %s", periods[i], t.Place(earlier))))
			continue
		}
		seen[periods[i]] = at.row
		if n, err := t.Number(at.row, at.value, "the series' value"); !t.Bad(err) && !n.Missing() {
			values[periods[i]] = n.Value
		}
	}
	s := Series{Name: name}
	for _, p := range table.Distinct(periods) {
		if v, ok := values[p]; ok {
			s.Periods, s.Values = append(s.Periods, p), append(s.Values, v)
		}
	}
	s.forecasts = countForecasts(t, s.Periods, seen)
	if s.Periods == nil && t.BadCells() == nil {
		return s, t.Fault(places[0].row, places[0].value, "the series has no values")
	}
	return s, t.BadCells()
}

// dropCodes clears what statistical offices add to a period, as in "2008 [YR2008]", and their words for a missing value.
func dropCodes(rows []table.Row) {
	for _, r := range rows {
		for c, cell := range r.Cells {
			if head, _, found := strings.Cut(cell, " ["); found && table.IsPeriod(head) {
				cell = head
			}
			if cell == "no data" || cell == "ND" || cell == "..." || cell == "…" {
				cell = ""
			}
			r.Cells[c] = cell
		}
	}
}
