package returns

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Comparison is a test of whether groups of firms have the same ρ.
type Comparison struct {
	Rhos []float64 // by group: the mean correlation of its firms
	// Statistic is the mean over the groups of t², where t is the distance of a group's ρ from the
	// mean of all, in standard errors and on Fisher's scale.
	Statistic, PValue float64
	Blocks            int // into which the dates were cut
}

const (
	comparisonReplicates = 1999
	comparisonStream     = "equal correlations" // seeds the replicates, so its text must not change
	minComparedDates     = 20
	minBlocks, maxBlocks = 8, 30
)

// CompareRhos tests that two or more groups have the same ρ. Unlike BlockFit.Test it assumes neither one
// volatility in a group nor normal returns. Each firm is standardised on its own, and the T dates are cut into
// about √T/2 blocks, so that runs of high volatility stay together. Standard errors come from leaving out one
// block at a time. The p-value is from drawing blocks with replacement, the same for all groups, and
// studentising each replicate anew (Götze and Künsch 1996). Only the dates on which every group
// has two firms are used, and there must be 20.
func CompareRhos(groups [][]Firm, dates []int, seed uint64) (Comparison, error) {
	if len(groups) < 2 {
		return Comparison{}, errors.New("a test of equal ρ needs at least two groups")
	}
	if err := Check(slices.Concat(groups...), dates); err != nil {
		return Comparison{}, err
	}
	for _, firms := range groups {
		days := Summarise(firms, dates).days
		var shared []int
		for i, d := range days {
			if d.n > 1 {
				shared = append(shared, dates[i])
			}
		}
		dates = shared
	}
	if len(dates) < minComparedDates {
		return Comparison{}, fmt.Errorf("a test of equal ρ needs at least %d dates on which every group has two firms", minComparedDates)
	}
	c := Comparison{Blocks: int(numeric.Clamp(math.Sqrt(float64(len(dates)))/2, minBlocks, maxBlocks))}
	var data blocked
	for _, firms := range groups {
		sector := Summarise(firms, dates)
		rho, err := sector.meanCorrelation()
		if err != nil {
			return Comparison{}, err
		}
		c.Rhos, data = append(c.Rhos, rho), append(data, sector.blocks(c.Blocks))
	}
	weights := numeric.Filled(c.Blocks, 1)
	observed, variances := data.deviations(weights)
	data.widen(observed, variances)
	c.Statistic = meanSquare(observed, make([]float64, len(groups)), variances)
	if !numeric.Finite(c.Statistic) {
		return Comparison{}, errors.New("equal ρ cannot be tested: the groups are copies of each other, or a ρ is ±100%")
	}
	rng, beyond := numeric.Stream(seed, comparisonStream, 0), 0
	for range comparisonReplicates {
		clear(weights)
		for range weights {
			weights[rng.IntN(c.Blocks)]++
		}
		drawn, variances := data.deviations(weights)
		// A replicate without a statistic counts against rejecting.
		if !(meanSquare(drawn, observed, variances) < c.Statistic) {
			beyond++
		}
	}
	c.PValue = float64(beyond+1) / (comparisonReplicates + 1)
	return c, nil
}

// sums holds what a group's ρ needs of some dates.
type sums struct{ products, squares float64 }

func (s sums) plus(weight float64, o sums) sums {
	return sums{products: s.products + weight*o.products, squares: s.squares + weight*o.squares}
}

// fisher is artanh ρ. Dividing by the squares standardises the returns for the dates at hand.
func (s sums) fisher() float64 { return math.Atanh(s.products / s.squares) }

// blocks adds up the dates in so many runs of nearly equal length.
func (s Sector) blocks(count int) []sums {
	blocks := make([]sums, count)
	for t, d := range s.days {
		if b := &blocks[t*count/len(s.days)]; d.n > 1 {
			// Each date's squares are weighted as its pairs are, which keeps ρ within ±1 where there are gaps.
			*b = b.plus(1, sums{products: d.sum*d.sum - d.squares, squares: (d.n - 1) * d.squares})
		}
	}
	return blocks
}

// blocked is by group and block.
type blocked [][]sums

// totals adds up each group's blocks, each taken so many times.
func (data blocked) totals(weights []float64) []sums {
	totals := make([]sums, len(data))
	for g, blocks := range data {
		for b, weight := range weights {
			totals[g] = totals[g].plus(weight, blocks[b])
		}
	}
	return totals
}

// distances fills out with each group's distance from the mean of all, for the totals less so many of block b.
func (data blocked) distances(totals []sums, less float64, b int, out []float64) {
	for g, total := range totals {
		out[g] = total.plus(-less, data[g][b]).fisher()
	}
	floats.AddConst(-floats.Sum(out)/float64(len(out)), out)
}

// deviations returns those distances and their jackknife variances, with each block taken so many times.
func (data blocked) deviations(weights []float64) (distances, variances []float64) {
	distances, variances = make([]float64, len(data)), make([]float64, len(data))
	totals, left, share := data.totals(weights), make([]float64, len(data)), 1-1/float64(len(weights))
	data.distances(totals, 0, 0, distances)
	for b, weight := range weights {
		if weight > 0 {
			data.distances(totals, 1, b, left)
			for g, d := range distances {
				variances[g] += share * weight * (left[g] - d) * (left[g] - d)
			}
		}
	}
	return distances, variances
}

// widen adds to each variance twice the covariance of neighbouring blocks' effects, where that is positive.
// A run of high volatility can outlast a block, which the replicates do not show.
func (data blocked) widen(distances, variances []float64) {
	blocks := len(data[0])
	totals, lagged := data.totals(numeric.Filled(blocks, 1)), make([]float64, len(data))
	left, previous := make([]float64, len(data)), make([]float64, len(data))
	for b := range blocks {
		data.distances(totals, 1, b, left)
		for g, d := range distances {
			lagged[g] += previous[g] * (left[g] - d)
			previous[g] = left[g] - d
		}
	}
	for g, covariance := range lagged {
		variances[g] += 2 * max(0, covariance)
	}
}

// meanSquare is the mean of (x − centre)²/variance.
func meanSquare(x, centre, variances []float64) (mean float64) {
	for g, v := range variances {
		mean += (x[g] - centre[g]) * (x[g] - centre[g]) / v / float64(len(x))
	}
	return mean
}
