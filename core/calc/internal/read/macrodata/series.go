// Package macrodata reads a macroeconomic series.
package macrodata

import (
	"fmt"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/roles"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Series is a macroeconomic series, oldest first.
type Series struct {
	Name    string
	Periods []table.Period
	Values  []float64
}

// Read reads a column of dates and one of values.
func Read(t *table.Table) (Series, error) {
	f, err := t.Frame(false)
	if err != nil {
		return Series{}, err
	}
	const roleLevel = "value"
	assigned := make([]string, len(f.Columns))
	roles.ClaimPeriod(f, assigned, func(string) bool { return false })
	named := func(c table.Column) bool { return c.Values && table.Vocabulary("value|obs value").Is(c.Title) }
	if roles.Claim(f, assigned, roleLevel, named) < 0 {
		roles.Claim(f, assigned, roleLevel, func(c table.Column) bool { return c.Values && !c.Counter && !roles.PeriodWords.Is(c.Title) })
	}
	f.Roles(assigned, roles.Period, roles.Quarter, roleLevel)
	column := slices.Index(assigned, roleLevel)
	if column < 0 || !slices.Contains(assigned, roles.Period) {
		return Series{}, roles.AskMapping("a macro series needs a column of dates and one of values")
	}
	f.DecideDecimal(f.Body, []int{column}, nil)
	periods, err := roles.ReadPeriods(f, assigned)
	if err != nil {
		return Series{}, err
	}
	table.Coarsen(periods)
	values, rows := map[table.Period]float64{}, map[table.Period]table.Row{}
	for i, r := range f.Body {
		n, err := f.Number(r, column, "the series' value")
		if earlier, repeated := rows[periods[i]]; err != nil {
			return Series{}, err
		} else if repeated {
			return Series{}, f.Fault(r, slices.Index(assigned, roles.Period),
				fmt.Sprintf("the period %s appears twice; it is also at %s", periods[i], f.Place(earlier)))
		}
		if rows[periods[i]] = r; !n.Missing() {
			values[periods[i]] = n.Value
		}
	}
	s := Series{Name: f.Columns[column].Title}
	for _, p := range table.Distinct(periods) {
		if v, ok := values[p]; ok {
			s.Periods, s.Values = append(s.Periods, p), append(s.Values, v)
		}
	}
	if s.Periods == nil {
		return s, f.Fault(f.Body[0], column, "the series has no values")
	}
	t.Lead(fmt.Sprintf("%s (%s to %s)", table.Several(len(s.Periods), s.Periods[0].Unit.Noun()), s.Periods[0], s.Periods[len(s.Periods)-1]))
	return s, nil
}

// Average returns the series at a coarser frequency, from complete periods only.
func (s Series) Average(unit table.Unit) (Series, error) {
	own := s.Periods[0].Unit
	if own == unit {
		return s, nil
	}
	if own > unit || unit == table.Index {
		return s, fmt.Errorf("the macro series is by %s, which cannot be averaged to the data's periods, each a %s",
			own.Noun(), unit.Noun())
	}
	out, step := Series{Name: s.Name}, 1
	if gaps := table.Gaps(s.Periods); len(gaps) > 0 {
		if step = gaps[0]; own == table.Day {
			step = gaps[len(gaps)/2] // holidays shorten some
		}
	}
	for from := 0; from < len(s.Periods); {
		period, to, sum := s.Periods[from].In(unit), from, 0.0
		for ; to < len(s.Periods) && s.Periods[to].In(unit) == period; to++ {
			sum += s.Values[to]
		}
		complete := (to-from)*step*unit.PerYear() >= own.PerYear()
		if own == table.Day { // trading days or weeks: the first and the last must be there
			next := table.Period{Unit: unit, N: period.N + 1}
			complete = s.Periods[from].N-period.In(own).N < step+4 && next.In(own).N-s.Periods[to-1].N <= step+4
		}
		if complete {
			out.Periods, out.Values = append(out.Periods, period), append(out.Values, sum/float64(to-from))
		}
		from = to
	}
	return out, nil
}
