package counts

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// UncertaintyKey is the key of the option that integrates the parameters out.
const UncertaintyKey = "uncertainty"

func (s *Settings) uncertaintyOption() option.Option {
	about := option.ModelParts.About(UncertaintyKey, "Uncertain parameters", "Adds quantiles that allow for the error in the fitted parameters.")
	return about.Switch(&s.Uncertainty).Recommend("true")
}

// Predictive is the method of the numbers that have the parameters integrated out.
var Predictive = &figure.Method{
	Code: "predictive", Name: "the law with uncertain parameters", Heading: "predictive", Source: "Tarashev (2010)",
	Formula: "The law of the next rate, averaged over the cutoffs, ρ and φ by their likelihood times a prior. With s = √(ρ/(1−ρ)) the prior is flat in the cutoffs and in asin φ, and proportional to s/(s² + v) up to a ρ of 80%; v is one period's sampling variance.",
	Assumes: "The model is right, the factor is at its long-run law, and the next cohort is as large as the last.",
	Use:     "For a 99.9% that is exceeded about once in a thousand periods, though the history is short.",
}

// PriorDecides is the kind of finding on quantiles that rest on the prior more than on the data.
const PriorDecides report.FindingKind = "prior-decides"

// PredictiveLabel names the tasks that integrate the parameters out.
const PredictiveLabel = "Allowing for uncertain parameters"

var errNoLaw = errors.New("the parameters' uncertainty cannot be computed from these data")

// Law returns the way to the law of a group's parameters, which is made when first needed. It is safe for concurrent use.
func (c *Calibration) Law(g int) func() (history.Law, error) {
	group, model := c.Groups[g].Spread(c.Clock.Steps), c.Model(false)
	return sync.OnceValues(func() (history.Law, error) {
		fit, err := group.History(model)
		if err != nil {
			return nil, err
		}
		return fit.Law()
	})
}

// PutWaiting enters a number that a queued task will give, or else the reason why none will.
func (f Fitter) PutWaiting(key figure.Key, err error) *figure.Figure {
	if err == nil {
		err = figure.ErrPending
	}
	return f.PutValue(key, math.NaN(), err)
}

// Deliver gives a waiting number its value. NaN stands for a law that could not be computed.
func Deliver(f *figure.Figure, value float64) {
	e := estimate.Point(value)
	if math.IsNaN(value) {
		e = estimate.Undefined(errNoLaw)
	}
	*f = *figure.New(f.Key, e)
}

// lowerCap is the cap on ρ that shows how much a quantile owes to the prior.
const lowerCap = 0.5

// Capped returns the part of a law in which ρ is at most the lower cap.
func Capped(law history.Law) history.Law {
	return slices.DeleteFunc(slices.Clone(law), func(p history.Point) bool { return p.Rho > lowerCap })
}

// Forecast is the upper quantiles of one grade's next rate, with the parameters integrated out.
type Forecast struct {
	Name      string  // in findings
	Obligors  float64 // 0 stands for an infinite cohort
	Q99, Q999 *figure.Figure
	Capped    float64 // the 99.9% quantile under the lower cap on ρ; NaN if the data rule such a ρ out
}

// Forecast enters a grade's two quantiles under a key whose Other is a prefix to their level. It queues
// their computation, unless err says why there are none.
func (f Fitter) Forecast(key figure.Key, law func() (history.Law, error), grade int, obligors float64, err error) *Forecast {
	put := func(level float64) *figure.Figure {
		k := key.By(Predictive)
		k.Other += draw.Exact(level)
		return f.PutWaiting(k, err)
	}
	out := &Forecast{Name: key.Group, Obligors: obligors, Q99: put(0.99), Q999: put(0.999), Capped: math.NaN()}
	if err != nil {
		return out
	}
	f.Soon(PredictiveLabel, func() []float64 {
		// A law that fails is empty, and the quantiles of an empty law are NaN.
		points, _ := law()
		whole, _ := stress.NewPredictive(points, grade, obligors)
		capped, _ := stress.NewPredictive(Capped(points), grade, obligors)
		return []float64{whole.Quantile(0.99), whole.Quantile(0.999), capped.Quantile(0.999)}
	}, func(values []float64) {
		Deliver(out.Q99, values[0])
		Deliver(out.Q999, values[1])
		out.Capped = values[2]
	})
	return out
}

// restsOnPrior reports whether the lower cap moves the 99.9% quantile by over a tenth, and by more than one obligor.
func (f *Forecast) restsOnPrior() bool {
	move := math.Abs(f.Q999.Value - f.Capped)
	return f.Q999.Defined() && (math.IsNaN(move) || move > f.Q999.Value/10 && (f.Obligors == 0 || move*f.Obligors > 1.5))
}

// CheckPrior enters a finding on the forecasts that rest on the prior, once they are known.
func (f Fitter) CheckPrior(forecasts []*Forecast) {
	f.Review(func() []report.Finding {
		var moves, groups []string
		severity := report.Caution
		for _, forecast := range forecasts {
			if !forecast.restsOnPrior() {
				continue
			}
			move := "from " + draw.Percent(forecast.Q999.Value) + " to " + draw.Percent(forecast.Capped)
			if math.IsNaN(forecast.Capped) {
				move, severity = "the data put ρ above that, so the predictive figures may be too low", report.Grave
			}
			moves, groups = append(moves, forecast.Name+" ("+move+")"), append(groups, forecast.Q999.Group)
		}
		if moves == nil {
			return nil
		}
		return []report.Finding{{
			Kind: PriorDecides, Severity: severity,
			Concerns: report.Scope{Methods: []string{Predictive.Code}, Groups: slices.Compact(groups)},
			Text: "The data cannot rule out a very high ρ, so the predictive 99.9% is rough. Ruling out a ρ above " +
				draw.Percent(lowerCap) + " would move it: " + table.List(moves) + ".",
		}}
	})
}
