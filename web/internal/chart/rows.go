package chart

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/report"
)

// The charts with a labelled row for each group.

func labelWidth(labels []string, most float64) (width float64) {
	for _, label := range labels {
		width = max(width, textWidth(label))
	}
	return min(width, most)
}

// symbol draws a point of series i: a dot, a diamond or, for a benchmark, a bar.
func (c *canvas) symbol(s report.Series, i int, x, y float64) {
	switch {
	case s.Reference:
		c.line(x, y-8, x, y+8, muted.stroke(2.2, ""))
	case i == 0:
		c.circle(x, y, 4.5, colourOf(i).fill())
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
	labels := distinctive(chart.Labels, c.width*0.34)
	left, step := labelWidth(labels, c.width*0.34), 30.0
	if len(chart.Labels) > 12 {
		step = 22
	}
	x, top := horizontal(chart.X, xs, left+16, c.width-16, true), c.y+4
	c.y = top + step*float64(len(chart.Labels))
	for _, t := range x.ticks {
		c.line(x.at(t.at), top, x.at(t.at), c.y, rule.stroke(1, ""))
	}
	for row, label := range chart.Labels {
		y, tip := top+step*(float64(row)+0.5), label
		c.text(left, y+4, "end", fit(labels[row], left), ink.fill())
		if !defined(chart.Series[0].X[row]) {
			c.text(x.from+8, y+4, "start", "no estimate", muted.fill())
		}
		for i, s := range chart.Series {
			if !defined(s.X[row]) {
				continue
			}
			tip += "\n" + s.Name + ": " + chart.X.Format.Show(s.X[row])
			if span := interval(chart.X.Format, s.Lower, s.Upper, row); span != "" {
				c.line(x.at(s.Lower[row]), y, x.at(s.Upper[row]), y, colourOf(i).stroke(2, "")+` stroke-linecap="round"`)
				tip += " (" + span + ")"
			}
			c.symbol(s, i, x.at(s.X[row]), y)
		}
		c.spot(0, y-step/2, c.width, step, tip)
	}
	c.bottomAxis(x, chart.X.Title)
}

// shade is the fill of a correlation. It stays light enough for text to be read on it.
func shade(v float64) string {
	colour := palette[0]
	if v < 0 {
		colour = palette[1]
	}
	return colour.fill() + ` fill-opacity="` + strconv.FormatFloat(0.04+0.5*math.Abs(v), 'f', 2, 64) + `"`
}

func (c *canvas) heatMap(chart *report.Chart) {
	n := float64(len(chart.Labels))
	labels := distinctive(chart.Labels, c.width*0.26)
	left := labelWidth(labels, c.width*0.26)
	w := min(150, (c.width-left-30)/n)
	// Where the columns are too narrow for names, rows and columns are numbered.
	numbered := w < min(70, labelWidth(labels, c.width)+4)
	if numbered {
		left += 22
	}
	h, withInterval := min(w, 30), w >= 62
	if withInterval {
		h = 46
	}
	top, every := c.y+22, int(math.Ceil(15/h))
	for i, label := range labels {
		column, name := fit(label, w-8), label
		if numbered {
			column, name = strconv.Itoa(i+1), strconv.Itoa(i+1)+"  "+label
		}
		if i%every == 0 {
			c.text(left+8+w*(float64(i)+0.5), top-8, "middle", column, ink.fill())
			c.text(left, top+h*(float64(i)+0.5)+4, "end", fit(name, left), ink.fill())
		}
		for j, v := range chart.Series[i].Y {
			c.cell(chart, i, j, v, left+8+w*float64(j), top+h*float64(i), w, h)
		}
	}
	c.y = top + h*n + 12
	for k := range 11 {
		c.rect(left+48+float64(k)*10, c.y, 10, 10, shade(float64(k-5)/5))
	}
	c.text(left+44, c.y+9, "end", "−100%", muted.fill())
	c.text(left+162, c.y+9, "start", "100%", muted.fill())
	c.y += 16
}

func (c *canvas) cell(chart *report.Chart, i, j int, v, x, y, w, h float64) {
	s, format, gap := chart.Series[i], chart.X.Format, min(2, w/8)
	if defined(v) {
		c.rect(x, y, w-gap, h-gap, shade(v))
	} else {
		c.rect(x, y, w-gap, h-gap, rule.stroke(1, ""))
	}
	whole := func(v float64) string { return report.Count.Show(math.Round(100 * v)) }
	span, baseline := interval(format, s.Lower, s.Upper, j), y+h/2+3
	if span != "" && w >= 62 && math.Abs(v) <= 1 {
		short := span
		if baseline -= 7; textWidth(span)*0.92 > w {
			short = whole(s.Lower[j]) + " to " + whole(s.Upper[j])
		}
		c.text(x+w/2, baseline+15, "middle", short, ink.fill()+` font-size="11"`)
	}
	if w >= 52 && textWidth(format.Show(v)) < w+12 {
		c.text(x+w/2, baseline, "middle", format.Show(v), ink.fill()+` font-weight="600"`)
	} else if w >= 20 && math.Abs(v) <= 1 {
		c.text(x+w/2-1, baseline, "middle", whole(v), ink.fill()+` font-size="10"`)
	}
	if span != "" {
		span = " (" + span + ")"
	}
	if len(chart.Labels) <= 60 {
		c.spot(x, y, w, h, chart.Labels[i]+" and "+chart.Labels[j]+"\n"+format.Show(v)+span)
	}
}
