package portfoliodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The roles of a portfolio's columns, and the evidence for each.

const (
	rolePD        = "PD"
	roleLGD       = "LGD"
	roleRecovery  = "recovery"
	roleAmount    = "amount"
	roleCoupon    = "coupon"
	roleMaturity  = "maturity"
	roleValuation = "valuation date"
	roleBorrower  = "borrower"
	roleName      = "name"
)

const (
	idWords       table.Vocabulary = "id|ids|identifi*|key|ref|reference|code|codigo|codice|isin|cusip|kennung"
	numberWords   table.Vocabulary = "number|no|nr|num|n|#|nummer|numero|nombre"
	borrowerWords table.Vocabulary = "borrower|obligor|counterparty|cpty|customer|client|debtor|issuer|company|firm|kreditnehmer*|" +
		"schuldner*|kunde|kundennummer|kundenname|kunden|emittent|emprunteur|debiteur|contrepartie|emetteur|deudor|prestatario|" +
		"cliente|acreditado|emisor|debitore|controparte|emittente|ndg"
	loanWords table.Vocabulary = "loan|account|acct|contract|facility|deal|position|bond|security|instrument|row|serial|konto*|" +
		"vertrag*|darlehen*|kredit|kreditnummer|lfd|pret|contrat|compte|dossier|prestamo|contrato|cuenta|operacion|prestito|" +
		"contratto|conto|rapporto|pratica"
	countWords table.Vocabulary = "count|quantity|qty|obligors|borrowers|bonds|loans|accounts|contracts|anzahl|stuck*|nb|quantite|" +
		"positions|facilities|kredite|prets|cantidad|prestamos|quantita|prestiti|contratti"
	pastWords table.Vocabulary = "orig*|initial*|prior|prev*|old|lag*|ursprung*|anfang*|vorjahr*|inicial|anterior|iniziale|precedent*"
	nowWords  table.Vocabulary = "current|curr|latest|final|aktuell*|actuel*|actual|attuale"
	eadWords  table.Vocabulary = "ead|exposure at default|exposure value|exposition au defaut|exposition en cas de defaut|" +
		"ausfallkredithohe|exposicion al incumplimiento|esposizione al default"
	faceWords     table.Vocabulary = "face|nominal*|notional|par|nennwert|nennbetrag|nocional|nozionale"
	lifetimeWords table.Vocabulary = "lifetime|life|lt|ltpd|cumul*|kumul*|gesamtlaufzeit|laufzeit|vie|maturite|vida|vita|2 y*|3 y*|" +
		"4 y*|5 y*|7 y*|10 y*|24 m*|36 m*|60 m*|3 j*|5 j*|3 an*|5 an*"
	oneYearWords  table.Vocabulary = "12|pd 1|1 y*|one year|annual*|1 j*|einjahr*|1 an*|un an|anual|annu*"
	currencyWords table.Vocabulary = "currency|ccy|wahrung|waehrung|devise|moneda|divisa|valuta"
	// otherNumberWords mark numbers that a loan tape holds beside those that are read.
	otherNumberWords table.Vocabulary = "rwa|ltv|ccf|ecl|el|expected loss|provision*|weight|score|stage|dpd|past due|flag|date|" +
		"rho|correlation|price|yield|spread|duration"
	otherTextWords = currencyWords + "|status|flag|stage|seniority|collateral|comment*|remark*|default*|rating*|grade*|date|name"
)

