package returndata

import (
	"errors"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/returns"
)

// firmList is a second table about firms: its rows, found by the firms' names.
type firmList struct {
	*table.Frame
	roles []string
	firms panel.Names
}

// newFirmList finds the column that names the most firms, and the header above them.
func newFirmList(t *table.Table, firms []returns.Firm) (*firmList, error) {
	l := &firmList{Frame: &table.Frame{Table: t}}
	for _, f := range firms {
		l.firms.Add(f.Name)
	}
	var matches []int
	for _, r := range t.Rows {
		matches = append(matches, make([]int, max(0, min(len(r.Cells), 40)-len(matches)))...)
		for c, cell := range r.Cells[:min(len(r.Cells), 40)] {
			if _, known := l.firms.Find(cell); known {
				matches[c]++
			}
		}
	}
	column := slices.Index(matches, slices.Max(matches))
	if matches[column] == 0 {
		return nil, errors.New("this table names none of the firms in the data, such as " + table.Quote(firms[0].Name))
	}
	first := slices.IndexFunc(t.Rows, func(r table.Row) bool { _, known := l.firms.Find(r.Cell(column)); return known })
	header := slices.IndexFunc(t.Rows[:first], func(r table.Row) bool {
		return r.Filled() > 1 && (firmWords.In(r.Cell(column)) || roles.SectorWords.In(r.Text()))
	})
	if l.Body = t.Rows[first:]; header >= 0 {
		l.Head, l.Body = t.Rows[header:header+1], t.Rows[header+1:]
	}
	l.roles = make([]string, len(matches))
	l.roles[column] = roles.Firm
	l.Describe(len(matches))
	return l, nil
}

// each calls visit with every row that names a firm, and counts the others.
func (l *firmList) each(visit func(firm int, r table.Row) error) (unknown []string, err error) {
	column, seen := slices.Index(l.roles, roles.Firm), map[int]table.Row{}
	for _, r := range l.Body {
		firm, known := l.firms.Find(r.Cell(column))
		if earlier, repeated := seen[firm]; known && repeated && !slices.Equal(earlier.Cells, r.Cells) {
			return nil, l.Fault(r, column, "the firm "+table.Quote(r.Cell(column))+" appears twice; it is also at "+l.Place(earlier))
		} else if !known {
			if r.Filled() > 1 && !table.TotalWords.Is(r.Cell(column)) {
				unknown = append(unknown, r.Cell(column))
			}
			continue
		}
		if seen[firm] = r; err == nil {
			err = visit(firm, r)
		}
	}
	l.Lead(strconv.Itoa(len(seen)) + " of the " + table.Several(len(l.firms.List), "firm"))
	return unknown, err
}

// ReadSectors reads each firm's sector, and perhaps its bucket, from a second table.
func ReadSectors(t *table.Table, firms []returns.Firm) ([]Label, error) {
	l, err := newFirmList(t, firms)
	if err != nil {
		return nil, err
	}
	if roles.Claim(l.Frame, l.roles, roles.Sector, roles.Titled("sector*|sektor*|secteur*|settore")) < 0 &&
		roles.Claim(l.Frame, l.roles, roles.Sector, roles.Titled(roles.SectorWords)) < 0 {
		roles.Claim(l.Frame, l.roles, roles.Sector, func(c table.Column) bool {
			return !c.Counter && (c.Distinct < len(l.Body) || len(l.Columns) == 2)
		})
	}
	roles.Claim(l.Frame, l.roles, roleBucket, func(c table.Column) bool {
		return (bucketWords.In(c.Title) || l.Head == nil) && 2*c.Distinct <= len(l.Body) && c.Distinct <= 30
	})
	l.Roles(l.roles, roles.Firm, roles.Sector, roleBucket)
	sector, bucket := slices.Index(l.roles, roles.Sector), slices.Index(l.roles, roleBucket)
	if sector < 0 {
		return nil, roles.AskMapping("no column of sectors was recognised")
	}
	labels := make([]Label, len(firms))
	unknown, err := l.each(func(firm int, r table.Row) error {
		if !table.IsMissing(r.Cell(sector)) {
			labels[firm] = Label{r.Cell(sector), r.Cell(bucket)}
		}
		return nil
	})
	if unknown != nil {
		t.Say(table.Several(len(unknown), "row") + " for other firms ignored")
	}
	return labels, err
}

// ReadHoldings reads the amount or weight held of each firm.
func ReadHoldings(t *table.Table, firms []returns.Firm) ([]float64, error) {
	l, err := newFirmList(t, firms)
	if err != nil {
		return nil, err
	}
	const roleAmount = "amount"
	if roles.Claim(l.Frame, l.roles, roleAmount, roles.Titled("weight*|value|amount|exposure|position|gewicht*|poids|peso")) < 0 {
		roles.Claim(l.Frame, l.roles, roleAmount, func(c table.Column) bool { return c.Values && (!c.Counter || len(l.Columns) == 2) })
	}
	l.Roles(l.roles, roles.Firm, roleAmount)
	column := slices.Index(l.roles, roleAmount)
	if column < 0 {
		return nil, roles.AskMapping("no column of amounts or weights was recognised")
	}
	t.DecideDecimal(l.Body, []int{column}, nil)
	amounts := make([]float64, len(firms))
	unknown, err := l.each(func(firm int, r table.Row) error {
		n, err := t.Number(r, column, "an amount or a weight")
		if amounts[firm] = n.Value; err == nil && n.Missing() {
			err = t.Fault(r, column, "the amount is missing")
		}
		return err
	})
	if err == nil && unknown != nil {
		err = errors.New("the portfolio holds firms that have no usable returns: " + table.List(unknown))
	}
	return amounts, err
}
