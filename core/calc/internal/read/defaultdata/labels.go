package defaultdata

import (
	"math/bits"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// labelCandidates lists the columns that could name groups: those with a fitting title, and the others.
func (s *survey) labelCandidates() (named, others []int) {
	dating := s.dating()
	onePeriod := len(dating) == 1 && s.Columns[dating[0]].Distinct == 1 && s.caller.Each != nil
	for c, column := range s.Columns {
		few := column.Whole && 2*column.Distinct <= len(s.Body)
		numeric := slices.Contains(s.numeric, c)
		switch {
		case onePeriod && column.Whole && s.measures[c].Kind == "" && !slices.Contains(dating, c) && terms.NamesLabel(column.Title):
			named = append(named, c) // there, numbered grades do not repeat
		case column.Empty || column.Counter || slices.Contains(dating, c) || numeric && s.measures[c].Kind != "":
		case c == s.measured, s.events[c] > roles.Telling:
		case terms.NamesLabel(column.Title) && (!column.Values || few):
			named = append(named, c)
		case !column.Values || few && (numeric || terms.KeyWords.In(column.Title)):
			others = append(others, c)
		}
	}
	return named, others
}

// separates reports whether the columns tell the rows of a period apart. A few repeats are mistakes in the data, to be reported.
func (s *survey) separates(columns ...int) bool {
	const enough = 5000
	rows := s.Body[:min(len(s.Body), enough)]
	columns = slices.Concat(s.dating(), columns, []int{s.measured})
	seen := make(map[string]bool, len(rows))
	var key []byte
	for _, r := range rows {
		key = key[:0]
		for _, c := range columns {
			key = append(append(key, r.Cell(c)...), 0)
		}
		if !seen[string(key)] {
			seen[string(key)] = true
		}
	}
	repeats := len(rows) - len(seen)
	if len(s.Body) > enough {
		return repeats <= len(rows)/100
	}
	return repeats <= len(rows)/5
}

// findLabels picks the fewest columns that tell a period's rows apart.
func (s *survey) findLabels() {
	for c, column := range s.Columns {
		if terms.IsAlwaysLabel(column.Title) {
			s.labels, s.apart = append(s.labels, c), true
		}
	}
	if s.apart {
		return
	}
	named, others := s.labelCandidates()
	if s.dating() == nil || s.separates() {
		s.labels, s.apart = s.soleLabel(named, others), true
		return
	}
	const mostTried = 8
	candidates := slices.Concat(named, others)
	candidates = candidates[:min(len(candidates), mostTried)]
	for i, c := range candidates {
		if s.Columns[c].Filled < s.Columns[c].Sampled && len(s.events) == 0 {
			roles.FillMerged(s.Frame, c)
		}
		if !s.separates(c) {
			continue
		}
		s.labels, s.apart = []int{c}, true
		for _, other := range candidates[i+1:] {
			if slices.Contains(named, other) == slices.Contains(named, c) && !s.Columns[other].Values &&
				2*s.Columns[other].Distinct <= len(s.Body) && s.separates(other) && !roles.SameGrouping(s.Frame, c, other) {
				s.rival = other
			}
		}
		return
	}
	for size := 2; size <= 3; size++ {
		for set := range 1 << len(candidates) {
			if bits.OnesCount(uint(set)) != size {
				continue
			}
			var columns []int
			for i, c := range candidates {
				if set>>i&1 == 1 {
					columns = append(columns, c)
				}
			}
			if s.separates(columns...) {
				s.labels, s.apart = columns, true
				return
			}
		}
	}
	s.labels = named[:min(1, len(named))]
}

// soleLabel picks the label of a table that has one row a period. "Notes" and the like vary without naming groups.
func (s *survey) soleLabel(named, others []int) []int {
	c := -1
	switch {
	case named != nil:
		c = named[0]
	case others != nil && s.Head == nil && !s.Columns[others[0]].Values && 2*s.Columns[others[0]].Distinct <= len(s.Body):
		c = others[0]
	}
	if c < 0 || slices.ContainsFunc(s.Body, func(r table.Row) bool { return r.Cell(c) == "" }) {
		return nil
	}
	return []int{c}
}
