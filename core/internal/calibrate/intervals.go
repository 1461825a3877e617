package calibrate

import (
	"math"

	"github.com/rhoscope/rhoscope/core/comove"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/probit"
)

// side is a group under one fit, as half of a correlation.
type side struct {
	*Group
	fit      *probit.Fit
	residual bool // the fit is conditional on a macro series
}

// margin takes a residual factor to persist at least as much as the whole one.
func (s side) margin() comove.Margin {
	m := comove.Margin{Reliability: s.fit.Reliability(), Phi: s.phi}
	if s.residual {
		m.Phi = max(m.Phi, s.of(s.fit.Factors()))
	}
	return m
}

// whole is the group without a macro series. Its fit exists wherever a conditional one does.
func (s side) whole() side {
	fit, _ := s.Fit()
	return side{Group: s.Group, fit: fit}
}

// sharedSteps lists the places of the periods that both sides have.
func sharedSteps(a, b side) (steps []int) {
	second := b.fit.Factors()
	for t, first := range a.fit.Factors() {
		if !math.IsNaN(first + second[t]) {
			steps = append(steps, a.step(t))
		}
	}
	return steps
}

func pairDesign(a, b side) comove.Design {
	return comove.Design{First: a.margin(), Second: b.margin(), Steps: sharedSteps(a, b), Residual: a.residual}
}

// errorOnly asks for a standard error of the same kind, and no interval.
func errorOnly(inf estimate.Inference) estimate.Inference {
	inf.Level = 0
	return inf
}

// pairInterval gives γ's interval, with the margins allowed for.
func pairInterval(pair *probit.Pair, a, b side) func(estimate.Inference) estimate.Estimate {
	return func(inf estimate.Inference) estimate.Estimate {
		return pairDesign(a, b).Widen(pair.Estimate(errorOnly(inf)), pair.Drop, inf)
	}
}

// loadingInterval does so for a loading. The macro series' own spread is a margin too.
func loadingInterval(s side, series []float64, jointly bool) func(estimate.Inference) estimate.Estimate {
	return func(inf estimate.Inference) estimate.Estimate {
		d := comove.Design{
			First:  comove.Margin{Reliability: s.whole().fit.Reliability(), Phi: s.margin().Phi},
			Second: comove.Margin{Reliability: 1, Phi: s.of(series)},
			Steps:  sharedSteps(s, s), FirstProfiled: jointly,
		}
		return d.Widen(s.fit.LoadingEstimate(errorOnly(inf)), s.fit.LoadingDrop, inf)
	}
}

// impliedInterval does so for an implied γ, which estimates the correlation of the whole factors.
func impliedInterval(value float64, a, b side) func(estimate.Inference) estimate.Estimate {
	return func(inf estimate.Inference) estimate.Estimate {
		d := pairDesign(a.whole(), b.whole())
		if len(d.Steps) < 3 {
			return estimate.Estimate{Value: value, SE: math.NaN(), Lower: -1, Upper: 1}
		}
		return d.Around(max(-1, min(value, 1)), inf)
	}
}
