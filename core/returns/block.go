package returns

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Drift is the block model's assumption about expected returns.
type Drift string

// The drifts.
const (
	ZeroDrift     Drift = "zero"
	ConstantDrift Drift = "constant"
	MeanReverting Drift = "mean-reverting"
)

// BlockOptions set up Zanganeh's (2011) block diffusion,
//
//	dx = κⱼ(μⱼ − x)dt + σⱼ(√ρ₀ dz₀ + √ρⱼ dzⱼ + √(1−ρ₀−ρⱼ) dzᵢⱼ).
type BlockOptions struct {
	Step  float64 // years between dates
	Drift Drift   // read as by ParseDrift
	Tied  bool    // κ and μ are the same in all sectors
	Level float64 // of the Wald intervals
}

// BlockSector holds one sector's yearly parameters, with BHHH standard errors.
type BlockSector struct {
	Rho   estimate.Estimate // ρ₀ + ρⱼ
	Own   estimate.Estimate // ρⱼ, which may be negative
	Sigma estimate.Estimate
	Mu    estimate.Estimate // the drift rate, or the long-run log price under mean reversion
	Kappa estimate.Estimate
}

// BlockFit is the maximum-likelihood fit of the block model.
type BlockFit struct {
	Sectors []BlockSector
	Between estimate.Estimate // ρ₀
	LogLik  float64

	data    *blockData
	options BlockOptions
	theta   []float64
}

// Restriction is a hypothesis about the ρⱼ.
type Restriction string

// The hypotheses.
const (
	OneFactor    Restriction = "one-factor" // all ρⱼ are 0
	EqualRho     Restriction = "equal"      // all ρⱼ are alike
	unrestricted Restriction = ""
)

// Test is a likelihood-ratio test.
type Test struct {
	Statistic, PValue float64
	Degrees           int
}

var errOneSector = errors.New("without two sectors on the same dates, only the ρ within a sector is identified")

// FitBlock fits the model to sectors of at least two firms each, over the given dates.
func FitBlock(sectors [][]Firm, dates []int, o BlockOptions) (*BlockFit, error) {
	if len(sectors) == 0 || slices.ContainsFunc(sectors, func(firms []Firm) bool { return len(firms) < 2 }) {
		return nil, ErrOneFirm
	}
	firms := slices.Concat(sectors...)
	if err := cmp.Or(o.Check(), Check(firms, dates)); err != nil {
		return nil, err
	}
	if len(dates) == 0 {
		return nil, errNoDates
	}
	o.Drift, _ = ParseDrift(string(o.Drift))
	if o.Drift == MeanReverting {
		if err := checkLevels(firms); err != nil {
			return nil, err
		}
	}
	f := &BlockFit{data: newBlockData(sectors, dates, o.Step, o.Drift == MeanReverting), options: o}
	var err error
	f.theta, f.LogLik, err = f.maximise(unrestricted, f.start())
	if err != nil {
		return nil, err
	}
	f.describe()
	return f, nil
}

// start returns moment estimates with no drift.
func (f *BlockFit) start() []float64 {
	m := f.data.sectors
	theta, least := make([]float64, perSector*m+1), 1.0
	for j := range m {
		var n, squares, pairs, products float64
		for _, date := range f.data.days {
			s := date[j]
			n, squares = n+s.n, squares+s.dd+s.n*s.d*s.d
			pairs, products = pairs+s.n*(s.n-1), products+s.n*(s.n-1)*s.d*s.d-s.dd
		}
		theta[j*perSector+atSigma] = math.Sqrt(squares / n / f.data.step)
		theta[j*perSector+atRho] = numeric.Clamp(products/pairs*n/squares, 0.01, 0.95)
		least = min(least, theta[j*perSector+atRho])
	}
	if f.data.linked {
		theta[len(theta)-1] = 0.7 * least
	}
	return theta
}

// slots gives each parameter's position among the free ones, or −1 where it is zero.
func (f *BlockFit) slots(r Restriction) (slots []int, free int) {
	m := f.data.sectors
	slots = slices.Repeat([]int{-1}, perSector*m+1)
	assign := func(i int, shared bool, with int) {
		if shared && slots[with] >= 0 {
			slots[i] = slots[with]
		} else {
			slots[i], free = free, free+1
		}
	}
	for j := range m {
		at := j * perSector
		assign(at+atSigma, false, 0)
		assign(at+atRho, r != unrestricted, atRho)
		if f.options.Drift == MeanReverting {
			assign(at+atKappa, f.options.Tied, atKappa)
		}
		if f.options.Drift == MeanReverting || f.options.Drift == ConstantDrift {
			assign(at+atNu, f.options.Tied, atNu)
		}
	}
	if f.data.linked {
		assign(len(slots)-1, r == OneFactor, atRho)
	}
	return slots, free
}

// gather adds a vector over all parameters into one over the free ones.
func gather(into, all []float64, slots []int) {
	for i, slot := range slots {
		if slot >= 0 {
			into[slot] += all[i]
		}
	}
}

