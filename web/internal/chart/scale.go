package chart

import (
	"math"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

// extent is the range of the defined values seen.
type extent struct {
	lo, hi float64
	least  float64 // above zero; 0 if there is none
	any    bool
}

func defined(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if !defined(v) {
			continue
		}
		if !e.any {
			*e = extent{lo: v, hi: v, any: true}
		}
		if v > 0 && (e.least == 0 || v < e.least) {
			e.least = v
		}
		e.lo, e.hi = min(e.lo, v), max(e.hi, v)
	}
}

type tick struct {
	at    float64
	label string
}

// scale maps values to pixels.
type scale struct {
	lo, hi, from, to float64
	ticks            []tick
	log              bool    // lo and hi are powers of ten
	lane             float64 // the pixels at the foot of a log scale that are kept for zeros
}

func (s scale) at(v float64) float64 {
	if s.log && v <= 0 {
		return s.from - s.lane*0.42
	} else if s.log {
		v = math.Log10(v)
	}
	from := s.from - s.lane
	return from + (v-s.lo)/(s.hi-s.lo)*(s.to-from)
}

func (s scale) title(axis report.Axis) string {
	if s.log {
		return axis.Title + ", log scale"
	}
	return axis.Title
}

// vertical is a scale with about count ticks. It is logarithmic if the axis asks for that and
// the values allow it, and then gives any zeros a lane of so many pixels.
func vertical(axis report.Axis, e extent, count int, lane float64) scale {
	if !axis.Log || e.lo < 0 || e.least == 0 {
		return newScale(axis, e, count, true)
	}
	s := scale{log: true}
	if e.lo == 0 {
		s.lane, s.ticks = lane, []tick{{0, "0"}}
	}
	first, last := math.Floor(math.Log10(e.least)+1e-9), math.Ceil(math.Log10(e.hi)-1e-9)
	last = max(last, first+1)
	multiples, stride := []float64{1}, math.Ceil((last-first)/float64(count+1))
	if 2*(last-first) < float64(count) {
		multiples = []float64{1, 2, 5}
	}
	s.lo, s.hi = last-math.Ceil((last-first)/stride)*stride, last
	for power := s.lo; power <= last; power += stride {
		for _, multiple := range multiples {
			if v := multiple * math.Pow(10, power); power < last || multiple == 1 {
				s.ticks = append(s.ticks, tick{v, tickLabel(v, v, v, axis.Format)})
			}
		}
	}
	return s
}

// newScale picks about count round ticks. With outward, the range grows to end on them.
func newScale(axis report.Axis, e extent, count int, outward bool) scale {
	if e.hi-e.lo <= 1e-9*math.Abs(e.hi) {
		e.hi += max(0.01, 0.01*math.Abs(e.hi))
	}
	s := scale{lo: e.lo, hi: e.hi}
	if s.ticks = yearTicks(axis.Names, count); s.ticks != nil {
		return s
	}
	if axis.Names != nil {
		stride := (len(axis.Names)-1)/max(1, count) + 1
		for i := 0; i < len(axis.Names); i += stride {
			s.ticks = append(s.ticks, tick{float64(i), axis.Names[i]})
		}
		return s
	}
	rough := (e.hi - e.lo) / float64(max(2, count))
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if multiple*step >= rough*0.8 {
			step *= multiple
			break
		}
	}
	if outward {
		s.lo, s.hi = math.Floor(e.lo/step+1e-9)*step, math.Ceil(e.hi/step-1e-9)*step
	}
	for k := math.Ceil(s.lo/step - 1e-9); k*step <= s.hi+step*1e-9 && len(s.ticks) < 40; k++ {
		s.ticks = append(s.ticks, tick{k * step, tickLabel(k*step, step, max(-s.lo, s.hi), axis.Format)})
	}
	return s
}

// yearTicks marks the starts of round years among periods such as 2008, 2008Q3 or 2008-09-30.
// It is nil for other names, and where there would be fewer than two.
func yearTicks(names []string, count int) (ticks []tick) {
	years := make([]int, len(names))
	for i, name := range names {
		digits := len(name) - len(strings.TrimLeft(name, "0123456789"))
		if digits != 4 {
			return nil
		}
		years[i], _ = strconv.Atoi(name[:4])
	}
	for _, step := range []int{1, 2, 5, 10, 20, 25, 50, 100} {
		ticks = nil
		for i, year := range years {
			if starts := i == 0 && len(names[0]) == 4 || i > 0 && year != years[i-1]; starts && year%step == 0 {
				ticks = append(ticks, tick{float64(i), names[i][:4]})
			}
		}
		if len(ticks) < 2 {
			break
		} else if len(ticks) <= count+1 {
			return ticks
		}
	}
	return nil
}

// tickLabel writes v with the digits that the step needs, in the unit that suits the axis's largest value.
func tickLabel(v, step, largest float64, format report.Format) string {
	suffix := ""
	switch {
	case format == report.Percent || format == report.Fine:
		v, step, suffix = 100*v, 100*step, "%"
	case math.Abs(v) < step/2:
	case largest >= 1e12:
		v, step, suffix = v/1e12, step/1e12, "tn"
	case largest >= 1e9:
		v, step, suffix = v/1e9, step/1e9, "bn"
	case largest >= 1e6:
		v, step, suffix = v/1e6, step/1e6, "m"
	}
	decimals := int(math.Ceil(-math.Log10(step) - 1e-9))
	if decimals <= 0 || math.Abs(v) < step/2 {
		return report.Count.Show(math.Round(v)) + suffix
	}
	return strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1) + suffix
}

func widest(ticks []tick) (width float64) {
	for _, t := range ticks {
		width = max(width, textWidth(t.label))
	}
	return width
}

// horizontal returns a scale across the given pixels, with as many ticks as fit.
func horizontal(axis report.Axis, e extent, from, to float64, outward bool) scale {
	s := newScale(axis, e, 8, outward)
	for count := 7; count >= 2 && float64(len(s.ticks))*(widest(s.ticks)+16) > to-from; count-- {
		s = newScale(axis, e, count, outward)
	}
	s.from, s.to = from, to
	return s
}
