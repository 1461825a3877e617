package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// MaxContributionTail is the largest tail probability for which there are contributions.
const MaxContributionTail = 0.01

// Partition gives each position its part, from 0: the bonds, and then the loans.
type Partition []int

// Contribution is one part's Euler share of a tail's mean loss (Tasche 1999): what it loses, on average, on the tail's paths.
type Contribution struct {
	// Loss is counted from Exposures. Excess is counted from the baseline's mean, and
	// those of a partition add up to the expected shortfall that the function Loss gives.
	Loss, Excess estimate.Estimate
}

// Tail is the worst share of one scenario's paths.
type Tail struct {
	Scenario Scenario
	Share    float64
}

// Contributions returns each part's, by tail, partition and part. It draws the tails' paths
// again, so it takes as long as they did. Of paths that lose the same, a tail takes a random few.
func (t *Tally) Contributions(tails []Tail, partitions ...Partition) ([][][]Contribution, error) {
	if err := t.checkTails(tails, partitions); err != nil {
		return nil, err
	}
	var order []numeric.Source
	members := map[numeric.Source][]inTail{}
	sums, edges := make([][]shares, len(tails)), make([]tailSums, len(tails))
	for k, tail := range tails {
		d := t.Portfolio(tail.Scenario)
		left := d.tailMass(tail.Share)
		edges[k].mass = left
		paths := t.trails[tail.Scenario].UpTo(left)
		for i, s := range paths {
			if members[s.Start] == nil {
				order = append(order, s.Start)
			}
			in := inTail{tail: k, weight: min(s.Weight, left)}
			if i >= len(paths)*4/5 {
				in.rim = in.weight
			}
			members[s.Start], left = append(members[s.Start], in), left-in.weight
			sum := &edges[k]
			sum.squares, sum.loss = sum.squares+in.weight*in.weight, t.unchanged-s.Value
			sum.rimLoss += in.rim * sum.loss
		}
		for _, partition := range partitions {
			sums[k] = append(sums[k], make(shares, slices.Max(partition)+1))
		}
	}
	p := t.simulation.newPath(new(numeric.Source))
	p.listed = len(p.hits)
	var scratch []partLosses
	for _, partition := range partitions {
		scratch = append(scratch, newPartLosses(partition))
	}
	for _, start := range order {
		*p.source = start
		p.draw()
		for scenario, hits := range p.hits {
			in := slices.DeleteFunc(slices.Clone(members[start]), func(m inTail) bool { return int(tails[m.tail].Scenario) != scenario })
			for i := 0; len(in) > 0 && i < len(scratch); i++ {
				scratch[i].gather(hits)
				for _, m := range in {
					sums[m.tail][i].add(&scratch[i], m)
				}
			}
		}
	}
	out := make([][][]Contribution, len(tails))
	for k := range tails {
		for i, partition := range partitions {
			out[k] = append(out[k], t.contributions(sums[k][i], edges[k], partition))
		}
	}
	return out, nil
}

func (t *Tally) checkTails(tails []Tail, partitions []Partition) error {
	if len(t.positions) == 0 {
		return errors.New("contributions need a simulation from Sampling.Prepare that is neither granular nor brief")
	}
	for _, tail := range tails {
		if tail.Share > MaxContributionTail {
			return fmt.Errorf("the tail's share is %v; contributions are for one of at most %v", tail.Share, MaxContributionTail)
		}
		if err := t.Portfolio(tail.Scenario).checkTail(tail.Share); err != nil {
			return err
		}
	}
	for _, partition := range partitions {
		if n := len(t.positions); len(partition) != n || slices.Min(partition) < 0 || slices.Max(partition) >= max(n, t.sectors) {
			return fmt.Errorf("a partition must give each of the %d positions a part, numbered from 0 without long gaps", n)
		}
	}
	return nil
}

// inTail is a path's weight in one of the tails.
type inTail struct {
	tail   int
	weight float64
	rim    float64 // the same if it is among the fifth of the paths nearest to the tail's edge, or else 0
}

// partLosses is one path's losses by part.
type partLosses struct {
	partition Partition
	losses    []float64
	listed    []bool
	touched   []int // the parts that are listed
}

func newPartLosses(partition Partition) partLosses {
	parts := slices.Max(partition) + 1
	return partLosses{partition: partition, losses: make([]float64, parts), listed: make([]bool, parts)}
}

func (l *partLosses) gather(hits []hit) {
	for _, part := range l.touched {
		l.losses[part], l.listed[part] = 0, false
	}
	l.touched = l.touched[:0]
	for i := 0; i < len(hits); { // neighbours are often of one part
		part, sum := l.partition[hits[i].position], 0.0
		for ; i < len(hits) && l.partition[hits[i].position] == part; i++ {
			sum += hits[i].loss
		}
		if !l.listed[part] {
			l.listed[part], l.touched = true, append(l.touched, part)
		}
		l.losses[part] += sum
	}
}

// shares holds Σw·x, Σw²·x and Σw²·x² of each part's loss x over a tail's paths, and Σw·x over its rim.
type shares [][4]float64

func (s shares) add(path *partLosses, in inTail) {
	for _, part := range path.touched {
		loss, sums := path.losses[part], &s[part]
		x := in.weight * loss
		sums[0], sums[1], sums[2], sums[3] = sums[0]+x, sums[1]+in.weight*x, sums[2]+x*x, sums[3]+in.rim*loss
	}
}

// tailSums describes a whole tail: Σw and Σw², Σw·loss over its rim, and the loss at its edge.
type tailSums struct{ mass, squares, rimLoss, loss float64 }

// contributions finishes one partition's. The error needs a part's loss at the tail's edge, and takes its share from the rim.
func (t *Tally) contributions(sums shares, tail tailSums, partition Partition) []Contribution {
	means, carries, all := make([]float64, len(sums)), make([]float64, len(sums)), t.Portfolio(Baseline)
	for i, part := range partition {
		h := &t.simulation.holdings[i]
		means[part] += t.positions[i] / all.mass
		carries[part] += float64(h.count) * (h.exposure - h.unchanged())
	}
	out := make([]Contribution, len(sums))
	for part, s := range sums {
		edge := 0.0
		if tail.rimLoss != 0 {
			edge = s[3] / tail.rimLoss * tail.loss
		}
		beyond := s[0] - edge*tail.mass
		se := math.Sqrt(max(0, s[2]-2*edge*s[1]+edge*edge*tail.squares-beyond*beyond/all.n)) / tail.mass
		out[part] = Contribution{measured(s[0]/tail.mass+carries[part], se), measured(s[0]/tail.mass-means[part], se)}
	}
	return out
}
