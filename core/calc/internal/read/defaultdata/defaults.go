// Package defaultdata reads default counts and rates by group and period.
package defaultdata

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/report"
)

// Data is default data by group, on one time axis.
type Data struct {
	Periods []table.Period
	Groups  []string
	Series  []defaults.Series
	Counts  bool // cohort sizes are known
}

// source is the columns of one group, or of all groups in a long table.
type source struct {
	name          string
	size, outcome int // size is −1 for rates alone
}

// Read reads default counts or rates: long, wide or with periods across.
func Read(t *table.Table, selection panel.Range) (Data, error) {
	f, err := t.Frame(false)
	if err != nil {
		return Data{}, err
	}
	assigned := guessDefaultRoles(f)
	f.Roles(assigned, roles.Period, roles.Quarter, roles.Group, roleObligors, roleDefaults, roleRate)
	sources, err := pairColumns(f, assigned)
	if err != nil {
		return Data{}, err
	}
	counts := roles.Columns(assigned, roleObligors, roleDefaults)
	f.DecideDecimal(f.Body, roles.Columns(assigned, roleObligors, roleDefaults, roleRate), counts)
	roles.FillMerged(f, slices.Index(assigned, roles.Period))
	periods, err := roles.ReadPeriods(f, assigned)
	if err != nil {
		return Data{}, err
	}
	table.Coarsen(periods)
	r := defaultsReader{Frame: f, roles: assigned, lines: map[[2]int]table.Row{}}
	if r.axis, err = panel.NewAxis(t, periods, selection); err != nil {
		return Data{}, err
	}
	if rates := roles.Columns(assigned, roleRate); rates != nil {
		r.fraction = roles.RateUnit(t, "rates", "rates in", roles.GuessUnit(f, rates))
	}
	for i, row := range f.Body {
		for _, s := range sources {
			if err := r.read(row, periods[i], s); err != nil {
				return Data{}, err
			}
		}
	}
	return r.finish(sources[0].size >= 0)
}

// pairColumns matches each column of defaults or rates with its cohort sizes.
func pairColumns(f *table.Frame, assigned []string) ([]source, error) {
	sizes, outcomes := roles.Columns(assigned, roleObligors), roles.Columns(assigned, roleDefaults, roleRate)
	nameOf := func(c int) string {
		if m := measureOf(f.Columns[c].Title); m.role != "" && (sizes != nil || !m.weak) {
			return m.group
		}
		return strings.TrimSuffix(strings.TrimSuffix(f.Columns[c].Title, "(%)"), " ")
	}
	switch {
	case outcomes == nil:
		return nil, roles.AskMapping("no column of defaults or default rates was recognised")
	case sizes == nil && slices.Contains(assigned, roleDefaults):
		return nil, roles.AskMapping("default counts need cohort sizes, and no column of obligors was recognised")
	case len(outcomes) == 1 && len(sizes) == 1:
		s := source{"", sizes[0], outcomes[0]}
		name := nameOf(s.outcome)
		if strings.EqualFold(name, nameOf(s.size)) && !slices.Contains(assigned, roles.Group) && !table.TotalWords.Is(name) {
			s.name = name
		}
		return []source{s}, nil
	case sizes != nil && len(sizes) != len(outcomes):
		return nil, roles.AskMapping(fmt.Sprintf("the table has %s of obligors but %d of defaults or rates",
			table.Several(len(sizes), "column"), len(outcomes)))
	}
	var sources []source
	for i, c := range outcomes {
		s := source{nameOf(c), -1, c}
		if sizes != nil {
			at := slices.IndexFunc(sizes, func(k int) bool { return strings.EqualFold(nameOf(k), s.name) })
			if s.name == "" || f.Overridden("column-"+strconv.Itoa(c+1)) && at < 0 {
				at = i
			} else if at < 0 {
				return nil, roles.AskMapping("no column of obligors matches " + f.Name(c))
			}
			s.size = sizes[at]
		}
		switch {
		case len(outcomes) == 1 && slices.Contains(assigned, roles.Group):
			s.name = ""
		case len(outcomes) > 1 && table.TotalWords.Is(s.name):
			f.Say(f.Name(c) + " ignored as a total")
			continue
		case len(outcomes) > 1 && s.name == "":
			s.name = "column " + strconv.Itoa(c+1)
		}
		if slices.ContainsFunc(sources, func(other source) bool { return strings.EqualFold(other.name, s.name) }) {
			return nil, roles.AskMapping("two columns belong to the group " + table.Quote(s.name))
		}
		sources = append(sources, s)
	}
	if sources == nil {
		return nil, roles.AskMapping("every column is a total")
	}
	return sources, nil
}

type defaultsReader struct {
	*table.Frame
	roles    []string
	axis     panel.Axis
	fraction func(table.Number) (fraction, rounding float64)

	groups     panel.Names
	series     []defaults.Series
	lines      map[[2]int]table.Row // where each group's period was read
	rebuilt    roles.WholeCounts
	incomplete []string
	dashes     bool
}

