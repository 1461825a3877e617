package chart

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

// tickMarks draws an axis at a height, and labels those of its ticks that have room, between two pixels.
func (c *canvas) tickMarks(x scale, y, from, to float64) {
	c.line(x.from, y, x.to, y, muted.stroke(1, ""))
	free := math.Inf(-1)
	for _, t := range x.ticks {
		c.line(x.at(t.at), y, x.at(t.at), y+4, muted.stroke(1, ""))
		half := textWidth(t.label) / 2
		if centre := max(from+half, min(x.at(t.at), to-half)); centre-half >= free {
			c.text(centre, y+18, "middle", t.label, muted.fill())
			free = centre + half + 4
		}
	}
}

// bottomAxis writes the ticks and title under a plot that ends at c.y.
func (c *canvas) bottomAxis(x scale, title string) {
	c.tickMarks(x, c.y, 0, c.width)
	c.y += 22
	c.axisTitle((x.from+x.to)/2, title)
}

func (c *canvas) axisTitle(centre float64, title string) {
	lines := wrap(title, c.width-4)
	c.stack(c.inside(centre, longest(lines)), c.y+13, "middle", lines, muted.fill())
	c.y += tall(lines) + 5
}

// grid draws a line across for each tick of y.
func (c *canvas) grid(x, y scale, labelled bool) {
	for _, t := range y.ticks {
		dash := ""
		if y.log && t.at == 0 {
			dash = "2 3"
		}
		c.line(x.from, y.at(t.at), x.to, y.at(t.at), rule.stroke(1, dash))
		if labelled {
			c.text(x.from-6, y.at(t.at)+4, "end", t.label, muted.fill())
		}
	}
	if y.lane > 0 { // the axis is broken between zero and the logarithms
		c.element(`<path d="M`, num(x.from-4), " ", num(y.from-y.lane+5), `l8 -3m-8 6l8 -3"`, muted.stroke(1, ""), "/>")
	}
}

func addMarks(marks []report.Mark, xs, ys *extent) {
	for _, m := range marks {
		if m.Horizontal {
			ys.add(m.At)
		} else {
			xs.add(m.At)
		}
	}
}

// plot draws the grid, the marks and both axes, and returns the scales.
func (c *canvas) plot(xAxis, yAxis report.Axis, xs, ys extent, marks []report.Mark) (x, y scale) {
	addMarks(marks, &xs, &ys)
	height := min(230, max(170, c.width*0.42))
	y = vertical(yAxis, ys, 5, 34)
	height += y.lane
	title := wrap(y.title(yAxis), height+10)
	x = horizontal(xAxis, xs, widest(y.ticks)+tall(title)+14, c.width-14, false)
	c.markLabels(marks, x)
	y.to = c.y + 10
	y.from = y.to + height
	c.grid(x, y, true)
	for i, line := range title {
		left, middle := 11+leading*float64(i), (y.from+y.to)/2
		c.text(left, middle, "middle", line, muted.fill()+` transform="rotate(-90 `+num(left)+" "+num(middle)+`)"`)
	}
	c.markLines(marks, x, y)
	c.levelLabels(marks, x, y)
	c.y = y.from
	c.bottomAxis(x, xAxis.Title)
	return x, y
}

func (c *canvas) markLines(marks []report.Mark, x, y scale) {
	for _, m := range marks {
		if m.Horizontal {
			c.line(x.from, y.at(m.At), x.to, y.at(m.At), colourOf(m.Series).stroke(1, "4 3"))
		} else {
			c.line(x.at(m.At), y.to-6, x.at(m.At), y.from, colourOf(m.Series).stroke(1.2, "4 3"))
		}
	}
}

// box is the room that a label takes.
type box struct{ left, right, top, bottom float64 }

func (b box) meets(o box) bool {
	return b.left < o.right && o.left < b.right && b.top < o.bottom && o.top < b.bottom
}

// markLabels names the marks across the x axis, stacked where they would collide, and moves below them.
func (c *canvas) markLabels(marks []report.Mark, x scale) {
	marks = slices.DeleteFunc(slices.Clone(marks), func(m report.Mark) bool { return m.Horizontal })
	boxes, height := make([]box, len(marks)), 0.0
	for i, m := range marks {
		lines := wrap(m.Label, c.width)
		centre, half := c.inside(x.at(m.At), longest(lines)), longest(lines)/2+3
		b := box{centre - half, centre + half, -tall(lines), 0}
		for slices.ContainsFunc(boxes[:i], b.meets) {
			b.top, b.bottom = b.top-leading, b.bottom-leading
		}
		boxes[i], height = b, max(height, -b.top)
	}
	c.y += height
	for i, b := range boxes {
		c.stack((b.left+b.right)/2, c.y+b.top+leading, "middle", wrap(marks[i].Label, c.width), colourOf(marks[i].Series).fill())
	}
}

// levelLabels names the horizontal marks inside the plot: above their lines, or else in the first free place below.
func (c *canvas) levelLabels(marks []report.Mark, x, y scale) {
	var boxes []box
	for _, m := range marks {
		if !m.Horizontal {
			continue
		}
		lines := wrap(m.Label, x.to-x.from)
		b := box{x.from, x.to, y.at(m.At) - 2 - tall(lines), y.at(m.At) - 2}
		for b.top < y.to-6 || slices.ContainsFunc(boxes, b.meets) {
			b.top, b.bottom = b.top+leading+3, b.bottom+leading+3
		}
		boxes = append(boxes, b)
		c.stack(x.to, b.top+11, "end", lines, colourOf(m.Series).fill())
	}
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
