package portfoliodata

import (
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// field is a column of a plain table of records.
type field struct {
	role  string
	words table.Vocabulary
	text  bool
	rate  bool // a fraction, which may be written in percent
	whole bool
	// Numbers must lie in [lo, hi]. A blank gives absent, or is refused if required.
	lo, hi, absent float64
	required       bool
}

// record is one row of such a table.
type record struct {
	row     table.Row
	text    map[string]string
	numbers map[string]float64
}

// records is a table whose columns are known by their titles.
type records struct {
	*table.Frame
	fields []field
	roles  []string
}

// newRecords gives each field the first column whose title fits. settle may
// then assign columns by position, before the user's overrides apply.
func newRecords(t *table.Table, fields []field, settle func(f *table.Frame, assigned []string)) (*records, error) {
	f, err := t.Frame(false)
	if err != nil {
		return nil, err
	}
	r := &records{f, fields, make([]string, len(f.Columns))}
	var choices []string
	for _, x := range fields {
		roles.Claim(f, r.roles, x.role, func(c table.Column) bool { return x.words.In(c.Title) && (x.text || c.Values || len(f.Body) < 4) })
		choices = append(choices, x.role)
	}
	settle(f, r.roles)
	f.Roles(r.roles, choices...)
	return r, nil
}

func (r *records) has(assigned ...string) bool {
	return !slices.ContainsFunc(assigned, func(role string) bool { return !slices.Contains(r.roles, role) })
}

func (r *records) read(unitOf func(columns []int) string) ([]record, error) {
	var numeric, whole, rates []int
	for _, x := range r.fields {
		if c := slices.Index(r.roles, x.role); c >= 0 && !x.text {
			if numeric = append(numeric, c); x.rate {
				rates = append(rates, c)
			} else if x.role != roleMaturity {
				whole = append(whole, c)
			}
		}
	}
	r.DecideDecimal(r.Body, numeric, whole)
	list := make([]record, len(r.Body))
	for i, row := range r.Body {
		list[i] = record{row, map[string]string{}, map[string]float64{}}
	}
	// A column with its own mark says nothing about the unit of the others.
	unmarked := slices.DeleteFunc(slices.Clone(rates), func(c int) bool {
		return r.Columns[c].Percent || roles.PercentWords.In(r.Columns[c].Title)
	})
	for _, x := range r.fields {
		c := slices.Index(r.roles, x.role)
		fraction := func(n table.Number) (float64, float64) { return n.Value, 0 }
		if columns := []int{c}; x.rate && c >= 0 {
			if slices.Contains(unmarked, c) {
				columns = unmarked
			}
			fraction = roles.RateUnit(r.Table, strings.ToLower(x.role)+"-unit", x.role+" in", unitOf(columns))
		}
		for i, row := range r.Body {
			n, err := r.Number(row, c, "the "+x.role)
			v, _ := fraction(n)
			switch {
			case c >= 0 && x.required && table.IsMissing(row.Cell(c)):
				return nil, r.Fault(row, c, "the "+x.role+" is missing")
			case x.text:
				list[i].text[x.role] = row.Cell(c)
			case err != nil:
				return nil, err
			case n.Missing():
				v = x.absent
			case v < x.lo || v > x.hi || x.whole && v != math.Floor(v):
				return nil, r.Fault(row, c, table.Quote(row.Cell(c))+" is out of range for the "+x.role)
			}
			list[i].numbers[x.role] = v
		}
	}
	return list, nil
}

func (r *records) plainUnit(columns []int) string { return roles.GuessUnit(r.Frame, columns) }
