package defaults

import (
	"errors"

	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/probit"
)

// SharedPanel returns the counts of grades that share one factor and one ρ, each
// with a PD of its own (Gordy and Heitfield 2002). They share one time axis.
func SharedPanel(grades []Series) (probit.Panel, error) {
	if len(grades) == 0 {
		return probit.Panel{}, errors.New("there are no grades")
	}
	if _, err := Pool(grades); err != nil {
		return probit.Panel{}, err
	}
	p := probit.Panel{Cohorts: make([][]probit.Cohort, len(grades[0]))}
	for _, s := range grades {
		for t, o := range s {
			p.Cohorts[t] = append(p.Cohorts[t], probit.Cohort{Down: o.Defaults, Stay: o.Obligors - o.Defaults})
		}
	}
	return p, nil
}

// History fits grades that share a factor by package history, which can let the
// factor persist and restrict the likelihood. A single series may hold rates
// alone. The periods must be consecutive, with the zero Observation for a missing one.
func History(grades []Series, model history.Model) (*history.Fit, error) {
	if len(grades) == 1 && !grades[0].HasCounts() {
		if err := grades[0].check(false); err != nil {
			return nil, err
		}
		return history.Maximise(grades[0].limitPanel(), model)
	}
	p, err := SharedPanel(grades)
	if err != nil {
		return nil, err
	}
	pooled, _ := Pool(grades) // SharedPanel has checked them
	if err := pooled.check(true); err != nil {
		return nil, err
	}
	return history.Maximise(p, model)
}
