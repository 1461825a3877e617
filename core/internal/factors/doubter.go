package factors

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Doubt is stress.Doubt.
type Doubt struct{ Weight, Rho, Shift, Error float64 }

// Doubter draws each path's parameters. Two sectors' cutoffs err together as the means of their
// factors do, with the correlation γ, and their ρs as the variances do, with γ². A nil one does nothing.
type Doubter struct {
	laws         [][]Doubt // by sector, in order of ρ, with the weights summed up to 1; nil for a sector that has none
	rhos, errors corrmatrix.Matrix
}

// NewDoubter takes each sector's law. It returns nil if none has one.
func NewDoubter(laws [][]Doubt, gamma corrmatrix.Matrix) *Doubter {
	if !slices.ContainsFunc(laws, func(law []Doubt) bool { return law != nil }) {
		return nil
	}
	d, squares := &Doubter{errors: gamma.Nearest().Root()}, corrmatrix.Uniform(len(gamma), 0)
	for i, given := range laws {
		for j := range i {
			squares.Set(i, j, gamma[i][j]*gamma[i][j])
		}
		law, total := slices.Clone(given), 0.0
		slices.SortStableFunc(law, func(a, b Doubt) int { return cmp.Compare(a.Rho, b.Rho) })
		for k := range law {
			total += law[k].Weight
			law[k].Weight = total
		}
		for k := range law {
			law[k].Weight /= total
		}
		d.laws = append(d.laws, law)
	}
	d.rhos = squares.Nearest().Root()
	return d
}

// Needs is the number of normal values that Draw uses.
func (d *Doubter) Needs() int {
	if d == nil {
		return 0
	}
	return 2 * len(d.laws)
}

// Draw fills each sector's slope √(ρ/(1−ρ)) and the shift of its cutoffs.
func (d *Doubter) Draw(u *Normals, drawn [2][]float64) {
	if d == nil {
		return
	}
	slopes, shifts := drawn[0], drawn[1]
	u.correlate(d.rhos, slopes)
	u.correlate(d.errors, shifts)
	for sector, law := range d.laws {
		if law == nil {
			slopes[sector], shifts[sector] = 1, 0
			continue
		}
		at, _ := slices.BinarySearchFunc(law, numeric.CDF(slopes[sector]), func(d Doubt, p float64) int { return cmp.Compare(d.Weight, p) })
		doubt := law[min(at, len(law)-1)]
		slopes[sector], shifts[sector] = math.Sqrt(doubt.Rho/(1-doubt.Rho)), doubt.Shift+doubt.Error*shifts[sector]
	}
}

// Apply puts those into the factors, by year and sector. Obligors then load on them with 1.
func (d *Doubter) Apply(drawn [2][]float64, factors []float64) {
	for i := 0; d != nil && i < len(factors); i++ {
		sector := i % len(d.laws)
		factors[i] = drawn[0][sector]*factors[i] - drawn[1][sector]
	}
}
