package defaultdata

import (
	"cmp"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Label is what a group's name is made of.
type Label struct{ Sector, Grade string }

const (
	gradeWords table.Vocabulary = "rating*|grade*|notation|note|calificacion|bonitat*|risk class*|risikoklasse|classe de risque|" +
		"classe di rischio|classe di merito|score band|scoreband|pd range|pd scale|pd band|pd bucket|pd class|pd klasse|masterscale|cqs"
	// The titles of a table of counts, whose columns name its groups even where fewer would tell them apart.
	bySector, byGrade, byGroup = "by sector", "by grade", "by group"
)

func isAlwaysLabel(title string) bool {
	return title == bySector || title == byGrade || title == byGroup
}

func namesLabel(title string) bool {
	return roles.SectorWords.In(title) || roles.RatingWords.In(title) || gradeWords.In(title)
}

var (
	pdRange       = regexp.MustCompile(`^[\[(]?\d+([.,]\d+)? ?%? ?(to|bis|à|a|-|–|;|, ) ?[<≤]? ?\d+([.,]\d+)? ?%?[\])]?$`)
	numberedGrade = regexp.MustCompile(`(?i)^(grade|rating|class|klasse|classe|clase|cqs|pd|rk|r)[ _-]?\d{1,2}[a-c+-]?$`)
)

// areGrades reports whether names are plainly rating grades: nearly all are of an agency's scale, numbered grades or ranges of PD.
func areGrades(names []string) bool {
	const broad table.Vocabulary = "ig|sg|hy|investment grade|speculative grade|investmentgrade|speculativegrade|high yield"
	grades := 0
	for _, name := range names {
		_, _, agency := scale.AgencyGrade(name)
		ranged := pdRange.MatchString(name) && strings.ContainsAny(name, ".,%<")
		if agency || ranged || numberedGrade.MatchString(name) || broad.Is(name) {
			grades++
		}
	}
	return grades > 0 && 3*grades >= 2*len(names)
}

// gradeEvidence is 0 for labels that are no grades, and the higher the surer it is that they are.
func gradeEvidence(title string, names []string) (evidence int) {
	if gradeWords.In(title) && !table.Vocabulary("agency|agentur|system|model|notes").In(title) {
		evidence += 2
	}
	if areGrades(names) {
		evidence++
	}
	return evidence
}

// labelGroups splits groups into sector and grade. parts holds each group's labels, under the titles given.
func labelGroups(titles []string, parts [][]string) (labels []Label, graded bool) {
	grade, best, rank := len(titles)-1, 0, -1
	for k, title := range titles {
		var names panel.Names
		for _, p := range parts {
			names.Add(p[k])
		}
		evidence := gradeEvidence(title, names.List)
		own := 2 * evidence
		if !roles.SectorWords.In(title) {
			own++
		}
		if own >= rank {
			grade, best, rank = k, evidence, own
		}
	}
	var sectors, grades panel.Names // so that each has one spelling
	for _, p := range parts {
		label := Label{Sector: panel.Ungrouped, Grade: groupName(p)}
		if len(p) > 1 {
			sector, at := sectors.Add(groupName(slices.Delete(slices.Clone(p), grade, grade+1))), grades.Add(p[grade])
			label = Label{Sector: sectors.List[sector], Grade: grades.List[at]}
		}
		labels = append(labels, label)
	}
	return labels, best > 0
}

func groupName(parts []string) string { return cmp.Or(strings.Join(parts, " / "), panel.Ungrouped) }

// labelCandidates lists the columns that could name groups: those with a fitting title, and the others.
func (s *survey) labelCandidates() (named, others []int) {
	dating := s.dating()
	for c, column := range s.Columns {
		few := column.Whole && 2*column.Distinct <= len(s.Body)
		numeric := slices.Contains(s.numeric, c)
		switch {
		case column.Empty || column.Counter || slices.Contains(dating, c) || numeric && s.measures[c].kind != "":
		case c == s.measured, s.events[c] > roles.Telling:
		case namesLabel(column.Title) && (!column.Values || few):
			named = append(named, c)
		case !column.Values || few && (numeric || keyWords.In(column.Title)):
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
		if isAlwaysLabel(column.Title) {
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
