package stress

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// band is loans of one factor with nearly the same PD. Most survive a year, so the path
// skips from one candidate for default to the next, at a cost that goes with their number.
type band struct {
	driver, sector int
	members        []member
	// The ranges of the members' cutoff and slope.
	cutoffs, slopes [2]float64
}

// member is an obligor that defaults where ε < cutoff·scale − slope·f.
type member struct {
	cutoff, slope float64
	hit           // repeats its holding's, so that a path reads the members alone
	mate          *holding
}

// bandKey is a factor, a sector and a stretch of PDs, a tenth of a standard deviation long.
type bandKey struct{ driver, sector, stretch int }

func stretchOf(pd float64) int {
	return int(math.Floor(10*numeric.Clamp(numeric.Quantile(pd), -40, 40) + 0.5))
}

// bandable reports whether a borrower has only loans that default together.
func (h *holding) bandable() bool {
	for position := h; position != nil; position = position.mate {
		if position.worth != nil || position.pd != h.pd {
			return false
		}
	}
	return true
}

// banding sorts loans into bands.
type banding struct {
	bands []band
	index map[bandKey]int
}

func (b *banding) add(h *holding) {
	if h.pd == 0 {
		return
	}
	s := h.states[0]
	m := member{s.cutoffs[0] / s.own, s.load / s.own, hit{h.position, h.loss}, h.mate}
	key := bandKey{h.driver, h.sector, stretchOf(h.pd)}
	if _, found := b.index[key]; !found {
		b.index[key] = len(b.bands)
		b.bands = append(b.bands, band{driver: h.driver, sector: h.sector,
			cutoffs: [2]float64{m.cutoff, m.cutoff}, slopes: [2]float64{m.slope, m.slope}})
	}
	in := &b.bands[b.index[key]]
	in.members = append(in.members, m)
	in.cutoffs = [2]float64{min(in.cutoffs[0], m.cutoff), max(in.cutoffs[1], m.cutoff)}
	in.slopes = [2]float64{min(in.slopes[0], m.slope), max(in.slopes[1], m.slope)}
}

// moveBand is exact. With U = Φ(ε), a member defaults where U is below its conditional PD. The gaps between
// members whose U is below the highest of those are geometric, and only for them is U drawn.
func (p *path) moveBand(b *band) {
	for scenario := 0; p.horizon > 1 && scenario < 2; scenario++ {
		p.gone[scenario] = append(p.gone[scenario][:0], make([]bool, len(b.members))...)
	}
	for year, scale := range p.scales {
		var f, least, most [2]float64
		for scenario := range f {
			f[scenario] = p.factors[scenario][year*p.sectors+b.driver]
			low, high := b.slopes[0]*f[scenario], b.slopes[1]*f[scenario]
			if low > high {
				low, high = high, low
			}
			least[scenario], most[scenario] = numeric.QuickCDF(b.cutoffs[0]*scale-high), numeric.QuickCDF(b.cutoffs[1]*scale-low)
		}
		top := min(1, max(most[0], most[1]))
		if top <= 0 {
			continue
		}
		var lost, failed [2]float64
		for at, gap := 0, -1/math.Log1p(-top); ; at++ {
			if gap > 0 {
				skip := p.rng.ExpFloat64() * gap
				if skip >= float64(len(b.members)) {
					break
				}
				at += int(skip)
			}
			if at >= len(b.members) {
				break
			}
			m, u := &b.members[at], top*0x1p-53*float64(int64(p.source.Uint64()>>11))
			for scenario := range p.scenarios {
				if u >= least[scenario] && (u >= most[scenario] || u >= numeric.QuickCDF(m.cutoff*scale-m.slope*f[scenario])) {
					continue
				}
				if p.horizon > 1 {
					if p.gone[scenario][at] {
						continue
					}
					p.gone[scenario][at] = true
				}
				lost[scenario], failed[scenario] = lost[scenario]+m.loss, failed[scenario]+1
				if scenario < p.listed {
					p.hits[scenario] = append(p.hits[scenario], m.hit)
				}
				for h := m.mate; h != nil; h = h.mate {
					p.shift(h, scenario, year, 0, 1, 1)
				}
			}
		}
		for scenario := range p.scenarios {
			p.defaults[scenario][year] += failed[scenario]
			p.yearly[scenario][year] += lost[scenario]
			p.lost[scenario][b.sector] += lost[scenario]
		}
	}
}
