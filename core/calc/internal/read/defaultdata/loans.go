package defaultdata

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// loanRow is one row of a table of single loans, in numbers.
type loanRow struct {
	loan, period, group int32
	defaulted           bool
	weight              float64
}

// The overrides of how rows of single loans are counted, with their values.
const (
	cohortsKey, duplicatesKey, afterDefaultKey = "loan-periods", "duplicates", "after-default"

	asDated, countedOnce, countedEach, countedAgain = "as dated", "counted once", "each counted", "counted again"

	inLastRow = "default in the last row"
)

// readLoans counts the loans and their defaults by period and group.
func (s *survey) readLoans(m roles.Mapping, selection panel.Range) (Data, error) {
	if len(s.Body) > panel.MaxHistoryRows {
		return Data{}, panel.OverLimit("the table has more than the limit of 1,000,000 rows")
	}
	s.Economise()
	periods, err := roles.ReadPeriods(s.Frame, m.Roles)
	if err != nil {
		return Data{}, err
	}
	merged := s.formCohorts(periods)
	t := &tally{periods: table.Distinct(periods)}
	if len(t.periods) > panel.MaxPeriods {
		return Data{}, panel.OverLimit("the data have more than the limit of 20,000 periods")
	}
	outcome, err := s.readOutcomes(m, periods)
	if err != nil {
		return Data{}, err
	}
	rows, loans, err := s.numberRows(m, outcome, periods, t)
	if err != nil {
		return Data{}, err
	}
	if loans < len(rows) {
		rows = s.dropDuplicates(sortByLoan(rows, loans), m.Column(terms.RoleID), merged)
		rows = s.dropStillInDefault(rows, m.Column(terms.RoleFlag), t.periods[0].Unit)
	}
	for _, r := range rows {
		events := 0.0
		if r.defaulted {
			events = r.weight
		}
		t.add(int(r.group), int(r.period), r.weight, events)
	}
	if t.largest() == 1 {
		return Data{}, roles.AskMapping("no column of obligors was recognised, and read as single loans the rows give cohorts of one")
	}
	if !m.Has(roles.Count) {
		s.Say("counted from " + table.Several(len(s.Body), "row") + " of single loans")
		t.publish(s.Table)
	}
	s.checkGroups(m, t)
	return t.data(s.Table, selection)
}

// formCohorts turns dates into the periods of cohorts, in place. It reports whether that merged any.
func (s *survey) formCohorts(periods []table.Period) bool {
	table.Coarsen(periods)
	units := map[string]table.Unit{"yearly": table.Year, "quarterly": table.Quarter, "monthly": table.Month}
	unit := periods[0].Unit
	if unit >= table.Year {
		return false
	}
	guess := asDated
	if unit < table.Month {
		guess = "yearly"
		s.Doubt("The loans are dated by the day, and were put into yearly cohorts.", cohortsKey, "yearly", "quarterly", "monthly")
	}
	wanted, merge := units[s.Guess(cohortsKey, "Cohorts", guess, asDated, "yearly", "quarterly", "monthly")]
	if !merge || wanted <= unit {
		return false
	}
	known := map[table.Period]table.Period{}
	for i, p := range periods {
		if _, seen := known[p]; !seen {
			known[p] = p.In(wanted)
		}
		periods[i] = known[p]
	}
	return true
}

// numberRows numbers each row's loan, period and group, and returns how many loans there are.
func (s *survey) numberRows(m roles.Mapping, outcome func(int) string, periods []table.Period, t *tally) ([]loanRow, int, error) {
	id, weight := m.Column(terms.RoleID), m.Column(roles.Count)
	labels := m.Columns(roles.Sector, roles.Rating, roles.Group)
	for _, c := range labels {
		title := s.Columns[c].Title
		if m.Roles[c] == roles.Rating {
			title = terms.ByGrade
		}
		t.titles = append(t.titles, title)
	}
	if weight >= 0 {
		s.DecideDecimal(s.Body, []int{weight}, []int{weight})
	}
	index, ids, groups := map[table.Period]int32{}, newLoanIDs(s.Body, id), map[string]int32{}
	for i, p := range t.periods {
		index[p] = int32(i)
	}
	rows := make([]loanRow, 0, len(s.Body))
	var key []byte
	for i, r := range s.Body {
		meaning := outcome(i)
		if meaning == terms.LeftOut {
			continue
		}
		row := loanRow{loan: ids.number(i), period: index[periods[i]], defaulted: meaning == terms.Default, weight: 1}
		key = key[:0]
		for _, c := range labels {
			key = append(append(key, r.Cell(c)...), 0)
		}
		var known bool
		if row.group, known = groups[string(key)]; !known {
			g, err := t.group(labelsOf(r, labels))
			if err != nil {
				return nil, 0, err
			}
			row.group, groups[string(key)] = int32(g), int32(g)
		}
		if weight >= 0 {
			var err error
			if row.weight, err = panel.ReadCount(s.Table, r, weight, "a number of loans"); err == nil && math.IsNaN(row.weight) {
				err = s.Fault(r, weight, "the count is missing; enter 0 for none")
			}
			s.Bad(err)
		}
		rows = append(rows, row)
	}
	return rows, len(ids.first), s.BadCells()
}

