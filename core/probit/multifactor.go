package probit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Joint is a fit of several groups' default counts at once. Its estimates may
// be asked for concurrently.
type Joint struct {
	PD, Rho []float64   // by group
	Gamma   [][]float64 // between the groups' factors; NaN where a ρ is 0
	Between float64     // ρ₀ of the two-factor model, else NaN
	LogLik  float64

	best    likelihood.Surface
	rebuild func() (*system, error)
	rho     []likelihood.Derived
	between likelihood.Derived
	gamma   func(a, b int) likelihood.Derived
}

// floorSpread keeps the asymptotic likelihood integrable where a group has no
// factor of its own. It moves ρ by 4e-6.
const floorSpread = 0.002

// TwoFactor fits Demey et al.'s (2004) constrained model,
//
//	x = √ρ₀·X + √(ρ_c−ρ₀)·X_c + √(1−ρ_c)·ε,  0 ≤ ρ₀ ≤ min ρ_c,
//
// by his (14) for cohorts and (15) for rates. With pds the PDs are held.
func TwoFactor(panels []Panel, pds []float64) (*Joint, error) {
	n := len(panels)
	if n < 2 {
		return nil, errors.New("the two-factor model needs at least two groups with defaults")
	}
	if pds != nil && (len(pds) != n || slices.ContainsFunc(pds, func(pd float64) bool { return !(pd > 0 && pd < 1) })) {
		return nil, fmt.Errorf("the %d groups need one PD each, strictly between 0 and 1", n)
	}
	if overlap(panels...) < 2 {
		return nil, errors.New("the groups share fewer than two periods, so nothing shows how they move together")
	}
	// x holds the cutoffs, then each group's own spread σ_c, then τ = √(ρ₀/(1−ρ₀)),
	// so that 1−ρ_c = 1/((1+σ_c²)(1+τ²)) and the constraint holds by itself.
	tau := 2 * n
	j := &Joint{rebuild: func() (*system, error) {
		return newSystem(panels, 1, tau+1, func(x []float64, products []product) {
			for c := range n {
				products[3*c] = productOf(identity(x, c), hypotenuse(x, n+c), hypotenuse(x, tau))
				products[3*c+1] = productOf(identity(x, tau), hypotenuse(x, n+c))
				products[3*c+2] = productOf(identity(x, n+c))
			}
		})
	}}
	margins, err := fitMargins(panels, pds)
	if err != nil {
		return nil, err
	}
	floor, typical := -maxSpread, 0.0
	if panels[0].Rates != nil {
		floor = floorSpread
	}
	j.between = likelihood.Derived{Of: func(x []float64) float64 { return rhoOf(x[tau]) }, Uses: []int{tau}, Lo: 0, Hi: 1}
	for c, margin := range margins {
		if pds == nil {
			j.best.Free = append(j.best.Free, likelihood.Unbounded(c))
		}
		j.best.Free = append(j.best.Free, numeric.Variable{Index: n + c, Lower: floor, Upper: maxSpread})
		rho := func(x []float64) float64 { return 1 - (1-rhoOf(x[n+c]))*(1-rhoOf(x[tau])) }
		j.rho = append(j.rho, likelihood.Derived{Of: rho, Uses: []int{n + c, tau}, Lo: 0, Hi: 1})
		typical += margin.Rho / float64(n)
	}
	j.best.Free = append(j.best.Free, numeric.Variable{Index: tau, Lower: -maxSpread, Upper: maxSpread})
	var starts [][]float64
	for _, share := range []float64{0.4, 0.9} {
		x, between := make([]float64, tau+1), max(share*typical, 0.005)
		for c, margin := range margins {
			x[c], x[n+c] = margin.Cutoffs[0].Down, spreadOf(numeric.Clamp(margin.Rho-between, 0.02, 0.9))
		}
		x[tau] = spreadOf(between)
		starts = append(starts, x)
	}
	if n > 4 {
		starts = starts[:1] // many groups pin the common factor down
	}
	if err := j.maximise(starts); err != nil {
		return nil, err
	}
	x := j.best.X
	j.Between = snap(j.between.Of(x))
	for c := range n {
		rho := snap(j.rho[c].Of(x))
		if math.Abs(x[n+c]) <= max(floor, 1e-3) {
			rho = j.Between
		}
		j.PD, j.Rho = append(j.PD, numeric.CDF(x[c])), append(j.Rho, rho)
	}
	j.gamma = func(a, b int) likelihood.Derived {
		gamma := func(x []float64) float64 { return j.between.Of(x) / math.Sqrt(j.rho[a].Of(x)*j.rho[b].Of(x)) }
		return likelihood.Derived{Of: gamma, Uses: []int{n + a, n + b, tau}, Lo: 0, Hi: 1}
	}
	j.fillGamma(func(a, b int) float64 { return j.Between / math.Sqrt(j.Rho[a]*j.Rho[b]) })
	return j, nil
}

