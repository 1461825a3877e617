package defaultdata

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
)

// mostStatuses is the most different values that a flag or status may have.
const mostStatuses = 20

// levelsOf lists a column's different cells in all rows, the blank too, or nothing if they are many.
func (s *survey) levelsOf(c int) (levels []string) {
	for _, r := range s.Body {
		if cell := r.Cell(c); !slices.Contains(levels, cell) {
			if levels = append(levels, cell); len(levels) > mostStatuses {
				return nil
			}
		}
	}
	return levels
}

// findFlags weighs each column as a default flag or status, in a table whose periods repeat.
func (s *survey) findFlags() {
	s.events = evidence{}
	dating := s.dating()
	if dating == nil || s.measured >= 0 || len(s.Body) < 4 || s.separates() && !s.datedByDay() {
		return
	}
	var dated []int
	flagged := false
	for c, column := range s.Columns {
		if s.holdsDefaultDates(c) {
			dated = append(dated, c)
			continue
		}
		if column.Empty || column.Distinct > mostStatuses || column.Most > 9 || column.Numbers > 0 && !column.Whole ||
			slices.Contains(dating, c) {
			continue
		}
		if score := s.flagScore(c); score > 0 {
			s.events[c], flagged = score, flagged || score >= roles.Worded
		}
	}
	for _, c := range dated {
		if !flagged {
			s.events[c] = roles.Named
		}
	}
}

// datedByDay reports whether the rows have dates that are too many and too uneven to be periods.
func (s *survey) datedByDay() bool {
	var days []table.Period
	for _, r := range s.Sample() {
		p, ok := table.ParsePeriod(r.Cell(s.dating()[0]), true)
		if !ok {
			p, ok = table.ParsePeriod(r.Cell(s.dating()[0]), false)
		}
		if ok {
			days = append(days, p)
		}
	}
	if len(days) < 30 {
		return false
	}
	table.Coarsen(days)
	return days[0].Unit.PerYear() > 12
}

func (s *survey) flagScore(c int) roles.Score {
	var flags, bad, sound, unknown int
	for _, level := range s.levelsOf(c) {
		_, isFlag := terms.TruthOf(level)
		switch meaning := terms.MeaningOf(level); {
		case table.IsMissing(level):
		case isFlag || strings.EqualFold(level, "x"):
			flags++
		case meaning == terms.Default:
			bad++
		case meaning == terms.NoDefault:
			sound++
		default:
			unknown++
		}
	}
	title, m := s.Columns[c].Title, s.measures[c]
	titled := m.Kind == terms.RoleDefaults && !m.Aside || m.Kind == terms.RoleSurvivors || terms.PerformingWords.In(title)
	counts := func(k int) bool { return !s.namesLoans(k) }
	past := table.Vocabulary("prior|prev*|past|ever|lag*|history|reason|type|cb|file").In(title)
	switch {
	case flags+bad+sound+unknown == 0 || m.Kind == terms.KindMoney || m.Kind == terms.KindOther:
		return roles.Impossible
	case table.Vocabulary("defaults|ausfalle|defauts").In(title) && slices.ContainsFunc(s.kinds(terms.RoleObligors, false), counts):
		return roles.Impossible
	case past && (titled || bad > 0):
		return roles.Hinted
	case titled && unknown == 0 && !m.Weak:
		return s.titleScore(c) + roles.Hinted
	case bad > 0 && sound > 0, titled && unknown == 0:
		return roles.Named
	case titled && (s.Columns[c].Numbers == 0 || flags >= 2 && unknown <= 2 || flags == 1 && unknown == 1 && s.Columns[c].Least == -1),
		terms.StatusWords.In(title) && bad+sound > 0:
		return roles.Worded
	case terms.StatusWords.In(title) && (flags > 0 || !terms.NamesLabel(title) && s.Columns[c].Numbers == 0):
		return roles.Hinted + roles.Suits
	case flags == 2 && unknown == 0 && m.Kind == "":
		return roles.Suits
	}
	return roles.Impossible
}

// readStatuses returns what each of the flag column's cells means. It asks about those that it does not know.
func (s *survey) readStatuses(c int) (map[string]string, error) {
	counts := map[string]int{}
	for _, r := range s.Body {
		if counts[r.Cell(c)]++; len(counts) > mostStatuses {
			return nil, s.Fault(r, c, s.Name(c)+" has more than 20 different values, which is too many for a default flag or status")
		}
	}
	levels := slices.Sorted(maps.Keys(counts))
	guesses := terms.GuessStatuses(s.Columns[c].Title, s.measures[c].Kind, levels, counts)
	meanings, keys := map[string]string{}, map[string]bool{}
	var bad []string
	for i, level := range levels {
		key := terms.StatusKey(level)
		if keys[key] {
			key += "-" + strconv.Itoa(i+1)
		}
		keys[key] = true
		guess, name := guesses[level], table.Quote(cmp.Or(level, "blank"))
		choices := []string{guess.Meaning}
		for _, other := range []string{terms.Default, terms.NoDefault, terms.LeftOut} {
			if other != guess.Meaning {
				choices = append(choices, other)
			}
		}
		if guess.Doubtful && !(guess.PlainFlag && s.Overridden(roles.Key(c))) {
			s.Doubt(fmt.Sprintf("What does %s in %s mean? Its %s were read as “%s”.", name, s.Name(c),
				table.Several(counts[level], "row"), guess.Meaning), key, choices...)
		}
		if meanings[level] = s.Guess(key, "Status "+name, guess.Meaning, choices...); meanings[level] == terms.Default {
			bad = append(bad, name)
		}
	}
	if bad == nil {
		s.Warn(NoDefaults, "No value of "+s.Name(c)+" was read as a default.")
	} else {
		s.Say(table.List(bad) + " read as default")
	}
	return meanings, nil
}
