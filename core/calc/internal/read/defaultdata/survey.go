package defaultdata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// survey is what the titles and values of a frame's columns say, gathered once for all layouts.
type survey struct {
	*table.Frame
	caller   Reader
	measures []terms.Measure
	time     roles.Mapping
	period   roles.Role
	numeric  []int          // the columns of numbers that could be counts or rates
	ratios   map[int]string // the roles of columns of which one is another over a third
	labels   []int          // the columns that tell a period's rows apart
	rival    int            // another that would, or −1
	measured int            // the column whose cells name measures, or −1
	apart    bool           // they do tell them apart
	crossTab bool           // the counts are those of the values of a flag, and a blank is none
	events   evidence       // the evidence that a column is a default flag
}

// mostColumns of numbers leave each of the most groups its counts, rates and a few more.
const mostColumns = 8 * panel.MaxGroups

func newSurvey(f *table.Frame, caller Reader) (*survey, error) {
	s := &survey{Frame: f, caller: caller, measures: make([]terms.Measure, len(f.Columns)), rival: -1}
	numbers, groups := 0, map[string]bool{}
	for _, column := range f.Columns {
		if column.Values {
			numbers++
		}
	}
	if numbers > mostColumns {
		return nil, panel.TooManyGroups()
	}
	for c, column := range f.Columns {
		if column.Empty {
			continue
		}
		s.measures[c] = terms.MeasureOf(column.Title)
		if m := s.measures[c]; m.Outcome() && !m.Aside && !table.TotalWords.Is(m.Group) && s.Override(roles.Key(c)) != roles.Ignore {
			groups[m.Group] = true
		}
		if len(groups) > panel.MaxGroups {
			return nil, panel.TooManyGroups()
		}
	}
	s.findTime()
	s.findNumbers()
	s.readAggregates()
	s.findRatios()
	s.measured = s.findMeasure()
	s.findFlags()
	s.findLabels()
	s.numeric = slices.DeleteFunc(s.numeric, func(c int) bool { return slices.Contains(s.labels, c) })
	return s, nil
}

// findTime finds the columns that date the rows, which the search for labels needs.
func (s *survey) findTime() {
	s.period = roles.PeriodRole()
	calendar := s.period.Values
	s.period.Values = func(c table.Column) roles.Score {
		m, score := s.measures[c.Index], calendar(c)
		switch {
		case m.Kind != "" && !m.Weak && c.Numbers > 0 && !(c.Periods && c.Least >= 1900 && roles.PeriodWords.In(c.Title)):
			return roles.Impossible
		case c.Periods && (score >= roles.Telling || c.Index == 0):
			return score + roles.Suits // a date of issue serves where there is no other
		}
		return score
	}
	layout := &roles.Layout{Roles: []roles.Role{s.period, roles.PartRole()}}
	for _, name := range []string{roles.Group, roles.Sector, roles.Rating, roles.Count,
		terms.RoleObligors, terms.RoleDefaults, terms.RoleSurvivors,
		terms.RoleRate, terms.RoleFlag, terms.RoleID, terms.RoleMeasure, terms.RoleValue} {
		layout.Roles = append(layout.Roles, roles.Role{Name: name, Many: true})
	}
	s.time = roles.Weigh(s.Frame, layout)[0]
	c := s.time.Column(roles.Period)
	if s.period.Needed = c >= 0; c >= 0 {
		roles.FillMerged(s.Frame, c)
	}
}

// partRole is the role of a quarter or month, which only a column of years can have beside it.
func (s *survey) partRole() roles.Role {
	part := roles.PartRole()
	values, year := part.Values, s.time.Column(roles.Period)
	part.Values = func(c table.Column) roles.Score {
		if year < 0 || !s.Columns[year].Whole || s.Columns[year].Typical > 2300 || s.measures[c.Index].Kind != "" &&
			!roles.QuarterWords.Is(c.Title) {
			return roles.Impossible
		}
		return values(c)
	}
	return part
}

func (s *survey) dating() []int {
	columns := s.time.Columns(roles.Period)
	if c := s.time.Column(roles.Quarter); c >= 0 && s.partRole().Values(s.Columns[c]) > roles.Impossible {
		columns = append(columns, c)
	}
	return columns
}

// findNumbers lists the columns that could hold counts or rates.
func (s *survey) findNumbers() {
	dating := s.dating()
	for c, column := range s.Columns {
		m := &s.measures[c]
		label := roles.SectorWords.Is(column.Title) || roles.RatingWords.Is(column.Title) || terms.IsAlwaysLabel(column.Title)
		if m.Kind == terms.RoleDefaults && column.Percent {
			m.Kind = terms.RoleRate
		}
		if m.Kind == terms.RoleDefaults && m.Weak && !column.Whole && column.Numbers > 0 && column.Most < 1 &&
			!terms.DistressWords.In(column.Title) {
			*m = terms.Measure{} // a "D" over fractions is a name
		}
		switch {
		case column.Empty || label || slices.Contains(dating, c):
		case column.Counter && (c == 0 && (m.Weak || m.Kind == "") || m.Kind == "" && column.Title != ""):
		case c == 0 && column.Title == "" && s.Head != nil && column.Whole: // row names
		case terms.KeyWords.In(column.Title) && column.Whole && !m.Outcome():
		case m.Kind != "" && !m.Weak && !column.Values && len(s.Body) < 4 && !terms.NamesLabel(column.Title),
			column.Values && (m.Kind != "" && column.Numbers > 0 || !(column.Periods && column.Typical == 0)):
			s.numeric = append(s.numeric, c)
		}
	}
}

