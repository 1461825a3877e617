package counts

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Clock places a calibration's periods in time.
type Clock struct {
	PerYear float64 // periods in a year
	Steps   []int   // each period's place on an axis that has no gaps, from 0
}

// NewClock takes the least distance between two periods as their length. Periods
// that are only numbered, or dated by day, count as consecutive years.
func NewClock(periods []table.Period) Clock {
	c := Clock{PerYear: 1, Steps: numeric.Indices(0, len(periods))}
	if len(periods) < 2 || periods[0].Unit == table.Day {
		return c
	}
	unit, length := periods[0].Unit, table.Gaps(periods)[0]
	if unit != table.Index {
		c.PerYear = max(1, float64(unit.PerYear())/float64(length))
	}
	// Beyond so many steps nothing of a factor is left, so a longer gap need not be walked.
	const longestGap = 1000
	for t := 1; t < len(periods); t++ {
		c.Steps[t] = c.Steps[t-1] + min(longestGap, (periods[t].N-periods[t-1].N+length/2)/length)
	}
	return c
}

// Compounded is the number of rows that make up a year.
func (c Clock) Compounded() int { return max(1, int(math.Round(c.PerYear))) }

// Yearly turns one period's parameters into a year's.
func (c Clock) Yearly(p history.Parameters) history.Parameters {
	pd, rho := history.Yearly(p.PD, p.Rho, p.Phi, c.Compounded())
	return history.Parameters{PD: pd, Rho: rho, Phi: math.Pow(p.Phi, c.PerYear)}
}
