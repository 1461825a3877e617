package losses

import (
	"math"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// tolerableError is the Monte Carlo error, as a share of a tail's excess over the expected loss, that passes without a word.
const tolerableError = 0.05

// fewestPlainPaths put ten beyond the 99.9% loss. With fewer, its error is itself a guess.
const fewestPlainPaths, fewestPaths = 10_000, 1000

// The kinds of finding on the paths.
const (
	Imprecise   report.FindingKind = "imprecise"
	NoisyShares report.FindingKind = "noisy-contributions"
	AtAJump     report.FindingKind = "quantile-at-a-jump"
	NeverDrawn  report.FindingKind = "never-drawn"
)

var tailCodes = figure.Codes(lossQuantile, meanLoss, figure.ValueAtRisk, figure.Shortfall, esContribution, lossContribution)

// checkPrecision warns where the paths cannot carry the tails' figures.
func (c calculation) checkPrecision() {
	var worst float64
	var jumps []string
	for scenario, measures := range c.Outcome.Portfolio {
		for tail := Tail99; tail <= Tail999; tail++ {
			quantile, shortfall := measures.Tails[tail].ValueAtRisk, measures.Tails[tail].Shortfall
			if !(shortfall.Value > 0) {
				continue
			}
			worst = max(worst, shortfall.SE/shortfall.Value)
			if quantile.SE > 2*tolerableError*math.Abs(quantile.Value) && quantile.SE > shortfall.SE {
				jumps = append(jumps, "the "+scenarios[scenario].Name+" "+level(tail)+" loss (error "+errorOf(quantile).String()+")")
			}
		}
	}
	switch {
	case worst > tolerableError:
		c.Find(c.imprecise("The Monte Carlo error of a shortfall is up to " + wholePercent(worst) + " of its excess over the expected loss."))
	case c.Paths < fewestPaths || c.Settings.Sampling != TailSampled && c.Paths < fewestPlainPaths:
		c.Find(c.imprecise("Too few paths lie beyond the 99.9% loss, so neither it nor its error is reliable."))
	}
	if jumps != nil {
		c.Find(report.Finding{Kind: AtAJump, Severity: report.Caution,
			Concerns: report.Scope{Quantities: figure.Codes(lossQuantile, figure.ValueAtRisk, quantile)},
			Text: "One more default moves " + strings.Join(jumps, " and ") +
				" by a large step, and another seed may give the other side of it. The shortfall has no such jump, so quote that."})
	}
	c.checkRareNames()
}

// imprecise offers tail sampling, or else enough paths to halve the error.
func (c calculation) imprecise(text string) report.Finding {
	remedies := []report.Remedy{{Label: "Sample towards the tail", Options: map[string]string{samplingKey: string(TailSampled)}}}
	if c.Settings.Sampling == TailSampled {
		remedies = c.morePaths(max(4*float64(c.Paths), fewestPlainPaths))
	}
	return report.Finding{Kind: Imprecise, Severity: report.Caution, Text: text, Remedies: remedies,
		Concerns: report.Scope{Quantities: tailCodes}}
}

// morePaths offers so many, or else as many as the limits allow, if those are more.
func (c calculation) morePaths(wanted float64) []report.Remedy {
	more := int(min(math.Ceil(wanted/1000)*1000, float64(c.mostPaths)))
	if more <= c.Paths {
		return nil
	}
	return []report.Remedy{{Label: "Use " + several(more, "path"), Options: map[string]string{PathsKey: strconv.Itoa(more)}}}
}

// checkRareNames looks for large names that no path drew, of which the paths' own errors know nothing.
func (c calculation) checkRareNames() {
	const draws = 30
	lowest, _ := c.tally.Portfolio(stress.Baseline).Range()
	var missed, pd float64
	var largest stress.Name
	for _, name := range c.simulation.Larger(lowest) {
		missed, pd = missed+name.PD*float64(c.Model.Horizon)*name.Loss/tailShares[Tail999], pd+name.PD
		if name.Loss > largest.Loss {
			largest = name
		}
	}
	if missed > tolerableError*c.Outcome.Portfolio[stress.Baseline].Tails[Tail999].Shortfall.Value {
		c.Find(report.Finding{Kind: NeverDrawn, Severity: report.Grave, Remedies: c.morePaths(draws / pd),
			Concerns: report.Scope{Quantities: tailCodes},
			Text: table.Quote(c.nameOf(largest.Position)) + " can lose " + known(largest.Loss).String() +
				", but defaulted on no path. Such names would add about " + known(missed).String() +
				" to the 99.9% shortfall, which its error does not show."})
	}
}
