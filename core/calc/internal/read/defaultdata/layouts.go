package defaultdata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// The layouts' names, which are the values of the override "layout".
const (
	layoutCounts   = "obligors and defaults"
	layoutGoodBad  = "good and bad counts"
	layoutRateSize = "a rate and a cohort size"
	layoutWide     = "columns for each group"
	layoutRates    = "rates alone"
	layoutMeasures = "a measure and a value"
	layoutLoans    = "a row a loan"
)

// A layout that the table's structure proves outweighs any reading of its columns one by one, and counts outweigh rates.
const (
	proven       roles.Score = 400
	withCounts   roles.Score = 40
	withSizes    roles.Score = 20
	justAboveBar             = roles.Telling
)

// evidence is the score of some columns for a role; the others cannot have it.
type evidence map[int]roles.Score

func (e evidence) of(c table.Column) roles.Score {
	if score, listed := e[c.Index]; listed {
		return score
	}
	return roles.Impossible
}

func (e evidence) sole(name string) roles.Role {
	return roles.Role{Name: name, Needed: true, Values: e.of}
}

func alike(columns []int, score roles.Score) evidence {
	e := evidence{}
	for _, c := range columns {
		e[c] = score
	}
	return e
}

// layouts lists the ways in which the table could hold default data.
func (s *survey) layouts() []*roles.Layout {
	layout := func(name string, prior roles.Score, own ...roles.Role) *roles.Layout {
		group := roles.Role{Name: roles.Group, Many: true, Values: alike(s.labels, justAboveBar).of}
		return &roles.Layout{Name: name, Prior: prior, Roles: append([]roles.Role{s.period, s.partRole(), group}, own...)}
	}
	sizes, events := s.sizeEvidence(), s.outcomeEvidence(terms.RoleDefaults)
	counts := layout(layoutCounts, withCounts, events.sole(terms.RoleDefaults), sizes.sole(terms.RoleObligors))
	counts.Coherence = func(m roles.Mapping) roles.Score {
		n, d := m.Column(terms.RoleObligors), m.Column(terms.RoleDefaults)
		switch {
		case s.neverAbove(d, n) && s.Columns[d].Typical <= s.Columns[n].Typical:
			return roles.Neutral
		case s.measures[n].Kind == "" || s.measures[d].Kind == "":
			return -proven
		}
		return roles.Odd // its rows will be refused one by one
	}
	// Rates are needed, and gain too little each for many of them to outweigh counts.
	rates := roles.Role{Name: terms.RoleRate, Needed: true, Many: true, Values: alike(s.ratesAlone(), 0.001).of}
	list := []*roles.Layout{
		counts,
		layout(layoutGoodBad, withCounts, events.sole(terms.RoleDefaults), s.survivorEvidence().sole(terms.RoleSurvivors)),
		layout(layoutRateSize, withSizes, s.outcomeEvidence(terms.RoleRate).sole(terms.RoleRate), sizes.sole(terms.RoleObligors)),
		layout(layoutRates, roles.Neutral, rates),
		s.loanLayout(),
	}
	for _, sized := range list[:3] {
		sized.Roles = append(sized.Roles, s.caller.Extra...)
	}
	if wide := s.wideRoles(); wide != nil {
		list = append(list, layout(layoutWide, proven, wide...))
	}
	if c := s.measured; c >= 0 {
		list = append(list, layout(layoutMeasures, proven,
			evidence{c: roles.Telling}.sole(terms.RoleMeasure), s.valueEvidence().sole(terms.RoleValue)))
	}
	return list
}

// titleScore weighs a title that names the measure: the less else it says, the better.
func (s *survey) titleScore(c int) roles.Score {
	m, score := s.measures[c], roles.Worded
	switch {
	case m.Weak && m.Group == "":
		score = roles.Hinted + roles.Suits
	case m.Weak:
		score = roles.Hinted
	case m.Group == "":
		score = roles.Named
	}
	if s.ratios[c] == m.Kind {
		score += roles.Telling
	}
	return score + roles.Suits
}

// untitled lists the columns of numbers whose titles say nothing.
func (s *survey) untitled() []int { return s.kinds("", true) }