// Unconstrained fits Demey et al.'s (9) for two or three groups of cohorts:
// every PD, ρ and γ at once.
func Unconstrained(panels []Panel) (*Joint, error) {
	n := len(panels)
	if n < 2 || n > 3 || panels[0].Rates != nil {
		return nil, errors.New("the unconstrained model needs the counts of two or three groups with defaults")
	}
	for c := range n {
		if overlap(panels[c], panels[(c+1)%n]) < 3 {
			return nil, ErrFewShared
		}
	}
	// x holds the means, the spreads s, and the angles that place each group's
	// factor on the unit sphere: (1,0,0), (sin α, cos α, 0), (sin β, cos β sin δ, cos β cos δ).
	alpha, beta, delta := 2*n, 2*n+1, 2*n+2
	size := 2*n + n*(n-1)/2
	j := &Joint{Between: math.NaN(), rebuild: func() (*system, error) {
		return newSystem(panels, n-1, size, func(x []float64, products []product) {
			for c := range n {
				products[c*(n+1)] = productOf(identity(x, c))
			}
			sinA, cosA := sineCosine(x, alpha)
			products[1] = productOf(identity(x, n))
			products[n+2], products[n+3] = productOf(identity(x, n+1), sinA), productOf(identity(x, n+1), cosA)
			if n == 3 {
				s := identity(x, n+2)
				sinB, cosB := sineCosine(x, beta)
				sinD, cosD := sineCosine(x, delta)
				products[9], products[10], products[11] = productOf(s, sinB), productOf(s, cosB, sinD), productOf(s, cosB, cosD)
			}
		})
	}}
	margins, err := fitMargins(panels, nil)
	if err != nil {
		return nil, err
	}
	x := make([]float64, size)
	for c, margin := range margins {
		x[n+c] = numeric.Clamp(spreadOf(margin.Rho), 0.1, 2)
		x[c] = margin.Cutoffs[0].Down * hypotenuse(x, n+c).value
		j.rho = append(j.rho, likelihood.Derived{Of: func(x []float64) float64 { return rhoOf(x[n+c]) }, Uses: []int{n + c}, Lo: 0, Hi: 1})
		if c > 0 {
			x[alpha+c-1] = startAngle(margins[0].path(), margin.path())
		}
	}
	for i := range size {
		j.best.Free = append(j.best.Free, numeric.Variable{Index: i, Lower: -10 * maxSpread, Upper: 10 * maxSpread})
	}
	if err := j.maximise([][]float64{x}); err != nil {
		return nil, err
	}
	for c := range n {
		j.PD = append(j.PD, numeric.CDF(x[c]/hypotenuse(x, n+c).value))
		j.Rho = append(j.Rho, snap(rhoOf(x[n+c])))
	}
	j.gamma = func(a, b int) likelihood.Derived {
		sign := math.Copysign(1, x[n+a]*x[n+b])
		return likelihood.Derived{Of: func(x []float64) float64 {
			if min(a, b) == 0 {
				return sign * math.Sin(x[alpha+a+b-1])
			}
			return sign * (math.Sin(x[alpha])*math.Sin(x[beta]) + math.Cos(x[alpha])*math.Cos(x[beta])*math.Sin(x[delta]))
		}, Uses: numeric.Indices(alpha, size), Lo: -1, Hi: 1}
	}
	j.fillGamma(func(a, b int) float64 { return j.gamma(a, b).Of(x) })
	return j, nil
}

