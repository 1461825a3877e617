// Package terms knows what the words of default data mean: the titles of columns, the statuses of loans and the labels of groups.
package terms

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The roles of a default table's columns, besides those that all readers share.
const (
	RoleObligors  = "obligors"
	RoleDefaults  = "defaults"
	RoleSurvivors = "non-defaults"
	RoleRate      = "rate"
	RoleFlag      = "default flag"
	RoleID        = "loan"
	RoleMeasure   = "measure"
	RoleValue     = "value"
)

// What a title can name that has no role.
const (
	KindMacro = "macro"
	KindMoney = "money"
	KindOther = "other"
)

// The words by which titles name what their columns hold.
const (
	rateWords table.Vocabulary = "default rate*|default frequenc*|default ratio|defaultrate*|ausfallrate*|ausfallquote*|" +
		"taux de defaut*|taux de defaillance|taux defaut|tasa de incumplimiento*|tasa de impago*|tasa de morosidad|tasa de default|" +
		"tasso di default|tasso di insolvenza|tasso default|tasso di decadimento|insolvenzquote*|odr|odf|dr"
	AnyRateWords table.Vocabulary = "rate|rates|taux|tasa|tasso|quote|pd"
	DefaultWords table.Vocabulary = "defaults|default*|ndef*|ausfall*|ausfaell*|ausgefallen*|defaut*|defaill*|incumpli*|impago*|" +
		"fallid*|insolven*|inadempi*|falliment*|failure*|bankrupt*|events|bads|bad|def|defs|dflt*|kreditausf*|schlecht*|mauvais|malos|" +
		"cattivi"
	// DistressWords name events that stand in for default.
	DistressWords table.Vocabulary = "npl*|npe|charge off*|charged off|chargeoff*|write off*|written off|writeoff*|delinquen*|" +
		"non performing|nonperforming|failed|foreclos*|morosos|sofferenz*|notleidend*"
	survivorWords table.Vocabulary = "non default*|nondefault*|not default*|no default|non def|nondef|surviv*|good|goods|gut|gute|" +
		"nicht ausgefallen*|kein ausfall|ohne ausfall|non defaill*|sans defaut|sains|bons|buenos|no incumpli*|sin impago|buoni|" +
		"non inadempi*|non event*|nonevent*"
	PerformingWords table.Vocabulary = "performing|in bonis|lebend*|healthy|solvent"
	macroWords      table.Vocabulary = "gdp|bip|pib|pil|growth|wachstum|croissance|crecimiento|crescita|unemploy*|unemp|unrate|jobless|" +
		"arbeitslos*|chomage|desempleo|paro|disoccupazione|inflation*|inflacion|inflazione|cpi|hicp|hpi|interest|interet|interes|" +
		"interesse|" +
		"zins*|leitzins|euribor|libor|sofr|policy rate|base rate|bank rate|fed funds|treasury|spread|vix|house price*|oil price*|" +
		"exchange rate|output gap|industrial production|bond yield"
	otherWords table.Vocabulary = "withdraw*|lgd|recover*|loss|losses|cure*|prepay*|coverage|upgrade*|downgrade*|verlust*|erlos*|" +
		"verwertung*|recouvrement|recuper*|perte*|perdida*|perdit*|correlation|rho"
	moneyWords table.Vocabulary = "amount*|amt|exposure|volum*|ead|balance*|debt|outstanding|principal|notional|rwa|eur|usd|gbp|chf|" +
		"teur|meur|mio|mrd|mn|bn|bil|billion*|million*|betrag|saldo|obligo|montant*|encours|importe|monto|deuda|importo|esposizion*|assets"
	CountingWords  table.Vocabulary = "number|count|num|no|nb|n|#|anzahl|nombre|numero"
	predictedWords table.Vocabulary = "expected|exp|predict*|pred|forecast*|estimat*|model*|implied|fitted|assigned|pd|erwartet*|" +
		"prognos*|attendu*|prevu*|esperad*|previst*|attes*|stimat*"
	ObservedWords  table.Vocabulary = "observ*|actual*|reali*|empiric*|beobachtet*|tatsachlich*|ist|constate*|reel*|osservat*|effettiv*"
	statisticWords table.Vocabulary = "th|quartile*|percentile*|perzentil|quantil*|p 5|p 10|p 25|p 75|p 90|p 95|min|max|minimum|" +
		"maximum|std|stdev|sd|deviation|lower bound|upper bound|ci|cum|cumul*|kumul*|historical|long run|long term average|moving average"
	MedianWords  table.Vocabulary = "median*|50 th|p 50"
	OpeningWords table.Vocabulary = "start*|begin*|opening|previous|prior|bop|boy|anfang*|jahresanfang|vorjahr*|debut|inici*|inizi*"
	ClosingWords table.Vocabulary = "end|closing|eop|eoy|ende|jahresende|fin|final*|fine|of which new|stock"
	KeyWords     table.Vocabulary = "id|ids|key|ref|reference|code|nr|isin|cusip|lei|gvkey|permno|kundennummer|kontonummer|" +
		"vertragsnummer|" +
		"loan number|loan no|account number|account no|contract number|customer number|customer no|identif*|matricule|ndg"
	fillerWords table.Vocabulary = "of|number|no|num|nb|n|#|count|anzahl|der|nombre|de|di|numero|in|%|percent|pct|bp|bps"
)

// Measure is what a column's title says it holds, and for which group.
type Measure struct {
	Kind  string // a role, or a kind that has none; empty if the title says nothing
	Group string
	Weak  bool // a vague word, which gives way to a clear one
	Aside bool // a forecast or a statistic, which gives way to what was observed
}