// labelsOf returns a loan's labels. Loans without one form a group of their own.
func labelsOf(r table.Row, columns []int) (parts []string) {
	for _, c := range columns {
		parts = append(parts, strings.Clone(cmp.Or(r.Cell(c), "not given")))
	}
	return parts
}

// sortByLoan orders rows by loan and then period, with a counting sort on the loans.
func sortByLoan(rows []loanRow, loans int) []loanRow {
	next := make([]int32, loans+1)
	for _, r := range rows {
		next[r.loan+1]++
	}
	for k := range loans {
		next[k+1] += next[k]
	}
	sorted := make([]loanRow, len(rows))
	for _, r := range rows {
		sorted[next[r.loan]] = r
		next[r.loan]++
	}
	from := int32(0)
	for _, to := range next[:loans] {
		slices.SortStableFunc(sorted[from:to], func(a, b loanRow) int { return cmp.Compare(a.period, b.period) })
		from = to
	}
	return sorted
}

// dropDuplicates keeps one row for a loan and period: its first, in default if any is. With merged periods that needs no question.
func (s *survey) dropDuplicates(rows []loanRow, id int, merged bool) []loanRow {
	same := func(a, b loanRow) bool { return a.loan == b.loan && a.period == b.period }
	extra := 0
	for i := 1; i < len(rows); i++ {
		if same(rows[i-1], rows[i]) {
			extra++
		}
	}
	if extra == 0 {
		return rows
	}
	if !merged {
		s.Doubt(fmt.Sprintf("In %s, %s repeats within a period. Each was counted once, as a default if any of its rows is one.",
			table.Several(extra, "row"), s.Name(id)), duplicatesKey, countedOnce, countedEach)
	}
	if s.Guess(duplicatesKey, "Rows of one loan and period", countedOnce, countedOnce, countedEach) == countedEach {
		return rows
	}
	s.Say(table.Several(extra, "repeated row") + " merged")
	kept := rows[:1]
	for _, r := range rows[1:] {
		if last := &kept[len(kept)-1]; same(*last, r) {
			last.defaulted = last.defaulted || r.defaulted
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}

// dropStillInDefault leaves out the rows in which a loan stays flagged: it is not at risk again until a row shows it cured.
func (s *survey) dropStillInDefault(rows []loanRow, flag int, unit table.Unit) []loanRow {
	var stays, cures, falls int
	still := make([]bool, len(rows))
	for i := 1; i < len(rows); i++ {
		switch before, r := rows[i-1], rows[i]; {
		case before.loan != r.loan || before.period == r.period:
			still[i] = before.loan == r.loan && still[i-1] && r.defaulted
		case before.defaulted && r.defaulted:
			still[i], stays = true, stays+1
		case before.defaulted:
			cures++
		case r.defaulted:
			falls++
		}
	}
	if stays == 0 {
		return rows
	}
	choices := []string{terms.LeftOut, countedAgain}
	if cures > stays {
		slices.Reverse(choices)
	}
	// A flag that marks a loan's whole life never changes, and one that looks a year ahead repeats in shorter periods.
	if falls == 0 && cures == 0 {
		choices = append([]string{inLastRow}, choices...)
		s.Doubt(s.Name(flag)+" marks every row of the loans that default, so it does not say when they did. Each was taken to default "+
			"in its last row. If it defaulted in its first, leave the later rows out; count them again if each is a default of its own.",
			afterDefaultKey, choices...)
	} else if cures > 0 || falls == 0 || unit != table.Year {
		s.Doubt(fmt.Sprintf("In %s, %s marks a loan that it marked in its period before. These rows were %s. "+
			"Leave them out if the loan is still in default; count them again if each is a default of its own.",
			table.Several(stays, "row"), s.Name(flag), choices[0]), afterDefaultKey, choices...)
	}
	switch s.Guess(afterDefaultKey, "Rows of loans that stay in default", choices[0], choices...) {
	case countedAgain:
		return rows
	case inLastRow:
		for i := range rows[1:] {
			rows[i].defaulted = rows[i].defaulted && rows[i+1].loan != rows[i].loan
		}
		return rows
	}
	s.Note("Left out because the loan was already in default: " + table.Several(stays, "row") +
		". A loan that is flagged in its first row counts as a default of that period.")
	kept := rows[:0]
	for i, r := range rows {
		if !still[i] {
			kept = append(kept, r)
		}
	}
	return kept
}

// checkGroups warns of a label that was given after the default, and so gathers the defaults in a group of their own.
func (s *survey) checkGroups(m roles.Mapping, t *tally) {
	for g, series := range t.series {
		if _, obligors, events := series.Totals(); len(t.series) > 1 && events >= 5 && events == obligors {
			var fixes []table.Answer
			for _, c := range m.Columns(roles.Sector, roles.Rating, roles.Group) {
				fixes = append(fixes, table.Set("Ignore "+s.Name(c), roles.Key(c), roles.Ignore))
			}
			s.Warn(MostlyDefaults, "Every loan in "+table.Quote(t.names.List[g])+
				" defaults. If loans get that label when they default, the other groups lack their defaults.", fixes...)
			return
		}
	}
}
