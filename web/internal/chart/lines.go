package chart

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

const bandOpacity = ` fill-opacity="0.2"`

// banded reports whether a series has both ends of a band at its point i.
func banded(s report.Series, i int) bool {
	return i < min(len(s.Lower), len(s.Upper)) && defined(s.Lower[i]) && defined(s.Upper[i])
}

// band shades the area between a series' Lower and Upper. A point that lacks either leaves a gap.
func (c *canvas) band(s report.Series, x, y scale, colour paint) {
	var path strings.Builder
	for from := 0; from < len(s.Y); from++ {
		to := from
		for to < len(s.Y) && banded(s, to) {
			to++
		}
		if to == from+1 { // a lone point has no area
			c.line(x.at(s.X[from]), y.at(s.Lower[from]), x.at(s.X[from]), y.at(s.Upper[from]), colour.stroke(1, ""))
		} else if to > from {
			command := "M"
			for i := from; i < to; i++ {
				path.WriteString(command + num(x.at(s.X[i])) + " " + num(y.at(s.Upper[i])))
				command = "L"
			}
			for i := to - 1; i >= from; i-- {
				path.WriteString("L" + num(x.at(s.X[i])) + " " + num(y.at(s.Lower[i])))
			}
			path.WriteString("Z")
		}
		from = to
	}
	if path.Len() > 0 {
		c.element(`<path d="`, path.String(), `"`, colour.fill(), bandOpacity, "/>")
	}
}

// mostLines is the number of lines that can be told apart in one plot. Any more get a panel each.
const mostLines = 5

func lineExtents(chart *report.Chart) (xs, ys extent) {
	for _, s := range chart.Series {
		xs.add(s.X...)
		ys.add(slices.Concat(s.Y, s.Lower, s.Upper)...)
	}
	return xs, ys
}

func (c *canvas) lines(chart *report.Chart) {
	if own, _ := splitReferences(chart.Series); len(own) > mostLines {
		c.multiples(chart)
		return
	}
	n := len(chart.Series)
	if n > 1 {
		c.legend(seriesNames(chart), func(i int, x, y float64) {
			if len(chart.Series[i].Lower) > 0 {
				c.rect(x-10, y-6, 20, 12, colourOf(i).fill()+bandOpacity)
			}
			c.line(x-10, y, x+10, y, lineStyle(chart.Series[i], i))
		})
	}
	xs, ys := lineExtents(chart)
	x, y := c.plot(chart.X, chart.Y, xs, ys, chart.Marks)
	for i, s := range chart.Series {
		c.band(s, x, y, colourOf(i))
	}
	for i, s := range chart.Series {
		c.trace(s, x, y, lineStyle(s, i), colourOf(i))
		c.zeros(s, x, y, 4.5*(float64(n-1)/2-float64(i)), colourOf(i))
	}
	c.lineSpots(chart, x, y, 120)
	c.zeroNote(y)
}

// zeros draws a ring for each zero of a log scale, so many pixels below the middle of their lane.
func (c *canvas) zeros(s report.Series, x, y scale, offset float64, colour paint) {
	var path strings.Builder
	for i, v := range s.Y {
		if y.log && v == 0 {
			path.WriteString("M" + num(x.at(s.X[i])-2) + " " + num(y.at(0)+offset) + "a2 2 0 1 0 4 0a2 2 0 1 0-4 0")
		}
	}
	if path.Len() > 0 {
		c.element(`<path data-zeros="" d="`, path.String(), `"`, colour.stroke(1.1, ""), "/>")
	}
}

func (c *canvas) zeroNote(y scale) {
	if y.lane > 0 {
		c.caption("Rings mark zeros, which have no place on a log scale.")
	}
}

// lineSpots lets at most so many positions show their values.
func (c *canvas) lineSpots(chart *report.Chart, x, y scale, most int) {
	positions := hoverPositions(chart.Series)
	stride := len(positions)/most + 1
	for i := 0; i < len(positions); i += stride {
		from, to := (positions[max(0, i-stride)]+positions[i])/2, (positions[i]+positions[min(len(positions)-1, i+stride)])/2
		c.spot(x.at(from), y.to, x.at(to)-x.at(from), y.from-y.to, valueOn(chart.X, positions[i])+linesAt(chart, positions[i]))
	}
}

// hoverPositions are those of the first series, and of any that go on beyond it.
func hoverPositions(series []report.Series) (positions []float64) {
	for i, s := range series {
		for _, x := range s.X {
			if i == 0 || len(positions) == 0 || x > positions[len(positions)-1] {
				positions = append(positions, x)
			}
		}
	}
	return positions
}

// linesAt lists the series' values at one position, with the ends of their bands.
func linesAt(chart *report.Chart, x float64) (text string) {
	show := chart.Y.Format.Show
	for k, s := range chart.Series[:min(len(chart.Series), mostInTip)] {
		i := slices.Index(s.X, x)
		if s.Curve || i < 0 || i >= len(s.Y) || !defined(s.Y[i]) || i == 0 && k > 0 && continues(s, chart.Series[k-1]) {
			continue
		}
		text += "\n" + s.Name + ": " + show(s.Y[i])
		if banded(s, i) {
			text += " (" + show(s.Lower[i]) + " to " + show(s.Upper[i]) + ")"
		}
	}
	return text
}

// continues reports whether a series starts on the last point of another, as a forecast does.
func continues(s, before report.Series) bool {
	last := len(before.Y) - 1
	return last > 0 && s.X[0] == before.X[last] && s.Y[0] == before.Y[last]
}
