package counts

import (
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// The kinds of finding on the periods' length.
const (
	NotYearly     report.FindingKind = "not-yearly"
	UnknownLength report.FindingKind = "period-length"
	Overlapping   report.FindingKind = "overlapping"
	MayOverlap    report.FindingKind = "may-overlap"
)

const (
	yearWords table.Vocabulary = "12 m|12 mo|12 month*|twelve month*|1 y|1 yr|1 year|one year|4 quarter*|four quarter*|annual|annualis*|" +
		"annualiz*|trailing|ttm|ltm|12 monat*|1 jahr*|einjahr*|12 mois|1 an|12 meses|12 mesi"
	eventWords table.Vocabulary = "default*|def|dflt|dr|odr|bad|bads|ausfall*|defaut*|defaill*|incumpli*|impago*|insolven*|" +
		"charge off*|migration*|transition*"
	forecastWords table.Vocabulary = "pd|probabilit*|expected|predict*|forecast*|report|study|review"
)

// Titled returns a reader that also notes any title which says that the table's events are those of twelve months.
func Titled[T any](title *string, read func(*table.Table) (T, error)) func(*table.Table) (T, error) {
	return func(t *table.Table) (T, error) {
		*title = yearTitle(t)
		return read(t)
	}
}

func yearTitle(t *table.Table) string {
	for _, row := range t.Rows[:min(len(t.Rows), 6)] {
		for _, cell := range row.Cells {
			if yearWords.In(cell) && eventWords.In(cell) && !forecastWords.In(cell) {
				return cell
			}
		}
	}
	return ""
}

var (
	coversYear   = report.Remedy{Label: "Each row covers twelve months", Options: map[string]string{CoversKey: string(CoverYear)}}
	coversPeriod = report.Remedy{Label: "Each row covers its own period", Options: map[string]string{CoversKey: string(CoverPeriod)}}
	// yearlyScope is the rows that hang on the periods' length.
	yearlyScope = report.Scope{Quantities: figure.Codes(YearlyPD, YearlyRho, Capital)}
)

// CheckTiming enters the findings on how long the periods are and what a row covers.
func (f Fitter) CheckTiming() {
	for _, finding := range f.timing() {
		f.Find(finding)
	}
	if f.Clock.CoversYear && f.Clock.PerYear > 1 {
		f.Find(overlapping(f.Calibration.Settings.Persistent()))
	}
}

// timing lists the findings on which every yearly value rests.
func (c *Calibration) timing() (findings []report.Finding) {
	clock, unstated := c.Clock, c.Settings.Timing.Covers == CoverUnstated
	if clock.Numbered || clock.Uneven {
		findings = append(findings, unknownLength(clock))
	}
	switch {
	case clock.CoversYear && unstated:
		return append(findings, titledYear(c.YearTitle))
	case clock.Compounded() == 1:
		return findings
	case unstated && c.seemsToOverlap():
		findings = append(findings, mayOverlap)
	}
	return append(findings, compounded(clock, unstated))
}

// seemsToOverlap looks for the marks of a moving yearly sum in the groups' total. Its events change
// from row to row by less than chance alone would make them; or a rise in its rate is
// undone a year later, when those events leave the sum, and not at once.
func (c *Calibration) seemsToOverlap() bool {
	events, rates := c.totals()
	var changes []float64
	noise, degrees := 0.0, 0
	for t := 1; t < len(rates); t++ {
		changes = append(changes, rates[t]-rates[t-1])
		if both := events[t] + events[t-1]; t%2 == 1 && both >= 10 {
			share := (rates[t] + rates[t-1]) / 2
			noise, degrees = noise+math.Pow(events[t]-events[t-1], 2)/(both*(1-min(share, 0.5))), degrees+1
		}
	}
	if degrees >= 4 && numeric.ChiSquareTail(noise, degrees) > 0.999 {
		return true
	}
	year := c.Clock.Compounded()
	if len(changes) < 4*year {
		return false
	}
	at := func(lag int) float64 {
		return numeric.Autocovariance(changes, lag) / numeric.Autocovariance(changes, 0)
	}
	return at(year) < -max(0.25, 2.3/math.Sqrt(float64(len(changes)))) && at(1) > -0.25
}

// totals returns the moves down of all groups together and their rate, for each period that has data. Rates alone have no events.
func (c *Calibration) totals() (events, rates []float64) {
	for t := range c.Periods {
		var down, weighted, weights float64
		for _, group := range c.Groups {
			if group.Series == nil {
				for _, cohort := range group.Panel.Cohorts[t] {
					down, weighted, weights = down+cohort.Down, weighted+cohort.Down, weights+cohort.Size()
				}
			} else if o := group.Series[t]; o.Observed {
				weight := max(1, o.Obligors)
				down, weighted, weights = down+o.Defaults, weighted+weight*o.Rate, weights+weight
			}
		}
		if weights > 0 {
			events, rates = append(events, down), append(rates, weighted/weights)
		}
	}
	return events, rates
}

func unknownLength(c Clock) report.Finding {
	f := report.Finding{Kind: UnknownLength, Severity: report.Caution, Concerns: yearlyScope,
		Text: "How long is a period? These are only numbered, so Basel's ρ, capital and Stress take each as a year."}
	lengths := []int{1, 2, 4, 12}
	if c.Uneven {
		f.Text = "How long is a period? The dates are unevenly spaced or do not divide a year. Basel's ρ, capital and Stress take " +
			table.Several(int(c.PerYear), "period") + " as a year."
		lengths = slices.Insert(slices.DeleteFunc(lengths, func(n int) bool { return n == int(c.PerYear) }), 0, int(c.PerYear))
	}
	for _, n := range lengths {
		f.Remedies = append(f.Remedies, report.Remedy{
			Label: table.Several(n, "period") + " a year", Options: map[string]string{PerYearKey: strconv.Itoa(n)},
		})
	}
	return f
}

func titledYear(title string) report.Finding {
	return report.Finding{
		Kind: report.Question, Severity: report.Grave, Concerns: yearlyScope, Remedies: []report.Remedy{coversYear, coversPeriod},
		Text: "Does each row cover twelve months? The title " + table.Quote(title) + " suggests so, and the rows were taken to overlap and not compounded.",
	}
}

var mayOverlap = report.Finding{
	Kind: MayOverlap, Severity: report.Grave, Concerns: yearlyScope, Remedies: []report.Remedy{coversYear, coversPeriod},
	Text: "Does each row cover twelve months? The rows move like overlapping yearly sums. They were compounded as separate periods, which overstates the yearly PD several times if they do overlap.",
}

func compounded(c Clock, unstated bool) report.Finding {
	f := report.Finding{Kind: NotYearly, Severity: report.Remark, Concerns: yearlyScope,
		Text: "Each row is taken to count one " + c.Noun() + ", and " + strconv.Itoa(c.Compounded()) +
			" are compounded to the yearly values that Basel's ρ, capital and Stress use. Correlations between groups and macro loadings stay those of one " +
			c.Noun() + "."}
	if unstated {
		f.Remedies = []report.Remedy{coversYear}
	}
	return f
}

func overlapping(persistent bool) report.Finding {
	const opening = "The rows overlap, since each covers twelve months: they are dependent, and are never compounded. "
	if persistent {
		return report.Finding{Kind: Overlapping, Severity: report.Caution,
			Text: opening + "The persistent factor takes up the overlap, so φ overstates how far one year predicts the next, and ρ runs high where a row has few events."}
	}
	return report.Finding{Kind: Overlapping, Severity: report.Grave, Remedies: []report.Remedy{letPersist},
		Text: opening + "The intervals take them as independent and are much too narrow."}
}
