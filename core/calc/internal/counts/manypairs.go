package counts

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
)

const pairsLabel = "Correlating the pairs"

// many reports whether the groups are so many that their pairs must wait.
func (c *Calibration) many() bool { return len(c.Names) > estimation.ManyGroups }

// Large reports whether the leading intervals would hold the first results up.
func (c *Calibration) Large() bool {
	const groupPeriods = 400
	return c.many() || len(c.Names)*len(c.Periods) > groupPeriods
}

// BetweenOrLater is Between, except that it queues the pairs of many groups, unless those are to be resampled.
func (f Fitter) BetweenOrLater(methods []PairMethod) {
	if !f.many() || len(methods) == 0 || f.AllErrors && f.Replicates > 0 {
		f.Between(methods)
		return
	}
	// The other methods are quick, or draw on one random stream from pair to pair.
	slow := slices.IndexFunc(methods, func(m PairMethod) bool { return m.Method == catalogue.PairLikelihood })
	var shared pairTasks
	if slow >= 0 {
		shared = newPairTasks(methods[slow].Estimate, f.persisting(methods[slow].Groups), f.Inference())
	}
	fill := f.Reserve()
	f.pairsPending = true
	f.Collect(pairsLabel, len(shared.tiles), math.Inf(1), shared.run, func(results [][]float64) {
		if slow >= 0 {
			methods[slow].known = shared.gather(results)
		}
		fill(func() { f.Between(methods) })
		f.pairsPending = false
	})
}

// pairTasks estimates pairs tile by tile, so that a task fits few groups for its number of pairs.
type pairTasks struct {
	method    calibrate.PairMethod
	groups    []*calibrate.Group
	inference estimate.Inference
	tiles     [][][2]int
	tileOf    map[[2]int]int // by row and column of tiles
}

// tileSide is the number of groups along one side of a tile.
const tileSide = 8

// pairValues is the number of values that a task gives for a pair: γ, its standard error and its interval.
const pairValues = 4

func newPairTasks(method calibrate.PairMethod, groups []*calibrate.Group, inf estimate.Inference) pairTasks {
	p := pairTasks{method: method, groups: groups, inference: inf, tileOf: map[[2]int]int{}}
	for a, b := range figure.EachPair(len(groups)) {
		place := [2]int{a / tileSide, b / tileSide}
		if _, seen := p.tileOf[place]; !seen {
			p.tileOf[place], p.tiles = len(p.tiles), append(p.tiles, nil)
		}
		p.tiles[p.tileOf[place]] = append(p.tiles[p.tileOf[place]], [2]int{a, b})
	}
	return p
}

func (p pairTasks) run(tile int) (values []float64) {
	own := map[int]*calibrate.Group{}
	for _, pair := range p.tiles[tile] {
		for _, g := range pair {
			if own[g] == nil {
				own[g] = p.groups[g].Apart()
			}
		}
		e := estimate.Point(math.NaN())
		if n := p.method(own[pair[0]], own[pair[1]], nil); n.Err == nil {
			e = n.Exact(p.inference)
		}
		values = append(values, e.Value, e.SE, e.Lower, e.Upper)
	}
	return values
}

// gather returns the pairs in the order of a report. Results hold no words, so a pair that failed is asked again for its reason.
func (p pairTasks) gather(results [][]float64) (numbers []calibrate.Number) {
	for a, b := range figure.EachPair(len(p.groups)) {
		rest := &results[p.tileOf[[2]int{a / tileSide, b / tileSide}]]
		v := (*rest)[:pairValues]
		*rest = (*rest)[pairValues:]
		n := calibrate.Number{Quantity: calibrate.Gamma, Value: v[0], Exact: func(estimate.Inference) estimate.Estimate {
			return estimate.Estimate{Value: v[0], SE: v[1], Lower: v[2], Upper: v[3]}
		}}
		if math.IsNaN(n.Value) {
			n = p.method(p.groups[a], p.groups[b], nil)
		}
		n.Group, n.Other = a, b
		numbers = append(numbers, n)
	}
	return numbers
}
