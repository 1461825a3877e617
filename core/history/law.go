package history

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// MaxPriorRho is the largest ρ that the law of the parameters allows.
const MaxPriorRho = 0.8

// Law is what a history leaves unknown of its parameters, as weighted points.
// With s = √(ρ/(1−ρ)), the prior is flat in the cutoffs and in asin φ, and
// proportional to s/(s² + v), where v is one period's sampling variance in the same units.
// For a huge cohort and independent periods that gives Student's law.
type Law []Point

// Point is one ρ and φ. Given them, the cutoffs are taken as normal.
type Point struct {
	Weight   float64 // these add up to 1
	Rho, Phi float64
	// Down holds the law of each grade's lower cutoff Φ⁻¹(PD)/√(1−ρ). It is NaN for a grade that has none.
	Down []Normal
	// Shared is the standard deviation of the part of their errors that all cutoffs have in common.
	Shared float64
}

// Predictive returns the PD and ρ under which one period's default rate has the
// law that it has at the point, with a grade's cutoff integrated out.
func (p Point) Predictive(grade int) (pd, rho float64) {
	if grade < 0 || grade >= len(p.Down) {
		return math.NaN(), math.NaN()
	}
	variance := p.Rho/(1-p.Rho) + p.Down[grade].SD*p.Down[grade].SD
	return numeric.CDF(p.Down[grade].Mean / math.Sqrt(1+variance)), variance / (1 + variance)
}

// negligible is how far below the peak a part of the law is left out, as a logarithm.
const negligible = 13

var cellRule = numeric.Legendre(3)

// Law integrates over ρ and φ by quadrature, and over the cutoffs by Laplace's method.
func (f *Fit) Law() (Law, error) {
	if !f.fitted() {
		return nil, errNotFitted
	}
	o := f.objective.clone()
	start, ok := o.settle(slices.Clone(f.x), false)
	if !ok {
		return nil, probit.ErrDiverged
	}
	b := lawBuilder{Fit: f, objective: o, unit: max(1e-6, math.Sqrt(f.noise)), peak: math.Inf(-1)}
	// Cells are a few standard errors wide, at the least that a history of this length allows.
	periods := float64(o.model.filter().periods())
	b.width = min(1.2, 2.2/math.Sqrt(periods))
	if f.Model.MaxPhi == 0 {
		b.width /= 2 // one slice is cheap, and has no others to average its error
		b.slice(0, 1, start)
	} else {
		sweep(math.Asin(f.Model.MaxPhi), min(0.4, 2.4/math.Sqrt(periods)), math.Asin(f.Phi), start, &b.peak,
			func(angle, weight float64, from ridge) (ridge, float64) {
				return b.slice(math.Sin(angle), weight, from)
			})
	}
	total := 0.0
	for i := range b.law {
		b.law[i].Weight = math.Exp(b.law[i].Weight - b.peak)
		total += b.law[i].Weight
	}
	if !(total > 0) || b.failed {
		return nil, probit.ErrDiverged
	}
	for i := range b.law {
		b.law[i].Weight /= total
	}
	return slices.DeleteFunc(b.law, func(p Point) bool { return p.Weight < 1e-8 }), nil
}

// lawBuilder gathers points whose weights are still logarithms.
type lawBuilder struct {
	*Fit
	objective   *objective
	unit, width float64 // of u = asinh(s/unit), in which the prior is tanh u
	law         Law
	peak        float64
	failed      bool
}

// sweep cuts [0, end] into cells no wider than width, and visits their nodes
// outwards from the cell that holds centre, until a whole cell is negligible. Each
// visit starts from the last one's ridge, and returns its own with its log weight.
// sweep returns the best.
func sweep(end, width, centre float64, from ridge, peak *float64, visit func(at, weight float64, from ridge) (ridge, float64)) (ridge,
	float64) {
	cells := math.Ceil(end / width)
	width = end / cells
	middle, best, highest := numeric.Clamp(math.Floor(centre/width), 0, cells-1), from, math.Inf(-1)
	for _, direction := range []float64{1, -1} {
		last, before := from, math.Inf(-1)
		for cell := middle + min(0, direction); cell >= 0 && cell < cells; cell += direction {
			top := math.Inf(-1)
			cellRule.Each(cell*width, (cell+1)*width, func(at, weight float64) {
				var value float64
				last, value = visit(at, weight, last)
				top = max(top, value)
				if value > highest {
					best, highest = last, value
				}
			})
			if top < *peak-negligible && top < before {
				break
			}
			before = top
		}
	}
	return best, highest
}

// slice adds the points of one φ, and returns the best with its log weight.
func (b *lawBuilder) slice(phi, phiWeight float64, from ridge) (ridge, float64) {
	cuts, end := b.cuts(), math.Asinh(spreadOf(MaxPriorRho)/b.unit)
	return sweep(end, b.width, math.Asinh(from.x[cuts]/b.unit), from, &b.peak, func(u, weight float64, from ridge) (ridge, float64) {
		s := b.unit * math.Sinh(u)
		r, ok := b.objective.settle(from.towards(s, math.Atanh(phi)), true)
		if !ok {
			b.failed = b.failed || from.logLik-from.logDet/2 > b.peak-negligible/2
			return from, math.Inf(-1)
		}
		p := Point{Weight: r.logLik - r.logDet/2 + math.Log(math.Tanh(u)*weight*phiWeight), Rho: s * s / (1 + s*s), Phi: phi}
		for _, grade := range b.grades {
			down := Normal{math.NaN(), math.NaN()}
			if grade.Down >= 0 {
				down = Normal{r.x[grade.Down], math.Sqrt(r.covariance.At(grade.Down, grade.Down))}
			}
			p.Down = append(p.Down, down)
		}
		p.Shared = math.Sqrt(r.shiftVariance)
		b.law, b.peak = append(b.law, p), max(b.peak, p.Weight)
		return r, p.Weight
	})
}
