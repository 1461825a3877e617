package returns

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Quality describes how well one firm's returns suit a normal model.
type Quality struct {
	Dates, Gaps int
	Distance    float64 // Kolmogorov–Smirnov, of the standardised returns from the normal
	Critical    float64 // the 5% point of Kolmogorov's law, 1.358/√Dates
	Distinct    float64 // θ, the share of distinct returns; low for a thinly traded stock
}

// Normal reports whether the firm passes Baranovski's 5% rule.
func (q Quality) Normal() bool { return q.Critical > 0 && q.Distance <= q.Critical }

// Assess measures the firm. Its Distance is NaN unless it Varies.
func Assess(f Firm) Quality {
	sorted := numeric.Sorted(f.Returns)
	mean, sd := f.moments(numeric.Indices(0, len(f.Returns)))
	n := float64(len(sorted))
	q := Quality{Dates: len(sorted), Gaps: len(f.Returns) - len(sorted), Critical: 1.3581 / math.Sqrt(n)}
	for i, r := range sorted {
		p := numeric.CDF((r - mean) / sd)
		q.Distance = max(q.Distance, p-float64(i)/n, float64(i+1)/n-p)
		if i == 0 || r-sorted[i-1] > 1e-12 {
			q.Distinct++
		}
	}
	q.Distinct /= n
	if sd == 0 {
		q.Distance = math.NaN()
	}
	return q
}

// Pooled is the distribution of many firms' standardised returns, on a grid.
type Pooled struct {
	X, CDF []float64
}

// Pool returns the share of standardised returns at or below each grid point
// from −5 to 5. It is empty if the firms fail Check.
func Pool(firms []Firm) Pooled {
	if Check(firms, nil) != nil {
		return Pooled{}
	}
	const perUnit, reach = 20, 5
	const points = 2*reach*perUnit + 1
	counts, total := make([]float64, points+1), 0.0
	dates := AllDates(firms)
	for _, f := range firms {
		mean, sd := f.moments(dates)
		for _, r := range f.Returns {
			if v := (r - mean) / sd; numeric.Finite(v) {
				counts[int(numeric.Clamp(math.Ceil((v+reach)*perUnit), 0, points))]++
				total++
			}
		}
	}
	var p Pooled
	below := 0.0
	for i, count := range counts[:points] {
		below += count
		p.X, p.CDF = append(p.X, float64(i)/perUnit-reach), append(p.CDF, below/total)
	}
	return p
}

// Distance is the largest gap, over the grid, from a distribution function.
// It is NaN for an empty grid.
func (p Pooled) Distance(cdf func(float64) float64) (largest float64) {
	if len(p.X) == 0 || len(p.X) != len(p.CDF) || cdf == nil {
		return math.NaN()
	}
	for i, x := range p.X {
		largest = max(largest, math.Abs(p.CDF[i]-cdf(x)))
	}
	return largest
}

// StudentCDF is Student's t with 3 degrees of freedom, scaled to unit variance.
func StudentCDF(x float64) float64 {
	if math.IsInf(x, 0) {
		return numeric.Clamp(x, 0, 1)
	}
	return 0.5 + (x/(1+x*x)+math.Atan(x))/math.Pi
}
