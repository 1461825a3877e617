package roles

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// What tells the parts of a year where no title or cell names them plainly.

// MonthsAsGroups is the kind of finding on groups that are named like months.
const MonthsAsGroups report.FindingKind = "months-as-groups"

// WholeYearWords head the year's own column beside its quarters or months.
const WholeYearWords = table.TotalWords + "|fy|year|full year|annual|jahr|gesamtjahr|jaar|annee|ano|anno"

var (
	// letteredPart matches K3, Kw 3, P09 or H2, which are parts of a year only where something else says so.
	letteredPart = lex.Pattern(`(?i)^(?:(?:k|kw|kv|p|h|hj|s)[ .]?(\d\d?)|(\d)[ .]?(?:k|kw|kv|h|hj|s))$`)
	halfYear     = lex.Pattern(`(?i)^(?:hj?[ .]?[12]|[12][ .]?hj?)$`)
)

// partNumber is ParsePart for a column that is known to hold parts of a year.
func partNumber(cell string) (table.Unit, int) {
	if match := letteredPart().FindStringSubmatch(cell); match != nil {
		number, _ := strconv.Atoi(match[1] + match[2])
		return table.Index, number
	}
	return ParsePart(cell)
}

// holdsHalves reports whether a column of parts counts half-years.
func holdsHalves(c table.Column) bool {
	return halfWords.In(c.Title) ||
		c.Distinct > 0 && !slices.ContainsFunc(c.Levels, func(cell string) bool { return !halfYear().MatchString(cell) })
}

// RankWords title what ranks obligors, and never what dates them.
const RankWords table.Vocabulary = "rating|grade|score|risk|pd|ltv|tier|tranche|band|quartile|quintile|decile|quartil|rank|slot|cqs|irb|" +
	"masterscale|risikoklasse|risikostufe|ratingklasse|ratingstufe"

// BookWords title a column whose cells name kinds of business, whatever else such a name could mean.
const BookWords table.Vocabulary = "sector|industry|segment|product|brand|branche|sektor|produkt|secteur|produit|settore|prodotto|" +
	"producto|term|tenor|maturity|laufzeit"

const labelWords = SectorWords + "|" + RatingWords + "|" + RankWords + "|" + BookWords +
	"|stage|stufe|cluster|level|branch|division|business|type|scale|filiale|risiko*|niveau|nivel|livello"

// titledAsLabel reports whether a title has only words for a rank or a kind of business, so that Q1 or 6M under it is a name.
func titledAsLabel(title string) bool {
	const all = RankWords + "|" + BookWords + "|class|credit|loan|internal|original"
	return (RankWords + "|" + BookWords).In(title) &&
		!slices.ContainsFunc(table.Words(title), func(w lex.Word) bool { return !all.Is(w.Text) })
}

// askParts questions groups that stand beside years and are numbered like their halves, quarters or months.
func askParts(f *table.Frame, assigned []string) {
	for _, c := range Columns(assigned, Group, Sector) {
		column := f.Columns[c]
		if f.Overridden(Key(c)) || labelWords.In(column.Title) {
			continue
		}
		numbered, months := map[int]bool{}, 0
		for _, cell := range column.Levels {
			unit, number := partNumber(cell)
			if number >= 1 && number <= column.Distinct {
				numbered[number] = true
			}
			if unit == table.Month {
				months++
			}
		}
		noun := map[int]string{4: "quarters", 12: "months"}[column.Distinct]
		if column.Distinct == 2 && holdsHalves(column) {
			noun = "halves"
		}
		switch {
		case noun != "" && len(numbered) == column.Distinct:
			f.Ask(f.Name(c)+" was read as naming groups, but it could be the "+noun+" of each year.",
				table.Set("Groups", Key(c), assigned[c]), table.Set("The year's "+noun, Key(c), Quarter))
		case noun == "months" && months > 0:
			f.Warn(MonthsAsGroups, "The twelve groups in "+f.Name(c)+" could be months in a language that is not known. If so, number them 1 to 12.")
		}
	}
}

// JoinYearsAndParts makes one header row of a row of years, merged or repeated, and the row of quarters or months under it.
func JoinYearsAndParts(t *table.Table) {
	const mostTitles = 20
	for i := 0; i+2 < len(t.Rows) && i < mostTitles; i++ {
		if cells := joinedHeader(t.Rows[i], t.Rows[i+1]); cells != nil {
			t.Rows[i+1].Cells = cells
			t.Rows = slices.Delete(t.Rows, i, i+1)
			t.Say("years above their parts")
			return
		}
	}
}

// joinedHeader is nil unless each part has its year at or before it, and the periods run on in one direction.
func joinedHeader(years, parts table.Row) []string {
	first := slices.IndexFunc(years.Cells, table.IsPeriod)
	if first < 0 || len(years.Cells) > len(parts.Cells) && years.Cells[len(parts.Cells)] != "" {
		return nil
	}
	cells := slices.Clone(parts.Cells)
	var year table.Period
	var order []int
	var usual table.Unit
	for c, cell := range parts.Cells {
		unit, number := ParsePart(cell)
		if c < first {
			if number != 0 {
				return nil // a year stands over the middle of its parts
			}
			continue
		}
		if above := years.Cell(c); WholeYearWords.Is(cell) || cell == "" && table.TotalWords.In(above) {
			cells[c] = "Total"
			continue
		} else if above != "" {
			var dated bool
			if year, dated = table.ParsePeriod(above, true); !dated || year.Unit != table.Year || cell == "" {
				return nil
			}
		}
		if cell == "" {
			continue
		}
		if order == nil {
			usual = unit
		}
		if unit != usual || unit == table.Index || year.Unit != table.Year || number < 1 || number > unit.PerYear() {
			return nil
		}
		period := table.Period{Unit: unit, N: year.N*unit.PerYear() + number - 1}
		cells[c], order = period.String(), append(order, period.N)
	}
	if len(order) > 0 && order[0] > order[len(order)-1] {
		slices.Reverse(order)
	}
	if len(order) < 3 || !slices.IsSorted(order) || len(slices.Compact(slices.Clone(order))) < len(order) {
		return nil
	}
	return cells
}

// pastFour reports whether a cell such as P07 is numbered beyond the quarters.
func pastFour(cell string) bool {
	_, number := partNumber(cell)
	return number > 4 && letteredPart().MatchString(cell)
}
