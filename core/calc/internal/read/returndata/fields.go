package returndata

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// field is what a vendor's column holds about a firm. A later one is preferred.
type field int

const (
	noField    field = iota
	sideField        // no price at all, such as a volume
	quoteField       // a price, but not the last of the day
	valueField
	returnField
	priceField
	closeField
	adjustedField
)

// fieldWords gives the field that each word of a title speaks of. A filler has none.
var fieldWords = func() map[string]field {
	words := map[string]field{}
	for f, list := range []string{
		noField: "usd eur gbp chf jpy tr total tot daily weekly monthly mth dly log simple gross net dvds of de du di del plus day",
		sideField: "volume vol volumen volumi volum umsatz stuck stucke turnover openint interest change chg var " +
			"variation variacion variazione veranderung " +
			"dividend dividends dividende div divs split splits factor coefficient ratio shrout shares cap mktcap " +
			"marketcap gains trades transactions cfacpr cfacshr ajexdi ajexm trfd cshtrd dlret dlretx vwretd vwretx ewretd ewretx sprtrn",
		quoteField: "open opening high low bid ask bidlo askhi openprc vwap prev previous eroffn eroffnung erster eroffnungskurs " +
			"hoch tief hochst tiefst tageshoch tagestief ouv ouverture haut bas apertura maximo minimo massimo max min prcod prchd prcld",
		valueField: "value wert valeur valor valore",
		returnField: "return returns ret retx mthret dlyret trt " +
			"rendite renditen rendement rendements rendimiento rentabilidad rendimento",
		priceField: "price prices px prc altprc mthprc dlyprc prccd prccm last kurs preis cours prix precio prezzo " +
			"zuletzt letzter dernier ultimo nav unadjusted unadj",
		closeField: "close closing schluss schlusskurs cloture cierre chiusura settle",
		adjustedField: "adj adjusted adjclose adjustedclose closeadj bereinigt bereinigter angepasst ajuste ajustee ajustado aggiustato " +
			"aggiustata rettificato rettificata",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = field(f)
		}
	}
	return words
}()

// parseField splits a title such as "ALFA.Close" into its field and the rest, which names the firm.
func parseField(title string) (f field, stem string) {
	words := table.Words(title)
	from, to := -1, 0
	for i, w := range words {
		marketCap := (w.Text == "mkt" || w.Text == "market") && i+1 < len(words) && words[i+1].Text == "cap"
		if _, known := fieldWords[w.Text]; known || marketCap || w.Text == "%" {
			continue
		}
		if to = w.To; from < 0 {
			from = w.From
		}
	}
	// A ticker may be spelt like a field, as in "LOW.Close".
	for i, w := range words {
		if from < 0 && (i == 0 || i == len(words)-1) && isCapitals(title[w.From:w.To]) && !isCapitals(title) &&
			!strings.Contains(" % px tr usd eur gbp chf jpy ", " "+w.Text+" ") {
			from, to = w.From, w.To
		}
	}
	var has [adjustedField + 1]bool
	for _, w := range words {
		if w.From < from || w.From >= to {
			has[fieldWords[w.Text]] = true
		}
	}
	if from >= 0 {
		stem = title[from:to]
	}
	if has[returnField] && table.Vocabulary("return index").In(title) {
		return adjustedField, strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(stem, "INDEX"), "Index"))
	}
	for _, f := range []field{sideField, quoteField, returnField, adjustedField, closeField, priceField, valueField} {
		if has[f] {
			return f, stem
		}
	}
	return noField, title
}

func fieldOf(title string) field {
	f, _ := parseField(title)
	return f
}

func isCapitals(text string) bool { return text == strings.ToUpper(text) }

// CRSP's names for its fields. They bring its conventions: letters and codes for a
// missing return, and a minus on a price that is the middle of bid and ask.
const (
	crspReturns table.Vocabulary = "ret|retx|mth ret|mthret|dly ret|dlyret"
	crspPrices  table.Vocabulary = "prc|altprc|mth prc|mthprc|dly prc|dlyprc"
)

// isVendorGap reports whether a cell is a terminal's excuse for a value, such as "#N/A Invalid Security".
func isVendorGap(cell string) bool {
	return strings.HasPrefix(cell, "#N/A") || strings.HasPrefix(cell, "$$ER") || cell == "@NA"
}

func isLetterCode(cell string) bool {
	cell = strings.TrimPrefix(cell, ".")
	return len(cell) == 1 && cell[0] >= 'A' && cell[0] <= 'Z'
}

// holdsNumbers reports whether a column could be prices or returns.
func holdsNumbers(c table.Column) bool {
	if c.Values {
		return !c.Periods || 2*c.Numbers > c.Filled
	}
	for _, cell := range c.Levels {
		if !isVendorGap(cell) && !isLetterCode(cell) && !table.IsNumber(cell) {
			return false
		}
	}
	return c.Numbers > 0
}
