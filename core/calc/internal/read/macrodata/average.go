package macrodata

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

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
