package defaultdata

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The roles of a default table's columns, besides those that all readers share.
const (
	roleObligors  = "obligors"
	roleDefaults  = "defaults"
	roleSurvivors = "non-defaults"
	roleRate      = "rate"
	roleFlag      = "default flag"
	roleID        = "loan"
	roleMeasure   = "measure"
	roleValue     = "value"
)

// What a title can name that has no role.
const (
	kindMacro = "macro"
	kindMoney = "money"
	kindOther = "other"
)

const (
	rateWords table.Vocabulary = "default rate*|default frequenc*|default ratio|defaultrate*|ausfallrate*|ausfallquote*|" +
		"taux de defaut*|taux de defaillance|taux defaut|tasa de incumplimiento*|tasa de impago*|tasa de morosidad|tasa de default|" +
		"tasso di default|tasso di insolvenza|tasso default|tasso di decadimento|insolvenzquote*|odr|odf|dr"
	anyRateWords table.Vocabulary = "rate|rates|taux|tasa|tasso|quote|pd"
	defaultWords table.Vocabulary = "defaults|default*|ndef*|ausfall*|ausfaell*|ausgefallen*|defaut*|defaill*|incumpli*|impago*|" +
		"fallid*|insolven*|inadempi*|falliment*|failure*|bankrupt*|events|bads|bad|def|defs|dflt*|kreditausf*|schlecht*|mauvais|malos|" +
		"cattivi"
	// distressWords name events that stand in for default.
	distressWords table.Vocabulary = "npl*|npe|charge off*|charged off|chargeoff*|write off*|written off|writeoff*|delinquen*|" +
		"non performing|nonperforming|failed|foreclos*|morosos|sofferenz*|notleidend*"
	survivorWords table.Vocabulary = "non default*|nondefault*|not default*|no default|non def|nondef|surviv*|good|goods|gut|gute|" +
		"nicht ausgefallen*|kein ausfall|ohne ausfall|non defaill*|sans defaut|sains|bons|buenos|no incumpli*|sin impago|buoni|" +
		"non inadempi*|non event*|nonevent*"
	performingWords table.Vocabulary = "performing|in bonis|lebend*|healthy|solvent"
	macroWords      table.Vocabulary = "gdp|bip|pib|pil|growth|wachstum|croissance|crecimiento|crescita|unemploy*|unemp|unrate|jobless|" +
		"arbeitslos*|chomage|desempleo|paro|disoccupazione|inflation*|inflacion|inflazione|cpi|hicp|hpi|interest|interet|interes|" +
		"interesse|" +
		"zins*|leitzins|euribor|libor|sofr|policy rate|base rate|bank rate|fed funds|treasury|spread|vix|house price*|oil price*|" +
		"exchange rate|output gap|industrial production|bond yield"
	otherWords table.Vocabulary = "withdraw*|lgd|recover*|loss|losses|cure*|prepay*|coverage|upgrade*|downgrade*|verlust*|erlos*|" +
		"verwertung*|recouvrement|recuper*|perte*|perdida*|perdit*|correlation|rho"
	moneyWords table.Vocabulary = "amount*|amt|exposure|volum*|ead|balance*|debt|outstanding|principal|notional|rwa|eur|usd|gbp|chf|" +
		"teur|meur|mio|mrd|mn|bn|bil|billion*|million*|betrag|saldo|obligo|montant*|encours|importe|monto|deuda|importo|esposizion*|assets"
	countingWords  table.Vocabulary = "number|count|num|no|nb|n|#|anzahl|nombre|numero"
	predictedWords table.Vocabulary = "expected|exp|predict*|pred|forecast*|estimat*|model*|implied|fitted|assigned|pd|erwartet*|" +
		"prognos*|attendu*|prevu*|esperad*|previst*|attes*|stimat*"
	observedWords  table.Vocabulary = "observ*|actual*|reali*|empiric*|beobachtet*|tatsachlich*|ist|constate*|reel*|osservat*|effettiv*"
	statisticWords table.Vocabulary = "th|quartile*|percentile*|perzentil|quantil*|p 5|p 10|p 25|p 75|p 90|p 95|min|max|minimum|" +
		"maximum|std|stdev|sd|deviation|lower bound|upper bound|ci|cumul*|kumul*|historical|long run|long term average|moving average"
	medianWords  table.Vocabulary = "median*|50 th|p 50"
	openingWords table.Vocabulary = "start*|begin*|opening|previous|prior|bop|boy|anfang*|jahresanfang|vorjahr*|debut|inici*|inizi*"
	closingWords table.Vocabulary = "end|closing|eop|eoy|ende|jahresende|fin|final*|fine|of which new|stock"
	keyWords     table.Vocabulary = "id|ids|key|ref|reference|code|nr|isin|cusip|lei|gvkey|permno|kundennummer|kontonummer|" +
		"vertragsnummer|" +
		"loan number|loan no|account number|account no|contract number|customer number|customer no|identif*|matricule|ndg"
	fillerWords table.Vocabulary = "of|number|no|num|nb|n|#|count|anzahl|der|nombre|de|di|numero|in|%|percent|pct|bp|bps"
)