func (r *defaultsReader) groupOf(row table.Row, s source) (int, error) {
	var parts []string
	for _, c := range roles.Columns(r.roles, roles.Group) {
		if row.Cell(c) == "" {
			return 0, r.Fault(row, c, "the group is blank")
		}
		parts = append(parts, row.Cell(c))
	}
	if s.name != "" {
		parts = append(parts, s.name)
	} else if parts == nil {
		parts = []string{panel.Ungrouped}
	}
	g := r.groups.Add(strings.Join(parts, " / "))
	if g == panel.MaxGroups {
		return 0, panel.TooManyGroups()
	} else if g == len(r.series) {
		r.series = append(r.series, make(defaults.Series, len(r.axis.Periods)))
	}
	return g, nil
}

// read takes one group's cells from one row.
func (r *defaultsReader) read(row table.Row, period table.Period, s source) error {
	t, selected := r.axis.Index[period]
	if !selected {
		return nil
	}
	g, err := r.groupOf(row, s)
	if err != nil {
		return err
	}
	key := [2]int{g, t}
	if !slices.Contains(r.roles, roles.Group) {
		key[0] = -1 - s.outcome
	}
	if earlier, repeated := r.lines[key]; repeated {
		whose := ""
		if slices.Contains(r.roles, roles.Group) {
			whose = " for " + table.Quote(r.groups.List[g])
		}
		return r.Fault(row, slices.Index(r.roles, roles.Period),
			fmt.Sprintf("the period %s appears twice%s; it is also at %s", period, whose, r.Place(earlier)))
	}
	r.lines[key] = row
	size, outcome, rounding := 0.0, 0.0, 0.0
	if s.size >= 0 {
		if size, err = panel.ReadCount(r.Table, row, s.size, "a number of obligors"); err != nil {
			return err
		}
	}
	if r.roles[s.outcome] == roleDefaults {
		outcome, err = panel.ReadCount(r.Table, row, s.outcome, "a number of defaults")
	} else {
		outcome, rounding, err = r.rate(row, s.outcome)
	}
	o := &r.series[g][t]
	switch {
	case err != nil:
		return err
	case math.IsNaN(size) != math.IsNaN(outcome) && s.size >= 0 && size != 0:
		r.incomplete = append(r.incomplete, fmt.Sprintf("%s %s (%s)", r.groups.List[g], period, r.Place(row)))
	case math.IsNaN(outcome):
	case s.size < 0:
		*o = defaults.Rate(outcome)
	case r.roles[s.outcome] == roleRate:
		*o = defaults.Count(size, outcome*size)
		r.rebuilt.Add(&o.Defaults, rounding*size)
	case outcome > size:
		return r.Fault(row, s.outcome, fmt.Sprintf("%s defaults are more than the %s obligors", row.Cell(s.outcome), row.Cell(s.size)))
	default:
		*o = defaults.Count(size, outcome)
	}
	return nil
}

func (r *defaultsReader) rate(row table.Row, c int) (rate, rounding float64, err error) {
	n, err := r.Number(row, c, "a default rate")
	if n.Dash {
		n.Value, r.dashes = 0, true
	}
	if rate, rounding = r.fraction(n); err == nil && (rate < 0 || rate > 1) {
		err = r.Fault(row, c, table.Quote(row.Cell(c))+" is not a default rate between 0% and 100%")
	}
	return rate, rounding, err
}

// implausibleFractions reports whether rates that were only guessed to be
// fractions are high enough to be small percentages.
func (r *defaultsReader) implausibleFractions() bool {
	var sum, count float64
	for _, s := range r.series {
		for _, rate := range s.Rates() {
			sum, count = sum+rate, count+1
		}
	}
	return sum > 0.15*count && slices.ContainsFunc(r.Reading.Guesses, func(g report.Guess) bool {
		return g.Key == "rates" && g.Value == "fractions" && !g.Overridden
	})
}

func (r *defaultsReader) finish(counts bool) (Data, error) {
	r.rebuilt.Finish(r.Table)
	var absent []string
	for g, s := range r.series {
		for t, o := range s {
			if counts {
				s[t] = defaults.Count(o.Obligors, o.Defaults)
			}
		}
		if periods, _, _ := s.Totals(); periods < len(s) {
			absent = append(absent, fmt.Sprintf("%s (%d of %d)", r.groups.List[g], periods, len(s)))
		}
	}
	if r.axis.Describe(r.Table, len(r.series), "group"); !counts {
		r.Say("no cohort sizes")
	}
	if r.incomplete != nil {
		r.Note("Left out because the obligors or the defaults are missing (enter 0 for no defaults): " + table.List(r.incomplete) + ".")
	}
	if absent != nil && len(r.series) > 1 {
		r.Note("Some groups do not cover every period: " + table.List(absent) + ".")
	}
	if absent != nil && len(r.series) == 1 {
		r.Note("Not every period has data: " + strings.TrimPrefix(absent[0], panel.Ungrouped+" ") + ".")
	}
	if r.implausibleFractions() {
		r.Note("Read as fractions, these rates average over 15%. If they are percentages, change their unit under “How it was read”.")
	}
	if r.dashes {
		r.Note("A dash was read as a default rate of zero. Leave the cell blank where the rate is unknown.")
	}
	if len(r.axis.Periods) < 2 {
		return Data{}, errors.New("the data hold one period (" + r.axis.Periods[0].String() +
			"); a correlation needs at least two periods, and is only useful with ten or more")
	}
	return Data{r.axis.Periods, r.groups.List, r.series, counts}, nil
}