var (
	pdTitle = roles.Title{Names: "pd|probability|probability of default|default probability|default rate|edf|ausfallwahrsch*|ausfallrate|" +
		"prob default|default prob|probabilit*|probabilidad*|taux de defaut", Better: nowWords,
		Never: "surviv*|uberleben*|survie|superviv*|sopravviv*|prepay*|cure",
		Worse: lifetimeWords + "|" + pastWords + "|stress*|adverse|floor|grade|band|class|bucket|model|sd|volatility"}
	recoveryTitle = roles.Title{Names: "recovery|recovery rate|recoveries|rr|erlosquote|verwertungsquote|wiedergewinnung*|recouvrement|" +
		"recuperation|recuperacion|recupero|1 lgd", Never: "amount|cost*|date|time|lag", Worse: pastWords}
	lgdTitle = roles.Title{Names: "lgd|loss given default|severity|verlustquote|verlust bei ausfall|perte en cas de defaut|severidad|" +
		"perdida dado*|perdida en caso|perdita in caso", Hints: "loss rate|taux de perte|pcd", Better: nowWords,
		Worse: pastWords + "|stress*|floor|grade|band|class|model|sd|volatility", Never: "1 lgd"}
	amountTitle = roles.Title{Names: eadWords + "|" + faceWords + "|exposure|exposition|exposicion|esposizione|obligo|engagement",
		Hints: "amount|amt|balance|bal|outstanding|principal|drawn|upb|limit|commitment|betrag|kreditbetrag|saldo|restschuld|" +
			"inanspruchnahme|kreditvolumen|forderung*|montant|encours|solde|restant du|importe|dispuesto|importo|utilizzato|debito residuo",
		Better: nowWords + "|outstanding|drawn",
		Worse: pastWords + "|limit*|commit*|undrawn|approved|granted|sanctioned|collateral|guarantee*|arrears|overdue|interest|" +
			"market|stress*|rahmen|bewilligt*|sicherheit*|autorise|accorde|garanti*|concedido|accordato|erogato|loss|recover*",
		Never: idWords + "|%|pd|lgd|class|type|number|rwa|ccf|ecl|provision*|date"}
	maturityTitle = roles.Title{Names: "maturity|tenor|term|ttm|laufzeit|restlaufzeit|rlz|falligkeit*|endfalligkeit|maturite|" +
		"echeance|duree|vita residua|vida residual|vencimiento|plazo|scadenza|durata|redemption date|end date",
		Hints:  "years|months|jahre|monate",
		Better: "remaining|residu*|rest*|to maturity|left", Worse: pastWords, Never: "yield|ytm|pd|bucket|band|past due|arrears|age"}
	ratingTitle = roles.Title{Names: "rating*|grade*|note|notation|calificacion|bonitat*|s p|moody*|fitch",
		Hints: roles.RatingWords, Better: nowWords + "|composite", Worse: pastWords, Never: "date|outlook|agency"}
	sectorTitle = roles.Title{Names: "sector*|industry|industrie|business|branche*|sektor*|wirtschaftszweig|secteur*|settore|industria|" +
		"gics|nace|naics|sic|ateco|cnae|activity|activite|actividad|attivita",
		Hints: roles.SectorWords + "|seg|sect|ind cd|ind code|asset class|exposure class|division|lob|book|pays|pais|paese|land",
		Worse: "sub|subsector|subindustry"}
)

func pdRole() roles.Role {
	looks := func(c table.Column) roles.Score {
		if c.Most <= 1 && !c.Percent {
			return records.When(c.Least >= 0 && !c.Whole && !otherNumberWords.In(c.Title), 2.5-4*roles.Score(min(c.Typical, 0.5)))
		}
		return records.When(c.Least >= 0 && c.Most <= 100 && c.Typical < 15 && (c.Percent || !c.Whole) &&
			!otherNumberWords.In(c.Title), 1.5)
	}
	role := roles.Role{Name: rolePD, Needed: true, Title: pdTitle, Values: numeric(pdTitle, func(c table.Column) roles.Score {
		if records.Titled(pdTitle, c) {
			return roles.Suits // the lower of two PDs is not the likelier
		}
		return looks(c)
	})}
	return favour(role, 3, func(c table.Column) bool { return records.Titled(pdTitle, c) && oneYearWords.In(c.Title) })
}

// lossRole is the role of the LGD or of the recovery, whose values look alike.
func lossRole(name string, title roles.Title, needed bool) roles.Role {
	return roles.Role{Name: name, Needed: needed, Title: title, Values: numeric(title, func(c table.Column) roles.Score {
		share := c.Typical >= 0.15 && c.Most <= 1 && !c.Percent || c.Typical >= 15 && c.Most <= 100
		return records.When(needed && share && c.Least >= 0 && !c.LikeID() && !otherNumberWords.In(c.Title), 2)
	})}
}

// amountRole takes a column with one of the first words before any other amount.
func amountRole(first table.Vocabulary) roles.Role {
	role := roles.Role{Name: roleAmount, Needed: true, Title: amountTitle, Values: numeric(amountTitle, func(c table.Column) roles.Score {
		switch {
		case records.Titled(amountTitle, c):
			return 2
		case c.Percent || c.Least < 0 || c.Counter || otherNumberWords.In(c.Title):
			return roles.Impossible
		case c.Typical >= 100 && !c.LikeID():
			return 1.5
		}
		return records.When(c.Most > 1, 0.5)
	})}
	return favour(role, 4, func(c table.Column) bool { return first.In(c.Title) && !amountTitle.Worse.In(c.Title) })
}

