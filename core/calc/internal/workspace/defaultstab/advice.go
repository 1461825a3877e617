package defaultstab

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/report"
)

// whichToTrust names the method that suits these data best, of those that were computed.
func (r *Result) whichToTrust() string {
	best, reason := r.Method, "It allows for the size of each cohort, and takes a period without defaults as it is."
	if !r.Data.Counts {
		reason = "Without cohort sizes no method can tell sampling noise from correlation, but a likelihood makes the most of the rates."
	}
	if slices.ContainsFunc(r.Within, func(m Margins) bool { return m.Method == catalogue.REML }) {
		best = catalogue.REML
		reason += " It also allows for the PD being estimated from the same " + table.Several(len(r.Periods), "period") + "."
	}
	text := "For these data, trust " + best.Name + ". " + reason
	if best != r.Lead.Method {
		text += " The first table is by " + r.Lead.Method.Name + ", as the options ask."
	}
	return text + " The others serve as checks, and to match figures computed elsewhere."
}

// cause is something in a group's history that sets the estimators apart.
type cause int

const (
	samplingNoise cause = iota
	zeroPeriods
	onePeriod
	persistent
	shortHistory
)

// explanation is a cause, with a sentence on its size and effect.
type explanation struct {
	cause cause
	text  string
}

// The sizes from which a cause is worth naming.
const (
	noisyShare    = 0.15 // of the rates' variance
	dominantShare = 0.5  // likewise
	longHistory   = 30   // years
)

// causes lists what sets the estimators apart on one group's history.
func causes(series defaults.Series, perYear float64) (found []explanation) {
	add := func(c cause, format string, args ...any) {
		found = append(found, explanation{c, fmt.Sprintf(format, args...)})
	}
	seen := series.Observed()
	rates := seen.Rates()
	mean, variance := stat.MeanVariance(rates, nil)
	if !(variance > 0) {
		return nil
	}
	var noise, largest, lagged float64
	periods, zeros := float64(len(rates)), 0
	for t, rate := range rates {
		if series.HasCounts() {
			noise += mean * (1 - mean) / seen[t].Obligors / periods / variance
		}
		if rate == 0 {
			zeros++
		}
		largest = max(largest, (rate-mean)*(rate-mean)/variance/(periods-1))
		if t > 0 {
			lagged += (rate - mean) * (rates[t-1] - mean) / variance / (periods - 1)
		}
	}
	if noise > noisyShare {
		add(samplingNoise, "Defaults are sparse: chance alone would give about %.0f%% of the variance of the rates. Methods that ignore cohort sizes, such as asymptotic moments, count that as correlation and run high.", 100*min(1, noise))
	}
	if zeros > 0 {
		add(zeroPeriods, "There is no default in %d of %d periods. The asymptotic likelihood and indirect moments need a stand-in for a rate of 0, and their ρ depends on it.", zeros, len(rates))
	}
	if largest > dominantShare {
		add(onePeriod, "One period makes %.0f%% of the variance of the rates, so the methods that match that variance rest largely on it.", 100*largest)
	}
	if lagged > 2/math.Sqrt(periods) {
		add(persistent, "Bad periods come in runs: one rate's correlation with the next is %.2f. Methods that take periods as independent tend to run low, with intervals that are too narrow.", lagged)
	}
	if periods < longHistory*perYear {
		add(shortHistory, "The history is short, at %.3g years. The plain likelihood then runs low on average, and any two methods can differ by chance.", periods/perYear)
	}
	return found
}

// whyTheyDisagree explains the widest gap between the methods from the data of its group.
func (r *Result) whyTheyDisagree(methods []estimation.Rhos) []report.Block {
	var figures [][]*figure.Figure
	for _, m := range methods {
		figures = append(figures, m.Figures)
	}
	g, gap := estimation.Widest(figures)
	if g < 0 {
		return nil
	}
	text := gap.Sentence(r.Data.Groups[g])
	for _, e := range causes(r.Data.Series[g], r.Clock.PerYear) {
		text += " " + e.text
	}
	if r.Shared {
		text += " The likelihoods with one factor for all grades give them one ρ; the other methods see each grade alone."
	}
	if lead := r.Lead.Figures[g]; lead.Lower <= gap.Low.Value && gap.High.Value <= lead.Upper {
		text += " Both lie within the first table's interval, so the data cannot choose between them."
	}
	return []report.Block{draw.Paragraph(text)}
}
