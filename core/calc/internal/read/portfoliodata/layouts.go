package portfoliodata

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// The names of the layouts.
const bondLayout, loanLayout = "bonds", "loans"

const maxColumns = 1000

func hasTitle(f *table.Frame, title roles.Title) bool {
	return slices.ContainsFunc(f.Columns, func(c table.Column) bool {
		return c.Values && records.Titled(title, c) && title.Weigh(c.Title) > roles.Odd
	})
}

func chosen(f *table.Frame, role string) bool {
	return slices.ContainsFunc(f.Columns, func(c table.Column) bool { return f.Override(roles.Key(c.Index)) == role })
}

// lossRoles lists the LGD and the recovery. One of them is needed, and the other is read only if the user says so.
func lossRoles(f *table.Frame) []roles.Role {
	named := func(title roles.Title) bool {
		return slices.ContainsFunc(f.Columns, func(c table.Column) bool {
			return c.Values && title.Weigh(c.Title) > roles.Neutral && !f.Overridden(roles.Key(c.Index))
		})
	}
	byRecovery := !chosen(f, roleLGD) && (chosen(f, roleRecovery) || named(recoveryTitle) && !named(lgdTitle))
	lgd, recovery := lossRole(roleLGD, lgdTitle, !byRecovery), lossRole(roleRecovery, recoveryTitle, byRecovery)
	never := func(table.Column) roles.Score { return roles.Impossible }
	if byRecovery {
		lgd.Values = never
	} else {
		recovery.Values = never
	}
	return []roles.Role{lgd, recovery}
}

// usualOrder is the order of the columns in a table without a header.
func usualOrder(f *table.Frame) (layout string, order []string) {
	if len(f.Columns) > 1 && !f.Columns[1].Values {
		return bondLayout, []string{roles.Sector, roles.Rating, roles.Count, roleAmount, roleMaturity, roleCoupon}
	}
	return loanLayout, []string{roles.Sector, rolePD, roleAmount, roleLGD}
}

// placeByOrder lets a column's place stand for its title.
func placeByOrder(layout *roles.Layout, order []string) {
	for i, role := range layout.Roles {
		at := slices.Index(order, role.Name)
		layout.Roles[i].Values = func(c table.Column) roles.Score {
			fits := c.Values || role.Name == roles.Sector || role.Name == roles.Rating
			if c.Index == at && fits && (c.Most <= 100 || role.Name != rolePD && role.Name != roleLGD) {
				return roles.Named
			}
			return role.Values(c)
		}
	}
}

// unnamed lists the columns that have a needed role on the evidence of their values alone.
func unnamed(f *table.Frame, m roles.Mapping) (columns []int) {
	layout, order := usualOrder(f)
	for _, role := range m.Layout.Roles {
		c := m.Column(role.Name)
		if c < 0 || !role.Needed || f.Overridden(roles.Key(c)) {
			continue
		}
		inPlace := f.Head == nil && m.Layout.Name == layout && slices.Index(order, role.Name) == c
		if !inPlace && !records.Titled(role.Title, f.Columns[c]) && !(role.Name == roles.Rating && agencyRated(f.Columns[c])) {
			columns = append(columns, c)
		}
	}
	return columns
}

// resolvePortfolio gives the columns their roles. A table that has all that both
// bonds and loans need is loans if there is no matrix to move bonds, and a question otherwise.
func resolvePortfolio(f *table.Frame, reader Reader) (roles.Mapping, error) {
	if len(f.Columns) > maxColumns {
		return roles.Mapping{}, f.Refuse(report.OverLimit, f.Body[0], -1, "the portfolio has more than the limit of 1,000 columns")
	}
	blind := !hasTitle(f, amountTitle) && !hasTitle(f, pdTitle)
	shared := []roles.Role{sectorRole(blind), countRole(blind), borrowerRole(), nameRole()}
	bonds := &roles.Layout{Name: bondLayout,
		Roles: slices.Concat([]roles.Role{ratingRole(), amountRole(faceWords), maturityRole(), couponRole(), valuationRole()}, shared)}
	loans := &roles.Layout{Name: loanLayout,
		Roles: slices.Concat([]roles.Role{pdRole(), amountRole(eadWords)}, lossRoles(f), shared, []roles.Role{gradeRole()})}
	const decisive = 20
	var named []roles.Mapping
	for _, layout := range []*roles.Layout{bonds, loans} {
		if name, order := usualOrder(f); f.Head == nil && name == layout.Name {
			placeByOrder(layout, order)
		}
		if m := roles.Weigh(f, layout)[0]; m.Complete() && unnamed(f, m) == nil {
			layout.Prior, named = decisive, append(named, m)
		}
	}
	if named == nil {
		if rated, fits := byRating(f, reader, bonds, loans); fits {
			rated.Prior = 2 * decisive
			return roles.Resolve(f, bonds, rated)
		}
	}
	if named == nil && reader.LGD > 0 {
		if short, fits := withoutLoss(f, loans); fits {
			short.Prior = decisive
			return roles.Resolve(f, bonds, short)
		}
	}
	if len(named) == 2 {
		lead := roles.Score(decisive) // of the loans
		if reader.Matrix {
			lead = -1
		}
		loans.Prior += named[0].Score - named[1].Score + lead
	}
	return roles.Resolve(f, bonds, loans)
}

// askUnnamed has the user confirm each role that rests on values alone.
func (r sheet) askUnnamed() {
	for _, c := range unnamed(r.Frame, r.Mapping) {
		role, key := r.Mapping.Roles[c], roles.Key(c)
		text := r.Name(c) + " was taken as the " + role + " by its values alone"
		answers := []table.Answer{table.Set("It is the "+role, key, role)}
		if role == roleLGD {
			text += ", but it could be the recovery"
			answers = append(answers, table.Set("It is the recovery", key, roleRecovery))
		}
		r.Ask(text+". Is that right?", append(answers, table.Set("It is something else", key, roles.Ignore))...)
	}
}
