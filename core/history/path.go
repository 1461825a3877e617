package history

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Normal is the mean and standard deviation of one period's factor.
type Normal struct{ Mean, SD float64 }

// Ahead returns the law of the factor so many periods later or earlier.
func (n Normal) Ahead(phi float64, periods int) Normal {
	kept := math.Pow(phi, math.Abs(float64(periods)))
	return Normal{kept * n.Mean, math.Sqrt(1 - kept*kept*(1-n.SD*n.SD))}
}

// smoothed returns the filter at the estimates.
func (f *Fit) smoothed() *chain {
	o := f.objective.clone()
	o.plain(f.x)
	return o.model.filter()
}

// Path returns the factor given all the data and the estimates, for each of the
// panel's periods and so many more ahead. A low factor is a bad period. At ρ = 0 it is standard normal.
func (f *Fit) Path(ahead int) []Normal {
	if !f.fitted() {
		return nil
	}
	c, path := f.smoothed(), make([]Normal, f.panel.Periods()+max(0, ahead))
	for t := range c.periods() {
		var mean, square float64
		c.posterior(t, func(g, p float64) {
			u := g - c.centres[t]
			mean, square = mean+p*u, square+p*u*u
		})
		path[f.first+t] = Normal{0 - (c.centres[t] + mean), math.Sqrt(max(0, square-mean*mean))}
	}
	for t := range path {
		if nearest := max(f.first, min(t, f.first+c.periods()-1)); nearest != t {
			path[t] = path[nearest].Ahead(f.Phi, t-nearest)
		}
	}
	return path
}

// NextPD is a grade's expected rate of moving down in the period after the panel's last, given the history.
func (f *Fit) NextPD(grade int) (float64, error) {
	cut, err := f.downCutoff(grade)
	if err != nil {
		return math.NaN(), err
	}
	c, s, pd := f.smoothed(), f.x[f.cuts()], 0.0
	last := c.periods() - 1
	c.posterior(last, func(g, p float64) {
		next := Normal{Mean: g}.Ahead(f.Phi, f.panel.Periods()-f.first-last)
		pd += p * numeric.CDF((f.x[cut]+s*next.Mean)/math.Hypot(1, s*next.SD))
	})
	return pd, nil
}
