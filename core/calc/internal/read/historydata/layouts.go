// Package historydata reads the ratings of single obligors, and counts their moves in cohorts.
package historydata

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Layout is the name of the layout with a row a date.
const Layout = "rating histories"

// The further roles in a history.
const (
	roleAgency      = "agency"
	rolePrevious    = "previous rating"
	roleEnd         = "end date"
	roleFlag        = "default flag"
	roleDefaultDate = "default date"
)

const (
	partyWords table.Vocabulary = "obligor*|issuer*|customer*|client*|borrower*|counterpart*|company|firm|entity|debtor|loan|account|" +
		"contract|facility|kunde*|kreditnehmer*|schuldner*|emittent*|unternehmen*|firma|konto*|vertrag*|" +
		"partner*|emetteur|emprunteur|debiteur|" +
		"contrepartie|entreprise|tiers|contrat|emisor|deudor|empresa|prestatario|contrato|debitore|controparte|impresa|azienda"
	keyWords    table.Vocabulary = "id|name|isin|cusip|lei|ticker|gvkey|permno|permco|cik|duns|ndg|siren|nif|cif"
	countWords  table.Vocabulary = "obligors|issuers|customers|clients|borrowers|counterparties|kunden|count|number of|anzahl"
	rowWords    table.Vocabulary = "row|record|line|seq*|action|event|rating id|history|snapshot|entry|zeile|lfd|analyst|user|officer"
	placeWords  table.Vocabulary = "country|sovereign|region|land|pays|pais|paese"
	agencyWords table.Vocabulary = "agency|agencies|agentur|ratingagentur|agence|agencia|agenzia|cra|ecai|rater"
	ratingWords                  = roles.RatingWords + "|stage|stufe|ratingklasse|ratingnote|ratingstufe|" +
		"risikoklasse|cotation|grado|rtg|dpd|" +
		"delinquency|arrears|aging|ageing"
	earlierWords table.Vocabulary = "from|prior|previous|prev|old|former|last|lag*|before|start*|begin*|" +
		"initial|von|alt|alte*|vorher*|vorjahr*|" +
		"bisher*|ancien*|precedent*|avant|anterior|desde|da"
	laterWords table.Vocabulary = "to|current|new|after|final|nach|neu|neue*|aktuell*|nouve*|actuel*|apres|nuev*|actual|hasta|nuov*|attuale"
	endWords   table.Vocabulary = "to|end|until|till|thru|through|stop|bis|ende|enddatum|fin|au|jusqu*|hasta|fine|al|enddate|exit|closed|" +
		"closing|withdraw*"
	defaultWords table.Vocabulary = "default*|dflt|def|ausfall*|ausgefallen|defaut|defaill*|incumpl*|impago|" +
		"insolv*|bankrupt*|bad|npl|npe|" +
		"charge off|charged off|write off|written off"
	outlookWords table.Vocabulary = "outlook|watch|creditwatch|ausblick|perspective|perspectiva|reason|type|analyst"
)

// Layouts lists the ways in which a table with a row a date can hold the ratings of single obligors.
func Layouts(f *table.Frame) []*roles.Layout {
	e := newEvidence(f)
	prior := roles.Neutral
	if Listed(f.Table) {
		prior = roles.Named // known grades outweigh columns of scores that look like from and to
	}
	return []*roles.Layout{{Name: Layout, Prior: prior, Coherence: e.coherence, Roles: []roles.Role{
		obligorRole(leftmost(e.obligorValues)), dateRole(), roles.PartRole(),
		{Name: roles.Rating, Needed: true, Values: leftmost(ratingValues), Same: roles.SameGrouping, Title: roles.Title{
			Names: ratingWords + "|to|nach|hasta", Hints: laterWords + "|status|score|moody*|fitch|s p|sp|statut|estado|stato",
			Better: laterWords, Worse: earlierWords + "|" + outlookWords + "|orig*|id|action|next",
			Never: agencyWords + "|obligors|issuers|borrowers|defaults"}},
		sectorRole(), agencyRole(),
		{Name: rolePrevious, Values: previousValues, Title: roles.Title{Names: earlierWords, Never: outlookWords}},
		{Name: roleEnd, Values: endValues, Title: roles.Title{Names: endWords, Hints: "expir*", Never: defaultWords}},
		{Name: roleFlag, Values: flagValues,
			Title: roles.Title{Names: defaultWords, Hints: "status|flag|event|action|statut|estado|stato"}},
		{Name: roleDefaultDate, Values: defaultDateValues, Title: roles.Title{Names: defaultWords}},
	}}}
}

// leftmost breaks a tie for the column that stands first, which then is taken with a question.
func leftmost(values func(table.Column) roles.Score) func(table.Column) roles.Score {
	return func(c table.Column) roles.Score { return values(c) + 0.01/roles.Score(1+c.Index) }
}

func obligorRole(values func(table.Column) roles.Score) roles.Role {
	names := partyWords + "|" + keyWords
	for party := range strings.SplitSeq(string(partyWords), "|") {
		names = table.Vocabulary(party+" id|"+party+" name|id "+party+"|") + names
	}
	return roles.Role{Name: moves.Obligor, Needed: true, Values: values, Same: roles.SameGrouping, Title: roles.Title{
		Names: names, Hints: placeWords + "|key|code|number|no|nr|ref*|nummer|numero|codigo|codice|nom|nombre|nome",
		Worse: rowWords + "|parent|group|type|sector|industry|segment", Never: agencyWords}}
}

