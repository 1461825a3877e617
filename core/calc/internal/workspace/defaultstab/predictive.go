package defaultstab

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// Prediction is one group's outlook with the parameters integrated out.
type Prediction struct {
	*counts.Forecast
	Capital *figure.Figure
	// Edges bound the bins of the next rate's histogram, whose shares are Known at
	// the fitted parameters and Uncertain otherwise. They are nil until computed.
	Edges, Known, Uncertain []float64
}

// ParametersKnown is the kind of finding on quantiles that take the estimates as exact.
const ParametersKnown report.FindingKind = "parameters-known"

var parametersKnown = report.Finding{
	Kind: ParametersKnown, Severity: report.Remark, Concerns: report.Scope{Quantities: figure.Codes(rateQuantile)},
	Text:     "The quantiles of the next default rate leave out the uncertainty in the PD and ρ. After a short history the stated 99.9% is exceeded several times too often.",
	Remedies: []report.Remedy{{Label: "Allow for uncertain parameters", Options: map[string]string{counts.UncertaintyKey: "true"}}},
}

// predict enters each group's predictive quantiles and capital, or else says that they are left out.
func (c calculation) predict() {
	r := c.out
	if !r.Options.Uncertainty {
		if slices.ContainsFunc(r.Tails, func(t *Tail) bool { return t != nil }) {
			c.Find(parametersKnown)
		}
		return
	}
	var laws []func() (history.Law, error)
	for sector := range r.Groups {
		laws = append(laws, r.Law(sector))
	}
	var forecasts []*counts.Forecast
	for g, member := range r.Members {
		law, err, obligors := laws[member.Sector], r.undefined(g), 0.0
		if rates := r.Data.Series[g].Rates(); len(rates) == 0 || slices.Max(rates) == 0 || slices.Min(rates) == 1 {
			err = cmp.Or(err, stress.ErrNoCutoff)
		}
		if err == nil {
			obligors = r.nextCohort(g)
		}
		key := figure.Key{Quantity: rateQuantile, Method: counts.Predictive, Group: r.Data.Groups[g]}
		p := &Prediction{Forecast: c.Forecast(key, law, member.Grade, obligors, err), Capital: c.predictiveCapital(g, law, err)}
		if err == nil {
			c.queueHistogram(p, law, member.Grade, r.Tails[g].fitted)
		}
		r.Predictions, forecasts = append(r.Predictions, p), append(forecasts, p.Forecast)
	}
	for sector, rho := range r.sectorRhos() {
		c.QueueDoubts(sector, laws[sector], rho)
	}
	c.CheckPrior(forecasts)
}

// predictiveCapital is Basel's K with the predictive 99.9% of a year's default rate in place of the
// stressed PD. The expected loss and the maturity adjustment stay those of the fitted PD.
func (c calculation) predictiveCapital(g int, law func() (history.Law, error), err error) *figure.Figure {
	s, grade, periods := c.out.Options, c.out.Members[g].Grade, c.Clock.Compounded()
	err, pd := cmp.Or(err, c.out.Capital[g].Fitted.Reason()), c.out.Capital[g].Year.PD
	k := c.PutWaiting(figure.Key{Quantity: capitalK, Method: counts.Predictive, Group: c.out.Data.Groups[g]}, err)
	if err != nil {
		return k
	}
	c.Soon(counts.PredictiveLabel, func() []float64 {
		points, _ := law()
		year, err := stress.NewYearlyPredictive(points, grade, 0, periods)
		if err != nil {
			return []float64{math.NaN()}
		}
		free := s.Exposure.CapitalAt(pd, year.Quantile(0.999))
		for i := range year.Parts {
			year.Parts[i].PD = s.floored(year.Parts[i].PD)
		}
		floored := s.Exposure.CapitalAt(s.floored(pd), year.Quantile(0.999))
		if free > floored { // a higher PD has a smaller maturity adjustment, but a floor must not lower K
			return []float64{free}
		}
		return []float64{floored}
	}, func(values []float64) { counts.Deliver(k, values[0]) })
	return k
}

func (c calculation) queueHistogram(p *Prediction, law func() (history.Law, error), grade int, fitted stress.DefaultRate) {
	c.Soon(counts.PredictiveLabel, func() []float64 {
		points, _ := law()
		uncertain, err := stress.NewPredictive(points, grade, fitted.Obligors)
		if err != nil {
			return nil
		}
		bins := edges(fitted, uncertain, fitted.Obligors)
		return slices.Concat(shares(fitted, bins, fitted.Obligors), shares(uncertain, bins, fitted.Obligors), bins)
	}, func(values []float64) {
		if n := len(values) / 3; n > 0 {
			p.Known, p.Uncertain, p.Edges = values[:n], values[n:2*n], values[2*n:]
		}
	})
}
