package returns

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Normal is a normal law of a portfolio's return.
type Normal struct{ Mean, SD float64 }

// CDF is the probability of a return of at most x.
func (n Normal) CDF(x float64) float64 {
	if n.Check() != nil {
		return math.NaN()
	}
	return numeric.CDF((x - n.Mean) / n.SD)
}

// VaR is the loss, as a fraction of value, exceeded with probability alpha,
// such as 0.01. It is NaN unless 0 < alpha < 1.
func (n Normal) VaR(alpha float64) float64 {
	if n.Check() != nil || !(alpha > 0 && alpha < 1) {
		return math.NaN()
	}
	return -n.Mean - n.SD*numeric.Quantile(alpha)
}

// Shortfall is the mean loss beyond the VaR.
func (n Normal) Shortfall(alpha float64) float64 { return -n.partialMean(-n.VaR(alpha)) / alpha }

// partialMean is E[X; X ≤ x].
func (n Normal) partialMean(x float64) float64 {
	return n.Mean*n.CDF(x) - n.SD*numeric.PDF((x-n.Mean)/n.SD)
}

// Mixture is a crash regime with probability P and an ordinary one. The three
// laws of Baranovski's (18) are Ordinary, the mixture itself and Equivalent.
type Mixture struct {
	P               float64
	Crash, Ordinary Normal
}

// CDF is the probability of a return of at most x.
func (m Mixture) CDF(x float64) float64 {
	if m.Check() != nil {
		return math.NaN()
	}
	return m.P*m.Crash.CDF(x) + (1-m.P)*m.Ordinary.CDF(x)
}

// VaR is the loss, as a fraction of value, exceeded with probability alpha,
// such as 0.01. It is NaN unless 0 < alpha < 1.
func (m Mixture) VaR(alpha float64) float64 {
	if m.Check() != nil || !(alpha > 0 && alpha < 1) {
		return math.NaN()
	}
	a, b := m.Crash.VaR(alpha), m.Ordinary.VaR(alpha)
	return numeric.Root(func(loss float64) float64 { return m.CDF(-loss) - alpha }, min(a, b)-m.Ordinary.SD, max(a, b)+m.Ordinary.SD, 1e-13)
}

// Shortfall is the mean loss beyond the VaR.
func (m Mixture) Shortfall(alpha float64) float64 {
	x := -m.VaR(alpha)
	return -(m.P*m.Crash.partialMean(x) + (1-m.P)*m.Ordinary.partialMean(x)) / alpha
}

// Equivalent is the normal with the regimes' weighted mean and weighted deviation.
func (m Mixture) Equivalent() Normal {
	if m.Check() != nil {
		return Normal{Mean: math.NaN(), SD: math.NaN()}
	}
	return Normal{m.P*m.Crash.Mean + (1-m.P)*m.Ordinary.Mean, m.P*m.Crash.SD + (1-m.P)*m.Ordinary.SD}
}

// FitMixture fits two normals by the EM algorithm from several starts. No
// regime's deviation may fall below a fifth of the sample's, which keeps a
// regime from collapsing on one return. The crash is the regime with the
// worse 1% quantile, which in calm data need not be the rarer one.
func FitMixture(x []float64) (Mixture, error) {
	if !numeric.AllFinite(x) {
		return Mixture{}, errors.New("a return is missing or infinite; leave the gaps out")
	}
	mean, sd := stat.PopMeanStdDev(x, nil)
	if len(x) < 20 || !(sd > 0) {
		return Mixture{}, errors.New("fitting two regimes needs at least 20 returns that vary")
	}
	var best Mixture
	highest := math.Inf(-1)
	for _, start := range [][3]float64{{0.02, -3, 2}, {0.1, -1, 2}, {0.3, 0, 1.5}, {0.5, -0.5, 1}, {0.1, 1, 2}} {
		m := Mixture{start[0], Normal{mean + start[1]*sd, start[2] * sd}, Normal{mean, 0.7 * sd}}
		logLik := math.Inf(-1)
		for range 2000 {
			next, value := m.improve(x, sd/5)
			if !(value > logLik+1e-10) {
				break
			}
			m, logLik = next, value
		}
		if logLik > highest+1e-7 && m.P > 0 && m.P < 1 {
			best, highest = m, logLik
		}
	}
	if best.P == 0 {
		return best, errors.New("the returns show no second regime")
	}
	if best.Ordinary.VaR(0.01) > best.Crash.VaR(0.01) {
		best = Mixture{1 - best.P, best.Ordinary, best.Crash}
	}
	return best, nil
}

// improve takes one EM step and returns the log-likelihood before it.
func (m Mixture) improve(x []float64, floor float64) (Mixture, float64) {
	var sums [2]day
	logLik := 0.0
	for _, v := range x {
		crash := m.P * numeric.PDF((v-m.Crash.Mean)/m.Crash.SD) / m.Crash.SD
		total := crash + (1-m.P)*numeric.PDF((v-m.Ordinary.Mean)/m.Ordinary.SD)/m.Ordinary.SD
		logLik += math.Log(total)
		for k, w := range [2]float64{crash / total, 1 - crash/total} {
			sums[k] = day{sums[k].n + w, sums[k].sum + w*v, sums[k].squares + w*v*v}
		}
	}
	regime := func(s day) Normal {
		mean := s.sum / s.n
		return Normal{mean, math.Sqrt(max(floor*floor, s.squares/s.n-mean*mean))}
	}
	return Mixture{sums[0].n / float64(len(x)), regime(sums[0]), regime(sums[1])}, logLik
}

// PortfolioReturns is the simple return of fixed weights, on each date that any
// holding has. Where some have a gap, the rest are scaled up to the same gross
// exposure. It is nil if CheckHoldings fails.
func PortfolioReturns(firms []Firm, weights []float64) []float64 {
	if CheckHoldings(firms, weights) != nil {
		return nil
	}
	dates := len(AllDates(firms))
	sums, held, gross := make([]float64, dates), make([]float64, dates), 0.0
	for i, f := range firms {
		gross += math.Abs(weights[i])
		for t, r := range f.Returns {
			if !math.IsNaN(r) {
				sums[t], held[t] = sums[t]+weights[i]*math.Expm1(r), held[t]+math.Abs(weights[i])
			}
		}
	}
	for t := range sums {
		sums[t] *= gross / held[t]
	}
	return numeric.Defined(sums)
}

// BetaMapped is the law behind Baranovski's beta-mapped VaR: mean zero, and the
// index's deviation times Σ weight·β. A holding with fewer than 20 returns, and
// under half of the dates, is too short for a β of its own; it takes the mean β
// of the others and is named in short. The deviation is NaN if CheckHoldings
// fails or the index has another length than the firms.
func BetaMapped(firms []Firm, weights, index []float64) (law Normal, short []string) {
	if CheckHoldings(firms, weights) != nil || len(index) != len(AllDates(firms)) {
		return Normal{SD: math.NaN()}, nil
	}
	dates := AllDates(firms)
	var beta, sum, count, unmapped float64
	for i, f := range firms {
		if weights[i] == 0 {
			continue
		}
		if slope, _ := Regress(f.Returns, index, dates); math.IsNaN(slope) || len(numeric.Defined(f.Returns)) < min(20, len(dates)/2) {
			unmapped, short = unmapped+weights[i], append(short, f.Name)
		} else {
			beta, sum, count = beta+weights[i]*slope, sum+slope, count+1
		}
	}
	return Normal{SD: math.Abs(beta+unmapped*sum/count) * stat.StdDev(numeric.Defined(index), nil)}, short
}