// readAggregates recognises the count, sum and mean of a default flag, as a group-by gives them.
func (s *survey) readAggregates() {
	const sums, counts table.Vocabulary = "sum|summe|somme|suma|somma", "count|size|len|anzahl|nombre|cuenta|conteggio"
	var count, sum []int
	for _, c := range s.numeric {
		title, m := s.Columns[c].Title, s.measures[c]
		switch {
		case sums.In(title) && (m.Kind == terms.RoleDefaults || m.Kind == "") && s.Columns[c].Whole:
			sum = append(sum, c)
		case counts.In(title):
			count = append(count, c)
		}
	}
	if len(count) == 1 && len(sum) == 1 && s.neverAbove(sum[0], count[0]) && s.kinds(terms.RoleObligors, false) == nil &&
		!slices.ContainsFunc(s.kinds(terms.RoleDefaults, true), func(c int) bool { return c != count[0] && c != sum[0] }) {
		s.measures[count[0]], s.measures[sum[0]] = terms.Measure{Kind: terms.RoleObligors}, terms.Measure{Kind: terms.RoleDefaults}
	}
}

// findRatios looks for counts whose ratio stands in a third column, which shows what all three are.
func (s *survey) findRatios() {
	const mostTried = 10
	s.ratios = map[int]string{}
	if len(s.numeric) > mostTried || len(s.Body) < 3 {
		return
	}
	for _, n := range s.numeric {
		for _, d := range s.numeric {
			if n == d || !s.Columns[n].Whole || !s.Columns[d].Whole || s.Columns[d].Most == 0 || !s.neverAbove(d, n) {
				continue
			}
			for _, r := range s.numeric {
				if !s.Columns[r].Whole && (s.isRatio(d, n, r, 1) || s.isRatio(d, n, r, 100)) &&
					2*s.Columns[d].Typical < s.Columns[n].Typical {
					s.ratios[n], s.ratios[d], s.ratios[r] = terms.RoleObligors, terms.RoleDefaults, terms.RoleRate
				}
			}
		}
	}
}

func (s *survey) isRatio(d, n, r int, scale float64) bool {
	return !slices.ContainsFunc(s.Sample(), func(row table.Row) bool {
		rate, known := pivot.LooseNumber(strings.TrimSuffix(row.Cell(r), "%"), false)
		size, _ := pivot.LooseNumber(row.Cell(n), true)
		events, _ := pivot.LooseNumber(row.Cell(d), true)
		return known && size > 0 && math.Abs(scale*events/size-rate) > 0.03*rate+scale*0.00005
	})
}

// neverAbove reports whether column a hardly ever exceeds column b. A few rows that do are mistakes, to be reported.
func (s *survey) neverAbove(a, b int) bool {
	if s.Columns[a].Most <= s.Columns[b].Least {
		return true
	}
	rows, above := s.Sample(), 0
	for _, row := range rows {
		x, isX := pivot.LooseNumber(row.Cell(a), s.Columns[a].Whole)
		y, isY := pivot.LooseNumber(row.Cell(b), s.Columns[b].Whole)
		if isX && isY && x > y {
			above++
		}
	}
	return above <= max(1, len(rows)/5) && above < len(rows)
}

// kinds lists the columns of numbers whose titles name a kind, with or without the vague ones. It leaves out those that the user ignores.
func (s *survey) kinds(kind string, weak bool) (columns []int) {
	for _, c := range s.numeric {
		if m := s.measures[c]; m.Kind == kind && (weak || !m.Weak) && s.Override(roles.Key(c)) != roles.Ignore {
			columns = append(columns, c)
		}
	}
	return columns
}

// chosen lists the columns to which the user gave one of the roles.
func (s *survey) chosen(wanted ...string) (columns []int) {
	for c := range s.Columns {
		if slices.Contains(wanted, s.Override(roles.Key(c))) {
			columns = append(columns, c)
		}
	}
	return columns
}

// consecutive reports whether a column's numbers run on by one, as ids do and counts never do.
func consecutive(c table.Column) bool {
	return c.LikeID() && c.Filled >= 5 && c.Most-c.Least < 1.2*float64(c.Filled)
}

func rateLike(c table.Column) bool { return !c.Whole && (c.Percent || c.Typical < 100) }
