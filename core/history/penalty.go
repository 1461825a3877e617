package history

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// penalty is the restricted likelihood's −½·ln det(−∂²ℓ/∂a∂a′) at the best cutoffs
// a. It is smooth in u = asinh(s/unit) and τ, and nearly linear, so it is worked
// out on a lattice as its points are needed and read off cubics. That gives
// Newton's method its derivatives, which would take ℓ's fourth.
type penalty struct {
	unit     float64
	tauCells int // 0 for independent periods
	tauStep  float64
	known    map[[2]int]ridge
}

// latticeStep keeps the error in the penalty's slope near 1e-3, and so that in ρ below 2e-5.
const latticeStep = 0.2

// newPenalty takes the variance with which one period measures the factor's push.
// Persistence pools periods, so the penalty starts to bend at a smaller s.
func newPenalty(noise, maxPhi float64) *penalty {
	p := &penalty{unit: max(1e-6, math.Sqrt(noise*(1-maxPhi)/(1+maxPhi))), known: map[[2]int]ridge{}}
	if maxPhi > 0 {
		p.tauCells = max(3, int(math.Ceil(math.Atanh(maxPhi)/latticeStep)))
		p.tauStep = math.Atanh(maxPhi) / float64(p.tauCells)
	}
	return p
}

// cubic returns the weights of four equally spaced values at 0 to 3, for the
// cubic through them at z and for its first two derivatives.
func cubic(z, step float64) (weights [3][4]float64) {
	a, b, c, d := z, z-1, z-2, z-3
	for i, node := range [4][4]float64{{b, c, d, -1.0 / 6}, {a, c, d, 0.5}, {a, b, d, -0.5}, {a, b, c, 1.0 / 6}} {
		p, q, r, scale := node[0], node[1], node[2], node[3]
		weights[0][i], weights[1][i], weights[2][i] = scale*p*q*r, scale*(p*q+p*r+q*r)/step, 2*scale*(p+q+r)/(step*step)
	}
	return weights
}

// addTo adds the penalty at x to the log-likelihood's jet there.
func (p *penalty) addTo(jet *numeric.Jet, x []float64, o *objective) {
	s, tau, sAt, tauAt := x[o.cuts], x[o.cuts+1], o.cuts, o.cuts+1
	u := math.Asinh(s/p.unit) / latticeStep
	firstU, firstTau, rows := int(math.Floor(u))-1, 0, 1
	across, up := cubic(u-float64(firstU), latticeStep), [3][4]float64{{1}}
	if p.tauCells > 0 {
		firstTau, rows = max(0, min(int(tau/p.tauStep)-1, p.tauCells-3)), 4
		up = cubic(tau/p.tauStep-float64(firstTau), p.tauStep)
	}
	var sum [3][3]float64                  // by the order of the derivative in u, and in τ
	for _, i := range [4]int{1, 2, 0, 3} { // outwards, so that each point has a neighbour to start from
		for j := range rows {
			value := p.at([2]int{max(firstU+i, -firstU-i), firstTau + j}, x, o)
			for a := range sum {
				for b := range sum[a] {
					sum[a][b] += across[a][i] * up[b][j] * value
				}
			}
		}
	}
	slope := 1 / math.Hypot(s, p.unit) // of u in s
	jet.Value += sum[0][0]
	jet.Grad[sAt] += sum[1][0] * slope
	jet.Grad[tauAt] += sum[0][1]
	jet.AddPair(sAt, sAt, (sum[2][0]-sum[1][0]*s*slope)*slope*slope)
	jet.AddPair(sAt, tauAt, sum[1][1]*slope)
	jet.AddPair(tauAt, tauAt, sum[0][2])
}

// at returns the penalty at a point of the lattice near x, or NaN.
func (p *penalty) at(point [2]int, x []float64, o *objective) float64 {
	if r, known := p.known[point]; known {
		return -r.logDet / 2
	}
	s, tau := p.unit*math.Sinh(float64(point[0])*latticeStep), float64(point[1])*p.tauStep
	here := append(slices.Clone(x[:o.cuts]), s, tau)
	start := here
	for _, step := range [4][2]int{{0, -1}, {0, 1}, {-1, 0}, {1, 0}} {
		if r := p.known[[2]int{point[0] + step[0], point[1] + step[1]}]; r.x != nil {
			start = r.towards(s, tau)
			break
		}
	}
	r, ok := o.settle(start, false)
	if !ok {
		r = ridge{logDet: math.NaN()}
	}
	p.known[point] = r
	return -r.logDet / 2
}