func couponRole() roles.Role {
	title := roles.Title{Names: "coupon*|cpn|kupon*|cupon|cedola|nominalzins*|taux facial",
		Hints: "rate|interest|zins*|taux|tasso|tipo de interes",
		Never: "freq*|type|date|count|amount|default|recovery|fx|exchange"}
	return roles.Role{Name: roleCoupon, Title: title, Values: func(c table.Column) roles.Score {
		if title.Names.In(c.Title) {
			return records.When(c.Values || c.Filled < 4, roles.Suits)
		}
		return records.When(c.Values && title.Hints.In(c.Title), roles.Neutral)
	}}
}

func maturityRole() roles.Role {
	return roles.Role{Name: roleMaturity, Needed: true, Title: maturityTitle, Values: func(c table.Column) roles.Score {
		switch {
		case !records.Titled(maturityTitle, c):
			return records.When(c.Numbers == c.Filled && c.Least > 0 && c.Most <= 50 && !c.Percent && !c.Counter, roles.Suits)
		case dated(c):
			return roles.Neutral // a term needs no valuation date
		case c.Values || tenors(c):
			return 4
		}
		return records.When(c.Filled < 4, roles.Odd)
	}}
}

func valuationRole() roles.Role {
	return roles.Role{Name: roleValuation,
		Values: func(c table.Column) roles.Score { return records.When(dated(c) && c.Distinct == 1, roles.Suits) },
		Title: roles.Title{Names: "valuation|as of|asof|report*|reference date|position date|snapshot|stichtag|bewertung*|arrete|" +
			"valorisation|valoracion|valutazione|riferimento"}}
}

// agencyRated reports whether most of a column's labels are the agencies' grades.
func agencyRated(c table.Column) bool {
	graded := 0
	for _, label := range c.Levels {
		if _, _, ok := scale.AgencyGrade(label); ok {
			graded++
		}
	}
	return 2*graded > len(c.Levels)
}

func ratingRole() roles.Role {
	return roles.Role{Name: roles.Rating, Needed: true, Title: ratingTitle, Values: func(c table.Column) roles.Score {
		if agencyRated(c) {
			return roles.Telling + 1
		}
		return records.When(records.Titled(ratingTitle, c), roles.Suits)
	}}
}

// gradeRole is a loan's rating. No result hangs on it, so it raises no question.
func gradeRole() roles.Role {
	title := ratingTitle
	title.Hints, title.Never = "", title.Never+"|"+pastWords
	return roles.Role{Name: roles.Rating, Title: title, Same: anyWillDo, Values: func(c table.Column) roles.Score {
		if title.Names.In(c.Title) {
			return records.When(!c.Values || c.Whole, roles.Neutral)
		}
		return records.When(agencyRated(c) && !records.Titled(sectorTitle, c) && c.Distinct > 2, roles.Telling+1)
	}}
}

func anyWillDo(*table.Frame, int, int) bool { return true }

// sectorRole asks about a column of repeated labels that has no telling title. Where no title tells anything, it takes one.
func sectorRole(blind bool) roles.Role {
	return roles.Role{Name: roles.Sector, Title: sectorTitle, Same: roles.SameGrouping, Values: func(c table.Column) roles.Score {
		switch {
		case records.Titled(sectorTitle, c) && sectorTitle.Worse.In(c.Title):
			return roles.Telling
		case records.Titled(sectorTitle, c):
			return records.When(!c.Values || c.Whole || !holding(amountTitle.Names)(c) && !records.Titled(pdTitle, c) && !c.Unique(), 2)
		case c.Values || c.Distinct > panel.MaxGroups || agencyRated(c) || otherTextWords.In(c.Title) || tenors(c):
			return roles.Impossible
		case blind:
			return records.When(!c.Unique() || c.Filled < 12, roles.Telling)
		}
		return records.When(c.Distinct > 1 && !c.Unique(), 2)
	}}
}

// surelyID reports whether whole numbers are too many and too orderly to be counts.
func surelyID(c table.Column) bool {
	dense := c.Most-c.Least+1 == float64(c.Filled)
	return c.Whole && c.Unique() && (c.Filled >= 5 && dense || c.Filled >= 10 && (c.Rising || c.Least >= 1000))
}

