package records

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Titled reports whether a column's title holds a name of the role or a hint at it.
func Titled(title roles.Title, c table.Column) bool {
	return title.Names.In(c.Title) || title.Hints != "" && title.Hints.In(c.Title)
}

// When returns the score if the values fit, and rules the column out otherwise.
func When(fits bool, score roles.Score) roles.Score {
	if fits {
		return score
	}
	return roles.Impossible
}

// LabelRole is the role that names each row of a small table. In two columns, a number can do so.
func LabelRole(f *table.Frame, name string, title roles.Title) roles.Role {
	return roles.Role{Name: name, Needed: true, Title: title, Values: func(c table.Column) roles.Score {
		switch {
		case !c.Values && c.Unique():
			return roles.Telling
		case !c.Values || Titled(title, c):
			return roles.Suits
		}
		return When(len(f.Columns) == 2 && c.Index == 0, roles.Suits)
	}}
}

// ByTitle is an optional role of numbers, which only a column with one of its titles can have.
func ByTitle(name string, title roles.Title) roles.Role {
	return roles.Role{Name: name, Title: title, Values: func(c table.Column) roles.Score {
		return When(title.Names.In(c.Title) && (c.Values || c.Filled < 4), roles.Neutral)
	}}
}
