package chart

import (
	"github.com/rhoscope/rhoscope/core/report"
)

// The charts with a labelled row for each group.

// rowPlot lays out rows that are at least so high, and draws their labels, the grid and the marks' names.
// It returns the scale, and the rows' upper edges followed by the last one's lower edge.
func (c *canvas) rowPlot(chart *report.Chart, xs extent, share, least float64) (x scale, edges []float64) {
	labels, left := c.rowLabels(chart.Labels, share)
	x = horizontal(chart.X, xs, left+14, c.width-18, true)
	c.markLabels(chart.Marks, x)
	c.y += 6
	edges = []float64{c.y}
	for _, lines := range labels {
		height := max(least, tall(lines)+8)
		c.rowLabel(left, c.y+height/2, lines)
		c.y += height
		edges = append(edges, c.y)
	}
	for _, t := range x.ticks {
		c.line(x.at(t.at), edges[0], x.at(t.at), c.y, rule.stroke(1, ""))
	}
	return x, edges
}

// symbol draws a point of series i: a dot, a square beside it, a diamond upon it or, for a benchmark, a bar.
func (c *canvas) symbol(s report.Series, i int, x, y float64) {
	switch {
	case s.Reference:
		c.line(x, y-8, x, y+8, muted.stroke(2.2, ""))
	case i == 0:
		c.circle(x, y, 4.5, colourOf(i).fill())
	case s.Beside:
		c.rect(x-4, y-4, 8, 8, colourOf(i).fill())
	default:
		c.element(`<path d="M`, num(x), " ", num(y-6), `l6 6l-6 6l-6-6z"`, colourOf(i).stroke(1.6, ""), "/>")
	}
}

func interval(format report.Format, lower, upper []float64, i int) string {
	if i >= len(lower) || !defined(lower[i]+upper[i]) {
		return ""
	}
	return format.Show(lower[i]) + " to " + format.Show(upper[i])
}

func (c *canvas) intervals(chart *report.Chart) {
	var xs extent
	xs.add(0)
	for _, s := range chart.Series {
		xs.add(s.X...)
		xs.add(s.Lower...)
		xs.add(s.Upper...)
	}
	c.legend(seriesNames(chart), func(i int, x, y float64) {
		if chart.Series[i].Lower != nil {
			c.line(x-10, y, x+10, y, colourOf(i).stroke(2, ""))
		}
		c.symbol(chart.Series[i], i, x, y)
	})
	const apart = 13.0 // two series that stand beside each other
	least, beside := 30.0, 0.0
	if len(chart.Labels) > 12 {
		least = 22
	}
	for _, s := range chart.Series {
		if s.Beside {
			beside++
		}
	}
	x, edges := c.rowPlot(chart, xs, 0.34, least+apart*max(0, beside-1))
	for row, tip := range chart.Labels {
		middle, place := (edges[row]+edges[row+1])/2, (1-beside)/2
		for i, s := range chart.Series {
			y := middle
			if s.Beside {
				y, place = middle+apart*place, place+1
			}
			if !defined(s.X[row]) {
				if s.Beside {
					c.text(x.from+8, y+4, "start", "no estimate", colourOf(i).fill())
				} else if i == 0 {
					c.text(x.from+8, y+4, "start", "no estimate", muted.fill())
				}
				continue
			}
			tip += "\n" + s.Name + ": " + chart.X.Format.Show(s.X[row])
			if span := interval(chart.X.Format, s.Lower, s.Upper, row); span != "" {
				c.line(x.at(s.Lower[row]), y, x.at(s.Upper[row]), y, colourOf(i).stroke(2, "")+` stroke-linecap="round"`)
				tip += " (" + span + ")"
			}
			c.symbol(s, i, x.at(s.X[row]), y)
		}
		c.spot(0, edges[row], c.width, edges[row+1]-edges[row], tip)
	}
	c.bottomAxis(x, chart.X.Title)
}
