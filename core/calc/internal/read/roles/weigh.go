package roles

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Ignore is the override that gives a column no role.
const Ignore = "ignore"

// Key is the key of the guess that holds a column's role.
func Key(column int) string { return "column-" + strconv.Itoa(column+1) }

// Mapping gives columns their roles.
type Mapping struct {
	Layout *Layout
	Roles  []string // by column; empty for one that is ignored
	Score  Score
}

// Column returns the first column that has a role, or −1.
func (m Mapping) Column(role string) int { return slices.Index(m.Roles, role) }

// Has reports whether any column has the role.
func (m Mapping) Has(role string) bool { return m.Column(role) >= 0 }

// Columns lists the columns that have one of the roles.
func (m Mapping) Columns(wanted ...string) []int { return Columns(m.Roles, wanted...) }

// lacking returns the first needed role that no column has.
func (m Mapping) lacking() (Role, bool) {
	for _, r := range m.Layout.Roles {
		if r.Needed && !m.Has(r.Name) {
			return r, true
		}
	}
	return Role{}, false
}

// Complete reports whether the layout suits the user's overrides, and every needed role has a column.
func (m Mapping) Complete() bool {
	_, lacks := m.lacking()
	return !lacks && m.Score > Impossible/2
}

// unfilled is what a mapping loses for each needed role that it lacks.
const unfilled Score = -100

// mostCandidates limits the columns that are tried for a role, and so the answers to a question.
const mostCandidates = 6

// candidate is a column for a role of one column, with what the mapping gains by it. Column −1 is none.
type candidate struct {
	column int
	gain   Score
}

// search looks for the best mappings of one layout.
type search struct {
	layout  *Layout
	base    Mapping  // the user's choices, and the roles of many columns
	names   []string // of the open roles of one column
	options [][]candidate
	ceiling []Score // the most that the roles from each on can gain
	found   []Mapping
	best    Score
	budget  int
}

// Weigh returns a layout's best mapping and its rivals, best first. It records nothing.
// A user's choice always holds, and takes a role of one column from any other.
func Weigh(f *table.Frame, layout *Layout) []Mapping {
	s := search{layout: layout, best: Score(math.Inf(-1)), budget: 300}
	s.base = Mapping{Layout: layout, Roles: make([]string, len(f.Columns)), Score: layout.Prior}
	free, spare := make([]bool, len(f.Columns)), make([]Score, len(f.Columns))
	for c, column := range f.Columns {
		chosen := f.Override(Key(c))
		at := slices.IndexFunc(layout.Roles, func(r Role) bool { return r.Name == chosen })
		switch {
		case at >= 0:
			s.base.Roles[c], s.base.Score = chosen, s.base.Score+Named
		case chosen == "":
			free[c] = true
			s.base.Roles[c], spare[c] = layout.manyRole(column)
			s.base.Score += spare[c]
		case chosen != Ignore:
			s.base.Score += Impossible
		}
	}
	for _, r := range layout.Roles {
		if !r.Many && !s.base.Has(r.Name) {
			s.names, s.options = append(s.names, r.Name), append(s.options, r.candidates(f, layout, free, spare))
		}
	}
	s.ceiling = make([]Score, len(s.options)+1)
	for i := len(s.options) - 1; i >= 0; i-- {
		s.ceiling[i] = s.ceiling[i+1] + s.options[i][0].gain
	}
	s.extend(nil, s.base.Score)
	slices.SortStableFunc(s.found, func(a, b Mapping) int { return cmp.Compare(b.Score, a.Score) })
	return slices.DeleteFunc(s.found, func(m Mapping) bool { return m.Score <= s.best-margin })
}

// manyRole returns the best of the roles of many columns for a column, and what it gains. It may have none.
func (l *Layout) manyRole(c table.Column) (name string, gain Score) {
	for _, r := range l.Roles {
		if !r.Many {
			continue
		}
		if score := r.weigh(c) - r.threshold(); score > gain {
			name, gain = r.Name, score
		}
	}
	return name, gain
}

// spokenFor reports whether a column is named for another role that it could
// have, and its title says nothing for this one. Values alone do not outweigh that.
func (l *Layout) spokenFor(c table.Column, role Role) bool {
	return role.Title.Weigh(c.Title) <= Neutral &&
		slices.ContainsFunc(l.Roles, func(other Role) bool { return other.Title.Weigh(c.Title) >= Named && other.weigh(c) > bar })
}

func (r Role) threshold() Score {
	if r.Needed {
		return Neutral
	}
	return bar
}

// candidates lists the few best columns for the role, and none, best first.
// spare is what each column would gain in a role of many.
func (r Role) candidates(f *table.Frame, layout *Layout, free []bool, spare []Score) []candidate {
	var list []candidate
	for c, column := range f.Columns {
		if !free[c] {
			continue
		}
		gain := r.weigh(column) - r.threshold()
		if (gain > 0 || !r.Needed && gain > -doubt) && !layout.spokenFor(column, r) {
			list = append(list, candidate{c, gain - spare[c]})
		}
	}
	byGain := func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) }
	slices.SortStableFunc(list, byGain)
	none := candidate{column: -1}
	if r.Needed {
		none.gain = unfilled
	}
	list = append(list[:min(len(list), mostCandidates)], none)
	slices.SortStableFunc(list, byGain)
	return list
}

// extend tries each candidate for the next role, as long as the mapping could still come near the best.
func (s *search) extend(taken []int, score Score) {
	next := len(taken)
	switch {
	case s.budget == 0 || score+s.ceiling[next] <= s.best-margin:
	case next == len(s.options):
		s.keep(taken, score)
	default:
		for _, c := range s.options[next] {
			if c.column < 0 || !slices.Contains(taken, c.column) {
				s.extend(append(taken, c.column), score+c.gain)
			}
		}
	}
}

func (s *search) keep(taken []int, score Score) {
	m := Mapping{Layout: s.layout, Roles: slices.Clone(s.base.Roles), Score: score}
	for i, c := range taken {
		if c >= 0 {
			m.Roles[c] = s.names[i]
		}
	}
	complete := true
	for _, r := range s.layout.Roles {
		if r.Needed && !m.Has(r.Name) {
			complete = false
			if r.Many {
				m.Score += unfilled
			}
		}
	}
	if complete && s.layout.Coherence != nil {
		m.Score += min(Neutral, s.layout.Coherence(m))
	}
	s.budget--
	s.found, s.best = append(s.found, m), max(s.best, m.Score)
}
