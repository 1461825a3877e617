package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/macrodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// bySeries is the choice that Resolve replaces: a rate is left as it is, and any other series is logged.
const bySeries macro.Transform = "auto"

// The kinds of finding on a series that is a rate.
const (
	RateAsItIs    report.FindingKind = "rate-as-it-is"
	RateDetrended report.FindingKind = "rate-detrended"
)

const (
	changeWords table.Vocabulary = "growth|change|inflation|yoy|qoq|wachstum*|veranderung*|croissance|crecimiento|crescita|" +
		"variation|variacion|variazione"
	rateWords table.Vocabulary = "rate|rates|yield*|%|percent*|pct|ratio|unemployment|unrate|jobless|arbeitslosenquote|quote|zins*|" +
		"leitzins*|rendite*|taux|chomage|rendement*|tasa|paro|desempleo|tasso|disoccupazione|euribor|libor|sofr"
	spreadWords table.Vocabulary = "spread*|bp|bps|basis point*|oas"
	levelWords  table.Vocabulary = "level|index|price*|exchange|fx|wechselkurs*|taux de change|million*|billion*|trillion*|thousand*"
)

// isRate reports whether a series is a rate, yield, spread or growth rate, by its title and its values.
func isRate(s macrodata.Series) bool {
	n := len(s.Values)
	if n < 2 {
		return false
	}
	rises, notPositive, times := 0, 0, make([]float64, n)
	for t, v := range s.Values {
		times[t] = float64(t)
		if t > 0 && v > s.Values[t-1] {
			rises++
		}
		if v <= 0 {
			notPositive++
		}
	}
	least, most := slices.Min(s.Values), slices.Max(s.Values)
	percentSized, climbs := most <= 100, n >= 10 && float64(rises) > 0.85*float64(n-1)
	switch {
	case notPositive > 1 || notPositive == 1 && percentSized: // a lone 0 among large levels is a gap
		return true
	case climbs:
		return false
	case spreadWords.In(s.Name), percentSized && changeWords.In(s.Name):
		return true
	case !percentSized || levelWords.In(s.Name):
		return false
	case rateWords.In(s.Name):
		return true
	}
	// The title tells nothing: small numbers that swing widely about no trend.
	return n >= 10 && most <= 30 && most > 1.5*least && math.Abs(stat.Correlation(times, s.Values, nil)) < 0.8
}

// Resolve makes the choices that were left to the series, and says what became of a rate.
func (r Recipe) Resolve(s macrodata.Series) (Recipe, []report.Finding) {
	rate := isRate(s)
	spared := r.Transform == bySeries && rate
	if spared {
		r.Transform = macro.Untransformed
	} else if r.Transform == bySeries {
		r.Transform = macro.Logarithm
	}
	if spared && math.IsNaN(r.Lambda) {
		r.Filter = Unfiltered
	}
	opening := "The macro series looks like a rate"
	if s.Name != "" {
		opening = table.Quote(s.Name) + " looks like a rate"
	}
	switch {
	case spared && r.Filter == Unfiltered:
		return r, []report.Finding{{Kind: RateAsItIs, Severity: report.Remark,
			Text: opening + ", so it is used as it is, with no logarithm and no trend removed. To change that, choose a transform."}}
	case !rate || r.Filter != HodrickPrescott:
		return r, nil
	case r.Transform == macro.Logarithm:
		opening += ", but it is logged and detrended."
	default:
		opening += ", but it is detrended."
	}
	return r, []report.Finding{{Kind: RateDetrended, Severity: report.Caution, Remedies: asItIs(),
		Text: opening + " A rate has no lasting trend, and a scenario is measured against that trend continued, " +
			"which can make its shocks far too large or too small. Calibrate on the series as it is."}}
}

func asItIs() []report.Remedy {
	return []report.Remedy{{Label: "Use the series as it is",
		Options: map[string]string{transformKey: string(macro.Untransformed), filterKey: string(Unfiltered)}}}
}
