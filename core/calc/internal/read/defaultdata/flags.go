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
)

// What a loan's flag or status can mean. These are the values of its override.
const (
	isDefault = "default"
	noDefault = "no default"
	leftOut   = "left out"
)

const (
	defaultStatuses table.Vocabulary = defaultWords + "|" + "npl|npe|charge off*|charged off|chargeoff*|chargedoff|chgoff|write off*|" +
		"written off|writeoff*|non performing|nonperforming|failed|foreclos*|repossess*|sofferenz*|notleidend*|abgeschrieben|" +
		"douteux|contentieux|castigad*|moroso"
	soundStatuses table.Vocabulary = survivorWords + "|" + performingWords + "|current|fully paid|paid|repaid|prepaid|pif|p i f|bonis|" +
		"live|open|ok|normal|regular|matured|cured|aktiv|laufend|getilgt|sain|en cours|rembourse*|vigente|al corriente|al dia|pagad*|" +
		"active|alive|regolare|estint*|rimborsat*"
	statusWords table.Vocabulary = "status|state|outcome|flag|target|event|indicator|ind|label|y|zustand|kennzeichen|statut|etat|" +
		"estado|situacion|stato|esito"
	mostStatuses = 20
)

// truthOf reads the two values of a flag.
func truthOf(cell string) (truth, isFlag bool) {
	switch table.Fold(cell) {
	case "1", "1.0", "1,0", "1.00", "y", "yes", "true", "t", "j", "ja", "wahr", "oui", "vrai", "si", "verdadero", "vero":
		return true, true
	case "0", "0.0", "0,0", "0.00", "n", "no", "false", "f", "nein", "falsch", "non", "faux", "falso":
		return false, true
	}
	return false, false
}

// meaningOf returns what a status in words means, or nothing.
func meaningOf(status string) string {
	const negations table.Vocabulary = "not|no|non|never|nicht|kein*|ohne|sans|pas|sin|senza|un"
	from, to, found := defaultStatuses.Find(status)
	switch {
	case survivorWords.In(status):
		return noDefault
	case found && !negations.In(status[:from]+" "+status[to:]) && !soundStatuses.In(status[:from]+" "+status[to:]):
		return isDefault
	case found && strings.Contains(table.Fold(status), "status") && !soundStatuses.In(status[to:]):
		return isDefault // as in "Does not meet the policy. Status: Charged Off"
	case !found && soundStatuses.In(status) && !negations.In(status):
		return noDefault
	}
	return ""
}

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
		_, isFlag := truthOf(level)
		switch meaning := meaningOf(level); {
		case table.IsMissing(level):
		case isFlag || strings.EqualFold(level, "x"):
			flags++
		case meaning == isDefault:
			bad++
		case meaning == noDefault:
			sound++
		default:
			unknown++
		}
	}
	title, m := s.Columns[c].Title, s.measures[c]
	titled := m.kind == roleDefaults && !m.aside || m.kind == roleSurvivors || performingWords.In(title)
	counts := func(k int) bool { return !s.namesLoans(k) }
	past := table.Vocabulary("prior|prev*|past|ever|lag*|history|reason|type|cb|file").In(title)
	switch {
	case flags+bad+sound+unknown == 0 || m.kind == kindMoney || m.kind == kindOther:
		return roles.Impossible
	case table.Vocabulary("defaults|ausfalle|defauts").In(title) && slices.ContainsFunc(s.kinds(roleObligors, false), counts):
		return roles.Impossible
	case past && (titled || bad > 0):
		return roles.Hinted
	case titled && unknown == 0 && !m.weak:
		return s.titleScore(c) + roles.Hinted
	case bad > 0 && sound > 0, titled && unknown == 0:
		return roles.Named
	case titled && (s.Columns[c].Numbers == 0 || flags >= 2 && unknown <= 2 || flags == 1 && unknown == 1 && s.Columns[c].Least == -1),
		statusWords.In(title) && bad+sound > 0:
		return roles.Worded
	case statusWords.In(title) && (flags > 0 || !namesLabel(title) && s.Columns[c].Numbers == 0):
		return roles.Hinted + roles.Suits
	case flags == 2 && unknown == 0 && m.kind == "":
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
	guesses := s.guessStatuses(c, levels, counts)
	meanings, keys := map[string]string{}, map[string]bool{}
	var bad []string
	for i, level := range levels {
		key := statusKey(level)
		if keys[key] {
			key += "-" + strconv.Itoa(i+1)
		}
		keys[key] = true
		guess, name := guesses[level], table.Quote(cmp.Or(level, "blank"))
		choices := []string{guess.meaning}
		for _, other := range []string{isDefault, noDefault, leftOut} {
			if other != guess.meaning {
				choices = append(choices, other)
			}
		}
		if guess.doubtful && !(guess.plainFlag && s.Overridden(roles.Key(c))) {
			s.Doubt(fmt.Sprintf("What does %s in %s mean? Its %s were read as “%s”.", name, s.Name(c),
				table.Several(counts[level], "row"), guess.meaning), key, choices...)
		}
		if meanings[level] = s.Guess(key, "Status "+name, guess.meaning, choices...); meanings[level] == isDefault {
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

type statusGuess struct {
	meaning   string
	doubtful  bool
	plainFlag bool // the doubt is only whether the column is a default flag
}

func (s *survey) guessStatuses(c int, levels []string, counts map[string]int) map[string]statusGuess {
	title := s.Columns[c].Title
	kind := s.measures[c].kind
	inverse := kind == roleSurvivors || kind != roleDefaults && performingWords.In(title)
	both := survivorWords.In(title) && defaultWords.In(title) && kind != roleSurvivors // "good_bad" does not say which is 1
	guesses, found := map[string]statusGuess{}, map[string]bool{}
	for _, level := range levels {
		g := statusGuess{meaning: meaningOf(level)}
		truth, isFlag := truthOf(level)
		switch {
		case (isFlag && truth || strings.EqualFold(level, "x")) != inverse && (isFlag || strings.EqualFold(level, "x")):
			g = statusGuess{meaning: isDefault, doubtful: kind != roleDefaults && !inverse || both, plainFlag: true}
		case isFlag:
			g.meaning = noDefault
		}
		guesses[level], found[g.meaning] = g, true
	}
	rarest := slices.MinFunc(levels, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	for _, level := range levels {
		switch {
		case guesses[level].meaning != "":
		case level == "" && len(levels) == 2 && found[isDefault]:
			guesses[level] = statusGuess{meaning: noDefault}
		case table.IsMissing(level):
			guesses[level] = statusGuess{meaning: leftOut, doubtful: true}
		case level == rarest && !found[isDefault] && len(levels) == 2:
			guesses[level] = statusGuess{meaning: isDefault, doubtful: true}
		default:
			guesses[level] = statusGuess{meaning: noDefault, doubtful: true}
		}
	}
	return guesses
}

func statusKey(level string) string {
	key := "status"
	for _, w := range table.Words(cmp.Or(level, "blank")) {
		key += "-" + w.Text
	}
	return key
}
