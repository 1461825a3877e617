package returnstab

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Risk is the portfolio's loss over one step of the data, in the unit of its value.
type Risk struct {
	Weighted bool // by the user's holdings, and not equally

	Ordinary, Mixed, Equivalent, Sample, Mapped Loss

	Profits Histogram // as observed
	Normal  Curve     // over that histogram
	Regimes *Regimes  // nil where no mixture can be fitted
}

// Loss is the tail of one law of returns.
type Loss struct{ VaR, Shortfall *figure.Figure }

// Regimes is the mixture of an ordinary and a crash regime.
type Regimes struct {
	returns.Mixture
	Probability *figure.Figure // of a crash
	Expected    Curve          // over the histogram of profits
	// The three values at risk, against the probability of a crash.
	MixedVaR, EquivalentVaR, OrdinaryVaR Curve
}

// lossLaw is a law of the portfolio's return.
type lossLaw interface {
	VaR(alpha float64) float64
	Shortfall(alpha float64) float64
}

func (c *calculation) measureRisk() *Risk {
	c.Explain(crashRegime)
	history := numeric.Sorted(returns.PortfolioReturns(c.firms, c.weights))
	var normal returns.Normal
	normal.Mean, normal.SD = stat.PopMeanStdDev(history, nil)
	mixture, err := c.mixture(history)
	r := &Risk{Weighted: c.Given(holdingsInput)}
	r.Ordinary = c.loss(ordinaryLaw, mixture.Ordinary, err)
	r.Mixed = c.loss(mixtureLaw, mixture, err)
	r.Equivalent = c.loss(equivalentLaw, mixture.Equivalent(), err)
	r.Sample = c.loss(sampleLaw, normal, nil)
	r.Mapped = c.mappedLoss()

	worst := min(history[0], -normal.VaR(c.Alpha))
	if err == nil {
		worst = min(worst, -mixture.VaR(c.Alpha))
	}
	const bins = 44
	floats.Scale(c.Value, history)
	bars := draw.Binned("", history, c.Value*(worst-normal.SD/4), history[len(history)-1]+c.Value*normal.SD/4, bins)
	r.Profits = Histogram{Edges: bars.X, Shares: bars.Y}
	r.Normal = r.Profits.expected(func(x float64) float64 { return normal.CDF(x / c.Value) })
	if err != nil {
		return r
	}
	if mixture.P > 0.5 {
		r.Ordinary.annotate(noRareCrashNote)
		r.Equivalent.annotate(noRareCrashNote)
	}
	r.Regimes = c.regimes(mixture, r.Profits)
	return r
}

// mixture is the one given, or else the one that fits the returns.
func (c *calculation) mixture(history []float64) (returns.Mixture, error) {
	if c.Mixture != nil {
		return *c.Mixture, nil
	}
	return returns.FitMixture(history)
}

func (c *calculation) loss(m *figure.Method, law lossLaw, err error) (l Loss) {
	key := figure.Key{Method: m, Group: report.WholeGroup, Other: draw.Exact(c.Alpha)}
	l.VaR = c.PutValue(key.Of(figure.ValueAtRisk), c.Value*law.VaR(c.Alpha), err)
	l.Shortfall = c.PutValue(key.Of(figure.Shortfall), c.Value*law.Shortfall(c.Alpha), err)
	return l
}

func (l Loss) annotate(note string) {
	l.VaR.Annotate(note)
	l.Shortfall.Annotate(note)
}

// mappedLoss maps the holdings to one market index by their βs.
func (c *calculation) mappedLoss() Loss {
	index := c.market.Indices[0]
	if !c.market.OneIndex {
		index = returns.EqualWeighted(c.firms)
	}
	law, short := returns.BetaMapped(c.firms, c.weights, index)
	l := c.loss(mappedLaw, law, nil)
	if !c.market.OneIndex {
		l.annotate(allFirmsNote)
	}
	if short != nil {
		l.annotate(meanBetaNote(short))
	}
	return l
}

func (c *calculation) regimes(m returns.Mixture, profits Histogram) *Regimes {
	r := &Regimes{Mixture: m, Expected: profits.expected(func(x float64) float64 { return m.CDF(x / c.Value) })}
	r.Probability = c.PutValue(figure.Key{Quantity: crashProbability, Method: mixtureLaw, Group: report.WholeGroup}, m.P, nil)
	const steps = 50
	varied, reach := m, numeric.Clamp(1.5*m.P, 0.2, 1)
	for i := range steps + 1 {
		varied.P = reach * float64(i) / steps
		r.MixedVaR.add(varied.P, c.Value*varied.VaR(c.Alpha))
		r.EquivalentVaR.add(varied.P, c.Value*varied.Equivalent().VaR(c.Alpha))
		r.OrdinaryVaR.add(varied.P, c.Value*varied.Ordinary.VaR(c.Alpha))
	}
	return r
}
