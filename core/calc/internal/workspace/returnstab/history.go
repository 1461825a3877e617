package returnstab

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/returns"
)

// History is how correlation and volatility change over time.
type History struct {
	Windows    *Windows // nil where the dates are too few
	Changes    *Changes // likewise
	SubPeriods []SubPeriod
}

// Windows holds the estimates over windows that end on the same dates.
type Windows struct {
	Width              int // of the rolling one, in returns
	Ends               []table.Period
	Rolling, Expanding Course
}

// Course is ρ and the yearly volatility, by sector and window.
type Course struct{ Rho, Sigma [][]*figure.Figure }

// Changes is where the variance changes. Each figure is the ratio of the
// volatilities after and before, and its Period is the date.
type Changes struct {
	First  *figure.Figure // nil unless the test supports it
	Second *figure.Figure // likewise, and unless it matters nearly as much
	P      *figure.Figure // of the test of the most likely date

	Dates                      []table.Period // that were tried
	LogLik, Kurtosis, Distance []float64      // at each of them
	Peak                       int            // the position of the most likely among them

	starts []int // the positions of the changes in the data, in order
}

// SubPeriod is a stretch of dates, estimated on its own.
type SubPeriod struct {
	Span        string
	Rhos        []*figure.Figure
	Gamma       figure.Pairs
	Calibration *stresstab.Calibration // nil if no ρ is usable
}

// minWindow is the fewest returns in a rolling window.
const minWindow = 8

func (c *calculation) trace() *History {
	h := &History{Windows: c.windows()}
	h.Changes = c.changes()
	splits := c.splits
	if splits == nil && h.Changes != nil {
		splits = h.Changes.starts
	}
	if splits == nil {
		return h
	}
	bounds := slices.Concat([]int{0}, splits, []int{len(c.dates)})
	for i, to := range bounds[1:] {
		h.SubPeriods = append(h.SubPeriods, c.subPeriod(bounds[i], to))
	}
	return h
}

func (c *calculation) windows() *Windows {
	width := cmp.Or(c.Window, min(max(24, min(int(1/c.Step), 126)), len(c.dates)/2))
	if width < minWindow || width >= len(c.dates) {
		if c.Window > 0 {
			c.Unused(windowTooLong)
		}
		return nil
	}
	// A fixed number of windows keeps the cost linear in the dates.
	points := int(numeric.Clamp(1e6/c.passCost(), 24, 120))
	w, stride := &Windows{Width: width}, (len(c.dates)-width)/points+1
	var ends []int
	for end := width + (len(c.dates)-width)%stride; end <= len(c.dates); end += stride {
		ends, w.Ends = append(ends, end), append(w.Ends, c.Dates[end-1])
	}
	w.Rolling = c.course(rolling, ends, width)
	w.Expanding = c.course(expanding, ends, len(c.dates))
	return w
}

// course estimates over the windows of at most width returns that stop before each of the ends.
func (c *calculation) course(m *figure.Method, ends []int, width int) Course {
	course := Course{Rho: make([][]*figure.Figure, len(c.Names)), Sigma: make([][]*figure.Figure, len(c.Names))}
	for g, firms := range c.market.Sectors {
		for _, end := range ends {
			sector := returns.Summarise(firms, c.dates[max(0, end-width):end])
			key := figure.Key{Method: m, Group: c.Names[g], Period: c.Dates[end-1].String()}
			rho, err := sector.Rho()
			course.Rho[g] = append(course.Rho[g], c.PutValue(key.Of(figure.Rho), rho, err))
			course.Sigma[g] = append(course.Sigma[g], c.PutValue(key.Of(sigma), sector.Volatility/math.Sqrt(c.Step), nil))
		}
	}
	return course
}

func (c *calculation) changes() *Changes {
	found := returns.ChangePoints(c.firms)
	if found.Curve == nil {
		return nil
	}
	put := func(m *figure.Method, s returns.Split) *figure.Figure {
		return c.PutValue(figure.Key{Quantity: changePoint, Method: m, Period: c.Dates[s.At].String()}, s.After/s.Before, nil)
	}
	changes := &Changes{P: c.PutValue(figure.Key{Quantity: changeP, Method: firstChange}, found.BestP, nil)}
	if found.BestP <= significance {
		c.Find(changeOrRun)
		changes.First, changes.starts = put(firstChange, found.Best), []int{found.Best.At}
	} else {
		changes.P.Annotate(noChangeNote)
	}
	if found.NextP <= significance && found.Next.LogLik > found.Best.LogLik/2 {
		c.PutValue(figure.Key{Quantity: changeP, Method: secondChange}, found.NextP, nil)
		changes.Second, changes.starts = put(secondChange, found.Next), append(changes.starts, found.Next.At)
		slices.Sort(changes.starts)
	}
	for i, s := range found.Curve {
		changes.Dates, changes.LogLik = append(changes.Dates, c.Dates[s.At]), append(changes.LogLik, s.LogLik)
		changes.Kurtosis, changes.Distance = append(changes.Kurtosis, s.Kurtosis), append(changes.Distance, s.Distance)
		if s.At < found.Best.At {
			changes.Peak = min(i+1, len(found.Curve)-1)
		}
	}
	return changes
}

// subPeriod estimates over the dates from one position up to another.
func (c *calculation) subPeriod(from, to int) SubPeriod {
	span := c.Dates[from].String() + " to " + c.Dates[to-1].String()
	result := calibrate.Equity(calibrate.EquityMethods()[leading], c.market, c.dates[from:to])
	recorded := c.recorder().Record(result, estimation.Recording{Method: mle, Names: c.Names, Period: span, Fixed: true})
	for _, f := range recorded {
		// Where all the dates are few, a finding says so.
		if f.Defined() && to-from < enoughDates && len(c.dates) >= enoughDates {
			f.Annotate(shortPeriodNote(to - from))
		}
	}
	p := SubPeriod{Span: span, Rhos: recorded.Of(figure.Rho), Gamma: recorded.Pairs(figure.Gamma, len(c.Names))}
	scratch := c.recorder()
	scratch.Work = work.New(work.Setup{}) // the repairs are for the hand-over alone, and add no rows
	p.Calibration = c.handOver(span, scratch.GammaMatrix(mle, p.Rhos, p.Gamma))
	return p
}