// Outcome reports whether the measure is a number or a rate of defaults.
func (m Measure) Outcome() bool { return m.Kind == RoleDefaults || m.Kind == RoleRate }

func IsMoney(title string) bool {
	return (moneyWords.In(title) || strings.ContainsAny(title, "$€£¥")) && !CountingWords.In(title)
}

// MeasureOf reads titles like "Energy defaults", "IG_No" and "BBBobligors".
func MeasureOf(title string) Measure {
	if rest, unit := roles.CutPerNumber(title); unit != "" {
		m := measureOf(rest)
		if m.Kind == RoleDefaults {
			m.Kind = RoleRate
		}
		return m
	}
	title, _ = roles.CutThousands(title)
	return measureOf(title)
}

func measureOf(title string) Measure {
	if from, to, found := survivorWords.Find(title); found && !besideSurvivors(title[:from]+" "+title[to:]) {
		if AnyRateWords.In(title) || roles.PercentWords.In(title) || IsMoney(title) {
			return Measure{Kind: KindOther}
		}
		return Measure{Kind: RoleSurvivors, Group: trimFiller(title[:from] + " " + title[to:])}
	}
	title = unglue(title)
	plain := rateWords.In(title) || DefaultWords.In(title) || roles.ObligorWords.In(title)
	switch {
	case table.Vocabulary("given default|at default|bei ausfall").In(title), !plain && otherWords.In(title):
		return Measure{Kind: KindOther}
	case !plain && macroWords.In(title):
		return Measure{Kind: KindMacro}
	}
	m := namedMeasure(title)
	if m.Kind != RoleRate && IsMoney(title) && !roles.PercentWords.In(title) && (m.Kind != RoleObligors || m.Weak ||
		!onlyOutstanding(title)) {
		return Measure{Kind: KindMoney}
	}
	m.Aside = predictedWords.In(title) && !ObservedWords.In(title) || statisticWords.In(title)
	return m
}

// besideSurvivors reports whether the rest of a title names a measure, so that "Consumer goods defaults" are defaults.
func besideSurvivors(rest string) bool {
	return DefaultWords.In(rest) || table.Vocabulary("consumer|capital|durable|luxury|household|industrial").In(rest)
}

// onlyOutstanding tells "issuers outstanding", which are counted, from "loans outstanding (EUR)".
func onlyOutstanding(title string) bool {
	return !IsMoney(strings.NewReplacer("outstanding", "", "debt", "").Replace(strings.ToLower(title)))
}

func namedMeasure(title string) Measure {
	for _, candidate := range []struct {
		role  string
		words table.Vocabulary
		weak  bool
	}{
		{role: RoleRate, words: rateWords}, {role: RoleRate, words: AnyRateWords, weak: true},
		{role: RoleDefaults, words: DefaultWords}, {role: RoleDefaults, words: DistressWords, weak: true},
		{role: RoleObligors, words: roles.ObligorWords},
		{role: RoleDefaults, words: "d|k", weak: true}, {role: RoleObligors, words: roles.SizeWords, weak: true},
	} {
		from, to, found := candidate.words.Find(title)
		if !found || candidate.words == "d|k" && roles.SizeWords.In(title) {
			continue
		}
		m := Measure{Kind: candidate.role, Group: title[:from] + " " + title[to:], Weak: candidate.weak}
		defaulted := m.Kind == RoleDefaults && strings.Contains(table.Fold(title), "defaulted")
		if from, to, found := roles.ObligorWords.Find(m.Group); found && defaulted {
			m.Group = m.Group[:from] + m.Group[to:]
		}
		m.Group = trimFiller(m.Group)
		if m.Kind == RoleDefaults && (roles.PercentWords + "|ratio|share|mean").In(title) {
			m.Kind = RoleRate
		}
		if candidate.words == AnyRateWords && (DefaultWords.In(title) || DistressWords.In(title)) {
			m.Weak = false
		}
		return m
	}
	return Measure{}
}

// unglue puts a space between a group's name and a measure that runs on from it.
func unglue(title string) string {
	for _, word := range []string{"defaultrate", "defaults", "obligors", "issuers", "default"} {
		for at := 0; at+len(word) <= len(title); at++ {
			if strings.EqualFold(title[at:at+len(word)], word) &&
				(len(word) > 7 || at+len(word) == len(title) || title[at+len(word)] != 'e') {
				return title[:at] + " " + title[at:at+len(word)] + " " + title[at+len(word):]
			}
		}
	}
	return title
}

// trimFiller strips the words round a measure, such as "number of", from a group's name.
func trimFiller(name string) string {
	words := table.Words(name)
	filler := func(w table.Word) bool {
		text := name[w.From:w.To] // but DE is a country and N a grade
		return fillerWords.Is(w.Text) &&
			(text != strings.ToUpper(text) || w.Text == text || len(text) > 2 || w.Text == "of" || w.Text == "no")
	}
	for len(words) > 0 && filler(words[len(words)-1]) {
		name, words = name[:words[len(words)-1].From], words[:len(words)-1]
	}
	start := 0
	for len(words) > 0 && filler(words[0]) {
		start, words = words[0].To, words[1:]
	}
	name = strings.Trim(strings.Join(strings.Fields(name[start:]), " "), " _.:,/|–([")
	if inner := strings.TrimRight(name, ")]"); !strings.ContainsAny(inner, "([") {
		name = inner
	}
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(name, "-"), " -"))
}

// MeasureRank orders the names of one measure: a closing stock comes last, and a clear word before a vague one.
func MeasureRank(name string) int {
	switch {
	case ClosingWords.In(name) && !OpeningWords.In(name):
		return 0
	case MeasureOf(name).Weak:
		return 1
	}
	return 2
}
