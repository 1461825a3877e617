package portfoliodata

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The findings on tables that make little sense as they were read.
const (
	CountLikeID     report.FindingKind = "count-like-id"
	RepeatedNames   report.FindingKind = "repeated-names"
	NotOneYearPD    report.FindingKind = "not-one-year-pd"
	NotExposure     report.FindingKind = "not-exposure"
	MixedCurrencies report.FindingKind = "mixed-currencies"
	YieldAsSpread   report.FindingKind = "yield-as-spread"
	FallingSpreads  report.FindingKind = "falling-spreads"
)

// guessed returns a role's column, if it has one that the user did not choose.
func (r sheet) guessed(role string) (table.Column, bool) {
	if c := r.Column(role); c >= 0 && !r.Overridden(roles.Key(c)) {
		return r.Frame.Columns[c], true
	}
	return table.Column{}, false
}

func (r sheet) checkSense(p Portfolio) {
	if c, ok := r.guessed(roles.Count); ok && surelyID(c) && c.Rising && c.Filled >= 10 {
		r.Warn(CountLikeID, "The count in "+r.Name(c.Index)+" differs in every row and rises, as an id does.",
			table.Set("Count each row once", roles.Key(c.Index), roles.Ignore))
	}
	if c, ok := r.guessed(roleName); ok && !r.Has(roleBorrower) && repeatsNames(p) {
		r.Warn(RepeatedNames, "Several rows have the same name in "+r.Name(c.Index)+
			", and were taken as different obligors. If they are one borrower, that understates the tail.",
			table.Set("They are one borrower", roles.Key(c.Index), roleBorrower), table.Set("They are not", roles.Key(c.Index), roleName))
	}
	if c, ok := r.guessed(rolePD); ok && lifetimeWords.In(c.Title) && !oneYearWords.In(c.Title) {
		r.Warn(NotOneYearPD, r.Name(c.Index)+
			" was used as a one-year PD, but its title names a longer horizon, which overstates the losses.")
	}
	if c, ok := r.guessed(roleAmount); ok && !p.Rated && amountTitle.Worse.In(c.Title) {
		r.Warn(NotExposure, r.Name(c.Index)+" was used as the exposure at default, but its title names another amount.")
	}
	for _, c := range r.Frame.Columns {
		if currencyWords.Is(c.Title) && c.Distinct > 1 && !c.Values && !baseCurrencyWords.In(r.ColumnOf(roleAmount).Title) {
			r.Warn(MixedCurrencies, r.Name(c.Index)+" holds several currencies ("+table.List(c.Levels)+
				"), but the amounts are added as they stand.")
		}
		if amount := r.ColumnOf(roleAmount); conversionWords.In(c.Title) && c.Numbers > 0 && !inFull(c) && r.Mapping.Roles[c.Index] == "" &&
			!(eadWords + "|exposure|post|after").In(amount.Title) && !r.Overridden(roles.Key(amount.Index)) {
			r.Warn(NotExposure, r.Name(amount.Index)+" was used in full as the exposure at default. The conversion factors in "+
				r.Name(c.Index)+" were not applied; to count them, add a column of EAD.")
		}
		if r.Has(roleLGD) && r.Mapping.Roles[c.Index] == "" && c.Values && recoveryTitle.Weigh(c.Title) > roles.Neutral {
			r.compareRecovery(p, c.Index)
		}
	}
}

const conversionWords table.Vocabulary = "ccf|conversion factor|konversionsfaktor|kreditumrechnungsfaktor"

// inFull reports whether a column of shares is 100% throughout.
func inFull(c table.Column) bool { return c.Least == c.Most && (c.Most == 1 || c.Most == 100) }

func repeatsNames(p Portfolio) bool {
	seen := map[string]bool{}
	return slices.ContainsFunc(p.Positions, func(position Position) bool {
		again := seen[position.Name]
		seen[position.Name] = position.Name != "" && position.Count == 1
		return again
	})
}

const baseCurrencyWords table.Vocabulary = "eur|usd|gbp|chf|jpy|base|reporting"

// compareRecovery asks which to use where an LGD and a recovery do not add up to 1.
func (r sheet) compareRecovery(p Portfolio, c int) {
	const rounding = 0.011
	lgd := r.Column(roleLGD)
	differs := slices.ContainsFunc(r.Sample(), func(row table.Row) bool {
		i, _ := slices.BinarySearchFunc(p.Positions, row.Line, func(p Position, line int) int { return p.Line - line })
		n, err := r.Number(row, c, "")
		kept := 1 - p.Positions[i].LGD
		return err == nil && n.Value <= 100 && math.Abs(n.Value-kept) > rounding && math.Abs(n.Value/100-kept) > rounding
	})
	if differs {
		r.Ask(r.Name(lgd)+" and "+r.Name(c)+" do not add up to 100%. The reader took the first.",
			table.Set(r.Name(lgd), roles.Key(lgd), roleLGD), table.Set(r.Name(c), roles.Key(c), roleRecovery))
	}
}
