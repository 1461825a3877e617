package chart

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

func seriesNames(chart *report.Chart) (names []string) {
	for _, s := range chart.Series {
		names = append(names, s.Name)
	}
	return names
}

func lineStyle(s report.Series, i int) string {
	width := 1.8
	if len(s.X) > 300 {
		width = 1.2
	}
	if s.Reference {
		return muted.stroke(1.4, "5 3")
	}
	return colourOf(i).stroke(width, "") + ` stroke-linejoin="round"`
}

// trace joins the points that have a place on the scale. One that stands alone is drawn as a dot.
func (c *canvas) trace(s report.Series, x, y scale, style string, colour paint) {
	var path strings.Builder
	placed := func(v float64) bool { return defined(v) && (v > 0 || !y.log) }
	for i, v := range s.Y {
		if !placed(v) {
			continue
		}
		joined := i > 0 && placed(s.Y[i-1])
		if !joined && (i+1 == len(s.Y) || !placed(s.Y[i+1])) {
			c.circle(x.at(s.X[i]), y.at(v), 2, colour.fill())
		}
		command := "M"
		if joined {
			command = "L"
		}
		path.WriteString(command + num(x.at(s.X[i])) + " " + num(y.at(v)))
	}
	c.element(`<path d="`, path.String(), `"`, style, "/>")
}

// mostInTip is the number of series that a hover text lists.
const mostInTip = 32

// valuesAt lists the series' heights in one bin.
func valuesAt(chart *report.Chart, i int) (text string) {
	for _, s := range chart.Series[:min(len(chart.Series), mostInTip)] {
		if !s.Curve && i < len(s.Y) && defined(s.Y[i]) {
			text += "\n" + s.Name + ": " + chart.Y.Format.Show(s.Y[i])
		}
	}
	return text
}

func (c *canvas) histogram(chart *report.Chart) {
	var xs, ys extent
	ys.add(0)
	for _, s := range chart.Series {
		xs.add(s.X...)
		ys.add(s.Y...)
	}
	const translucent = ` fill-opacity="0.42"`
	if len(chart.Series) > 1 {
		c.legend(seriesNames(chart), func(i int, x, y float64) {
			if chart.Series[i].Curve {
				c.line(x-10, y, x+10, y, colourOf(i).stroke(1.8, ""))
			} else {
				c.rect(x-8, y-6, 16, 12, colourOf(i).fill()+translucent)
			}
		})
	}
	x, y := c.plot(chart.X, chart.Y, xs, ys, chart.Marks)
	for i, s := range chart.Series {
		if s.Curve {
			c.trace(s, x, y, colourOf(i).stroke(1.8, ""), colourOf(i))
			continue
		}
		outline := "M" + num(x.at(s.X[0])) + " " + num(y.from)
		for bin, height := range s.Y {
			if !defined(height) {
				height = 0
			}
			outline += "V" + num(y.at(height)) + "H" + num(x.at(s.X[bin+1]))
		}
		outline += "V" + num(y.from)
		c.element(`<path d="`, outline, `"`, colourOf(i).fill(), translucent,
			`/><path d="`, outline, `"`, colourOf(i).stroke(1.2, ""), "/>")
	}
	edges := chart.Series[0].X
	for bin := range len(edges) - 1 {
		c.spot(x.at(edges[bin]), y.to, x.at(edges[bin+1])-x.at(edges[bin]), y.from-y.to,
			"From "+valueOn(chart.X, edges[bin])+" to under "+valueOn(chart.X, edges[bin+1])+valuesAt(chart, bin))
	}
	c.markSpots(chart, x, y)
}

func (c *canvas) pairs(chart *report.Chart, pair [2]int) {
	a, b := chart.Series[pair[0]], chart.Series[pair[1]]
	var xs, ys extent
	for i := range a.Y {
		if defined(a.Y[i] + b.Y[i]) {
			xs.add(a.Y[i])
			ys.add(b.Y[i])
		}
	}
	xAxis, yAxis := chart.X, chart.Y
	xAxis.Title, yAxis.Title = a.Name+", "+xAxis.Title, b.Name+", "+yAxis.Title
	xs.add(xs.lo-(xs.hi-xs.lo)/40, xs.hi+(xs.hi-xs.lo)/40)
	x, y := c.plot(xAxis, yAxis, xs, ys, nil)
	for i := range a.Y {
		if defined(a.Y[i] + b.Y[i]) {
			c.circle(x.at(a.Y[i]), y.at(b.Y[i]), 3.5, palette[0].fill()+` fill-opacity="0.65"`)
			if len(a.Y) <= 1000 {
				c.spot(x.at(a.Y[i])-6, y.at(b.Y[i])-6, 12, 12,
					chart.Labels[i]+"\n"+a.Name+": "+xAxis.Format.Show(a.Y[i])+"\n"+b.Name+": "+yAxis.Format.Show(b.Y[i]))
			}
		}
	}
}
