package returnstab

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/returns"
)

// Quality is how well the firms suit a normal model.
type Quality struct {
	Firms   []FirmQuality // all that vary, used or not, the least normal first
	Sectors []SectorQuality
}

// FirmQuality is one firm's part in it.
type FirmQuality struct {
	returns.Quality
	KS, Theta *figure.Figure // their Group is the sector, and their Other the firm
}

// SectorQuality sums up the firms that a sector uses.
type SectorQuality struct {
	Passing, WithGaps       int
	LowestTheta             float64
	FromNormal, FromStudent float64 // the distances of its pooled standardised returns
	Pooled                  Histogram
	Normal, Student         Curve // over that histogram
}

// Histogram is the shares of a sample between consecutive edges.
type Histogram struct{ Edges, Shares []float64 }

// Curve is a function at some points.
type Curve struct{ X, Y []float64 }

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

// expected is the curve of a law's probability in a bin as wide as the histogram's.
func (h Histogram) expected(cdf func(float64) float64) (c Curve) {
	const points = 120
	first, last, half := h.Edges[0], h.Edges[len(h.Edges)-1], math.Abs(h.Edges[1]-h.Edges[0])/2
	for i := range points + 1 {
		x := first + (last-first)*float64(i)/points
		c.add(x, cdf(x+half)-cdf(x-half))
	}
	return c
}

func (c *calculation) assess() *Quality {
	q, byFirm := &Quality{}, make([]returns.Quality, len(c.data.Firms))
	for i, f := range c.data.Firms {
		if !f.Varies() {
			continue
		}
		byFirm[i] = returns.Assess(f)
		firm := FirmQuality{Quality: byFirm[i]}
		key := figure.Key{Method: screen, Group: c.data.Labels[i].Sector, Other: f.Name}
		firm.KS = c.PutValue(key.Of(ks), firm.Distance, nil)
		firm.Theta = c.PutValue(key.Of(theta), firm.Distinct, nil)
		q.Firms = append(q.Firms, firm)
	}
	slices.SortStableFunc(q.Firms, func(a, b FirmQuality) int { return cmp.Compare(b.Distance/b.Critical, a.Distance/a.Critical) })
	for g, firms := range c.market.Sectors {
		s := pool(firms)
		for _, i := range c.members[g] {
			s.count(byFirm[i])
		}
		q.Sectors = append(q.Sectors, s)
	}
	return q
}

// pool compares the firms' standardised returns, taken together, with two laws.
func pool(firms []returns.Firm) SectorQuality {
	const pointsPerBin = 5
	p := returns.Pool(firms)
	h := Histogram{Edges: []float64{p.X[0]}}
	for i := pointsPerBin; i < len(p.X); i += pointsPerBin {
		h.Edges, h.Shares = append(h.Edges, p.X[i]), append(h.Shares, p.CDF[i]-p.CDF[i-pointsPerBin])
	}
	return SectorQuality{
		LowestTheta: 1, FromNormal: p.Distance(numeric.CDF), FromStudent: p.Distance(returns.StudentCDF),
		Pooled: h, Normal: h.expected(numeric.CDF), Student: h.expected(returns.StudentCDF),
	}
}

func (s *SectorQuality) count(firm returns.Quality) {
	if firm.Normal() {
		s.Passing++
	}
	if firm.Gaps > 0 {
		s.WithGaps++
	}
	s.LowestTheta = min(s.LowestTheta, firm.Distinct)
}
