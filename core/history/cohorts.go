package history

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/probit"
)

// cohorts is a panel's counts as the filter reads them. It is never changed.
type cohorts struct {
	spells []spell // from the first period with data to the last
	grades []likelihood.Grade
	pooled []float64 // the cutoffs at ρ = 0
}

// spell is one period's data.
type spell struct {
	terms            []likelihood.Term
	steepness, trust float64
}

// mostEvents is the number of events in a period beyond which its counts are
// scaled down. Sampling noise is then about 1e-6 in ρ, and more would only add rounding error.
const mostEvents = 5e5

func newCohorts(p probit.Panel, first, end int) *cohorts {
	data := &cohorts{}
	for g, cutoffs := range p.PooledCutoffs() {
		var total probit.Cohort
		for _, period := range p.Cohorts {
			if g < len(period) {
				total = probit.Cohort{Down: total.Down + period[g].Down, Stay: total.Stay + period[g].Stay, Up: total.Up + period[g].Up}
			}
		}
		grade, next := likelihood.NewGrade(total.Down, total.Stay, total.Up, len(data.pooled))
		if grade.Down >= 0 {
			data.pooled = append(data.pooled, cutoffs.Down)
		}
		if next > len(data.pooled) {
			data.pooled = append(data.pooled, cutoffs.Up)
		}
		data.grades = append(data.grades, grade)
	}
	for _, period := range p.Cohorts[first:end] {
		data.spells = append(data.spells, data.spell(period))
	}
	return data
}

func (data *cohorts) spell(period []probit.Cohort) (s spell) {
	obligors := 0.0
	for g, c := range period {
		if term, informs := data.grades[g].Term(c.Down, c.Stay, c.Up); informs {
			s.terms, obligors = append(s.terms, term), obligors+c.Size()
		}
	}
	events := likelihood.Events(s.terms)
	for i := 0; events > mostEvents && i < len(s.terms); i++ {
		t, share := &s.terms[i], mostEvents/events
		t.Below, t.Middle, t.Above = share*t.Below, share*t.Middle, share*t.Above
	}
	if s.terms != nil {
		s.steepness, s.trust = likelihood.Steepness(obligors, events), events/(events+4)
	}
	return s
}

// ordered reports whether each grade's upper cutoff lies above its lower one.
func (data *cohorts) ordered(x []float64) bool {
	return !slices.ContainsFunc(data.grades, func(g likelihood.Grade) bool {
		return g.Down >= 0 && g.Up > g.Down && !(x[g.Up] > x[g.Down])
	})
}

// noise is the variance with which an average period measures a shift of all
// cutoffs: for one grade, p(1−p)/(n·ϕ(Φ⁻¹(p))²) at the pooled rate and the mean cohort.
func (data *cohorts) noise() float64 {
	var information, periods float64
	var e likelihood.Expansion
	for _, s := range data.spells {
		for _, term := range s.terms {
			term.Expand(&e, data.pooled[term.Cut], data.pooled[term.Upper()])
			information -= e.LoLo + 2*e.LoHi + e.HiHi
		}
		periods += float64(min(1, len(s.terms)))
	}
	return periods / information
}
