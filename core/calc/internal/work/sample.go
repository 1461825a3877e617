package work

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Cover records the periods on which the estimates rest, and the level of their intervals.
// Each row overlaps so many that follow it, as twelve-month rates taken every month do.
func (w *Work) Cover(periods []table.Period, overlap int, level float64) {
	first, last := periods[0], periods[len(periods)-1]
	w.sample = report.Sample{First: first.String(), Last: last.String(), Periods: len(periods), Level: level}
	w.sample.Numbered = first.Unit == table.Index
	after := last
	after.N++
	if len(periods) > 1 {
		after.N += overlap * (last.N - first.N) / (len(periods) - 1)
	}
	w.sample.From, w.sample.To = first.In(table.Day).N, after.In(table.Day).N-1
}
