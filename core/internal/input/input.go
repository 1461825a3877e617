// Package input reads each workspace's data out of a table: it decides what
// the columns are for, checks the cells, and returns panels of numbers.
package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/internal/table"
)

// The limits on what is read.
const (
	maxGroups      = 200
	maxPeriods     = 20_000
	maxFirms       = 10_000
	maxHistoryRows = 1_000_000
	maxCohort      = 1e9
	maxGrades      = 60
	maxCells       = 25_000_000
)

// Ungrouped names the one group of data that has none.
const Ungrouped = "all"

// Roles that several readers share.
const (
	rolePeriod  = "period"
	roleQuarter = "quarter or month"
	roleGroup   = "group"
)

const (
	periodWords  table.Vocabulary = "year*|date*|period*|quarter*|month*|time|day|week|yr|fy|jahr*|datum|stichtag|quartal|monat|annee*|trimestre|mois|ano|anno|fecha|data|mes|mese|geschaftsjahr|exercice|as of|vintage|t"
	quarterWords table.Vocabulary = "quarter|qtr|q|quartal|trimestre"
	monthWords   table.Vocabulary = "month|monat|mois|mes|mese"
	sectorWords  table.Vocabulary = "sector*|industry|industrie|segment*|group*|portfolio|branche*|sektor*|gruppe|secteur*|settore|grupo|gruppo|industria|cartera|portefeuille|portafoglio|region|country|pool|product"
	ratingWords  table.Vocabulary = "rating*|grade*|class*|klasse|note|notation|calificacion|clase|bonitat*|categor*|kategorie|bucket|state"
)

// names numbers names in the order of their first appearance, however they are spelt.
type names struct {
	list  []string
	index map[string]int
}

func (n *names) find(name string) (int, bool) {
	i, ok := n.index[name]
	if !ok {
		if i, ok = n.index["\x00"+table.NameKey(name)]; ok {
			n.index[name] = i
		}
	}
	return i, ok
}

func (n *names) add(name string) int {
	i, ok := n.find(name)
	if !ok {
		if n.index == nil {
			n.index = map[string]int{}
		}
		i, n.list = len(n.list), append(n.list, strings.Clone(name))
		n.index[name], n.index["\x00"+table.NameKey(name)] = i, i
	}
	return i
}

var errManyGroups = errors.New("the data have more than the limit of 200 groups")

// withRole lists the columns that have one of the roles.
func withRole(roles []string, wanted ...string) (columns []int) {
	for c, role := range roles {
		if slices.Contains(wanted, role) {
			columns = append(columns, c)
		}
	}
	return columns
}

// claim gives a role to the first free column that passes the test, and returns it or −1.
func claim(f *table.Frame, roles []string, role string, test func(table.Column) bool) int {
	for c, column := range f.Columns {
		if roles[c] == "" && !column.Empty && test(column) {
			roles[c] = role
			return c
		}
	}
	return -1
}

func titled(words table.Vocabulary) func(table.Column) bool {
	return func(c table.Column) bool { return words.In(c.Title) }
}

// claimPeriod finds the column of periods: by its title if that agrees with
// its cells, otherwise by the cells alone. taken marks titles that mean something else.
func claimPeriod(f *table.Frame, roles []string, taken func(title string) bool) {
	for _, test := range []func(table.Column) bool{
		func(c table.Column) bool { return c.Periods && periodWords.In(c.Title) && !taken(c.Title) },
		func(c table.Column) bool { return periodWords.Is(c.Title) && c.Values },
		func(c table.Column) bool { return c.Periods && c.Typical < 2300 && !taken(c.Title) },
		func(c table.Column) bool {
			return c.Periods && c.Title == f.Columns[0].Title && c.Typical == f.Columns[0].Typical
		},
		func(c table.Column) bool { return periodWords.In(c.Title) && !taken(c.Title) },
		func(c table.Column) bool { return c.Counter },
	} {
		if c := claim(f, roles, rolePeriod, test); c >= 0 {
			if f.Columns[c].Whole && f.Columns[c].Typical < 2300 {
				claim(f, roles, roleQuarter, func(c table.Column) bool { return !c.Periods && (quarterWords.Is(c.Title) || monthWords.Is(c.Title)) })
			}
			return
		}
	}
}

// readPeriods reads the period of each body row, from one column or from a
// year and a quarter or month. Without either, the rows are numbered.
func readPeriods(f *table.Frame, roles []string) ([]table.Period, error) {
	c := slices.Index(roles, rolePeriod)
	if c < 0 {
		if len(withRole(roles, roleGroup, roleSector, roleFirm)) > 0 || !f.Overridden("column-1") && !f.Columns[0].Values && !f.Columns[0].Empty {
			return nil, askMapping("no column of periods was recognised")
		}
		f.Note("No column of periods was found, so each row was taken as the next period.")
		periods := make([]table.Period, len(f.Body))
		for i := range periods {
			periods[i] = table.Period{Unit: table.Index, N: i + 1}
		}
		return periods, nil
	}
	periods, err := f.Periods(f.Body, c)
	part := slices.Index(roles, roleQuarter)
	if err != nil || part < 0 || periods[0].Unit != table.Year {
		return periods, err
	}
	marker := " Q"
	if monthWords.In(f.Columns[part].Title) {
		marker = " "
	}
	for i, r := range f.Body {
		p, ok := table.ParsePeriod(periods[i].String()+marker+strings.TrimLeft(r.Cell(part), "QqTt"), true)
		if periods[i] = p; !ok || p.Unit == table.Year || p.Unit != periods[0].Unit {
			return nil, f.Fault(r, part, table.Quote(r.Cell(part))+" is not a quarter or month")
		}
	}
	return periods, nil
}

// fillMerged copies a label down into the blank cells under it, as a merged
// cell or a pivot table leaves them. It acts only where most cells are blank.
func fillMerged(f *table.Frame, c int) {
	blank := 0
	for _, r := range f.Body {
		if r.Cell(c) == "" {
			blank++
		}
	}
	if c < 0 || 2*blank < len(f.Body) || f.Body[0].Cell(c) == "" {
		return
	}
	for i, r := range f.Body {
		if c < len(r.Cells) && r.Cells[c] == "" {
			r.Cells[c] = f.Body[i-1].Cell(c)
		}
	}
	f.Say("labels in " + f.Name(c) + " filled down")
}

// count reads a number of obligors or events. A dash is zero; a blank is NaN.
func count(t *table.Table, r table.Row, c int, what string) (float64, error) {
	n, err := t.Number(r, c, what)
	switch {
	case err != nil:
		return 0, err
	case n.Dash:
		return 0, nil
	case n.Value < 0:
		return 0, t.Fault(r, c, table.Quote(r.Cell(c))+" is negative; expected "+what)
	case n.Percent:
		return 0, t.Fault(r, c, table.Quote(r.Cell(c))+" is a percentage; expected "+what)
	case n.Value > maxCohort:
		return 0, t.Fault(r, c, table.Quote(r.Cell(c))+" is above the limit of 1,000,000,000 for a cohort")
	}
	return n.Value, nil
}

// askMapping is the refusal of a table whose columns cannot be told apart.
func askMapping(missing string) error {
	return errors.New(missing + ". Say what each column is under “How it was read” (on the command line, with --read)")
}
