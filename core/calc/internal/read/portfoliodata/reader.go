package portfoliodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Reader reads a portfolio in the light of what else is at hand.
type Reader struct {
	Matrix bool    // there is a transition matrix to move bonds
	LGD    float64 // of loans whose table has neither an LGD nor a recovery; 0 refuses those
}

// withoutLoss returns the layout of loans that need no LGD, if the table's titles name all the rest and nothing like one.
func withoutLoss(f *table.Frame, loans *roles.Layout) (*roles.Layout, bool) {
	mentioned := slices.ContainsFunc(f.Columns, func(c table.Column) bool {
		return (records.Titled(lgdTitle, c) || records.Titled(recoveryTitle, c)) && !f.Overridden(roles.Key(c.Index))
	})
	if f.Head == nil || mentioned || roles.Weigh(f, loans)[0].Complete() {
		return nil, false
	}
	short := *loans
	short.Roles = slices.Clone(loans.Roles)
	for i, role := range short.Roles {
		short.Roles[i].Needed = role.Needed && role.Name != roleLGD && role.Name != roleRecovery
		if role.Name == roleLGD {
			short.Roles[i].Values = func(table.Column) roles.Score { return roles.Impossible }
		}
	}
	m := roles.Weigh(f, &short)[0]
	return &short, m.Complete() && unnamed(f, m) == nil
}

// byRating returns the layout of loans that have a rating in place of a PD, if the table names all that those need,
// and no spare column could be a PD or a maturity.
func byRating(f *table.Frame, reader Reader, bonds, loans *roles.Layout) (*roles.Layout, bool) {
	mentions := func(titles ...roles.Title) bool {
		return slices.ContainsFunc(f.Columns, func(c table.Column) bool {
			return !f.Overridden(roles.Key(c.Index)) && slices.ContainsFunc(titles, func(t roles.Title) bool {
				return records.Titled(t, c)
			})
		})
	}
	if f.Head == nil || mentions(pdTitle, maturityTitle) || chosen(f, rolePD) || chosen(f, roleMaturity) {
		return nil, false
	}
	hasLoss := mentions(lgdTitle, recoveryTitle) || chosen(f, roleLGD) || chosen(f, roleRecovery)
	if !hasLoss && (reader.LGD == 0 || mentions(roles.Title{Names: faceWords + "|" + couponRole().Title.Names})) {
		return nil, false
	}
	rated := *loans
	rated.Roles = slices.Clone(loans.Roles)
	for i, role := range rated.Roles {
		switch {
		case role.Name == roles.Rating:
			rated.Roles[i] = ratingRole()
		case role.Name == rolePD, !hasLoss && role.Name == roleLGD:
			rated.Roles[i].Needed, rated.Roles[i].Values = false, func(table.Column) roles.Score { return roles.Impossible }
		}
	}
	m := roles.Weigh(f, &rated)[0]
	if !m.Complete() || unnamed(f, m) != nil {
		return nil, false
	}
	for _, layout := range []*roles.Layout{bonds, loans} {
		other := roles.Weigh(f, layout)[0]
		if other.Complete() && !slices.ContainsFunc(unnamed(f, other), func(c int) bool { return m.Roles[c] != "" }) {
			return nil, false
		}
	}
	return &rated, true
}
