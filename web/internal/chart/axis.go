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
	any    bool
}

func defined(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if !defined(v) {
			continue
		}
		if !e.any {
			*e = extent{v, v, true}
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
}

func (s scale) at(v float64) float64 { return s.from + (v-s.lo)/(s.hi-s.lo)*(s.to-s.from) }

// newScale picks about count round ticks. With outward, the range grows to end on them.
func newScale(axis report.Axis, e extent, count int, outward bool) scale {
	if e.hi-e.lo <= 1e-9*math.Abs(e.hi) {
		e.hi += max(0.01, 0.01*math.Abs(e.hi))
	}
	s := scale{lo: e.lo, hi: e.hi}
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
		s.ticks = append(s.ticks, tick{k * step, tickLabel(k*step, step, axis.Format)})
	}
	return s
}

func tickLabel(v, step float64, format report.Format) string {
	suffix := ""
	switch {
	case format == report.Percent || format == report.Fine:
		v, step, suffix = 100*v, 100*step, "%"
	case step >= 1e8:
		v, step, suffix = v/1e9, step/1e9, "bn"
	case step >= 1e5:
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

// bottomAxis writes the ticks and title under a plot that ends at c.y.
func (c *canvas) bottomAxis(x scale, title string) {
	c.line(x.from, c.y, x.to, c.y, muted.stroke(1, ""))
	for _, t := range x.ticks {
		c.line(x.at(t.at), c.y, x.at(t.at), c.y+4, muted.stroke(1, ""))
		c.text(min(x.at(t.at), c.width-textWidth(t.label)/2), c.y+17, "middle", t.label, muted.fill())
	}
	c.text((x.from+x.to)/2, c.y+35, "middle", fit(title, c.width-20), muted.fill())
	c.y += 41
}

// plot draws the grid and both axes, and returns the scales. Marks across the
// x axis are drawn with it, their labels stacked above where they would collide.
func (c *canvas) plot(xAxis, yAxis report.Axis, xs, ys extent, marks []report.Mark) (x, y scale) {
	for _, m := range marks {
		if m.Horizontal {
			ys.add(m.At)
		} else {
			xs.add(m.At)
		}
	}
	height := min(230, max(160, c.width*0.42))
	y = newScale(yAxis, ys, 5, true)
	x = horizontal(xAxis, xs, widest(y.ticks)+28, c.width-14, false)
	var rows [][][2]float64 // the stretches taken in each row of labels
	levels := make([]int, len(marks))
	centre := func(m report.Mark) float64 { return min(x.at(m.At), c.width-textWidth(m.Label)/2) }
	for i, m := range marks {
		if m.Horizontal {
			continue
		}
		span := [2]float64{centre(m) - textWidth(m.Label)/2 - 3, centre(m) + textWidth(m.Label)/2 + 3}
		for ; levels[i] < len(rows) && collides(rows[levels[i]], span); levels[i]++ {
		}
		if levels[i] == len(rows) {
			rows = append(rows, nil)
		}
		rows[levels[i]] = append(rows[levels[i]], span)
	}
	y.to = c.y + 10 + 14*float64(len(rows))
	y.from = y.to + height
	for _, t := range y.ticks {
		c.line(x.from, y.at(t.at), x.to, y.at(t.at), rule.stroke(1, ""))
		c.text(x.from-6, y.at(t.at)+4, "end", t.label, muted.fill())
	}
	middle := (y.from + y.to) / 2
	c.text(11, middle, "middle", fit(yAxis.Title, height+50), muted.fill()+` transform="rotate(-90 11 `+num(middle)+`)"`)
	for i, m := range marks {
		colour := colourOf(m.Series)
		if m.Horizontal {
			c.line(x.from, y.at(m.At), x.to, y.at(m.At), colour.stroke(1, "4 3"))
			c.text(x.to, y.at(m.At)-5, "end", m.Label, colour.fill())
			continue
		}
		c.line(x.at(m.At), y.to-3, x.at(m.At), y.from, colour.stroke(1.2, "4 3"))
		c.text(centre(m), y.to-7-14*float64(levels[i]), "middle", m.Label, colour.fill())
	}
	c.y = y.from
	c.bottomAxis(x, xAxis.Title)
	return x, y
}

func collides(taken [][2]float64, span [2]float64) bool {
	for _, other := range taken {
		if span[0] < other[1] && other[0] < span[1] {
			return true
		}
	}
	return false
}

// markSpots lets the marks show their values.
func (c *canvas) markSpots(chart *report.Chart, x, y scale) {
	for _, m := range chart.Marks {
		if tip := m.Label + ": " + valueOn(chart.X, m.At); !m.Horizontal {
			if m.Series >= 0 && m.Series < len(chart.Series) && len(chart.Series) > 1 {
				tip = chart.Series[m.Series].Name + ", " + tip
			}
			c.spot(x.at(m.At)-4, y.to-18, 8, y.from-y.to+18, tip)
		}
	}
}

func valueOn(axis report.Axis, v float64) string {
	if i := int(v); axis.Names != nil && i >= 0 && i < len(axis.Names) {
		return axis.Names[i]
	}
	return axis.Format.Show(v)
}
