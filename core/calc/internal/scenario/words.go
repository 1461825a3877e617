package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	yearlyShock = &figure.Quantity{Code: "shock", Name: "Macro shock", Format: report.Amount, Role: report.Observed}

	throughCalibration = &figure.Method{
		Code: "scenario", Name: "the scenario, through the calibration's transform", Heading: "shock/scenario", Source: figure.Perraudin,
		Formula: "m = (transformed value − trend − mean)/deviation, at the calibration's lag. A year's shock is the mean of its m over the deviation of a year's mean of the credit factor.",
		Assumes: "The loading holds beyond the range of the history, and a filter's trend continues at its last slope.",
		Use:     "To stress by a published path of the macro series.",
	}
)

// The kinds of finding on a scenario.
const (
	Gap          report.FindingKind = "scenario-gap"
	Overlap      report.FindingKind = "scenario-overlap"
	PartYear     report.FindingKind = "scenario-part-year"
	Cut          report.FindingKind = "scenario-cut"
	FarOut       report.FindingKind = "scenario-far-out"
	WholeHistory report.FindingKind = "scenario-whole-history"
)

// span names the periods at some positions.
func (h *history) span(from, to int) string {
	if from == to {
		return h.period(from).String()
	}
	return h.period(from).String() + " to " + h.period(to).String()
}

// findings says how the scenario joins the history, and what of it is left out. It had whole years before any cut.
func (p *Path) findings(given Settings, whole int) (found []report.Finding) {
	h := p.history
	add := func(kind report.FindingKind, severity report.Severity, text string) {
		found = append(found, report.Finding{Kind: kind, Severity: severity, Text: text})
	}
	first, last, end := p.given.Periods[0], p.given.Periods[len(p.given.Periods)-1], h.given.Periods[len(h.given.Periods)-1]
	joint := "The history ends in " + end.String() + " and the scenario starts in " + first.String() + ". "
	if first.Compare(end) <= 0 {
		add(Overlap, report.Remark, joint+"Where they overlap, the scenario's values are used.")
	}
	needed := max(0, h.Lag)
	if h.Transform == macro.Growth {
		needed++
	}
	gap := p.start - len(h.values)
	switch {
	case gap > 0 && needed > 0:
		add(Gap, report.Caution, joint+"The first shock needs values from between them, which count as a shock of 0. Extend the history.")
	case gap > 0 && h.Filter == HodrickPrescott:
		add(Gap, report.Caution, joint+"The trend is continued across the gap, and any error in it enters every shock. Extend the history.")
	case gap > 0:
		add(Gap, report.Remark, joint+"The shocks need no value from between them.")
	case needed > 0 && slices.ContainsFunc(h.values[p.start-needed:p.start], math.IsNaN):
		add(Gap, report.Caution, "The first shock needs a value that the history lacks, which counts as a shock of 0.")
	}
	// The last position whose value reaches a whole year.
	used := h.period(p.start + whole*h.PerYear - 1 - h.Lag)
	used.N += h.stride - 1
	if whole > len(p.Shocks) {
		add(Cut, report.Remark, fmt.Sprintf("The horizon takes the first %d of the scenario's %d years.", len(p.Shocks), whole))
	} else if at := slices.IndexFunc(p.given.Periods, func(q table.Period) bool { return q.Compare(used) > 0 }); at >= 0 {
		rest := last.String()
		if p.given.Periods[at] != last {
			rest = p.given.Periods[at].String() + " to " + rest
		}
		add(PartYear, report.Remark, "The end of the scenario, "+rest+", makes no whole year and is left out.")
	}
	if far := farthest(p.Shocks); far > farShock {
		add(FarOut, report.Caution, "The scenario reaches "+report.Amount.Show(far)+" standard deviations from the mean, where the "+
			"calibration has hardly any data, so the losses are an extrapolation. "+p.whyFar(farShock))
	}
	for _, f := range h.onRate {
		if !math.IsNaN(given.Mean) || !math.IsNaN(given.SD) {
			f.Remedies = nil // these belong to the recipe, so only a new calibration can change it
		}
		found = append(found, f)
	}
	if math.IsNaN(given.Mean) || math.IsNaN(given.SD) {
		add(WholeHistory, report.Caution, "The calibration's mean or deviation is not given, so that of the whole history, "+
			h.span(0, len(h.values)-1)+", is used. That suits the loadings only if they were calibrated on those periods.")
	}
	return found
}

// whyFar names the likely cause of shocks beyond a bound, and what to do about it.
func (p *Path) whyFar(bound float64) string {
	const cause = "The shocks are measured against the history's trend, continued at its last slope"
	switch level := p.withLevelTrend(); {
	case p.history.factor.Trend != nil && isRate(p.history.given):
		return cause + ", though a rate has no lasting trend. Calibrate again with no transform and no trend filter."
	case level <= bound:
		return cause + "; against its last value they would reach " + report.Amount.Show(level) +
			". Calibrate again on the series' growth, which needs no trend."
	}
	return "Check that it is the history's series, in the same units and on the same base."
}

func (p *Path) name() string { return cmp.Or(p.history.given.Name, "Macro series") }

// account says how the values became shocks.
func (p *Path) account() string {
	h := p.history
	noun := table.PeriodNoun(h.series.Periods)
	text := fmt.Sprintf("As in the calibration, each %s's %s is standardised with a mean of %.4g and a deviation of %.4g.",
		noun, h.Short(), math.Round(h.factor.Mean/h.factor.SD*1e6)/1e6*h.factor.SD+0, h.factor.SD)
	if p.given.Periods[0].Unit != h.unit {
		text = "The scenario is averaged over whole " + noun + "s. " + text
	}
	if h.Filter == HodrickPrescott {
		text += " The trend is the history's, continued at its last slope."
	}
	if h.Lag > 0 {
		text += " It acts " + table.Several(h.Lag, noun) + " later, so the first year rests on history too."
	} else if h.Lag < 0 {
		text += " It acts " + table.Several(-h.Lag, noun) + " earlier."
	}
	switch {
	case h.PerYear == 1:
	case h.YearEnd:
		text += " The calibration's rows each counted twelve months, so a year's shock is that of its last " + noun + "."
	default:
		text += fmt.Sprintf(" A year's shock is the mean of its %d %ss over %.3f: that is the deviation of a year's factor, "+
			"in those of one %s's.", h.PerYear, noun, h.YearSD, noun)
	}
	return text
}
