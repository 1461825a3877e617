package defaultdata

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// The override of which dates of default count for a row, with its values.
const (
	defaultDateKey = "default-date"

	inPeriod, inNextPeriod, atAnyTime = "in the period", "in the next period", "at any time"
)

// holdsDefaultDates reports whether a column has the date of default of some loans, and none for others.
func (s *survey) holdsDefaultDates(c int) bool {
	const dateWords table.Vocabulary = "date|dt|datum|ausfalldatum|fecha|data|year|jahr|ausfalljahr|annee|ano|anno"
	title := s.Columns[c].Title
	if !terms.DefaultWords.In(title) && !terms.DistressWords.In(title) || terms.IsMoney(title) || slices.Contains(s.dating(), c) {
		return false
	}
	const enough = 50
	dates, never := 0, false
	for _, r := range s.Body {
		switch cell := r.Cell(c); {
		case terms.IsNoDate(cell):
			never = true
		case dates >= enough && never:
			return true
		case dates >= enough:
		case !table.IsPeriod(cell) || table.IsNumber(cell) && (len(cell) < 4 || !dateWords.In(title)):
			return false
		default:
			dates++
		}
	}
	return dates > 0 && never
}

// readOutcomes returns what each row says of its loan, from a flag, a status or a date of default.
func (s *survey) readOutcomes(m roles.Mapping, periods []table.Period) (func(row int) string, error) {
	c := m.Column(terms.RoleFlag)
	if !s.holdsDefaultDates(c) {
		meanings, err := s.readStatuses(c)
		return func(row int) string { return meanings[s.Body[row].Cell(c)] }, err
	}
	lags, err := s.readLags(c, periods)
	if err != nil {
		return nil, err
	}
	rule := s.chooseDateRule(c, m.Column(terms.RoleID), lags)
	s.Say("a date of default " + rule + " read as default")
	due, late := 0, 0
	if rule == inNextPeriod {
		due = 1
	}
	for _, lag := range lags {
		if lag < due {
			late++
		}
	}
	if late > 0 {
		s.Note("Left out because the loan was already in default: " + table.Several(late, "row") + ".")
	}
	return func(row int) string {
		switch lag, dated := lags[row]; {
		case dated && lag < due:
			return terms.LeftOut
		case dated && (lag == due || rule == atAnyTime):
			return terms.Default
		}
		return terms.NoDefault
	}, nil
}

// readLags returns, for each row with a date of default, how many periods after the row's own it falls.
func (s *survey) readLags(c int, periods []table.Period) (map[int]int, error) {
	var rows []table.Row
	var places []int
	for i, r := range s.Body {
		if !terms.IsNoDate(r.Cell(c)) {
			rows, places = append(rows, r), append(places, i)
		}
	}
	dates, err := s.Periods(rows, c)
	if err != nil {
		return nil, err
	}
	unit := periods[0].Unit
	if unit == table.Index || dates[0].Unit > unit {
		return nil, roles.AskMapping("the dates of default in " + s.Name(c) + " cannot be placed in the rows' periods; give a default flag")
	}
	lags := make(map[int]int, len(rows))
	for k, i := range places {
		lags[i] = dates[k].In(unit).N - periods[i].N
	}
	return lags, nil
}

// chooseDateRule decides by where the defaults fall after their loans' last rows. It asks unless each loan has a row in that period.
func (s *survey) chooseDateRule(c, id int, lags map[int]int) string {
	type loan struct {
		id  string
		row int
	}
	nearest := map[loan]int{}
	for i, lag := range lags {
		key := loan{id: s.Body[i].Cell(id)}
		if key.id == "" {
			key.row = i
		}
		if old, seen := nearest[key]; !seen || lag < old {
			nearest[key] = lag
		}
	}
	var next, later int
	for _, lag := range nearest {
		if lag == 1 {
			next++
		} else if lag > 1 {
			later++
		}
	}
	guess := inPeriod
	switch {
	case len(nearest) == len(lags) && later > 0:
		guess = atAnyTime
	case 2*next > len(nearest):
		guess = inNextPeriod
	}
	others := slices.DeleteFunc([]string{inPeriod, inNextPeriod, atAnyTime}, func(rule string) bool { return rule == guess })
	choices := append([]string{guess}, others...)
	if next+later > 0 {
		s.Doubt(fmt.Sprintf("For %s, the date in %s falls after the period of the last row. A row was counted as a default "+
			"if its date falls %s.", table.Several(next+later, "loan"), s.Name(c), guess), defaultDateKey, choices...)
	}
	return s.Guess(defaultDateKey, "A date of default counts", guess, choices...)
}
