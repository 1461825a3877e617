package defaultdata

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// source is the columns of one group, or of all groups in a long table.
type source struct {
	name          string
	size, outcome int    // size is −1 for rates alone
	role          string // of the outcome
	survivors     bool   // the size leaves out those who defaulted
}

// nameOf returns the group that a column's title names.
func (s *survey) nameOf(c int, sized bool) string {
	m, title := s.measures[c], s.Columns[c].Title
	switch {
	case m.Kind == terms.RoleObligors && !sized, !m.Outcome() && m.Kind != terms.RoleObligors && m.Kind != terms.RoleSurvivors:
	case sized || !m.Weak || terms.AnyRateWords.In(title):
		return m.Group
	}
	return strings.TrimSuffix(strings.TrimSuffix(title, "(%)"), " ")
}

// sources matches each column of defaults or rates with its cohort sizes.
func (s *survey) sources(m roles.Mapping) ([]source, error) {
	sizes, outcomes := m.Columns(terms.RoleObligors, terms.RoleSurvivors), m.Columns(terms.RoleDefaults, terms.RoleRate)
	sized, grouped := sizes != nil, m.Has(roles.Group)
	switch {
	case len(outcomes) > panel.MaxGroups+1:
		return nil, panel.TooManyGroups()
	case sized && len(sizes) != len(outcomes), !sized && m.Has(terms.RoleDefaults):
		return nil, roles.AskMapping(fmt.Sprintf("the table has %s of obligors but %d of defaults or rates",
			table.Several(len(sizes), "column"), len(outcomes)))
	}
	sizeOf := map[string]int{}
	for _, c := range slices.Backward(sizes) {
		sizeOf[strings.ToLower(s.nameOf(c, sized))] = c
	}
	var sources []source
	names := map[string]bool{}
	for i, c := range outcomes {
		src := source{name: s.nameOf(c, sized), size: -1, outcome: c, role: m.Roles[c]}
		if sized {
			size, matched := sizeOf[strings.ToLower(src.name)]
			switch {
			case len(outcomes) == 1 && (!matched || table.TotalWords.Is(src.name) || s.crossTab):
				src.name, size = "", sizes[0]
			case src.name == "" || !matched && (s.Overridden(roles.Key(c)) || s.Overridden(roles.Key(sizes[i]))):
				size = sizes[i]
			case !matched:
				return nil, roles.AskMapping("no column of obligors matches " + s.Name(c))
			}
			src.size, src.survivors = size, m.Roles[size] == terms.RoleSurvivors
		}
		switch {
		case len(outcomes) == 1 && grouped:
			src.name = ""
		case len(outcomes) > 1 && table.TotalWords.Is(src.name):
			s.Say(s.Name(c) + " ignored as a total")
			continue
		case len(outcomes) > 1 && src.name == "" && !sized && s.Columns[c].Title != "" && !names[panel.Ungrouped]:
			src.name = panel.Ungrouped
		case len(outcomes) > 1 && src.name == "":
			src.name = "column " + strconv.Itoa(c+1)
		}
		if names[strings.ToLower(src.name)] {
			return nil, roles.AskMapping("two columns belong to the group " + table.Quote(src.name))
		}
		sources, names[strings.ToLower(src.name)] = append(sources, src), true
	}
	switch {
	case sources == nil:
		return nil, roles.AskMapping("every column is a total")
	case len(sources) > panel.MaxGroups:
		return nil, panel.TooManyGroups()
	}
	return sources, nil
}

const rateKey = "rates"

// readColumns reads a table in which each measure has its column.
func (s *survey) readColumns(m roles.Mapping, selection panel.Range) (Data, error) {
	sources, err := s.sources(m)
	if err != nil {
		return Data{}, err
	}
	counts := m.Columns(terms.RoleObligors, terms.RoleSurvivors, terms.RoleDefaults)
	numbers := slices.Concat(counts, m.Columns(terms.RoleRate))
	for _, role := range s.caller.Extra {
		numbers = append(numbers, m.Columns(role.Name)...)
	}
	thousands := roles.Thousands(s.Frame, counts)
	s.DecideDecimal(s.Body, numbers, slices.DeleteFunc(counts, func(c int) bool { return thousands[c] > 0 }))
	r, periods, err := s.newReader(m, selection, sources[0].name != "")
	if err != nil {
		return Data{}, err
	}
	if rates := m.Columns(terms.RoleRate); rates != nil {
		r.fraction = roles.DefaultRates(s.Frame, rateKey, rates)
	}
	var outcomes []pivot.Outcome
	for _, src := range sources {
		outcomes = append(outcomes,
			pivot.Outcome{Title: s.Columns[src.outcome].Title, Column: src.outcome, Size: src.size, Rate: src.role == terms.RoleRate})
	}
	r.thousands, r.earlier = thousands, pivot.Earlier(s.Frame, s.Body, periods, r.columns, outcomes)
	first := map[[2]int]int{} // the row in which each group's period was read
	for i, row := range s.Body {
		for _, src := range sources {
			at, selected, err := r.place(row, periods[i], src)
			if r.overLimit {
				return Data{}, panel.TooManyGroups()
			}
			if !selected || s.Bad(err) {
				break
			}
			if earlier, repeated := first[at]; repeated {
				s.Bad(r.repeated(row, s.Body[earlier], at))
				break
			}
			first[at] = i
			if s.Bad(r.read(at, row, row, src)); s.caller.Each != nil {
				s.caller.Each(s.Frame, m, row, r.groups.List[at[0]], at[1])
			}
		}
	}
	s.offerMacro(m, periods)
	return r.finish(sources[0].size >= 0)
}

// offerMacro offers the other series of a table, where they have one value a period, as macro series.
func (s *survey) offerMacro(m roles.Mapping, periods []table.Period) {
	const mostOffers = 6
	offered := 0
	for _, c := range s.numeric {
		kind := s.measures[c].Kind
		if m.Roles[c] != "" || s.Columns[c].Title == "" || offered == mostOffers ||
			kind != terms.KindMacro && !s.isStrayRate(c) && (kind != "" || s.Columns[c].Whole) {
			continue
		}
		if text := s.seriesText(c, periods); text != "" {
			s.Offer("Use "+s.Name(c)+" as the macro series", "macro", text)
			offered++
		}
	}
}

// seriesText writes a column as a table of periods and values, or nothing if a period has two values.
func (s *survey) seriesText(c int, periods []table.Period) string {
	values := map[table.Period]float64{}
	for i, row := range s.Body {
		n, err := s.Number(row, c, "")
		if err == nil && n.Missing() {
			continue
		}
		if old, seen := values[periods[i]]; err != nil || seen && old != n.Value {
			return ""
		}
		values[periods[i]] = n.Value
	}
	rows := [][]string{{"period", s.Columns[c].Title}}
	for _, p := range table.Distinct(periods) {
		if v, known := values[p]; known {
			rows = append(rows, []string{p.String(), formatNumber(v)})
		}
	}
	return table.CSV(rows)
}
