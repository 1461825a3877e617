package defaultdata

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// findMeasure returns the column whose cells name measures, such as "obligors" and "defaults", or −1.
func (s *survey) findMeasure() int {
	if chosen := s.chosen(terms.RoleMeasure); chosen != nil {
		return chosen[0]
	}
	const mostMeasures = 12
	best, most := -1, 0
	for c, column := range s.Columns {
		if column.Values || column.Distinct < 2 || column.Distinct > mostMeasures || s.Overridden(roles.Key(c)) ||
			len(s.Body) > panel.MaxGroups*panel.MaxPeriods || column.Distinct == column.Filled {
			continue
		}
		kinds := map[string]bool{}
		for _, level := range column.Levels {
			if m := terms.MeasureOf(level); m.Kind != "" && !(m.Weak && len(level) == 1 && column.Distinct > 3) {
				kinds[m.Kind] = true
			}
		}
		sized := kinds[terms.RoleObligors] && kinds[terms.RoleDefaults]
		if (sized || kinds[terms.RoleRate] && len(kinds) > 1) && len(kinds) > most {
			best, most = c, len(kinds)
		}
	}
	if slices.ContainsFunc(s.observed(), func(c int) bool { return !s.measures[c].Weak }) {
		return -1
	}
	return best
}

func (s *survey) valueEvidence() evidence {
	const words table.Vocabulary = "value*|wert|valeur|valor*|obs value|amount|count|number"
	e := evidence{}
	for _, c := range s.numeric {
		if e[c] = roles.Suits; words.In(s.Columns[c].Title) {
			e[c] += roles.Worded
		}
		if s.Columns[c].Distinct == 1 {
			e[c] = 0.5
		}
	}
	return e
}

// pickMeasures returns the names, in the measure column, of the cohort size and the outcome, and the outcome's role.
func (s *survey) pickMeasures(c int) (size, outcome, role string, err error) {
	levels := s.Columns[c].Levels
	pick := func(key, label, kind string) string {
		var names []string
		for _, level := range levels {
			if m := terms.MeasureOf(level); m.Kind == kind && !m.Aside {
				names = append(names, level)
			}
		}
		if names == nil {
			return ""
		}
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(terms.MeasureRank(b), terms.MeasureRank(a)) })
		if len(names) > 1 && terms.MeasureRank(names[0]) == terms.MeasureRank(names[1]) {
			s.Doubt("The "+label+" were taken from "+table.Quote(names[0])+", but they could be "+table.Quote(names[1])+".", key, names...)
		}
		name := s.Guess(key, "Measure of "+label, names[0], levels...)
		s.Say(label + " from " + table.Quote(name))
		return name
	}
	if size = pick("size-measure", "obligors", terms.RoleObligors); size != "" {
		outcome, role = pick("default-measure", "defaults", terms.RoleDefaults), terms.RoleDefaults
	}
	if outcome == "" {
		outcome, role = pick("rate-measure", "rates", terms.RoleRate), terms.RoleRate
	}
	if outcome == "" || outcome == size {
		err = roles.AskMapping(s.Name(c) + " names neither obligors and defaults nor a default rate, only " + table.List(levels))
	}
	return size, outcome, role, err
}

// readMeasures reads a table with one number a row, by joining the rows of each period and group.
func (s *survey) readMeasures(m roles.Mapping, selection panel.Range) (Data, error) {
	measured, value := m.Column(terms.RoleMeasure), m.Column(terms.RoleValue)
	size, outcome, role, err := s.pickMeasures(measured)
	if err != nil {
		return Data{}, err
	}
	all := s.Body
	s.Body = slices.DeleteFunc(slices.Clone(all), func(r table.Row) bool {
		name := r.Cell(measured)
		return !strings.EqualFold(name, outcome) && (size == "" || !strings.EqualFold(name, size))
	})
	if left := len(all) - len(s.Body); left > 0 {
		s.Say(table.Several(left, "row") + " of other measures ignored")
	}
	var whole []int
	if role == terms.RoleDefaults {
		whole = []int{value}
	}
	s.DecideDecimal(s.Body, []int{value}, whole)
	r, periods, err := s.newReader(m, selection, false)
	if err != nil {
		return Data{}, err
	}
	outcomes, dates := *s.Frame, []table.Period{}
	outcomes.Body, outcomes.Columns = nil, slices.Clone(s.Columns)
	outcomes.Columns[value].Title = outcome
	for i, row := range s.Body {
		if strings.EqualFold(row.Cell(measured), outcome) {
			outcomes.Body, dates = append(outcomes.Body, row), append(dates, periods[i])
		}
	}
	if role == terms.RoleRate {
		r.fraction = roles.DefaultRates(&outcomes, rateKey, []int{value})
	}
	r.earlier = pivot.Earlier(s.Frame, outcomes.Body, dates, r.columns,
		[]pivot.Outcome{{Title: outcome, Column: value, Size: -1, Rate: role == terms.RoleRate}})
	roles.WarnThousands(s.Table, size, outcome, s.Columns[value].Title)
	src := source{size: -1, outcome: value, role: role}
	if size != "" {
		src.size = value
	}
	var order [][2]int
	pairs := map[[2]int]*[2]table.Row{}
	for i, row := range s.Body {
		at, selected, err := r.place(row, periods[i], src)
		if !selected || s.Bad(err) {
			continue
		}
		if pairs[at] == nil {
			pairs[at], order = &[2]table.Row{}, append(order, at)
		}
		slot := &pairs[at][0]
		if strings.EqualFold(row.Cell(measured), outcome) {
			slot = &pairs[at][1]
		}
		if slot.Line != 0 {
			s.Bad(r.repeated(row, *slot, at))
		}
		*slot = row
	}
	for _, at := range order {
		s.Bad(r.read(at, pairs[at][0], pairs[at][1], src))
	}
	return r.finish(size != "")
}
