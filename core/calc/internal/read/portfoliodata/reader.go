package portfoliodata

import (
	"slices"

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
		return (titled(lgdTitle, c) || titled(recoveryTitle, c)) && !f.Overridden(roles.Key(c.Index))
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
