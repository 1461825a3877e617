package scale

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The labels of the two ways to leave the live grades.
const (
	DefaultLabels = plainDefaults + "|in default|dflt|deflt|ausgefallen|ausfalle|en defaut|defaillant|" +
		"defaillance|incumplido|in stato di default|" +
		"charge off|charge offs|charged off|chargeoff|chargeoffs|chargedoff|write off|write offs|written off|" +
		"writeoff|writeoffs|writtenoff|" +
		"c o|w o|bankrupt|bankruptcy|insolvent|insolvency|insolvenz|konkurs|foreclosure|foreclosed|reo|repossessed|repossession|" +
		"non performing|nonperforming|npl|npe|npa|non accrual|nonaccrual|abgeschrieben|abschreibung|notleidend|faillite|" +
		"passe en perte|contentieux|castigado|castigo|fallido|quiebra|sofferenza|sofferenze|fallimento|fallito"
	WithdrawnLabels = plainWithdrawals + "|closed|close|account closed|paid|paid in full|fully paid|paid out|paidoff|payoff|pay off|" +
		"prepaid|pre paid|prepay|prepayment|prepayments|repaid|repayment|early repayment|fully repaid|redeemed|settled|refinanced|" +
		"sold|exit|exits|exited|left|expired|terminated|cancelled|canceled|discontinued|derecognised|derecognized|merged|acquired|" +
		"inactive|attrition|maturity|pif|wdr|rating withdrawn|no rating|censored|" +
		"getilgt|zuruckgezahlt|abgelost|geschlossen|beendet|abgang|abgange|ausgelaufen|erledigt|ohne rating|nicht geratet|kein rating|" +
		"rembourse|remboursement|remboursement anticipe|cloture|clos|solde|echu|sortie|sorti|non note|" +
		"cancelado|pagado|amortizado|cerrado|prepago|baja|salida|sin calificacion|sin calificar|sin rating|" +
		"estinto|estinta|estinzione|chiuso|chiusa|rimborsato|uscita|uscito|senza rating"

	// These leave the live grades even where a given order of grades lists them.
	plainDefaults table.Vocabulary = "d|sd|rd|ld|def|default|defaults|defaulted|ausfall|defaut|incumplimiento|impago|insolvenza|" +
		"d sd|sd d|d default|default d"
	plainWithdrawals table.Vocabulary = "nr|n r|wr|wd|withdrawn|withdrawal|withdrawals|not rated|unrated|nr wr|wr nr|zuruckgezogen|" +
		"retire|retirado|ritirato|paid off|matured"

	negations table.Vocabulary = "no|non|not|nicht|kein*|ohne|sin|sans|senza|near|pre|cured|ex|rate|risk"
)

// MeansDefault reports whether a label says default, alone or with a code or cause, as "10 - Default" does.
func MeansDefault(label string) bool {
	if DefaultLabels.Is(label) {
		return !strings.HasSuffix(label, "+") && !strings.HasSuffix(label, "-")
	}
	const words table.Vocabulary = "default|defaulted|ausfall|defaut|charge off|charged off|write off|written off|bankrupt*|foreclos*"
	return len(label) <= 40 && words.In(label) && !negations.In(label)
}

// MeansExit reports whether a label says that the obligor left without default.
func MeansExit(label string) bool {
	if WithdrawnLabels.Is(label) {
		return true
	}
	const words table.Vocabulary = "withdrawn|not rated|paid off|prepaid|repaid|matured|closed"
	return len(label) <= 40 && words.In(label) && !MeansDefault(label)
}

// Known reports whether a label belongs to a scale that is recognised by its words: an agency's, arrears,
// stages or supervisory classes, or a way to leave them. Numbers and a bank's own letters are not.
func Known(label string) bool {
	if len(label) > 60 {
		return false
	}
	label = Plain(label)
	_, late := arrears(label)
	_, staged := stage(label)
	_, classed := supervisory(label)
	return isAgency(label) || MeansDefault(label) || MeansExit(label) || (late || staged || classed) && !table.IsNumber(label)
}

// listed splits the user's list at its commas, but for those inside one of the labels.
func listed(text string, labels []string) (items []string) {
	parts := strings.Split(text, ",")
	for i := 0; i < len(parts); i++ {
		item := strings.TrimSpace(parts[i])
		for n := min(len(parts)-i, 4); n > 1; n-- {
			if joined := strings.TrimSpace(strings.Join(parts[i:i+n], ",")); holds(labels, joined) {
				item, i = joined, i+n-1
				break
			}
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

func holds(list []string, label string) bool {
	return slices.ContainsFunc(list, func(item string) bool { return strings.EqualFold(item, label) })
}

// those returns the labels that pass a test.
func those(labels []string, test func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !test(label) })
}

func without(labels []string, others ...string) []string {
	return those(labels, func(label string) bool { return !slices.Contains(others, label) })
}

// written is a list as an override gives it.
func written(labels []string) string {
	if len(labels) == 0 {
		return "none"
	}
	return strings.Join(labels, ", ")
}

func reversed(labels []string) []string {
	labels = slices.Clone(labels)
	slices.Reverse(labels)
	return labels
}
