package defaultdata

import (
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/pivot"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/terms"
	"github.com/rhoscope/rhoscope/core/defaults"
)

// cellReader fills the groups' series from cells of counts and rates.
type cellReader struct {
	*survey
	mapping  roles.Mapping
	axis     panel.Axis
	fraction func(column int, n table.Number) (fraction, rounding float64)

	thousands map[int]float64        // what a column's counts are multiplied by, if not 1
	earlier   map[pivot.Cell]float64 // what a running total holds from earlier periods

	columns    []int    // of labels
	titles     []string // of each part of a group's name
	groups     panel.Names
	parts      [][]string
	series     []defaults.Series
	overLimit  bool
	rebuilt    roles.WholeCounts
	incomplete []string
	dashes     bool
}

// newReader reads the rows' periods. With named, the titles of the columns are part of the groups' names.
func (s *survey) newReader(m roles.Mapping, selection panel.Range, named bool) (*cellReader, []table.Period, error) {
	periods, err := roles.ReadPeriods(s.Frame, m.Roles)
	if err != nil {
		return nil, nil, err
	}
	table.Coarsen(periods)
	r := &cellReader{survey: s, mapping: m, columns: m.Columns(roles.Group)}
	for _, c := range r.columns {
		r.titles = append(r.titles, s.Columns[c].Title)
	}
	if named {
		r.titles = append(r.titles, "")
	}
	r.axis, err = panel.NewAxis(s.Table, periods, selection)
	return r, periods, err
}

// place returns the group and period to which a row's cells belong, and whether that period is selected.
func (r *cellReader) place(row table.Row, period table.Period, src source) (at [2]int, selected bool, err error) {
	t, selected := r.axis.Index[period]
	if !selected {
		return at, false, nil
	}
	var parts []string
	for _, c := range r.columns {
		if row.Cell(c) == "" {
			return at, true, r.Fault(row, c, "the group is blank")
		}
		parts = append(parts, row.Cell(c))
	}
	if src.name != "" {
		parts = append(parts, src.name)
	}
	g := r.groups.Add(terms.GroupName(parts))
	if g >= panel.MaxGroups {
		r.overLimit = true
		return at, false, nil
	}
	if g == len(r.series) {
		r.series, r.parts = append(r.series, make(defaults.Series, len(r.axis.Periods))), append(r.parts, parts)
	}
	return [2]int{g, t}, true, nil
}

func (r *cellReader) repeated(row, earlier table.Row, at [2]int) error {
	whose := ""
	if r.columns != nil {
		whose = " for " + table.Quote(r.groups.List[at[0]])
	}
	return r.Fault(row, r.mapping.Column(roles.Period),
		fmt.Sprintf("the period %s appears twice%s; it is also at %s", r.axis.Periods[at[1]], whose, r.Place(earlier)))
}

func (r *cellReader) count(row table.Row, c int, what string) (float64, error) {
	if r.crossTab && row.Cell(c) == "" {
		return 0, nil
	}
	n, err := panel.ReadCount(r.Table, row, c, what)
	if n -= r.earlier[pivot.Cell{Line: row.Line, Column: c}]; n < 0 && err == nil {
		return 0, r.Fault(row, c, table.Quote(row.Cell(c))+" is less than the running total of defaults before it")
	}
	if factor, scaled := r.thousands[c]; scaled {
		if n = math.Round(n * factor); n > panel.MaxCohort {
			return 0, r.Fault(row, c, table.Quote(row.Cell(c))+" thousand is above the limit of 1,000,000,000 for a cohort")
		}
	}
	return n, err
}