func dateRole() roles.Role {
	r := roles.PeriodRole()
	r.Title.Names += "|valid from|gultig ab|gultig von|datadate"
	r.Title.Hints += "|from|start*|begin*|since|effective|eff|ab|von|debut|desde|inicio|inizio|dal"
	r.Title.Worse += "|exp|" + endWords + "|" + defaultWords
	calendar, named := r.Values, r.Title.Names
	r.Values = func(c table.Column) roles.Score {
		if !c.Periods && !c.Whole && c.Numbers == c.Filled && named.Spans(c.Title) {
			return roles.Neutral // decimal times
		}
		return calendar(c)
	}
	return r
}

func sectorRole() roles.Role {
	title := roles.Title{Names: roles.SectorWords}
	return roles.Role{Name: roles.Sector, Title: title, Same: roles.SameGrouping, Values: func(c table.Column) roles.Score {
		switch {
		case c.Distinct > 200:
			return roles.Impossible
		case placeWords.In(c.Title):
			return -1
		case c.Title == "" && !c.Values && c.Distinct > 1 && c.Distinct <= 30 && share(c.Levels, scale.Known) < 0.5:
			return roles.Telling
		}
		return roles.Neutral
	}}
}

// agencyRole marks the columns that part one obligor's ratings into series of their own.
func agencyRole() roles.Role {
	const series table.Vocabulary = "s p|sp|standard poor*|moody*|fitch|dbrs|kbra|kroll|jcr|egan|foreign currency|local currency"
	return roles.Role{Name: roleAgency, Many: true, Title: roles.Title{Names: agencyWords}, Values: func(c table.Column) roles.Score {
		switch {
		case c.Distinct > 20 || share(c.Levels, scale.Known) > 0.5:
			return roles.Impossible
		case share(c.Levels, series.In) > 0.5:
			return roles.Telling
		}
		return roles.Neutral
	}}
}

// share is the part of some cells that pass a test.
func share(cells []string, test func(string) bool) float64 {
	n := 0
	for _, cell := range cells {
		if test(cell) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(cells)))
}

func isGrade(label string) bool {
	return scale.Known(label) && !scale.MeansDefault(label) && !scale.MeansExit(label)
}

func ratingValues(c table.Column) roles.Score {
	switch {
	case c.Periods || c.Distinct > maxLabels:
		return roles.Impossible
	case share(c.Levels, scale.Known) > 0.7 && slices.ContainsFunc(c.Levels, isGrade):
		return roles.Telling
	case c.Distinct > 40 || c.Numbers > 0 && !c.Whole && c.Distinct > 25:
		return roles.Odd
	case c.Distinct <= 2:
		return -1
	}
	return roles.Suits
}

func previousValues(c table.Column) roles.Score {
	if !earlierWords.In(c.Title) || c.Periods {
		return roles.Impossible
	}
	return ratingValues(c)
}

// dated reports whether a column's cells are dates, but for those that mark an open end.
func dated(c table.Column) bool {
	return share(c.Levels, func(cell string) bool { return isOpenEnd(cell) || table.IsPeriod(cell) }) > 0.8 &&
		slices.ContainsFunc(c.Levels, table.IsPeriod)
}

func endValues(c table.Column) roles.Score {
	switch {
	case !dated(c):
		return roles.Impossible
	case endWords.In(c.Title):
		return roles.Suits
	}
	return roles.Telling + 1 // if the next spell starts there, which the coherence checks
}

func defaultDateValues(c table.Column) roles.Score {
	if !dated(c) || !defaultWords.In(c.Title) {
		return roles.Impossible
	}
	return roles.Suits
}

const (
	yes table.Vocabulary = "1|1 0|y|yes|true|t|x|j|ja|wahr|oui|o|vrai|si|s|verdadero|vero|bad"
	no  table.Vocabulary = "0|0 0|n|no|false|f|nein|falsch|non|faux|falso|good"
)

func flagValues(c table.Column) roles.Score {
	switch {
	case c.Distinct > 12 || c.Periods:
		return roles.Impossible
	case slices.ContainsFunc(c.Levels, scale.MeansDefault) && share(c.Levels, isGrade) <= 0.5 && c.Numbers == 0:
		return roles.Suits + 1
	case !defaultWords.In(c.Title) && c.Distinct == 2 && c.Whole && c.Least == 0 && c.Most == 1 && c.Typical == 0 && c.Title == "":
		return roles.Suits + 1
	case defaultWords.In(c.Title) && (c.Numbers == 0 || c.Distinct <= 3 && c.Whole && c.Least >= -1 && c.Most <= 2):
		return roles.Suits
	case share(c.Levels, func(cell string) bool { return yes.Is(cell) || no.Is(cell) }) == 1:
		return roles.Neutral
	case c.Numbers == 0 && slices.ContainsFunc(c.Levels, scale.MeansExit) && share(c.Levels, isGrade) <= 0.5:
		return roles.Suits + 1
	}
	return roles.Impossible
}