func (s *survey) sizeEvidence() evidence {
	e := evidence{}
	for _, c := range s.kinds(terms.RoleObligors, true) {
		column := s.Columns[c]
		if s.measures[c].Weak && (consecutive(column) || rateLike(column) && s.kinds(terms.RoleDefaults, true) == nil) || column.Percent {
			continue
		}
		switch e[c] = s.titleScore(c); {
		case terms.OpeningWords.In(column.Title):
			e[c] += roles.Better
		case terms.ClosingWords.In(column.Title) || s.measures[c].Aside:
			e[c] = max(e[c]+roles.Worse, roles.Suits)
		}
	}
	if len(e) > 0 && s.kinds(terms.RoleObligors, false) != nil || s.kinds(terms.RoleSurvivors, true) != nil {
		return e
	}
	bare := s.kinds(terms.RoleDefaults, true) == nil && s.kinds(terms.RoleRate, true) == nil
	for _, c := range s.untitled() {
		column := s.Columns[c]
		switch {
		case !column.Whole || column.Least < 0 || consecutive(column):
		case s.ratios[c] == terms.RoleObligors:
			e[c] = roles.Named
		case bare && (len(s.untitled()) != 2 || column.Typical < 10):
		case len(e) == 0 || !s.anyTitled(e):
			e[c] = roles.Suits
		}
	}
	return e
}

func (s *survey) anyTitled(e evidence) bool {
	for c := range e {
		if s.measures[c].Kind != "" {
			return true
		}
	}
	return false
}

// survivorEvidence has no columns where the cohort's size is given too.
func (s *survey) survivorEvidence() evidence {
	e := evidence{}
	if len(s.sizeEvidence()) == 0 {
		for _, c := range s.kinds(terms.RoleSurvivors, true) {
			e[c] = s.titleScore(c)
		}
	}
	return e
}

// observed lists the titled columns of defaults or rates, without forecasts and statistics where anything else is given.
func (s *survey) observed() []int {
	all := slices.Concat(s.kinds(terms.RoleDefaults, true), s.kinds(terms.RoleRate, true))
	slices.Sort(all)
	fractions := slices.ContainsFunc(all, func(c int) bool { return !s.Columns[c].Whole })
	for _, unwanted := range []func(c int) bool{
		func(c int) bool { // the number of banks behind a rate
			return s.measures[c].Kind == terms.RoleRate && fractions && s.Columns[c].Whole && s.Columns[c].Least > 0 &&
				terms.CountingWords.In(s.Columns[c].Title)
		},
		func(c int) bool { return s.measures[c].Aside && !terms.MedianWords.In(s.Columns[c].Title) },
		func(c int) bool { return terms.MedianWords.In(s.Columns[c].Title) },
	} {
		if rest := slices.DeleteFunc(slices.Clone(all), unwanted); len(rest) > 0 {
			all = rest
		}
	}
	return all
}

// outcomeEvidence weighs the columns for the one of defaults, or the one of rates.
func (s *survey) outcomeEvidence(role string) evidence {
	e, observed := evidence{}, s.observed()
	for _, c := range observed {
		title := s.Columns[c].Title
		if s.measures[c].Kind != role {
			continue
		}
		switch e[c] = s.titleScore(c); {
		case s.measures[c].Aside:
			e[c] = roles.Hinted // near enough to an untitled column to ask
		case terms.ClosingWords.In(title):
			e[c] = max(e[c]+roles.Worse, roles.Suits)
		case terms.ObservedWords.In(title):
			e[c] += roles.Better
		case table.Vocabulary("new|neu*|nouveau*|nuevo*|nuov*").In(title):
			e[c] += roles.Suits
		}
	}
	if slices.ContainsFunc(observed, func(c int) bool { return !s.measures[c].Aside }) {
		return e
	}
	for _, c := range s.untitled() {
		column := s.Columns[c]
		switch {
		case column.Least < 0 && len(s.untitled()) > 2 || consecutive(column) || rateLike(column) != (role == terms.RoleRate):
		case s.ratios[c] == role:
			e[c] = roles.Named
		default:
			e[c] = roles.Suits
		}
	}
	return e
}

