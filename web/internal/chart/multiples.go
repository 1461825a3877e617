package chart

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

func splitReferences(all []report.Series) (own, references []report.Series) {
	for _, s := range all {
		if s.Reference {
			references = append(references, s)
		} else {
			own = append(own, s)
		}
	}
	return own, references
}

// multiples draws a small panel for each line, all on the same axes. Benchmarks and marks appear in every panel.
func (c *canvas) multiples(chart *report.Chart) {
	const gap, narrowest, mostSpots = 14.0, 165.0, 2400
	own, references := splitReferences(chart.Series)
	xs, ys := lineExtents(chart)
	addMarks(chart.Marks, &xs, &ys)
	y := vertical(chart.Y, ys, 3, 26)
	c.caption(y.title(chart.Y) + "; every panel has the same axes.")
	c.sharedKey(references, chart.Marks)
	left := widest(y.ticks) + 8
	columns := max(2, int((c.width-left)/narrowest))
	rows := (len(own)-1)/columns + 1
	columns = (len(own)-1)/rows + 1
	width := (c.width - left - gap*float64(columns-1) - 4) / float64(columns)
	for first := 0; first < len(own); first += columns {
		row, heading := own[first:min(len(own), first+columns)], 0.0
		for _, s := range row {
			heading = max(heading, tall(wrap(s.Name, width)))
		}
		y.to = c.y + heading + 10
		y.from = y.to + 84 + y.lane
		for k, s := range row {
			from := left + float64(k)*(width+gap)
			x, name := horizontal(chart.X, xs, from, from+width, false), wrap(s.Name, width)
			c.stack(from, y.to+leading-8-tall(name), "start", name, ink.fill())
			c.grid(x, y, k == 0)
			c.markLines(chart.Marks, x, y)
			c.band(s, x, y, palette[0])
			for _, r := range references {
				c.trace(r, x, y, lineStyle(r, 0), muted)
				c.zeros(r, x, y, 0, muted)
			}
			c.trace(s, x, y, palette[0].stroke(1.3, "")+` stroke-linejoin="round"`, palette[0])
			c.zeros(s, x, y, 0, palette[0])
			c.tickMarks(x, y.from, from-4, from+width+4)
			panel := *chart
			panel.Series = slices.Concat([]report.Series{s}, references)
			c.lineSpots(&panel, x, y, max(12, min(120, mostSpots/len(own))))
		}
		c.y = y.from + 28
	}
	c.y -= 6
	c.axisTitle((left+c.width)/2, chart.X.Title)
	c.zeroNote(y)
}

// sharedKey names the lines that every panel repeats.
func (c *canvas) sharedKey(references []report.Series, marks []report.Mark) {
	var names, styles []string
	for _, s := range references {
		names, styles = append(names, s.Name), append(styles, lineStyle(s, 0))
	}
	for _, m := range marks {
		names, styles = append(names, m.Label), append(styles, colourOf(m.Series).stroke(1.2, "4 3"))
	}
	c.legend(names, func(i int, x, y float64) { c.line(x-10, y, x+10, y, styles[i]) })
}
