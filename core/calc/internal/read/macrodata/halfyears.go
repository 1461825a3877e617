package macrodata

import "github.com/rhoscope/rhoscope/core/calc/internal/read/table"

// ByHalfYear averages a series by quarter over complete calendar half-years, and labels each
// by the same one of its two quarters as like. A series with one value a half-year keeps its values.
func (s Series) ByHalfYear(like table.Period) Series {
	out, needed := Series{Name: s.Name}, 2
	if table.HalfYearly(s.Periods) {
		needed = 1
	}
	for t := 0; t+needed <= len(s.Periods); t++ {
		last := t + needed - 1
		if half := s.Periods[t].N / 2; s.Periods[last].N/2 == half {
			out.Periods = append(out.Periods, table.Period{Unit: table.Quarter, N: 2*half + like.N%2})
			out.Values = append(out.Values, (s.Values[t]+s.Values[last])/2)
		}
	}
	return out
}
