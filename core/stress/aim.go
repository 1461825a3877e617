package stress

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/tilt"
)

const (
	radius = 3.1 // standard deviations, about the 99.9% quantile
	rounds = 6
	whole  = -1 // in place of a sector
)

// aimer finds the shifts for tail sampling on the expected loss given the factors.
type aimer struct {
	*path
	grain  float64
	origin []float64
}

// aim returns the mixture from which tail sampling draws. Its parts are the plain law, which bounds the
// weights by 4, and shifts towards the baseline's 99%, each of its ways to the 99.9%, and the stress's 99.9%.
func (s *Simulation) aim() tilt.Mixture {
	a := aimer{s.newPath(new(numeric.Source)), s.grain(), make([]float64, s.normals)}
	near, ways := tilt.Towards(a.loss(Baseline, whole), a.origin, 0.75*radius, 1), a.ways()
	mixture, far := tilt.Mixture{{Share: 0.25}, {Share: 0.2, Shift: near}}, 0.55
	if s.common.Stresses() {
		far -= 0.2
		mixture = append(mixture, tilt.Part{Share: 0.2, Shift: tilt.Towards(a.loss(Stressed, whole), a.origin, radius, rounds)})
	}
	for _, way := range ways {
		mixture = append(mixture, tilt.Part{Share: far / float64(len(ways)), Shift: way})
	}
	return mixture
}

// loss is that of one sector, or of the whole book.
func (a aimer) loss(scenario Scenario, sector int) tilt.Loss {
	const blur = 0.4
	return func(u []float64) (mean, variance float64) {
		a.begin(u)
		a.spread(a.classes, blur)
		if mean = floats.Sum(a.lost[scenario]); sector != whole {
			mean = a.lost[scenario][sector]
		}
		return mean, a.grain * math.Abs(mean)
	}
}

// ways returns the likeliest way to a large loss, and its rivals. Sectors that are nearly
// independent each have one, so the search also starts from those that can lose most.
func (a aimer) ways() [][]float64 {
	const mostRivals, mostNormals, apart, nearly = 6, 150, 1, 0.6
	total := a.loss(Baseline, whole)
	ways := [][]float64{tilt.Towards(total, a.origin, radius, rounds)}
	if a.sectors == 1 || a.normals > mostNormals {
		return ways
	}
	best, _ := total(ways[0])
	a.begin(a.origin)
	for i := range a.factors[Baseline] {
		a.factors[Baseline][i] = -radius
	}
	a.spread(a.classes, 0)
	alone, order := slices.Clone(a.lost[Baseline]), numeric.Indices(0, a.sectors)
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(float32(alone[j]), float32(alone[i])) })
	for _, sector := range order[:min(len(order), mostRivals)] {
		way := tilt.Towards(total, tilt.Towards(a.loss(Baseline, sector), a.origin, radius, 1), radius, 1)
		known := slices.ContainsFunc(ways, func(old []float64) bool { return floats.Distance(old, way, 2) < apart })
		if loss, _ := total(way); !known && loss > nearly*best {
			ways = append(ways, way)
		}
	}
	return ways
}

// grain is the ratio of a loss's variance to its mean, were defaults rare and independent.
func (s *Simulation) grain() float64 {
	var mean, variance float64
	for i := 0; !s.sampling.Granular && i < len(s.holdings); i++ {
		h := &s.holdings[i]
		expected := float64(h.count) * h.pd * math.Abs(h.severity())
		mean, variance = mean+expected, variance+expected*(1-h.pd)*math.Abs(h.severity())
	}
	return variance / max(mean, 1e-300)
}
