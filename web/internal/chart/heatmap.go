package chart

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/report"
)

// shade is the fill of a correlation, at a strength from 0 to 1. It stays light enough for text to be read on it.
func shade(v, strength float64) string {
	colour := palette[0]
	if v < 0 {
		colour = palette[1]
	}
	return colour.fill() + ` fill-opacity="` + strconv.FormatFloat(strength*(0.04+0.5*min(1, math.Abs(v))), 'f', 2, 64) + `"`
}

// strength is the share of all correlations, from −1 to 1, that a cell's interval rules out. With no interval that is none.
func strength(s report.Series, j int) float64 {
	if !banded(s, j) {
		return 0
	}
	return max(0, 1-(s.Upper[j]-s.Lower[j])/2)
}

// mostWithTips is the number of groups up to which each cell is an element with a hover text.
// Beyond it the cells of one style are one path, since the page would take seconds over so many elements.
const mostWithTips = 60

// tiles holds the path of each style.
type tiles map[string][]byte

func (t tiles) add(x, y, w, h float64, style string) {
	t[style] = append(t[style], "M"+num(x)+" "+num(y)+"h"+num(w)+"v"+num(h)+"h"+num(-w)+"z"...)
}

func (c *canvas) heatMap(chart *report.Chart) {
	n := float64(len(chart.Labels))
	labels, left := c.rowLabels(chart.Labels, 0.26)
	w := min(150, (c.width-left-8)/n)
	columns, heading := make([][]string, len(labels)), leading
	// Where the columns are too narrow for names, rows and columns are numbered.
	numbered := w < longestWord(chart.Labels)+4
	for i, label := range chart.Labels {
		columns[i] = wrap(label, w-4)
		if numbered {
			columns[i] = []string{strconv.Itoa(i + 1)}
		}
		heading = max(heading, tall(columns[i]))
	}
	// Where the names would leave the cells no room for their values, they are listed below.
	listed := numbered && (c.width-left-30)/n < 20
	if listed {
		labels, left = make([][]string, len(labels)), -6
	}
	edge, every := left+8, 1
	if numbered {
		number := longest(columns[len(columns)-1])
		edge += number + 6
		w = min(150, (c.width-edge)/n)
		every = int(math.Ceil((number + 3) / w))
	}
	h := max(16, min(w, 30))
	if w >= 62 && hasIntervals(chart) {
		h = 46
	}
	c.y += heading + 8
	for i := 0; i < len(columns); i += every {
		centre := edge + w*(float64(i)+0.5)
		if centre+longest(columns[i])/2 <= c.width {
			c.stack(centre, c.y+leading-7-tall(columns[i]), "middle", columns[i], ink.fill())
		}
	}
	fades, tiles := hasIntervals(chart), tiles{}
	for i, lines := range labels {
		height := max(h, tall(lines)+3)
		c.rowLabel(left, c.y+height/2-1, lines)
		if numbered {
			c.text(edge-5, c.y+height/2+3, "end", strconv.Itoa(i+1), muted.fill())
		}
		for j := range chart.Series[i].Y {
			c.cell(chart, i, j, box{edge + w*float64(j), edge + w*float64(j+1), c.y, c.y + height}, fades, tiles)
		}
		c.y += height
	}
	for _, style := range slices.Sorted(maps.Keys(tiles)) {
		c.element(`<path d="`, string(tiles[style]), `"`, style, "/>")
	}
	if listed {
		c.numberedList(chart.Labels)
	}
	c.heatKey(fades)
}

// numberedList gives the names in two columns.
func (c *canvas) numberedList(names []string) {
	half, top, bottom := (len(names)+1)/2, c.y+6, c.y
	indent := textWidth(strconv.Itoa(len(names))) + 2
	for i, name := range names {
		if i%half == 0 {
			c.y = top
		}
		left, lines := float64(i/half)*c.width/2+indent, wrap(name, c.width/2-indent-8)
		c.text(left, c.y+12, "end", strconv.Itoa(i+1), muted.fill())
		c.stack(left+5, c.y+12, "start", lines, ink.fill())
		c.y += tall(lines) + 1
		bottom = max(bottom, c.y)
	}
	c.y = bottom
}

func (c *canvas) heatKey(fades bool) {
	c.y += 10
	ramp := func(from, to string, fill func(share float64) string) {
		const left = 62.0
		for k := range 11 {
			c.rect(left+float64(k)*9, c.y, 9, 10, fill(float64(k)/10))
		}
		c.rect(left, c.y, 99, 10, rule.stroke(1, ""))
		c.text(left-5, c.y+9, "end", from, muted.fill())
		c.text(left+104, c.y+9, "start", to, muted.fill())
		c.y += 17
	}
	ramp("−100%", "100%", func(share float64) string { return shade(2*share-1, 1) })
	if !fades {
		c.caption("Numbers are in percent. There are no intervals, so the colours say nothing of precision.")
		return
	}
	ramp("narrow", "wide interval", func(share float64) string { return shade(1, 1-share) })
	c.caption("Numbers are in percent. Colour fades as the interval widens: a cell is blank if it spans −100% to 100%, or has none.")
}

func (c *canvas) cell(chart *report.Chart, i, j int, b box, fades bool, tiles tiles) {
	s, format, w, h := chart.Series[i], chart.X.Format, b.right-b.left, b.bottom-b.top
	v, gap, force := s.Y[j], min(2, w/8), 1.0
	if fades {
		force = strength(s, j)
	}
	draw := c.rect
	if len(chart.Labels) > mostWithTips {
		draw = tiles.add
	}
	if defined(v) {
		draw(b.left, b.top, w-gap, h-gap, shade(v, force))
	}
	if !defined(v) || force < 0.25 {
		draw(b.left, b.top, w-gap, h-gap, rule.stroke(1, ""))
	}
	whole := func(v float64) string { return report.Count.Show(math.Round(100 * v)) }
	span, centre, baseline := interval(format, s.Lower, s.Upper, j), b.left+(w-gap)/2, b.top+h/2+3
	if span != "" && h >= 46 {
		for _, text := range []string{span, whole(s.Lower[j]) + " to " + whole(s.Upper[j]), whole(s.Lower[j]) + ", " + whole(s.Upper[j])} {
			if textWidth(text)*11/12 <= w-gap {
				baseline -= 7
				c.text(centre, baseline+15, "middle", text, ink.fill()+` font-size="11"`)
				break
			}
		}
	}
	if w >= 1.1*textWidth("−00.00%") && w >= 1.1*textWidth(format.Show(v)) {
		c.text(centre, baseline, "middle", format.Show(v), ink.fill()+` font-weight="600"`)
	} else if size := min(12, math.Floor(w/2.2)); size >= 9 && textWidth(whole(v))*size/12 <= w {
		c.text(centre, baseline, "middle", whole(v), ink.fill()+attr("font-size", size))
	}
	if span != "" {
		span = " (" + span + ")"
	}
	if len(chart.Labels) <= mostWithTips {
		c.spot(b.left, b.top, w, h, chart.Labels[i]+" and "+chart.Labels[j]+"\n"+format.Show(v)+span)
	}
}
