// Package input reads each workspace's data out of a table: it decides what
// the columns are for, checks the cells, and returns panels of numbers.
package input

import (
	"errors"
	"fmt"
	"math"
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

// Range selects periods, both ends included. An empty end is open.
type Range struct{ From, To string }

// test returns the function that says whether a period of the given unit is selected.
func (r Range) test(unit table.Unit) (func(table.Period) bool, error) {
	ends := [2]*table.Period{}
	for i, text := range []string{r.From, r.To} {
		if text = strings.TrimSpace(text); text == "" {
			continue
		}
		p, ok := table.ParsePeriod(text, true)
		if other, either := table.ParsePeriod(text, false); !ok {
			p, ok = other, either
		} else if either && other != p && !strings.Contains(text, ".") {
			return nil, errors.New("the date " + table.Quote(text) + " could be day first or month first; write it like 2008-09-30")
		}
		if unit == table.Index {
			n, number := table.ParseTyped(text, true)
			p, ok = table.Period{Unit: table.Index, N: int(n)}, number
		}
		if !ok {
			return nil, errors.New(table.Quote(text) + " is not a period to start or end at; expected one like 2008, 2008Q3 or 2008-09-30")
		}
		ends[i] = &p
	}
	return func(p table.Period) bool {
		return (ends[0] == nil || p.Compare(*ends[0]) >= 0) && (ends[1] == nil || p.Compare(*ends[1]) <= 0)
	}, nil
}

// axis is the selected periods in order.
type axis struct {
	periods []table.Period
	index   map[table.Period]int
}

func newAxis(t *table.Table, periods []table.Period, r Range) (axis, error) {
	all := table.Distinct(periods)
	selected, err := r.test(all[0].Unit)
	if err != nil {
		return axis{}, err
	}
	a := axis{index: map[table.Period]int{}}
	for _, p := range all {
		if selected(p) {
			a.index[p], a.periods = len(a.periods), append(a.periods, p)
		}
	}
	switch {
	case len(a.periods) == 0:
		return a, fmt.Errorf("no period lies in the selected range; the data run from %s to %s", all[0], all[len(all)-1])
	case len(a.periods) > maxPeriods:
		return a, errors.New("the data have more than the limit of 20,000 periods")
	case len(a.periods) < len(all):
		t.Say(table.Several(len(all)-len(a.periods), all[0].Unit.Noun()) + " outside the range left out")
	}
	return a, nil
}

// describe says how many groups and periods there are, and notes those skipped.
func (a axis) describe(t *table.Table, groups int, noun string) {
	first, last := a.periods[0], a.periods[len(a.periods)-1]
	t.Lead(fmt.Sprintf("%s × %s (%s to %s)", table.Several(groups, noun), table.Several(len(a.periods), first.Unit.Noun()), first, last))
	if skipped := table.Skipped(a.periods); skipped != nil {
		t.Note("The data have no rows for " + table.List(skipped) + ".")
	}
}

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

const percentWords table.Vocabulary = "%|percent*|pct|prozent|pourcent*|porcentaje|per cent"

// rateUnit records the unit of unmarked rates and returns what turns a cell into a fraction.
func rateUnit(t *table.Table, key, label, guess string) func(table.Number) (fraction, rounding float64) {
	unit := t.Guess(key, label, guess, "fractions", "percent", "basis points")
	t.Say(label + " " + unit)
	return func(n table.Number) (float64, float64) {
		divisor := map[string]float64{"fractions": 1, "percent": 100, "basis points": 1e4}[unit]
		if n.Percent {
			divisor = 100
		}
		return n.Value / divisor, 0.5 * math.Pow(10, -float64(n.Decimals)) / divisor
	}
}

// guessUnit takes rates as percent where marked so or where any exceeds 1.
func guessUnit(f *table.Frame, columns []int) string {
	for _, c := range columns {
		if table.Vocabulary("bp|bps|basis point*|basispunkte").In(f.Columns[c].Title) {
			return "basis points"
		}
	}
	for _, c := range columns {
		if f.Columns[c].Percent || percentWords.In(f.Columns[c].Title) || slices.ContainsFunc(f.Body, func(r table.Row) bool {
			n, _ := f.Number(r, c, "")
			return n.Value > 1
		}) {
			return "percent"
		}
	}
	if slices.ContainsFunc(slices.Concat(f.Titles, f.Head), func(r table.Row) bool { return r.Filled() == 1 && percentWords.In(r.Text()) }) {
		return "percent"
	}
	return "fractions"
}

// wholeCounts rounds counts that were rebuilt from rounded rates, if every one
// of them lies within its rate's rounding of a whole number.
type wholeCounts struct {
	counts []*float64
	broken bool
}

func (w *wholeCounts) add(count *float64, slack float64) {
	w.counts = append(w.counts, count)
	w.broken = w.broken || math.Abs(*count-math.Round(*count)) > slack+1e-9
}

func (w *wholeCounts) finish(t *table.Table) {
	if w.broken {
		t.Note("The counts are rate × cohort size, and are not whole numbers.")
		return
	}
	for _, count := range w.counts {
		*count = math.Round(*count)
	}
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
