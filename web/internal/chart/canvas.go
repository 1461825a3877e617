// Package chart draws a report's charts as SVG. Colours are set as attributes,
// so a downloaded chart stands alone, and as classes, so the page's dark theme
// can replace them.
package chart

import (
	"html"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

// Drawing is a chart as SVG markup.
type Drawing struct {
	SVG           string
	Width, Height int
}

// Options say how to draw a chart.
type Options struct {
	Width      int
	Pair       [2]int // the series that a Pairs chart shows
	Standalone bool   // with its title and a background, for download
}

// paint is a colour with the class that stands for it in the style sheet.
type paint struct{ class, colour string }

var (
	ink   = paint{"ink", "#1c2430"}
	muted = paint{"muted", "#586374"}
	rule  = paint{"rule", "#e2e6ec"}
	paper = paint{"paper", "#ffffff"}
	// After Okabe and Ito, darkened to stand out on white.
	palette = []paint{
		{"c0", "#0b66a8"}, {"c1", "#c9560a"}, {"c2", "#00855f"}, {"c3", "#b0558d"},
		{"c4", "#a87c00"}, {"c5", "#3d9bd1"}, {"c6", "#5b4bb7"}, {"c7", "#6b6b6b"},
	}
)

func colourOf(series int) paint {
	if series < 0 {
		return muted
	}
	return palette[series%len(palette)]
}

func (p paint) fill() string { return ` class="f-` + p.class + `" fill="` + p.colour + `"` }

func (p paint) stroke(width float64, dash string) string {
	s := ` class="s-` + p.class + `" fill="none" stroke="` + p.colour + `" stroke-width="` + num(width) + `"`
	if dash != "" {
		s += ` stroke-dasharray="` + dash + `"`
	}
	return s
}

func num(v float64) string {
	return strings.TrimSuffix(strconv.FormatFloat(v, 'f', 1, 64), ".0")
}

func attr(name string, v float64) string { return " " + name + `="` + num(v) + `"` }

// canvas collects elements from the top down.
type canvas struct {
	strings.Builder
	width, y float64
}

func (c *canvas) element(parts ...string) {
	for _, part := range parts {
		c.WriteString(part)
	}
}

func (c *canvas) line(x1, y1, x2, y2 float64, style string) {
	c.element("<line", attr("x1", x1), attr("y1", y1), attr("x2", x2), attr("y2", y2), style, "/>")
}

func (c *canvas) rect(x, y, w, h float64, style string) {
	c.element("<rect", attr("x", x), attr("y", y), attr("width", max(0, w)), attr("height", max(0, h)), style, "/>")
}

func (c *canvas) circle(x, y, r float64, style string) {
	c.element("<circle", attr("cx", x), attr("cy", y), attr("r", r), style, "/>")
}

// text writes a label; anchor is start, middle or end.
func (c *canvas) text(x, y float64, anchor, text, style string) {
	c.element("<text", attr("x", x), attr("y", y), ` text-anchor="`, anchor, `"`, style, ">", escape(text), "</text>")
}

// spot is an unseen area that shows values on hover and focus.
func (c *canvas) spot(x, y, w, h float64, tip string) {
	c.rect(x, y, w, h, ` class="spot" fill="none" data-tip="`+escape(tip)+`"`)
}

// legend lays the names out in rows. key draws entry i's symbol about a point.
func (c *canvas) legend(names []string, key func(i int, x, y float64)) {
	x, height := 2.0, 0.0
	for i, name := range names {
		lines := wrap(name, c.width-30)
		if x > 2 && x+26+longest(lines) > c.width {
			x, c.y, height = 2, c.y+height+4, 0
		}
		key(i, x+10, c.y+8)
		c.stack(x+26, c.y+12, "start", lines, ink.fill())
		x, height = x+26+longest(lines)+12, max(height, tall(lines))
	}
	c.y += height + 6
}

// Draw draws the chart.
func Draw(chart *report.Chart, o Options) Drawing {
	c := &canvas{width: float64(max(o.Width, 280))}
	if o.Standalone {
		title := wrap(chart.Title, c.width*0.8)
		for _, line := range title {
			c.y += 16
			c.text(2, c.y, "start", line, ink.fill()+` font-size="13" font-weight="600"`)
		}
		c.y += 10
	}
	switch chart.Kind {
	case report.Lines:
		c.lines(chart)
	case report.Histogram:
		c.histogram(chart)
	case report.Intervals:
		c.intervals(chart)
	case report.Bars:
		c.bars(chart)
	case report.HeatMap:
		c.heatMap(chart)
	case report.Pairs:
		c.pairs(chart, o.Pair)
	}
	margin, background := 0.0, ""
	if o.Standalone {
		margin, background = 12, `<rect x="-12" y="-12" width="100%" height="100%"`+paper.fill()+"/>"
	}
	w, h := c.width+2*margin, float64(int(c.y))+2*margin
	viewBox := num(0-margin) + " " + num(0-margin) + " " + num(w) + " " + num(h)
	svg := `<svg xmlns="http://www.w3.org/2000/svg" viewBox="` + viewBox + `"` + attr("width", w) + attr("height", h) +
		` font-family="system-ui, Segoe UI, Helvetica, Arial, sans-serif" font-size="12"` +
		` role="img" aria-label="` + escape(chart.Title) + `">` + background + c.String() + "</svg>"
	return Drawing{svg, int(w), int(h)}
}

// escape makes text fit for XML, which has no way to write most control characters, U+FFFE or U+FFFF.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
			return '\uFFFD'
		}
		return r // Map itself replaces bytes that are not UTF-8
	}, text))
}
