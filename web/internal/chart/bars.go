package chart

import (
	"math"

	"github.com/rhoscope/rhoscope/core/report"
)

// bars draws a row for each label, with a bar from 0 for each series.
func (c *canvas) bars(chart *report.Chart) {
	const thickness, gap = 10.0, 9.0
	var xs extent
	xs.add(0)
	for _, s := range chart.Series {
		xs.add(s.X...)
	}
	colour := func(i int) string {
		if chart.Series[i].Reference {
			return muted.fill() + ` fill-opacity="0.45"`
		}
		return colourOf(i).fill()
	}
	if len(chart.Series) > 1 {
		c.legend(seriesNames(chart), func(i int, x, y float64) { c.rect(x-8, y-5, 16, thickness, colour(i)) })
	}
	addMarks(chart.Marks, &xs, &extent{})
	x, edges := c.rowPlot(chart, xs, 0.42, max(20, thickness*float64(len(chart.Series))+gap))
	for row, tip := range chart.Labels {
		y := (edges[row] + edges[row+1]) / 2
		for i, s := range chart.Series {
			if defined(s.X[row]) {
				from, to := x.at(0), x.at(s.X[row])
				c.rect(min(from, to), y+thickness*(float64(i)-float64(len(chart.Series))/2), math.Abs(to-from), thickness-1, colour(i))
				tip += "\n" + s.Name + ": " + chart.X.Format.Show(s.X[row])
			}
		}
		c.spot(0, edges[row], c.width, edges[row+1]-edges[row], tip)
	}
	for _, m := range chart.Marks {
		c.line(x.at(m.At), edges[0]-2, x.at(m.At), c.y, colourOf(m.Series).stroke(1.4, "4 3"))
	}
	c.bottomAxis(x, chart.X.Title)
}
