// Package roles holds what the readers share about giving columns their roles.
package roles

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Roles that several readers share.
const (
	Period  = "period"
	Quarter = "quarter or month"
	Group   = "group"
	Sector  = "sector"
	Firm    = "firm"
	Rating  = "rating"
	Count   = "count"
)

// The words in the titles of columns that several readers know.
const (
	PeriodWords table.Vocabulary = "year*|date*|period*|quarter*|month*|time|day|week|yr|fy|jahr*|datum|stichtag|quartal|monat|" +
		"annee*|trimestre|mois|ano|anno|fecha|data|mes|mese|geschaftsjahr|exercice|as of|vintage|t"
	QuarterWords table.Vocabulary = "quarter|qtr|q|quartal|trimestre|qrtr|kwartaal|kwartal|kwartał|kvartal|ctvrtleti|ceyrek"
	monthWords   table.Vocabulary = "month|monat|mois|mes|mese|mth|mnth|maand|miesiac|manad|maned|mesic"
	halfWords    table.Vocabulary = "half|half year|halfyear|halbjahr|halfjaar|semester|semestre"
	partWords                     = QuarterWords + "|" + monthWords + "|" + halfWords
	SectorWords  table.Vocabulary = "sector*|industry|industrie|segment*|group*|portfolio|branche*|sektor*|gruppe|secteur*|settore|" +
		"grupo|gruppo|industria|cartera|portefeuille|portafoglio|region|country|pool|product"
	RatingWords  table.Vocabulary = "rating*|grade*|class*|klasse|note|notation|calificacion|clase|bonitat*|categor*|kategorie|bucket|state"
	ObligorWords table.Vocabulary = "obligor*|issuer*|borrower*|firms|companies|counterpart*|entities|accounts|loans|customers|" +
		"clients|contracts|names|population|at risk|cohort size|kreditnehmer*|schuldner*|emittent*|unternehmen|kunden|bestand|" +
		"emprunteur*|debiteur*|emetteur*|entreprises|effectif*|contreparties|deudor*|prestatario*|emisor*|empresas|clientes|" +
		"acreditados|obligados|debitor*|emittent*|imprese|controparti|clienti|affidati"
	SizeWords table.Vocabulary = "cohort*|size|total|count|number|num|no|n|#|anzahl|gesamt|nombre|nb|numero|obs|observations|exposures"
)

// Columns lists the columns that have one of the roles.
func Columns(assigned []string, wanted ...string) (columns []int) {
	for c, role := range assigned {
		if slices.Contains(wanted, role) {
			columns = append(columns, c)
		}
	}
	return columns
}

// AskMapping is the refusal of a table whose columns cannot be told apart.
func AskMapping(missing string) error {
	const advice = ". Say what each column is under “How it was read”"
	return &report.Problem{Message: missing + advice, Cause: report.Unmapped}
}