// holderWords name what a row of a portfolio stands for.
const holderWords = loanWords + "|" + borrowerWords

// namesSomethingElse reports whether a title counts or numbers a thing that is no position, as "Branch number" does.
func namesSomethingElse(title string) bool {
	const known = countWords + "|" + numberWords + "|of|de|di|der|d|total|held|units|names|exposures|issuers|customers|clients|firms|" +
		"companies|counterparties|securities|titres|titulos|titoli|anleihen|positionen|obligations|bonos|obbligazioni"
	return slices.ContainsFunc(table.Words(title), func(w lex.Word) bool { return !known.Is(w.Text) })
}

// startsCount tells "Number of rooms" and "Anzahl Mahnungen" from "Room number".
func startsCount(title string) bool {
	return countWords.In(title) || table.Vocabulary("number of|no of").In(title) || numberWords.Is(table.Words(title)[0].Text)
}

// countRole tells a count from an id, since a title such as "Number" suits both.
func countRole(blind bool) roles.Role {
	title := roles.Title{Names: countWords + "|" + numberWords,
		Never: idWords + "|day*|month*|year*|employees|payments|instal*|defaults|past due|tage|jours|dias|giorni|phone"}
	known := traitWords + "|value|" + otherNumberWords + "|" + maturityTitle.Names + "|" + amountTitle.Names + "|" + amountTitle.Hints
	return roles.Role{Name: roles.Count, Title: title, Values: func(c table.Column) roles.Score {
		fits := c.Whole && c.Least >= 1
		switch {
		case !c.Values && c.Filled >= 4:
			return roles.Impossible
		case fits && c.Most > 1 && title.Names.In(c.Title) && namesSomethingElse(c.Title) && !surelyID(c) && !holderWords.In(c.Title):
			if startsCount(c.Title) {
				return 3 - title.Weigh(c.Title) // asked about, and taken
			}
			return 2 - title.Weigh(c.Title) // asked about, and left out
		case countWords.In(c.Title):
			return records.When(fits || !amountTitle.Hints.In(c.Title) && !amountTitle.Names.In(c.Title), roles.Neutral)
		case !numberWords.In(c.Title):
			small := c.Most <= 1000 && c.Most > 1 && !c.Percent && !known.In(c.Title)
			return records.When((blind || small) && fits && !surelyID(c) && !c.Counter, 2) // asked about, and left out
		case !c.Values || surelyID(c) || holderWords.In(c.Title):
			return roles.Impossible
		case c.Counter || c.Unique() && c.Filled > 1 && c.Least >= 1000 && c.Most < 2*c.Least:
			return 2 - title.Weigh(c.Title) // asked about, and left out
		case c.LikeID() || c.Unique() && c.Filled >= 6:
			return 3 - title.Weigh(c.Title) // asked about, and taken
		}
		return roles.Neutral
	}}
}

// traitWords mark a column that describes a loan or borrower, and does not name it.
const traitWords = roles.SectorWords + "|" + countWords + "|" + currencyWords +
	"|business|type|class|categor*|rating*|grade*|status|purpose|size|age|pd|lgd|amount|balance|exposure|term|date|rate|score|limit"

func borrowerRole() roles.Role {
	title := roles.Title{Names: borrowerWords, Better: idWords + "|" + numberWords, Never: traitWords}
	return roles.Role{Name: roleBorrower, Title: title, Same: anyWillDo, Values: func(c table.Column) roles.Score {
		return records.When(borrowerWords.In(c.Title) && (!c.Values || c.Whole), roles.Neutral)
	}}
}

func nameRole() roles.Role {
	title := roles.Title{Names: loanWords + "|" + idWords + "|name|bezeichnung|nom|nome", Hints: numberWords,
		Better: idWords + "|" + numberWords, Never: traitWords + "|" + borrowerWords}
	return roles.Role{Name: roleName, Title: title, Same: anyWillDo, Values: func(c table.Column) roles.Score {
		if title.Names.In(c.Title) {
			return records.When(!c.Values && 2*c.Distinct > c.Filled || c.Whole && c.Unique(), roles.Neutral)
		}
		return records.When(numberWords.In(c.Title) && (surelyID(c) || !c.Values && c.Unique()), roles.Neutral)
	}}
}
