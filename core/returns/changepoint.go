package returns

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Split describes dividing dates in two before position At.
type Split struct {
	At            int
	Before, After float64 // standard deviations of the standardised returns
	LogLik        float64 // the gain over one common variance
	Kurtosis      float64 // κ(t) of the mixture of the two normals
	Distance      float64 // KS(t), of that mixture from the pooled returns

	share float64 // of the returns that come before
}

// Changes is where the variance of the firms' standardised returns changes.
type Changes struct {
	Best Split // the maximum-likelihood change point
	// Next is the best further split of either side. A crisis has a start and an
	// end, and one change point can only find one of them. It has no Distance.
	Next  Split
	Curve []Split // at up to 400 dates
	// Some date is always the best. BestP and NextP are the p-values of no change at those two. They allow for the
	// search, for correlated firms and for heavy tails, and in part for volatility that comes in runs. NextP is never the smaller.
	BestP, NextP float64
}

// splits tries every division of days[from:to] that leaves margin dates each side.
func splits(days []day, from, to, margin int) (all []Split, best Split) {
	var whole, before day
	for _, d := range days[from:to] {
		whole.n, whole.squares = whole.n+d.n, whole.squares+d.squares
	}
	for at := from + 1; at <= to-margin; at++ {
		before.n, before.squares = before.n+days[at-1].n, before.squares+days[at-1].squares
		share, v := before.n/whole.n, whole.squares/whole.n
		v1, v2 := before.squares/before.n, (whole.squares-before.squares)/(whole.n-before.n)
		if at < from+margin || !(v1 > 0 && v2 > 0 && share < 1) {
			continue
		}
		all = append(all, Split{At: at, Before: math.Sqrt(v1), After: math.Sqrt(v2), share: share,
			LogLik:   whole.n / 2 * (math.Log(v) - share*math.Log(v1) - (1-share)*math.Log(v2)),
			Kurtosis: 3 * (share*v1*v1 + (1-share)*v2*v2) / (v * v)})
		if s := all[len(all)-1]; best.At == 0 || s.LogLik > best.LogLik {
			best = s
		}
	}
	return all, best
}

// ChangePoints searches the firms' dates. With fewer than 20, or if the firms fail
// Check, Curve is empty.
func ChangePoints(firms []Firm) (c Changes) {
	days := Summarise(firms, AllDates(firms)).days
	margin, pooled := max(5, len(days)/20), Pool(firms)
	all, best := splits(days, 0, len(days), margin)
	if len(days) < 20 || all == nil {
		return Changes{BestP: math.NaN(), NextP: math.NaN()}
	}
	measured := func(s Split) Split {
		s.Distance = pooled.Distance(func(x float64) float64 {
			return s.share*numeric.CDF(x/s.Before) + (1-s.share)*numeric.CDF(x/s.After)
		})
		return s
	}
	for i := 0; i < len(all); i += len(all)/400 + 1 {
		c.Curve = append(c.Curve, measured(all[i]))
	}
	c.Best = measured(best)
	_, c.Next = splits(days, 0, best.At, margin)
	if _, later := splits(days, best.At, len(days), margin); later.LogLik > c.Next.LogLik {
		c.Next = later
	}
	c.test(turbulence(firms), margin)
	return c
}
