package migrationdata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/moves"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// guessCells tells counts from percentages by what the rows add up to.
func guessCells(t *table.Table, rows []cohort) string {
	var live, hundreds, exact, ones, sizes, totals int
	var marked, fractional bool
	for _, m := range rows {
		sum := m.sum()
		if sum == 0 {
			continue
		}
		live++
		for _, n := range m.cells {
			marked, fractional = marked || n.Percent, fractional || n.Value != math.Floor(n.Value)
		}
		switch {
		case sum <= 1.2:
			ones++
		case sum > 60 && sum < 120:
			if hundreds++; math.Abs(sum-100) < 0.5 {
				exact++
			}
		}
		if math.Abs(sum-m.size) <= 0.011*sum {
			sizes++
		}
		if math.Abs(sum-m.total) <= 0.011*sum || m.total == 100 {
			totals++
		}
	}
	for i, m := range rows {
		// A total that is not the row's own sum is the cohort size.
		if 2*totals <= live && math.IsNaN(m.size) {
			rows[i].size = m.total
		}
	}
	sized := !math.IsNaN(rows[0].size)
	onePeriod := !slices.ContainsFunc(rows, func(m cohort) bool { return m.period != rows[0].period || m.block != rows[0].block })
	switch {
	case marked:
		return "percent"
	case sized && sizes == live && hundreds < live:
	case 2*ones > live && fractional:
		return "fractions"
	case (hundreds == live || 2*exact > live) && (fractional || sized && sizes < live), 2*exact > live && !sized && onePeriod:
		return "percent"
	case 2*exact > live && !sized && !t.Overridden("cells"):
		t.Note("The rows add up to 100 and were read as counts. If these are percentages, say so: " +
			"the intervals depend on the cohort sizes.")
	}
	return "counts"
}

const moneyWords table.Vocabulary = "balance*|bal|amount*|amt|exposure|ead|upb|outstanding|principal|notional|nominal|volume*|" +
	"carrying|eur|usd|gbp|chf|saldo|salden|betrag|obligo|buchwert|encours|montant*|solde*|importe*|monto|importo|importi|esposizione"

// isMoney reports whether a title speaks of money, and not of a count.
func isMoney(title string) bool {
	const counting table.Vocabulary = "number|count|counts|cnt|no|n|#|anzahl|nombre|numero"
	return (moneyWords.In(title) || strings.ContainsAny(title, "€$£")) && !counting.In(title)
}

// Money is the kind of finding on amounts of money that stand in for numbers of obligors.
const Money report.FindingKind = "money-as-counts"

const moneyAdvice = " They were read as numbers of obligors, so a correlation and its interval cannot be trusted. Give counts instead."

// warnOfMoney warns if any of the texts that name the numbers speaks of money, or of thousands.
func (s *sheet) warnOfMoney(texts ...string) {
	for _, text := range texts {
		if isMoney(text) && !s.warned {
			s.warned = true
			s.frame.Warn(Money, "The numbers under "+table.Quote(text)+" look like balances, not counts."+moneyAdvice)
		} else if !s.warned {
			roles.WarnThousands(s.frame.Table, text)
		}
	}
}

// checkAmounts warns of counts that are large and have cents, or that are never small.
func (s *sheet) checkAmounts(list []moves.Move) {
	var amounts []float64
	fractional := 0
	for _, m := range list {
		if m.Count > 0 {
			amounts = append(amounts, m.Count)
		}
		if cents := 100 * m.Count; m.Count != math.Floor(m.Count) && math.Abs(cents-math.Round(cents)) < 1e-4 {
			fractional++
		}
	}
	if s.warned || len(amounts) < 4 {
		return
	}
	slices.Sort(amounts)
	if 2*fractional > len(amounts) && amounts[len(amounts)/2] > 1000 || !s.namedCounts() && len(amounts) >= 12 && amounts[0] >= 10_000 {
		s.frame.Warn(Money, "The numbers are so large that they look like balances, not counts."+moneyAdvice)
	}
}

func (s *sheet) namedCounts() bool {
	return slices.ContainsFunc(s.mapping.Columns(roles.Count, roleSize), func(c int) bool { return countWords.In(titleOf(s.frame, c)) })
}

func titleOf(f *table.Frame, c int) string {
	if c < 0 {
		return ""
	}
	return f.Columns[c].Title
}
