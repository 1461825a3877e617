package stress

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// band is loans of one factor with nearly the same PD. Most survive a year, so the path
// skips from one candidate for default to the next, at a cost that goes with their number.
type band struct {
	driver  int
	members []member
	// The ranges of the members' cutoff and slope.
	cutoffs, slopes [2]float64
}

// member is an obligor that defaults where ε < cutoff·scale − slope·f.
type member struct {
	cutoff, slope float64
	*holding
}

// bandKey is a factor and a stretch of PDs, a tenth of a standard deviation long.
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
	m := member{s.cutoffs[0] / s.own, s.load / s.own, h}
	key := bandKey{driver: h.driver, stretch: stretchOf(h.pd)}
	if _, found := b.index[key]; !found {
		b.index[key] = len(b.bands)
		b.bands = append(b.bands, band{driver: h.driver, cutoffs: [2]float64{m.cutoff, m.cutoff}, slopes: [2]float64{m.slope, m.slope}})
	}
	in := &b.bands[b.index[key]]
	in.members = append(in.members, m)
	in.cutoffs = [2]float64{min(in.cutoffs[0], m.cutoff), max(in.cutoffs[1], m.cutoff)}
	in.slopes = [2]float64{min(in.slopes[0], m.slope), max(in.slopes[1], m.slope)}
}

// quickCDF is Φ from the table.
func quickCDF(x float64) float64 {
	if x <= -numeric.NormalReach {
		return 0
	} else if x >= numeric.NormalReach {
		return 1
	}
	piece, offset := numeric.NormalAt(x)
	return piece.CDF.At(offset)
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
			least[scenario], most[scenario] = quickCDF(b.cutoffs[0]*scale-high), quickCDF(b.cutoffs[1]*scale-low)
		}
		top := min(1, max(most[0], most[1]))
		if top <= 0 {
			continue
		}
		gap := -1 / math.Log1p(-top)
		for at := 0; ; at++ {
			skip := p.rng.ExpFloat64() * gap
			if skip >= float64(len(b.members)-at) {
				break
			}
			at += int(skip)
			m, u := &b.members[at], top*0x1p-53*float64(int64(p.source.Uint64()>>11))
			for scenario := range p.scenarios {
				if u < least[scenario] || u < most[scenario] && u < quickCDF(m.cutoff*scale-m.slope*f[scenario]) {
					p.fail(m.holding, scenario, year, at)
				}
			}
		}
	}
}

// fail records the default of a band's member, unless it has gone before. It is shift, cut down to loans.
func (p *path) fail(h *holding, scenario, year, member int) {
	if p.horizon > 1 {
		if p.gone[scenario][member] {
			return
		}
		p.gone[scenario][member] = true
	}
	p.defaults[scenario][year]++
	for ; h != nil; h = h.mate {
		p.yearly[scenario][year] += h.loss
		p.lost[scenario][h.sector] += h.loss
		p.hits[scenario] = append(p.hits[scenario], hit{h.position, h.loss})
	}
}