// measure is what a column's title says it holds, and for which group.
type measure struct {
	kind  string // a role, or a kind that has none; empty if the title says nothing
	group string
	weak  bool // a vague word, which gives way to a clear one
	aside bool // a forecast or a statistic, which gives way to what was observed
}

func (m measure) outcome() bool { return m.kind == roleDefaults || m.kind == roleRate }

func isMoney(title string) bool {
	return (moneyWords.In(title) || strings.ContainsAny(title, "$€£¥")) && !countingWords.In(title)
}

// measureOf reads titles like "Energy defaults", "IG_No" and "BBBobligors".
func measureOf(title string) measure {
	if from, to, found := survivorWords.Find(title); found && !besideSurvivors(title[:from]+" "+title[to:]) {
		if anyRateWords.In(title) || roles.PercentWords.In(title) || isMoney(title) {
			return measure{kind: kindOther}
		}
		return measure{kind: roleSurvivors, group: trimFiller(title[:from] + " " + title[to:])}
	}
	title = unglue(title)
	plain := rateWords.In(title) || defaultWords.In(title) || roles.ObligorWords.In(title)
	switch {
	case table.Vocabulary("given default|at default|bei ausfall").In(title), !plain && otherWords.In(title):
		return measure{kind: kindOther}
	case !plain && macroWords.In(title):
		return measure{kind: kindMacro}
	}
	m := namedMeasure(title)
	if m.kind != roleRate && isMoney(title) && !roles.PercentWords.In(title) && (m.kind != roleObligors || m.weak ||
		!onlyOutstanding(title)) {
		return measure{kind: kindMoney}
	}
	m.aside = predictedWords.In(title) && !observedWords.In(title) || statisticWords.In(title)
	return m
}

// besideSurvivors reports whether the rest of a title names a measure, so that "Consumer goods defaults" are defaults.
func besideSurvivors(rest string) bool {
	return defaultWords.In(rest) || table.Vocabulary("consumer|capital|durable|luxury|household|industrial").In(rest)
}

// onlyOutstanding tells "issuers outstanding", which are counted, from "loans outstanding (EUR)".
func onlyOutstanding(title string) bool {
	return !isMoney(strings.NewReplacer("outstanding", "", "debt", "").Replace(strings.ToLower(title)))
}

func namedMeasure(title string) measure {
	for _, candidate := range []struct {
		role  string
		words table.Vocabulary
		weak  bool
	}{
		{role: roleRate, words: rateWords}, {role: roleRate, words: anyRateWords, weak: true},
		{role: roleDefaults, words: defaultWords}, {role: roleDefaults, words: distressWords, weak: true},
		{role: roleObligors, words: roles.ObligorWords},
		{role: roleDefaults, words: "d|k", weak: true}, {role: roleObligors, words: roles.SizeWords, weak: true},
	} {
		from, to, found := candidate.words.Find(title)
		if !found || candidate.words == "d|k" && roles.SizeWords.In(title) {
			continue
		}
		m := measure{kind: candidate.role, group: title[:from] + " " + title[to:], weak: candidate.weak}
		defaulted := m.kind == roleDefaults && strings.Contains(table.Fold(title), "defaulted")
		if from, to, found := roles.ObligorWords.Find(m.group); found && defaulted {
			m.group = m.group[:from] + m.group[to:]
		}
		m.group = trimFiller(m.group)
		if m.kind == roleDefaults && (roles.PercentWords + "|ratio|share|mean").In(title) {
			m.kind = roleRate
		}
		if candidate.words == anyRateWords && (defaultWords.In(title) || distressWords.In(title)) {
			m.weak = false
		}
		return m
	}
	return measure{}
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
