package portfoliodata

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

const (
	valuationKey = "valuation-date"
	longestTerm  = 100 // years

	years, months, days = "years", "months", "days"
)

var termUnits = []struct {
	name    string
	perYear float64
	words   table.Vocabulary
}{
	{name: months, perYear: 12, words: "month*|mth*|mos|mon|mo|monat*|mois|mes|meses|mesi"},
	{name: days, perYear: 365, words: "days|tage*|jours|dias|giorni"},
	{name: years, perYear: 1, words: "year*|yr*|y|jahr*|an|ans|annee*|ano|anos|anni"},
}

// dated reports whether a column holds dates or calendar years.
func dated(c table.Column) bool {
	return c.Periods && (c.Numbers < c.Filled || c.Typical >= 1900) && !termUnits[1].words.In(c.Title)
}

var tenorShape = lex.Pattern(`^(\d+(?:[.,]\d{1,2})?) ?(\pL+)$`)

// parseTenor reads a term that carries its unit, such as 5Y or 18 months.
func parseTenor(cell string) (inYears float64, ok bool) {
	parts := tenorShape().FindStringSubmatch(cell)
	if parts == nil {
		return 0, false
	}
	n, _ := table.ParseTyped(parts[1], false)
	for _, unit := range termUnits {
		if unit.words.Is(parts[2]) || strings.EqualFold(parts[2], unit.name[:1]) {
			return n / unit.perYear, true
		}
	}
	return 0, false
}

func tenors(c table.Column) bool {
	return c.Numbers == 0 && slices.ContainsFunc(c.Levels, func(cell string) bool {
		_, ok := parseTenor(cell)
		return ok
	})
}

// maturities reads the years that each position has left to run.
func (r sheet) maturities() ([]float64, error) {
	c := r.ColumnOf(roleMaturity)
	switch {
	case dated(c) && !r.Overridden("maturity-unit"):
		return r.yearsToDates(c.Index)
	case tenors(c):
		return r.readTenors(c.Index), nil
	}
	units := likelyTermUnits(c)
	if len(units) > 1 {
		r.Doubt(r.Name(c.Index)+" has no unit. It was read in "+units[0]+", but it could be in "+units[1]+".", "maturity-unit", units...)
	}
	name, perYear := r.Guess("maturity-unit", "Maturity in", units[0], years, months, days), 1.0
	for _, unit := range termUnits {
		if unit.name == name {
			perYear = unit.perYear
		}
	}
	r.Say("maturity in " + name)
	inYears := func(n table.Number) float64 { return n.Value / perYear }
	return r.Numbers(records.Field{Role: roleMaturity, Lo: 1e-6, Hi: longestTerm, Convert: inYears}), nil
}

// letterM is short for months, and also Basel's symbol for a maturity in years.
const letterM table.Vocabulary = "m"

// likelyTermUnits lists the plausible units of a column of terms, likeliest first.
func likelyTermUnits(c table.Column) []string {
	for _, unit := range termUnits {
		if unit.words.In(c.Title) {
			return []string{unit.name}
		}
	}
	halfYears := !slices.ContainsFunc(c.Levels, func(cell string) bool {
		n, _ := table.ParseTyped(cell, true)
		return math.Mod(n, 6) != 0
	})
	switch {
	case c.Typical > 600:
		return []string{days, months}
	case c.Typical > 50 || halfYears && c.Distinct > 2 && c.Most >= 36:
		return []string{months, years}
	case c.Typical > 30 || halfYears && c.Typical >= 12 && c.Typical != 30 || c.Whole && c.Most >= 12 && letterM.In(c.Title):
		return []string{years, months}
	}
	return []string{years}
}

func (r sheet) readTenors(c int) []float64 {
	terms := make([]float64, len(r.Body))
	for i, row := range r.Body {
		terms[i], _ = parseTenor(row.Cell(c))
		if terms[i] <= 0 || terms[i] > longestTerm {
			r.Bad(r.Fault(row, c, table.Quote(row.Cell(c))+" is not a maturity; expected one like 5Y or 18M"))
		}
	}
	return terms
}

// valuationDate returns the date that the user gave, or else the table's own.
func (r sheet) valuationDate(maturity int) (time.Time, error) {
	own := ""
	if r.Has(roleValuation) {
		own = r.ColumnOf(roleValuation).Levels[0]
	}
	text := r.Guess(valuationKey, "Valuation date", own)
	dayFirst, asDay := table.ParsePeriod(text, true)
	monthFirst, asMonth := table.ParsePeriod(text, false)
	const advice = "set it under “How it was read”, as YYYY-MM-DD"
	switch {
	case text == "":
		return time.Time{}, &report.Problem{Cause: report.Unmapped,
			Message: r.Name(maturity) + " holds dates, so the years left to run need a valuation date; " + advice}
	case !asDay && !asMonth || asDay && asMonth && dayFirst != monthFirst:
		return time.Time{}, &report.Problem{Cause: report.Unmapped,
			Message: "the valuation date " + table.Quote(text) + " does not name one day; " + advice}
	case asDay:
		return lastDay(dayFirst), nil
	}
	return lastDay(monthFirst), nil
}

func lastDay(p table.Period) time.Time {
	return table.Period{Unit: p.Unit, N: p.N + 1}.Date().AddDate(0, 0, -1)
}

var fullYear = lex.Pattern(`\d{4}`)

// yearsToDates counts from the valuation date to each maturity. A year, quarter or month means its last day.
func (r sheet) yearsToDates(c int) ([]float64, error) {
	from, err := r.valuationDate(c)
	if err != nil {
		return nil, err
	}
	periods, err := r.Periods(r.Body, c)
	if err != nil {
		return nil, err
	}
	r.Say("maturities counted from " + from.Format(time.DateOnly))
	if unit := periods[0].Unit; unit != table.Day {
		r.Note("Each bond was taken to mature on the last day of its " + unit.Noun() + ".")
	}
	terms := make([]float64, len(r.Body))
	for i, row := range r.Body {
		to := lastDay(periods[i])
		if to.Year() < from.Year()-20 && !fullYear().MatchString(row.Cell(c)) {
			to = to.AddDate(100, 0, 0) // 15-Mar-55 lies ahead
		}
		terms[i] = yearsBetween(from, to)
		if terms[i] <= 0 || terms[i] > longestTerm {
			r.Bad(r.Fault(row, c, "the maturity "+table.Quote(row.Cell(c))+" is not within 100 years after the valuation date"))
		}
	}
	return terms, nil
}

// yearsBetween is the whole years to the anniversary in the last year, and the days from there over 365.
func yearsBetween(from, to time.Time) float64 {
	whole := to.Year() - from.Year()
	return float64(whole) + to.Sub(from.AddDate(whole, 0, 0)).Hours()/24/365
}