// ratesAlone lists the columns that are groups' rates if the table has no cohort sizes.
func (s *survey) ratesAlone() []int {
	observed := s.observed()
	fractional := slices.ContainsFunc(observed, func(c int) bool {
		return s.measures[c].Kind == terms.RoleDefaults && rateLike(s.Columns[c])
	})
	// Among untitled groups a name such as "Total" or "D" is no measure.
	vague := !slices.ContainsFunc(observed, func(c int) bool { return !s.measures[c].Weak || s.measures[c].Kind == terms.RoleRate })
	if !vague {
		return slices.DeleteFunc(observed, func(c int) bool {
			return s.measures[c].Kind == terms.RoleDefaults && !fractional || s.isStrayRate(c)
		})
	}
	columns := slices.Concat(s.untitled(), observed)
	if len(columns) > 0 {
		for _, c := range s.kinds(terms.RoleObligors, true) {
			if !rateLike(s.Columns[c]) {
				return nil
			}
			columns = append(columns, c)
		}
	}
	if !slices.ContainsFunc(columns, func(c int) bool { return rateLike(s.Columns[c]) }) || len(s.labels) > 0 && len(columns) > 1 ||
		slices.ContainsFunc(columns, func(c int) bool { return s.Columns[c].Typical > 100 }) {
		return nil
	}
	return columns
}

// isStrayRate reports whether a column is some rate or other, beside one that is plainly a default rate.
func (s *survey) isStrayRate(c int) bool {
	m := s.measures[c]
	return m.Kind == terms.RoleRate && m.Weak && !m.Aside && !terms.AreGrades([]string{m.Group}) &&
		slices.ContainsFunc(s.kinds(terms.RoleRate, false), func(k int) bool { return !s.measures[k].Aside })
}

// wideRoles returns the roles of a table with counts for several groups side by side, or nil if it is none.
func (s *survey) wideRoles() []roles.Role {
	key := func(c int) string { return strings.ToLower(s.measures[c].Group) }
	columns, has := map[string][]int{}, map[string]map[string]int{}
	add := func(role string, c int) {
		if has[role] == nil {
			has[role] = map[string]int{}
		}
		columns[role] = append(columns[role], c)
		has[role][key(c)]++
	}
	// Clear titles come first, and a vague one or a rate serves only a group that still lacks its column.
	observed := s.observed()
	for _, c := range observed {
		if m := s.measures[c]; m.Kind == terms.RoleDefaults && !m.Weak {
			add(terms.RoleDefaults, c)
		}
	}
	for _, role := range []string{terms.RoleDefaults, terms.RoleRate} {
		for _, c := range observed {
			if s.measures[c].Kind == role && !slices.Contains(columns[role], c) && has[terms.RoleDefaults][key(c)] == 0 {
				add(role, c)
			}
		}
	}
	outcomes := func(c int) int { return has[terms.RoleDefaults][key(c)] + has[terms.RoleRate][key(c)] }
	paired := len(s.chosen(terms.RoleObligors, terms.RoleSurvivors))
	clear := s.kinds(terms.RoleObligors, false)
	for _, c := range slices.Concat(clear, s.kinds(terms.RoleObligors, true), s.kinds(terms.RoleSurvivors, true)) {
		role := s.measures[c].Kind
		wanted := has[terms.RoleObligors][key(c)]+has[terms.RoleSurvivors][key(c)] < outcomes(c)
		if slices.Contains(columns[role], c) || !wanted && !slices.Contains(clear, c) {
			continue
		}
		if add(role, c); wanted && !s.Overridden(roles.Key(c)) {
			paired++
		}
	}
	all := slices.Concat(columns[terms.RoleDefaults], columns[terms.RoleRate], s.chosen(terms.RoleDefaults, terms.RoleRate))
	slices.Sort(all)
	if paired < 2 || len(slices.Compact(all)) < 2 {
		return nil
	}
	var list []roles.Role
	for _, role := range []string{terms.RoleObligors, terms.RoleSurvivors, terms.RoleDefaults, terms.RoleRate} {
		// A rate or a vague title with no size to go with it is no group.
		usable := slices.DeleteFunc(columns[role], func(c int) bool {
			m := s.measures[c]
			return m.Outcome() && (m.Weak || role == terms.RoleRate || m.Group == "" || table.TotalWords.Is(m.Group)) &&
				has[terms.RoleObligors][key(c)]+has[terms.RoleSurvivors][key(c)] == 0 && s.chosen(terms.RoleObligors) == nil
		})
		list = append(list, roles.Role{Name: role, Many: true, Values: alike(usable, justAboveBar).of})
	}
	return list
}
