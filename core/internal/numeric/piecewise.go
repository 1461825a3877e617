package numeric

import "math"

// The likelihood spends its time in ln Φ, exp and ln. WebAssembly has no
// instruction for them and calls are dear there, so they are tabulated as
// Taylor polynomials that the compiler inlines into the quadrature loops.

// Poly is a polynomial of degree 7, constant term first.
type Poly [8]float64

// At evaluates the polynomial.
func (p *Poly) At(d float64) float64 {
	dd := d * d // Estrin's scheme: the four pairs do not wait for each other
	return p[0] + d*p[1] + dd*(p[2]+d*p[3]+dd*(p[4]+d*p[5]+dd*(p[6]+d*p[7])))
}

// NormalPiece expands functions of the normal law about one grid point.
type NormalPiece struct {
	LogCDF  Poly // ln Φ(x)
	LogTail Poly // ln Φ(−x)
	Hazard  Poly // φ(x)/Φ(x), the slope of ln Φ
	CDF     Poly // Φ(x)
}

const (
	// NormalReach bounds the arguments that NormalAt accepts: |x| < NormalReach.
	NormalReach = 12
	perUnit     = 16
	expPerUnit  = 64
	logPieces   = 128
	// FinePerUnit is the number of points of Fine in a unit.
	FinePerUnit = 128
)

var (
	normalPieces [2*NormalReach*perUnit + 1]NormalPiece
	expGrid      [(ExpCeiling-ExpFloor)*expPerUnit + 1]float64
	logGrid      [logPieces]struct{ inverse, log float64 }
)

// Fine holds ln Φ(x) and ln Φ(−x) at x = i/FinePerUnit − NormalReach, for grids that can keep to those points.
var Fine [2*NormalReach*FinePerUnit + 1]struct{ LogCDF, LogTail float64 }

func init() {
	for i := range normalPieces {
		expandNormal(&normalPieces[i], float64(i)/perUnit-NormalReach)
	}
	for i := range normalPieces {
		for k, c := range normalPieces[len(normalPieces)-1-i].LogCDF {
			normalPieces[i].LogTail[k] = c * float64(1-2*(k%2))
		}
	}
	for i := range Fine {
		p, d := NormalAt(float64(i)/FinePerUnit - NormalReach)
		Fine[i].LogCDF, Fine[i].LogTail = p.LogCDF.At(d), p.LogTail.At(d)
	}
	for i := range expGrid {
		expGrid[i] = math.Exp(float64(i)/expPerUnit + ExpFloor)
	}
	for i := range logGrid {
		// The last piece is centred on 1, so that ln keeps its relative precision there.
		centre := float64(logPieces+i+1) / (2 * logPieces)
		logGrid[i].inverse, logGrid[i].log = 1/centre, math.Log(centre)
	}
}

// expandNormal fills the Taylor coefficients at x from the equations
// λ′ = −λ(x+λ) for the hazard λ, and φ′ = −xφ.
func expandNormal(p *NormalPiece, x float64) {
	var density Poly
	p.LogCDF[0], p.Hazard[0] = exactLogCDF(x)
	p.CDF[0], density[0] = CDF(x), PDF(x)
	for k := range 7 {
		hazard, bell := x*p.Hazard[k], x*density[k]
		if k > 0 {
			hazard, bell = hazard+p.Hazard[k-1], bell+density[k-1]
		}
		for j := 0; j <= k; j++ {
			hazard += p.Hazard[j] * p.Hazard[k-j]
		}
		n := float64(k + 1)
		p.Hazard[k+1], density[k+1] = -hazard/n, -bell/n
		p.LogCDF[k+1], p.CDF[k+1] = p.Hazard[k]/n, density[k]/n
	}
}

// NormalAt returns the piece that covers x, and x's offset in it.
func NormalAt(x float64) (*NormalPiece, float64) {
	i := int(x*perUnit + (NormalReach*perUnit + 0.5))
	return &normalPieces[i], x - (float64(i)*(1.0/perUnit) - NormalReach)
}

// QuickCDF is Φ from the table, and 0 or 1 beyond its reach.
func QuickCDF(x float64) float64 {
	if x <= -NormalReach {
		return 0
	} else if x >= NormalReach {
		return 1
	}
	piece, offset := NormalAt(x)
	return piece.CDF.At(offset)
}

// LogCDF returns ln Φ(x) and its slope φ(x)/Φ(x), for any x. The second
// derivative is −slope·(x + slope).
func LogCDF(x float64) (value, slope float64) {
	if !(math.Abs(x) < NormalReach) {
		return farLogCDF(x)
	}
	p, d := NormalAt(x)
	return p.LogCDF.At(d), p.Hazard.At(d)
}

// farLogCDF is LogCDF beyond the table, where the asymptotic series of Mills' ratio is exact to rounding.
func farLogCDF(x float64) (value, slope float64) {
	if x > 39 {
		return 0, 0 // the density underflows
	} else if !(x > -1e100) {
		return exactLogCDF(x)
	}
	r := 1 / (x * x)
	series := 1 - 15*r*(1-17*r*(1-19*r*(1-21*r*(1-23*r*(1-25*r*(1-27*r))))))
	series = 1 - r*(1-3*r*(1-5*r*(1-7*r*(1-9*r*(1-11*r*(1-13*r*series))))))
	if x > 0 {
		density := PDF(x)
		return -density * series / x, density
	}
	slope = -x / series
	return -x*x/2 - LogSqrt2Pi - TabulatedLog(slope), slope
}

// The arguments that TabulatedExp accepts: ExpFloor < x < ExpCeiling.
const (
	ExpFloor   = -44
	ExpCeiling = 4
)

// TabulatedExp is eˣ within its range.
func TabulatedExp(x float64) float64 {
	i := int(x*expPerUnit + (0.5 - ExpFloor*expPerUnit))
	d := x - (float64(i)*(1.0/expPerUnit) + ExpFloor)
	return expGrid[i] * (1 + d*(1+d*(1.0/2+d*(1.0/6+d*(1.0/24+d*(1.0/120))))))
}

// LogAboveHalf is ln p for p in [0.505, 1], where the probability of keeping
// a rating nearly always lies.
func LogAboveHalf(p float64) float64 {
	g := &logGrid[int(p*(2*logPieces)-(logPieces+0.5))]
	d := p*g.inverse - 1
	return g.log + d*(1-d*(1.0/2-d*(1.0/3-d*(1.0/4-d*(1.0/5-d*(1.0/6))))))
}

// TabulatedLog is ln x to an absolute error near that of rounding, for a finite x that is positive and not subnormal.
func TabulatedLog(x float64) float64 {
	bits := math.Float64bits(x)
	g := &logGrid[bits>>45%logPieces]
	d := math.Float64frombits(bits&(1<<52-1)|1022<<52)*g.inverse - 1
	return float64(int(bits>>52)-1022)*math.Ln2 + g.log + d*(1-d*(1.0/2-d*(1.0/3-d*(1.0/4-d*(1.0/5-d*(1.0/6))))))
}
