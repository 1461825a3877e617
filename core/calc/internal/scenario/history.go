package scenario

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// maxPeriods bounds the axis from the history's start to the scenario's end.
const maxPeriods = 20_000

// history is the calibrated series, with the settings that were not given filled in.
type history struct {
	Settings
	given, series macrodata.Series // as read, and at the calibration's frequency
	unit          table.Unit
	stride        int       // a period's length, in its unit
	values        []float64 // by position; NaN where a period is missing
	factor        macro.Factor
	onRate        []report.Finding // what the recipe does to a rate
}

func readHistory(t *table.Table, s Settings) (*history, error) {
	given, err := macrodata.Read(t)
	if err != nil {
		return nil, err
	}
	h := &history{Settings: s, given: given}
	h.Recipe, h.onRate = s.Resolve(given)
	if err := h.setFrequency(); err != nil {
		return nil, err
	}
	if h.series, err = h.averaged(given); err != nil {
		return nil, err
	}
	if len(h.series.Periods) < 3 || h.position(h.last()) >= maxPeriods {
		return nil, errors.New("the history must span from 3 to 20,000 of the calibration's periods")
	}
	made, err := h.Apply(h.series, h.stride)
	if err != nil {
		return nil, OfferRemedy(t, err)
	}
	h.values = h.spread(h.series.Periods, h.series.Values)
	mean, sd := stat.MeanStdDev(made.Cycle, nil)
	h.factor = macro.Factor{Transform: h.Transform, Mean: orElse(s.Mean, mean), SD: orElse(s.SD, sd), Lag: s.Lag}
	if made.Trend != nil {
		h.factor.Trend = h.spread(made.Periods, made.Trend)
	}
	h.YearSD = orElse(s.YearSD, macro.ObservedMeanSD(made.Cycle, h.PerYear))
	if h.YearEnd || h.PerYear == 1 {
		h.YearSD = 1
	}
	switch {
	case s.SD == 0:
		return nil, option.Problem(sdKey, "the deviation must be above 0")
	case !(h.factor.SD > 1e-10*math.Abs(h.factor.Mean)) || !(h.YearSD > 0):
		return nil, errors.New("the history is too short, or varies too little, to give a deviation")
	}
	return h, nil
}

func orElse(given, otherwise float64) float64 {
	if math.IsNaN(given) {
		return otherwise
	}
	return given
}

func (h *history) setFrequency() error {
	own := h.given.Periods[0].Unit
	if table.HalfYearly(h.given.Periods) {
		h.PerYear = cmp.Or(h.PerYear, 2)
	}
	h.PerYear, h.unit, h.stride = cmp.Or(h.PerYear, own.PerYear()), own, 1
	if own == table.Index {
		return nil
	}
	unit, known := map[int]table.Unit{1: table.Year, 2: table.Quarter, 4: table.Quarter, 12: table.Month}[h.PerYear]
	if !known {
		return option.Problem(perYearKey, "a scenario with dates needs a calibration with 1, 2, 4 or 12 periods a year")
	}
	h.unit, h.stride = unit, unit.PerYear()/h.PerYear
	return nil
}

// averaged takes a series to the calibration's frequency, from complete periods only.
func (h *history) averaged(s macrodata.Series) (macrodata.Series, error) {
	s, err := s.Average(h.unit)
	if err == nil && h.stride == 2 {
		s = s.ByHalfYear(table.Period{})
	}
	return s, err
}

func (h *history) last() table.Period { return h.series.Periods[len(h.series.Periods)-1] }

// position counts the calibration's periods from the history's first.
func (h *history) position(p table.Period) int { return (p.N - h.series.Periods[0].N) / h.stride }

func (h *history) period(position int) table.Period {
	return table.Period{Unit: h.unit, N: h.series.Periods[0].N + position*h.stride}
}

// spread puts values at their periods' positions.
func (h *history) spread(periods []table.Period, values []float64) []float64 {
	out := numeric.Filled(h.position(h.last())+1, math.NaN())
	for t, p := range periods {
		out[h.position(p)] = values[t]
	}
	return out
}

// before returns the value, as read, of the period before p.
func (h *history) before(p table.Period) (value float64, known bool) {
	p.N--
	if at := slices.Index(h.given.Periods, p); at >= 0 {
		return h.given.Values[at], true
	}
	return 0, false
}
