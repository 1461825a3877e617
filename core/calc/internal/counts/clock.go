package counts

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Cover is the stretch of time that a row counts.
type Cover string

// The stretches.
const (
	CoverUnstated Cover = "auto" // the period, unless a title says otherwise
	CoverPeriod   Cover = "period"
	CoverYear     Cover = "year"
)

// The keys of the options on time.
const (
	CoversKey  = "covers"
	PerYearKey = "periods-per-year"
)

// Timing is what the user says of the periods.
type Timing struct {
	PerYear int // 0 leaves it to the dates
	Covers  Cover
}

// Options are those that set it.
func (t *Timing) Options() []option.Option {
	group := option.Group{Title: "Length of the periods"}
	return []option.Option{
		group.About(PerYearKey, "Periods in a year", "Without it the dates decide, and periods that are only numbered count as years.").
			Whole("", 1, 366, &t.PerYear),
		option.OneOf(group.About(CoversKey, "A row covers", "Rows that each count twelve months are never compounded."), &t.Covers,
			option.Is(CoverUnstated, "Its period, unless a title says a year"), option.Is(CoverPeriod, "Its own period"),
			option.Is(CoverYear, "Twelve months")),
	}
}

// Clock places a calibration's periods in time.
type Clock struct {
	PerYear    float64 // periods in a year
	Steps      []int   // each period's place on an axis that has no gaps, from 0
	CoversYear bool    // a row counts twelve months, however far apart the rows are
	Numbered   bool    // nothing says how long a period is, so it counts as a year
	Uneven     bool    // the dates leave PerYear in doubt
}

// NewClock finds the periods' length from their dates, unless it is given.
// yearTitle says that the table's titles speak of twelve months.
func NewClock(periods []table.Period, given Timing, yearTitle bool) Clock {
	c := Clock{PerYear: 1, Steps: numeric.Indices(0, len(periods))}
	if len(periods) > 1 {
		c.space(periods)
	}
	if given.PerYear > 0 {
		c.PerYear, c.Numbered, c.Uneven = float64(given.PerYear), false, false
	}
	c.CoversYear = given.Covers == CoverYear || given.Covers != CoverPeriod && yearTitle && c.PerYear > 1
	return c
}

// space takes the usual short distance between two periods as their length, so
// that neither a missing period nor a stub changes it.
func (c *Clock) space(periods []table.Period) {
	unit, gaps, last := periods[0].Unit, table.Gaps(periods), len(periods)-1
	length := gaps[0]
	if unit < table.Year {
		length = gaps[len(gaps)/4]
	}
	// Beyond so many steps nothing of a factor is left, so a longer gap need not be walked.
	const longestGap = 1000
	for t := 1; t <= last; t++ {
		c.Steps[t] = c.Steps[t-1] + max(1, min(longestGap, (periods[t].N-periods[t-1].N+length/2)/length))
	}
	c.Numbered = unit == table.Index
	if unit >= table.Year {
		return
	}
	offBeat := slices.ContainsFunc(gaps, func(gap int) bool { return gap%length != 0 })
	c.Uneven = offBeat || 4*c.Steps[last] > 5*last
	inYear := float64(unit.PerYear()) / float64(length)
	if unit == table.Day && c.Uneven {
		inYear, c.Steps = float64(unit.PerYear()*last)/float64(periods[last].N-periods[0].N), numeric.Indices(0, len(periods))
	}
	c.PerYear = max(1, math.Round(inYear))
	c.Uneven = c.Uneven || math.Abs(inYear/c.PerYear-1) > 0.05
}

// Noun names a period.
func (c Clock) Noun() string {
	nouns := map[float64]string{1: "year", 2: "half-year", 4: "quarter", 12: "month", 26: "fortnight", 52: "week", 365: "day"}
	noun, known := nouns[c.PerYear]
	if !known || c.Numbered || c.Uneven {
		return "period"
	}
	return noun
}

// Span names the stretch of time that a row counts.
func (c Clock) Span() string {
	if c.CoversYear {
		return "year"
	}
	return c.Noun()
}

// Compounded is the number of rows that make up a year.
func (c Clock) Compounded() int {
	if c.CoversYear {
		return 1
	}
	return max(1, int(c.PerYear))
}

// HasYearly reports whether a year's values get rows of their own.
func (c Clock) HasYearly() bool { return c.CoversYear || c.PerYear > 1 }

// Yearly turns one period's parameters into a year's.
func (c Clock) Yearly(p history.Parameters) history.Parameters {
	year := history.Parameters{PD: p.PD, Rho: p.Rho, Phi: math.Pow(p.Phi, c.PerYear)}
	if n := c.Compounded(); n > 1 {
		year.PD, year.Rho = history.Yearly(p.PD, p.Rho, p.Phi, n)
	}
	return year
}

// Remembering returns Yearly with a memory, for differences, which come back to
// the same points. Unlike Yearly it is not safe for concurrent use.
func (c Clock) Remembering() func(history.Parameters) history.Parameters {
	if c.Compounded() == 1 {
		return c.Yearly
	}
	return remember(c.Yearly)
}

// PeriodCurve turns a curve of a year's ρ against its PD into a period's ρ against
// its PD and φ. The function that it returns is not safe for concurrent use.
func (c Clock) PeriodCurve(yearly func(pd float64) float64) func(pd, phi float64) float64 {
	if c.Compounded() == 1 {
		return func(pd, _ float64) float64 { return yearly(pd) }
	}
	solve := remember(func(p history.Parameters) history.Parameters {
		gap := func(rho float64) float64 {
			year := c.Yearly(history.Parameters{PD: p.PD, Rho: rho, Phi: p.Phi})
			return year.Rho - yearly(year.PD)
		}
		p.Rho = history.MaxRho
		if top := gap(p.Rho); top > 0 {
			p.Rho = numeric.RootBetween(gap, 0, gap(0), p.Rho, top, 1e-12)
		}
		return p
	})
	return func(pd, phi float64) float64 { return solve(history.Parameters{PD: pd, Phi: phi}).Rho }
}

func remember(f func(history.Parameters) history.Parameters) func(history.Parameters) history.Parameters {
	seen := map[history.Parameters]history.Parameters{}
	return func(p history.Parameters) history.Parameters {
		if _, known := seen[p]; !known {
			seen[p] = f(p)
		}
		return seen[p]
	}
}
