package returns

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// blockDay is all that the block likelihood needs of one sector on one date:
// the means of the returns d and of the starting log prices x, and their sums
// of squares about those means.
type blockDay struct{ n, d, x, dd, dx, xx float64 }

// The parameters of sector j are at 4j + one of these; ρ₀ comes last. The
// expected return is e(κ)·(ν − κx), with x measured from the overall mean log
// price and e(κ) = (1−e^(−hκ))/κ. So ν is the drift there, and κ = 0 is the
// constant-drift model.
const (
	atSigma = iota
	atRho
	atKappa
	atNu
	perSector
)

// blockData is the sufficient statistics of Zanganeh's model.
type blockData struct {
	days    [][]blockDay // by date, then by sector
	step    float64
	origin  float64 // the mean log price
	sectors int
	linked  bool // some date has returns of two sectors
}

func newBlockData(sectors [][]Firm, dates []int, step float64, levels bool) *blockData {
	b := &blockData{days: make([][]blockDay, len(dates)), step: step, sectors: len(sectors)}
	for i := range b.days {
		b.days[i] = make([]blockDay, len(sectors))
	}
	for j, firms := range sectors {
		for _, f := range firms {
			for i, t := range dates {
				d, x := f.Returns[t], 0.0
				if levels {
					x = f.Levels[t]
				}
				if s := &b.days[i][j]; !math.IsNaN(d) { // Welford's update
					s.n++
					fromD, fromX := d-s.d, x-s.x
					s.d, s.x = s.d+fromD/s.n, s.x+fromX/s.n
					s.dd, s.dx, s.xx = s.dd+fromD*(d-s.d), s.dx+fromD*(x-s.x), s.xx+fromX*(x-s.x)
				}
			}
		}
	}
	count := 0.0
	for _, date := range b.days {
		present := 0.0
		for _, s := range date {
			b.origin, count, present = b.origin+s.n*s.x, count+s.n, present+min(1, s.n)
		}
		b.linked = b.linked || present > 1
	}
	b.origin /= count
	return b
}

// decay is e(k) = (1−e^(−hk))/k with its derivative in k.
func (b *blockData) decay(k float64) (e, slope float64) {
	h := b.step
	if z := h * k; math.Abs(z) < 1e-4 {
		return h * (1 - z/2 + z*z/6), -h * h * (0.5 - z/3 + z*z/8)
	}
	e = -math.Expm1(-h*k) / k
	return e, (h*math.Exp(-h*k) - e) / k
}

// logLik returns the log-likelihood, or −Inf where the covariance is not
// positive definite, and calls visit with each date's score.
//
// Deviations from a sector's mean are independent with variance s(1−ρ). The
// sector means are jointly normal, with (3.10) and (3.11) as their covariance.
func (b *blockData) logLik(theta []float64, visit func(score []float64)) float64 {
	m, between := b.sectors, theta[len(theta)-1]
	// cover[j·m+k] is σⱼσₖ·e(κⱼ+κₖ), and coverSlope its logarithmic derivative in κⱼ+κₖ.
	cover, coverSlope, drift := make([]float64, m*m), make([]float64, m*m), make([][2]float64, m)
	for j := range m {
		p := theta[j*perSector:]
		if !(p[atSigma] > 0 && p[atRho] < 1) {
			return math.Inf(-1)
		}
		drift[j][0], drift[j][1] = b.decay(p[atKappa])
		for k := range m {
			e, slope := b.decay(p[atKappa] + theta[k*perSector+atKappa])
			cover[j*m+k], coverSlope[j*m+k] = p[atSigma]*theta[k*perSector+atSigma]*e, slope/e
		}
	}
	var precision mat.SymDense
	var logDet, total float64
	var pattern []blockDay
	score, residual, solved := make([]float64, len(theta)), make([]float64, m), make([]float64, m)
	for _, date := range b.days {
		if !slices.EqualFunc(date, pattern, func(a, b blockDay) bool { return a.n == b.n }) {
			var cholesky mat.Cholesky
			if !cholesky.Factorize(b.covariance(date, theta, cover)) || cholesky.InverseTo(&precision) != nil {
				return math.Inf(-1)
			}
			pattern, logDet = date, cholesky.LogDet()
		}
		for j, s := range date {
			p := theta[j*perSector:]
			residual[j] = 0
			if s.n > 0 {
				residual[j] = s.d - drift[j][0]*(p[atNu]-p[atKappa]*(s.x-b.origin))
			}
		}
		raw := precision.RawSymmetric()
		inverse := func(j, k int) float64 { return raw.Data[min(j, k)*raw.Stride+max(j, k)] }
		for j := range m {
			solved[j] = 0
			for k, r := range residual {
				solved[j] += inverse(j, k) * r
			}
			total -= solved[j] * residual[j] / 2
		}
		total -= logDet / 2
		clear(score)
		for j, s := range date {
			if s.n == 0 {
				continue
			}
			p, g := theta[j*perSector:], score[j*perSector:]
			e, eSlope := drift[j][0], drift[j][1]
			pull, pullSlope := e*p[atKappa], e+eSlope*p[atKappa]
			own, squares := cover[j*m+j]*(1-p[atRho]), s.dd+2*pull*s.dx+pull*pull*s.xx
			total -= ((s.n-1)*math.Log(own)+squares/own+math.Log(s.n))/2 + s.n*numeric.LogSqrt2Pi
			byOwn := (squares/own - (s.n - 1)) / 2 // the derivative in ln own
			byMean := (solved[j]*solved[j] - inverse(j, j)) / 2 * cover[j*m+j]
			byScale := byOwn + byMean*(p[atRho]+(1-p[atRho])/s.n)
			g[atSigma] = 2 * byScale / p[atSigma]
			g[atRho] = byMean*(1-1/s.n) - byOwn/(1-p[atRho])
			g[atNu] = solved[j] * e
			g[atKappa] = 2*byScale*coverSlope[j*m+j] - pullSlope*(s.dx+pull*s.xx)/own + solved[j]*(eSlope*p[atNu]-pullSlope*(s.x-b.origin))
			for k, other := range date {
				if k != j && other.n > 0 {
					byPair := (solved[j]*solved[k] - inverse(j, k)) * cover[j*m+k]
					g[atSigma] += byPair * between / p[atSigma]
					g[atKappa] += byPair * between * coverSlope[j*m+k]
					score[len(score)-1] += byPair / 2
				}
			}
		}
		visit(score)
	}
	return total
}

// covariance is that of a date's sector means. An absent sector gets a unit
// variance, which with its zero residual adds nothing.
func (b *blockData) covariance(date []blockDay, theta, cover []float64) *mat.SymDense {
	m := b.sectors
	v := mat.NewSymDense(m, nil)
	for j, s := range date {
		if v.SetSym(j, j, 1); s.n == 0 {
			continue
		}
		rho := theta[j*perSector+atRho]
		v.SetSym(j, j, cover[j*m+j]*(rho+(1-rho)/s.n))
		for k := range j {
			if date[k].n > 0 {
				v.SetSym(j, k, cover[j*m+k]*theta[len(theta)-1])
			}
		}
	}
	return v
}
