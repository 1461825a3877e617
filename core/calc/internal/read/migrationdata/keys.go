package migrationdata

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// The roles that tell one matrix from another, in lists and in matrices alike.

const (
	roleSize    = "cohort size"
	roleHorizon = "horizon"
)

const countWords = roles.SizeWords + "|" + roles.ObligorWords +
	"|counts|cnt|freq*|nobs|nbr|moves|transitions|migrations|cases|haufigkeit|falle|cantidad|conteo|casos|frecuencia|conteggio|numerosita"

const (
	// ifNeeded is the evidence for a column that is used only if rows would repeat without it.
	ifNeeded roles.Score = 1.6
	// repeating is what a mapping loses if it leaves rows that cannot be told apart.
	repeating roles.Score = -8
	// weighedRows is how many rows a mapping is tried on.
	weighedRows = 2000
)

// keyRoles returns the roles of period, sector and horizon. leads reports whether a column stands where only they do.
func keyRoles(leads func(table.Column) bool) []roles.Role {
	period := roles.PeriodRole()
	calendar := period.Values
	period.Needed, period.Title.Never = false, horizonWords
	period.Values = func(c table.Column) roles.Score {
		score := calendar(c)
		switch {
		case c.Periods && score > roles.Suits:
			return score + 1.5
		case score <= roles.Impossible && isCode(c) && c.Rising:
			return ifNeeded + 0.1
		}
		return score
	}
	sector := roles.Role{Name: roles.Sector, Title: roles.Title{Names: roles.SectorWords}, Same: roles.SameGrouping}
	sector.Values = func(c table.Column) roles.Score {
		switch {
		case c.Periods && !roles.SectorWords.In(c.Title), c.Values && !c.Whole:
			return roles.Impossible
		case !c.Values && leads(c):
			return roles.Telling + roles.Suits
		case !c.Values || isCode(c):
			return ifNeeded
		}
		return roles.Neutral
	}
	horizon := roles.Role{Name: roleHorizon, Title: roles.Title{Names: horizonWords}, Values: horizonValues, Same: roles.SameGrouping}
	return []roles.Role{period, roles.PartRole(), sector, horizon}
}

// isCode reports whether a column holds a few whole numbers, each several times.
func isCode(c table.Column) bool { return c.Whole && c.Distinct > 1 && 2*c.Distinct <= c.Filled }

// keyColumns lists the columns that tell a mapping's matrices apart.
func keyColumns(m roles.Mapping) []int {
	return m.Columns(roles.Period, roles.Quarter, roles.Sector, roleHorizon)
}

// keysOf joins each row's cells in the columns. A blank cell counts as the one above it.
func keysOf(rows []table.Row, columns []int) []string {
	keys, cells := make([]string, len(rows)), make([]string, len(columns))
	for i, r := range rows {
		for k, c := range columns {
			cells[k] = cmp.Or(r.Cell(c), cells[k])
		}
		keys[i] = strings.Join(cells, "\x00")
	}
	return keys
}

// repeats returns the share of the first rows that agree with an earlier one in all the columns.
func repeats(rows []table.Row, columns []int) float64 {
	keys := keysOf(rows[:min(len(rows), weighedRows)], columns)
	distinct := make(map[string]bool, len(keys))
	for _, key := range keys {
		distinct[key] = true
	}
	return 1 - float64(len(distinct))/float64(max(1, len(keys)))
}

// weighKeys asks of a mapping that its keys and the grades tell the rows apart, and that no key without a name is idle.
func weighKeys(f *table.Frame, rows []table.Row, m roles.Mapping, grades ...int) (score roles.Score) {
	period := m.Column(roles.Period)
	if m.Has(roles.Quarter) && (period < 0 || !f.Columns[period].Periods) {
		return roles.Impossible / 10
	}
	keys := append(keyColumns(m), grades...)
	share := repeats(rows, keys)
	for _, role := range m.Layout.Roles {
		c := m.Column(role.Name)
		if role.Name != roles.Period && role.Name != roles.Sector || c < 0 {
			continue
		}
		unproven := role.Title.Weigh(f.Columns[c].Title)+role.Values(f.Columns[c]) < roles.Telling
		if unproven && repeats(rows, slices.DeleteFunc(slices.Clone(keys), func(k int) bool { return k == c })) == share {
			score += roles.Odd
		}
	}
	return score + repeating*roles.Score(min(1, 4*share))
}

// addedOver returns the unused columns that alone tell rows apart, such as a region beside
// the sector. Rows are added up over them only once the user has said to ignore them.
func addedOver(f *table.Frame, rows []table.Row, m roles.Mapping, grades ...int) ([]int, error) {
	keys := append(keyColumns(m), grades...)
	share := repeats(rows, keys)
	var over []int
	for c, column := range f.Columns {
		if share == 0 || m.Roles[c] != "" || column.Empty || column.Values && !isCode(column) || 2*column.Distinct > column.Filled {
			continue
		}
		if less := repeats(rows, slices.Concat(keys, over, []int{c})); less < share {
			over, share = append(over, c), less
		}
	}
	if share > 0 {
		return nil, nil // the tally names the rows that repeat
	}
	for _, c := range over {
		if !f.Overridden(roles.Key(c)) {
			return nil, f.Undecided("the same moves are listed for each value of "+f.Name(c)+"; add them up only if no obligor is under two",
				table.Set("Add them up", roles.Key(c), roles.Ignore))
		}
		f.Say("added up over " + f.Name(c))
	}
	return over, nil
}