// read takes one group's size and outcome for one period, which may stand in different rows.
func (r *cellReader) read(at [2]int, sizeRow, row table.Row, src source) (err error) {
	size, outcome, rounding := 0.0, 0.0, 0.0
	var sizeErr error
	if src.size >= 0 {
		size, sizeErr = r.count(sizeRow, src.size, "a number of obligors")
	}
	if src.role == terms.RoleDefaults {
		outcome, err = r.count(row, src.outcome, "a number of defaults")
	} else {
		outcome, rounding, err = r.rate(row, src.outcome)
	}
	if r.Bad(sizeErr) || err != nil {
		return err
	}
	switch {
	case src.survivors && src.role == terms.RoleRate:
		return r.Fault(row, src.outcome, "a rate needs the number of all obligors, not of those who did not default")
	case src.survivors && !math.IsNaN(outcome):
		size += outcome
	}
	o := &r.series[at[0]][at[1]]
	switch {
	case math.IsNaN(size) != math.IsNaN(outcome) && src.size >= 0 && size != 0:
		if row.Line == 0 {
			row = sizeRow
		}
		r.incomplete = append(r.incomplete, fmt.Sprintf("%s %s (%s)", r.groups.List[at[0]], r.axis.Periods[at[1]], r.Place(row)))
	case math.IsNaN(outcome):
	case src.size < 0:
		*o = defaults.Rate(outcome)
	case src.role == terms.RoleRate:
		*o = defaults.Count(size, outcome*size)
		r.rebuilt.Add(&o.Defaults, rounding*size)
	case outcome > size:
		return r.Fault(row, src.outcome, fmt.Sprintf("%s defaults are more than the %s obligors",
			row.Cell(src.outcome), sizeRow.Cell(src.size)))
	default:
		*o = defaults.Count(size, outcome)
	}
	return nil
}

func (r *cellReader) rate(row table.Row, c int) (rate, rounding float64, err error) {
	n, err := r.Number(row, c, "a default rate")
	if n.Dash {
		n.Value, r.dashes = 0, true
	}
	if rate, rounding = r.fraction(c, n); err == nil && (rate < 0 || rate > 1) {
		err = r.Fault(row, c, table.Quote(row.Cell(c))+" is not a default rate between 0% and 100%")
	}
	return rate, rounding, err
}

func (r *cellReader) finish(counts bool) (Data, error) {
	if r.overLimit {
		return Data{}, panel.TooManyGroups()
	}
	if err := r.BadCells(); err != nil {
		return Data{}, err
	}
	r.rebuilt.Finish(r.Table)
	if counts {
		for _, s := range r.series {
			for t, o := range s {
				s[t] = defaults.Count(o.Obligors, o.Defaults)
			}
		}
		r.dropTotal()
	}
	for _, g := range slices.Backward(terms.SideGroups(r.Table, r.titles, r.groups.List, r.series)) {
		r.drop(g)
	}
	if r.incomplete != nil {
		r.Note("Left out because the obligors or the defaults are missing (enter 0 for no defaults): " + table.List(r.incomplete) + ".")
	}
	if r.dashes {
		r.Note("A dash was read as a default rate of zero. Leave the cell blank where the rate is unknown.")
	}
	d := Data{Periods: r.axis.Periods, Groups: r.groups.List, Series: r.series, Counts: counts}
	d.Labels, d.Graded = terms.LabelGroups(r.titles, r.parts)
	return conclude(r.Table, r.axis, d), nil
}

// dropTotal leaves out a group that is the sum of all the others in every period, whatever it is called.
func (r *cellReader) dropTotal() {
	if len(r.series) < 3 || slices.ContainsFunc(r.titles, terms.IsAlwaysLabel) {
		return
	}
	sums := make(defaults.Series, len(r.axis.Periods))
	for _, s := range r.series {
		for t, o := range s {
			sums[t].Obligors += o.Obligors
			sums[t].Defaults += o.Defaults
		}
	}
	g := slices.IndexFunc(r.series, func(s defaults.Series) bool {
		_, _, events := s.Totals()
		return events >= 10 && slices.EqualFunc(s, sums, func(o, sum defaults.Observation) bool {
			return 2*o.Obligors == sum.Obligors && 2*o.Defaults == sum.Defaults
		})
	})
	if g < 0 || r.Guess("total", "The group that adds up the others", terms.LeftOut, terms.LeftOut, "kept") != terms.LeftOut {
		return
	}
	r.Note(table.Quote(r.groups.List[g]) + " is the sum of the other groups in every period, and was left out as a total.")
	r.drop(g)
}

func (r *cellReader) drop(g int) {
	r.series, r.parts = slices.Delete(r.series, g, g+1), slices.Delete(r.parts, g, g+1)
	r.groups.List = slices.Delete(r.groups.List, g, g+1)
}
