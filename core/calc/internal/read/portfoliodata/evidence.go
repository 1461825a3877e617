package portfoliodata

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/records"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// sheet is the records of a portfolio, or of a table that goes with one.
type sheet struct{ records.Records }

func newSheet(f *table.Frame, m roles.Mapping) sheet {
	return sheet{records.Records{Frame: f, Mapping: m}}
}

// numeric is the evidence for a role of numbers. A column with a telling title
// may hold bad cells, which are refused one by one; any other must look right.
func numeric(title roles.Title, looks func(table.Column) roles.Score) func(table.Column) roles.Score {
	return func(c table.Column) roles.Score {
		named := records.Titled(title, c)
		switch {
		case named && 2*c.Numbers > c.Filled:
			return 2 + max(roles.Neutral, looks(c))/2
		case named && c.Filled < 4:
			return roles.Odd
		case 2*c.Numbers <= c.Filled:
			return roles.Impossible
		}
		return looks(c)
	}
}

// favour adds to a role's evidence in the columns that pass a test.
func favour(role roles.Role, bonus roles.Score, test func(table.Column) bool) roles.Role {
	values := role.Values
	role.Values = func(c table.Column) roles.Score {
		if test(c) {
			return values(c) + bonus
		}
		return values(c)
	}
	return role
}

func holding(words table.Vocabulary) func(table.Column) bool {
	return func(c table.Column) bool { return words.In(c.Title) }
}
