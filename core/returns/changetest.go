package returns

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// turbulence is the mean over each date's firms of |z|/(1+|z|), less each firm's own mean of it, z being the standardised
// return. One number a date allows for any correlation between firms, and its bound for any tails. It is NaN without returns.
func turbulence(firms []Firm) []float64 {
	dates := AllDates(firms)
	scores := make([]Firm, 0, len(firms))
	for _, f := range firms {
		mean, sd := f.moments(dates)
		if sd == 0 {
			continue
		}
		score := make([]float64, len(dates))
		for t, r := range f.Returns {
			score[t] = math.Abs(r-mean) / (sd + math.Abs(r-mean))
		}
		centre := stat.Mean(numeric.Defined(score), nil)
		for t := range score {
			score[t] -= centre
		}
		scores = append(scores, Firm{Returns: score})
	}
	return EqualWeighted(scores)
}

// shiftP is the p-value of a shift in the mean of x before position at, however that was picked among
// those that leave margin values on each side.
//
// The two means are compared with the larger of the pooled and the separate variances, widened for positive autocorrelation
// within the sides by Bartlett's weights over √T lags. The largest such z has the tail
// φ(z)·((z−1/z)·2·ln((1−ε)/ε) + 4/z), where ε is the margin's share (Miller and Siegmund 1982).
func shiftP(x []float64, at, margin int) float64 {
	before, after := numeric.Defined(x[:at]), numeric.Defined(x[at:])
	if len(before) < 2 || len(after) < 2 {
		return 1
	}
	var shift, pooled, separate, lagged, squares float64
	window := int(math.Sqrt(float64(len(x))))
	whole := stat.Variance(numeric.Defined(x), nil)
	for _, side := range [][]float64{before, after} {
		mean, variance := stat.MeanVariance(side, nil)
		n := float64(len(side))
		shift, pooled, separate, squares = mean-shift, pooled+whole/n, separate+variance/n, squares+(n-1)*variance
		for lag := 1; lag < min(window, len(side)); lag++ {
			for t, v := range side[lag:] {
				lagged += (1 - float64(lag)/float64(window)) * (v - mean) * (side[t] - mean)
			}
		}
	}
	runs := 1.0
	if lagged > 0 {
		runs += 2 * lagged / squares
	}
	z := math.Abs(shift) / math.Sqrt(max(pooled, separate)*runs)
	if !(z > 1) {
		return 1
	}
	return min(1, numeric.PDF(z)*((z-1/z)*2*math.Log(float64(len(x)-margin)/float64(margin))+4/z))
}

// test fills in the p-values.
func (c *Changes) test(x []float64, margin int) {
	c.BestP, c.NextP = shiftP(x, c.Best.At, margin), 1
	if c.Next.At == 0 {
		return
	}
	early, late := min(c.Best.At, c.Next.At), max(c.Best.At, c.Next.At)
	// Each is tested in the stretch that the other leaves it, and doubled as that is one of two.
	next, best := 2*shiftP(x[:late], early, margin), 2*shiftP(x[early:], late-early, margin)
	if c.Next.At == late {
		next, best = best, next
	}
	c.NextP = min(1, max(next, min(best, c.BestP)))
	c.BestP = min(c.BestP, c.NextP)
}