func fitMargins(panels []Panel, pds []float64) ([]*Fit, error) {
	margins := make([]*Fit, len(panels))
	for c, p := range panels {
		if (p.Rates == nil) != (panels[0].Rates == nil) {
			return nil, errors.New("a joint fit needs cohorts for all groups, or rates for all")
		}
		var held []Cutoffs
		if pds != nil {
			held = []Cutoffs{{numeric.Quantile(pds[c]), math.Inf(1)}}
		}
		var err error
		margins[c], err = MaximiseHeld(p, held)
		if err != nil {
			return nil, err
		}
	}
	return margins, nil
}

// snap rounds a correlation that has all but reached 0 or ±1.
func snap(v float64) float64 {
	if whole := math.Round(v); math.Abs(v-whole) < 1e-6 {
		return whole + 0
	}
	return v
}

// surface returns the fit's surface with working storage of its own.
func (j *Joint) surface() (*likelihood.Surface, error) {
	system, err := j.rebuild()
	if err != nil {
		return nil, err
	}
	s := j.best
	s.Evaluate, s.Periods, s.X = system.evaluate, len(system.modes), slices.Clone(s.X)
	return &s, nil
}

func (j *Joint) maximise(starts [][]float64) error {
	s, err := j.surface()
	if err != nil {
		return err
	}
	for _, x := range starts {
		s.Climb(x)
	}
	if s.X == nil {
		return ErrDiverged
	}
	j.best.X, j.best.Value, j.LogLik = s.X, s.Value, s.Value
	return nil
}

func (j *Joint) fillGamma(of func(a, b int) float64) {
	for a := range j.Rho {
		row := numeric.Filled(len(j.Rho), math.NaN())
		for b := range row {
			if a == b {
				row[b] = 1
			} else if j.Rho[a] > 0 && j.Rho[b] > 0 {
				row[b] = snap(of(a, b))
			}
		}
		j.Gamma = append(j.Gamma, row)
	}
}

func (j *Joint) estimate(value float64, d likelihood.Derived, inf estimate.Inference) estimate.Estimate {
	s, err := j.surface()
	if err != nil {
		return estimate.Undefined(err)
	}
	if math.IsNaN(value) {
		return estimate.Undefined(ErrZeroRho)
	}
	e := s.Function(d, inf)
	e.Value, e.Lower, e.Upper = value, min(value, snap(e.Lower)), max(value, snap(e.Upper))
	return e
}

// checkGroups says why there is no estimate for the given groups, if so.
func (j *Joint) checkGroups(groups ...int) error {
	if j == nil || j.rebuild == nil {
		return errNotFitted
	}
	for _, g := range groups {
		if g < 0 || g >= len(j.rho) {
			return fmt.Errorf("there is no group %d among the fit's %d, counted from 0", g, len(j.rho))
		}
	}
	return nil
}

// RhoEstimate returns a group's ρ with its standard error and
// profile-likelihood interval.
func (j *Joint) RhoEstimate(group int, inf estimate.Inference) estimate.Estimate {
	if err := j.checkGroups(group); err != nil {
		return estimate.Undefined(err)
	}
	return j.estimate(j.Rho[group], j.rho[group], inf)
}

// BetweenEstimate is RhoEstimate for ρ₀ of the two-factor model.
func (j *Joint) BetweenEstimate(inf estimate.Inference) estimate.Estimate {
	if err := j.checkGroups(); err != nil {
		return estimate.Undefined(err)
	}
	if j.between.Of == nil {
		return estimate.Undefined(errors.New("only the two-factor model has one correlation between groups"))
	}
	return j.estimate(j.Between, j.between, inf)
}

// GammaEstimate is RhoEstimate for the correlation of two groups' factors.
func (j *Joint) GammaEstimate(a, b int, inf estimate.Inference) estimate.Estimate {
	if err := j.checkGroups(a, b); err != nil {
		return estimate.Undefined(err)
	}
	if a == b {
		return estimate.Point(1)
	}
	return j.estimate(j.Gamma[a][b], j.gamma(a, b), inf)
}