func (f *BlockFit) maximise(r Restriction, start []float64) (theta []float64, logLik float64, err error) {
	slots, free := f.slots(r)
	x, shares, scale, one := make([]float64, free), make([]float64, free), make([]float64, free), make([]float64, free)
	gather(x, start, slots)
	gather(shares, numeric.Filled(len(slots), 1), slots)
	for i := range x {
		x[i] /= shares[i]
	}
	theta = make([]float64, len(slots))
	evaluate := func(x []float64, visit func([]float64)) float64 {
		for i, slot := range slots {
			if slot >= 0 {
				theta[i] = x[slot]
			}
		}
		return f.data.logLik(theta, visit)
	}
	evaluate(x, func(score []float64) {
		clear(one)
		gather(one, score, slots)
		for i, s := range one {
			scale[i] += s * s
		}
	})
	for i := range scale {
		scale[i] = 1 / math.Sqrt(scale[i]+1e-9)
	}
	logLik, converged := numeric.QuasiNewton(func(x, grad []float64) float64 {
		clear(grad)
		return evaluate(x, func(score []float64) { gather(grad, score, slots) })
	}, x, scale)
	if !converged {
		return nil, 0, errors.New("the block model's likelihood has no clear maximum for these data")
	}
	evaluate(x, func([]float64) {})
	return theta, logLik, nil
}

// describe fills in the estimates, with errors from the outer product of the
// dates' scores (Berndt, Hall, Hall and Hausman 1974).
func (f *BlockFit) describe() {
	slots, free := f.slots(unrestricted)
	outer := mat.NewSymDense(free, nil)
	f.data.logLik(f.theta, func(score []float64) {
		one := make([]float64, free)
		gather(one, score, slots)
		outer.SymRankOne(outer, 1, mat.NewVecDense(free, one))
	})
	var cholesky mat.Cholesky
	invertible := len(f.data.days) > free && cholesky.Factorize(outer)
	// wald estimates a value whose derivative in parameter i is slopes[i].
	wald := func(value, lo, hi float64, slopes map[int]float64) estimate.Estimate {
		e, gradient := estimate.Point(value), mat.NewVecDense(free, nil)
		for i, slope := range slopes {
			if slots[i] < 0 {
				return e
			}
			gradient.SetVec(slots[i], slope)
		}
		var solved mat.VecDense
		if !invertible || cholesky.SolveVecTo(&solved, gradient) != nil {
			e.Note = "there are too few dates for the BHHH standard errors of so many parameters"
			return e
		}
		e.SE = math.Sqrt(mat.Dot(gradient, &solved))
		if f.options.Level > 0 {
			half := numeric.TwoSided(f.options.Level) * e.SE
			e.Lower, e.Upper = max(lo, value-half), min(hi, value+half)
		}
		return e
	}
	last, inf := len(f.theta)-1, math.Inf(1)
	f.Between = wald(f.theta[last], -1, 1, map[int]float64{last: 1})
	for at := 0; at < last; at += perSector {
		p := f.theta[at:]
		s := BlockSector{
			Rho:   wald(p[atRho], -1, 1, map[int]float64{at + atRho: 1}),
			Own:   wald(p[atRho]-f.theta[last], -1, 1, map[int]float64{at + atRho: 1, last: -1}),
			Sigma: wald(p[atSigma], 0, inf, map[int]float64{at + atSigma: 1}),
			Mu:    wald(p[atNu], -inf, inf, map[int]float64{at + atNu: 1}),
			Kappa: wald(p[atKappa], -inf, inf, map[int]float64{at + atKappa: 1}),
		}
		if kappa := p[atKappa]; f.options.Drift == MeanReverting {
			slopes := map[int]float64{at + atNu: 1 / kappa, at + atKappa: -p[atNu] / (kappa * kappa)}
			s.Mu = wald(f.data.origin+p[atNu]/kappa, -inf, inf, slopes)
			if kappa <= 0 {
				s.Kappa.Note = "κ is not positive: these prices do not revert to a mean"
				s.Mu = estimate.Undefined(errors.New(s.Kappa.Note))
			}
		}
		if !f.data.linked {
			f.Between, s.Own = estimate.Undefined(errOneSector), estimate.Undefined(errOneSector)
		}
		f.Sectors = append(f.Sectors, s)
	}
}

// Test compares the fit with a restricted one: 2·(ln L − ln L restricted)
// against χ² with m degrees of freedom for OneFactor and m−1 for EqualRho.
func (f *BlockFit) Test(r Restriction) (Test, error) {
	if f == nil || f.data == nil {
		return Test{}, errors.New("this is not the result of FitBlock")
	}
	r, err := ParseRestriction(string(r))
	if err != nil {
		return Test{}, err
	}
	m := f.data.sectors
	if !f.data.linked {
		return Test{}, errOneSector
	}
	start := slices.Clone(f.theta)
	start[len(start)-1] = f.start()[len(start)-1]
	_, restricted, err := f.maximise(r, start)
	if err != nil {
		return Test{}, err
	}
	t := Test{Statistic: max(0, 2*(f.LogLik-restricted)), Degrees: m}
	if r == EqualRho {
		t.Degrees--
	}
	t.PValue = numeric.ChiSquareTail(t.Statistic, t.Degrees)
	return t, nil
}
