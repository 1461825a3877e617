package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// A yearly shock beyond farShock standard deviations gets a warning, and one beyond maxShock is refused.
const farShock, maxShock = 5, 20

// Use is what a workspace does with a scenario.
type Use struct {
	Years     int              // at which to cut the path; 0 for none
	MostYears int              // at which to cut it otherwise
	Concerns  report.Scope     // the rows that rest on it
	Inherited []report.Finding // from the calibration, which need no repeating
}

// Path is a scenario as yearly shocks.
type Path struct {
	Shocks []float64 // in standard deviations, by year
	Years  []string  // the periods of each shock

	history       *history
	given, series macrodata.Series // in the history's units: as read, and at the calibration's frequency
	start         int              // the position of its first period
	factor        []float64        // by period from start
	figures       []*figure.Figure // of the shocks
}

// Read reads the scenario and its history, and enters the shocks and the findings on them. It returns nil if there is no scenario.
func Read(w *work.Work, s Settings, use Use) (*Path, error) {
	if !w.Given(PathInput) {
		return nil, nil
	}
	if !w.Given(HistoryInput) {
		return nil, &report.Problem{Input: HistoryInput, Message: "a scenario needs the history of the series that the loadings were " +
			"calibrated on; open a calibration that has a macro series by month, quarter or year, or give that history"}
	}
	h, err := work.Read(w, HistoryInput, func(t *table.Table) (*history, error) { return readHistory(t, s) })
	if err != nil {
		return nil, err
	}
	p, err := work.Read(w, PathInput, h.readPath)
	if err != nil {
		return nil, err
	}
	whole := len(p.Shocks)
	p.Shocks = p.Shocks[:min(whole, cmp.Or(use.Years, use.MostYears))]
	for year, shock := range p.Shocks {
		key := figure.Key{Quantity: yearlyShock, Method: throughCalibration, Period: strconv.Itoa(year + 1)}
		p.figures = append(p.figures, w.PutValue(key, shock, nil))
		from := p.start + year*h.PerYear
		p.Years = append(p.Years, h.span(from, from+h.PerYear-1))
	}
	for _, f := range p.findings(s, whole) {
		if slices.ContainsFunc(use.Inherited, func(old report.Finding) bool { return old.Kind == f.Kind }) {
			continue
		}
		f.Concerns = use.Concerns
		w.Find(f)
	}
	return p, nil
}

func (h *history) readPath(t *table.Table) (*Path, error) {
	given, err := macrodata.ReadNamed(t, h.given.Name)
	if err != nil {
		return nil, err
	}
	if skipped := table.Skipped(given.Periods); skipped != nil {
		return nil, errors.New("the scenario has no value for " + table.List(skipped))
	}
	if own := given.Periods[0].Unit; own > h.unit || own != h.unit && h.unit == table.Index {
		return nil, fmt.Errorf("the scenario is by %s, and the calibration needs a value for each %s", own.Noun(), table.PeriodNoun(h.series.Periods))
	}
	p := &Path{history: h}
	if p.given, err = h.inUnits(t, given); err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(p.given.Values, func(v float64) bool { return v <= 0 }); at >= 0 && h.Transform != macro.Untransformed {
		return nil, fmt.Errorf("the scenario is %.6g in %s, and has no logarithm, which the calibration takes", p.given.Values[at], given.Periods[at])
	}
	if err := p.average(); err != nil {
		return nil, err
	}
	if p.start = h.position(p.series.Periods[0]); p.start+len(p.series.Values) > maxPeriods {
		return nil, errors.New("the scenario ends more than 20,000 periods after the history starts")
	}
	if p.factor, err = h.factor.Along(h.values, p.start, p.series.Values); err != nil {
		return nil, fmt.Errorf("the scenario starts in %s and the history in %s: %w", given.Periods[0], h.given.Periods[0], err)
	}
	if p.Shocks = h.yearly(p.factor); p.Shocks == nil {
		return nil, errShort
	}
	if at := slices.IndexFunc(p.Shocks, func(z float64) bool { return !(math.Abs(z) <= maxShock) }); at >= 0 {
		return nil, fmt.Errorf("year %d of the scenario is a shock of %.3g standard deviations, beyond the limit of %d. %s",
			at+1, p.Shocks[at], maxShock, strings.TrimSuffix(p.whyFar(maxShock), "."))
	}
	return p, nil
}

// yearly turns the factor by period into shocks by year.
func (h *history) yearly(factor []float64) []float64 {
	shocks := macro.Yearly(factor, h.PerYear, h.YearSD)
	for year := 0; h.YearEnd && year < len(shocks); year++ {
		shocks[year] = factor[(year+1)*h.PerYear-1]
	}
	return shocks
}

func farthest(shocks []float64) float64 { return max(slices.Max(shocks), -slices.Min(shocks)) }

// withLevelTrend is the farthest shock if the trend stays at its last value. It is NaN without a trend.
func (p *Path) withLevelTrend() float64 {
	h, level := p.history, p.history.factor
	if level.Trend == nil {
		return math.NaN()
	}
	level.Trend = append(slices.Clone(level.Trend), level.Trend[len(level.Trend)-1])
	factor, err := level.Along(h.values, p.start, p.series.Values)
	if err != nil {
		return math.NaN()
	}
	return farthest(h.yearly(factor)[:len(p.Shocks)])
}

var errShort = errors.New("the scenario does not cover a whole year")

// average takes the scenario to the calibration's frequency. The history completes a first period that the scenario enters midway.
func (p *Path) average() (err error) {
	h, s := p.history, p.given
	first := s.Periods[0]
	opening := first.In(h.unit)
	opening.N -= opening.N % h.stride
	for first.Unit != table.Day && !table.HalfYearly(p.given.Periods) && s.Periods[0].N > opening.In(first.Unit).N {
		value, known := h.before(s.Periods[0])
		if !known {
			noun := table.PeriodNoun(h.series.Periods)
			return fmt.Errorf("the calibration is by calendar %s, and the scenario starts in %s; add the earlier values of that %s",
				noun, first, noun)
		}
		s.Periods = slices.Concat([]table.Period{{Unit: first.Unit, N: s.Periods[0].N - 1}}, s.Periods)
		s.Values = slices.Concat([]float64{value}, s.Values)
	}
	if p.series, err = h.averaged(s); err != nil {
		return err
	}
	if len(p.series.Periods) == 0 {
		return errShort
	}
	last := len(p.series.Periods) - 1
	if p.series.Periods[last].N-p.series.Periods[0].N != last*h.stride {
		return errors.New("the scenario lacks a value for some " + table.PeriodNoun(h.series.Periods) + "s of the calibration")
	}
	return nil
}
