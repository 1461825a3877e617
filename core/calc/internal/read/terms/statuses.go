package terms

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// What a loan's flag or status can mean. These are the values of its override.
const (
	Default   = "default"
	NoDefault = "no default"
	LeftOut   = "left out"
)

// The words of a loan's status, and of its column's title.
const (
	defaultStatuses table.Vocabulary = DefaultWords + "|" + "npl|npe|charge off*|charged off|chargeoff*|chargedoff|chgoff|write off*|" +
		"written off|writeoff*|non performing|nonperforming|failed|foreclos*|repossess*|sofferenz*|notleidend*|abgeschrieben|" +
		"douteux|contentieux|castigad*|moroso"
	soundStatuses table.Vocabulary = survivorWords + "|" + PerformingWords + "|current|fully paid|paid|repaid|prepaid|pif|p i f|bonis|" +
		"live|open|ok|normal|regular|matured|cured|aktiv|laufend|getilgt|sain|en cours|rembourse*|vigente|al corriente|al dia|pagad*|" +
		"active|alive|regolare|estint*|rimborsat*"
	StatusWords table.Vocabulary = "status|state|outcome|flag|target|event|indicator|ind|label|y|zustand|kennzeichen|statut|etat|" +
		"estado|situacion|stato|esito"
)

// TruthOf reads the two values of a flag.
func TruthOf(cell string) (truth, isFlag bool) {
	switch table.Fold(cell) {
	case "1", "1.0", "1,0", "1.00", "y", "yes", "true", "t", "j", "ja", "wahr", "oui", "vrai", "si", "verdadero", "vero":
		return true, true
	case "0", "0.0", "0,0", "0.00", "n", "no", "false", "f", "nein", "falsch", "non", "faux", "falso":
		return false, true
	}
	return false, false
}

// MeaningOf returns what a status in words means, or nothing.
func MeaningOf(status string) string {
	const negations table.Vocabulary = "not|no|non|never|nicht|kein*|ohne|sans|pas|sin|senza|un"
	from, to, found := defaultStatuses.Find(status)
	switch {
	case survivorWords.In(status):
		return NoDefault
	case found && !negations.In(status[:from]+" "+status[to:]) && !soundStatuses.In(status[:from]+" "+status[to:]):
		return Default
	case found && strings.Contains(table.Fold(status), "status") && !soundStatuses.In(status[to:]):
		return Default // as in "Does not meet the policy. Status: Charged Off"
	case !found && soundStatuses.In(status) && !negations.In(status):
		return NoDefault
	}
	return ""
}

// StatusGuess is what a status is taken to mean, and whether to ask.
type StatusGuess struct {
	Meaning   string
	Doubtful  bool
	PlainFlag bool // the doubt is only whether the column is a default flag
}

// GuessStatuses guesses what each level of a column means, from its title, the kind of measure it holds and the rows of each level.
func GuessStatuses(title, kind string, levels []string, counts map[string]int) map[string]StatusGuess {
	inverse := kind == RoleSurvivors || kind != RoleDefaults && PerformingWords.In(title)
	both := survivorWords.In(title) && DefaultWords.In(title) && kind != RoleSurvivors // "good_bad" does not say which is 1
	guesses, found := map[string]StatusGuess{}, map[string]bool{}
	for _, level := range levels {
		g := StatusGuess{Meaning: MeaningOf(level)}
		truth, isFlag := TruthOf(level)
		switch {
		case (isFlag && truth || strings.EqualFold(level, "x")) != inverse && (isFlag || strings.EqualFold(level, "x")):
			g = StatusGuess{Meaning: Default, Doubtful: kind != RoleDefaults && !inverse || both, PlainFlag: true}
		case isFlag:
			g.Meaning = NoDefault
		}
		guesses[level], found[g.Meaning] = g, true
	}
	rarest := slices.MinFunc(levels, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	for _, level := range levels {
		switch {
		case guesses[level].Meaning != "":
		case level == "" && len(levels) == 2 && found[Default]:
			guesses[level] = StatusGuess{Meaning: NoDefault}
		case table.IsMissing(level):
			guesses[level] = StatusGuess{Meaning: LeftOut, Doubtful: true}
		case level == rarest && !found[Default] && len(levels) == 2:
			guesses[level] = StatusGuess{Meaning: Default, Doubtful: true}
		default:
			guesses[level] = StatusGuess{Meaning: NoDefault, Doubtful: true}
		}
	}
	return guesses
}

// IsNoDate reports whether a cell is blank, or one of the dates that systems write for "never".
func IsNoDate(cell string) bool {
	return table.IsMissing(cell) || strings.Trim(cell, "0-./ :") == "" || strings.EqualFold(cell, "nat") ||
		slices.ContainsFunc([]string{"9999", "2999", "1900", "1899"}, func(year string) bool {
			return len(cell) >= 8 && (strings.HasPrefix(cell, year) || strings.HasSuffix(cell, year))
		})
}

// StatusKey returns the key of the override of what a status means.
func StatusKey(level string) string {
	key := "status"
	for _, w := range table.Words(cmp.Or(level, "blank")) {
		key += "-" + w.Text
	}
	return key
}
