package chart

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// collisions measures the texts of a drawing, and lists those that leave it, overlap or are cut short.
func collisions(t *testing.T, d Drawing) (faults []string) {
	var svg struct {
		Texts []struct {
			X         float64 `xml:"x,attr"`
			Y         float64 `xml:"y,attr"`
			Size      float64 `xml:"font-size,attr"`
			Weight    string  `xml:"font-weight,attr"`
			Anchor    string  `xml:"text-anchor,attr"`
			Transform string  `xml:"transform,attr"`
			Content   string  `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(d.SVG), &svg); err != nil || svg.Texts == nil {
		t.Fatalf("no texts: %v", err)
	}
	var boxes []box
	for _, text := range svg.Texts {
		size := cmp.Or(text.Size, 12)
		width := textWidth(text.Content) * size / 12
		if text.Weight != "" {
			width *= 1.1
		}
		left := text.X - width*map[string]float64{"middle": 0.5, "end": 1}[text.Anchor]
		b := box{left + 0.1, left + width - 0.1, text.Y - 0.8*size, text.Y + 0.25*size} // coordinates are rounded
		if text.Transform != "" {
			b = box{text.X - 0.8*size, text.X + 0.25*size, text.Y - width/2, text.Y + width/2}
		}
		if b.left < 0 || b.top < 0 || b.right > float64(d.Width) || b.bottom > float64(d.Height) {
			faults = append(faults, fmt.Sprintf("%q at %v leaves a chart of %d × %d", text.Content, b, d.Width, d.Height))
		}
		if strings.Contains(text.Content, "…") {
			faults = append(faults, fmt.Sprintf("%q is cut", text.Content))
		}
		for i, other := range boxes {
			if b.meets(other) {
				faults = append(faults, fmt.Sprintf("%q overlaps %q", text.Content, svg.Texts[i].Content))
			}
		}
		boxes = append(boxes, b)
	}
	return faults
}

// chartsOf runs a request with little resampling.
func chartsOf(t *testing.T, r calc.Request) (charts []*report.Chart) {
	for _, o := range r.Workspace.Options() {
		if few, slow := map[string]string{"bootstrap": "100", "trials": "10", "paths": "2000"}[o.Key]; slow {
			r.Options[o.Key] = few
		}
	}
	out, err := calc.Run(context.Background(), r)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range out.Sections {
		for _, b := range s.Blocks {
			if b.Chart != nil {
				charts = append(charts, b.Chart)
			}
		}
	}
	return charts
}

func checkCharts(t *testing.T, r calc.Request) {
	for _, c := range chartsOf(t, r) {
		for _, width := range []int{280, 326, 430, 880} { // the least, a screen of 390, half a row, a whole one
			for _, fault := range collisions(t, Draw(c, Options{Width: width, Pair: [2]int{0, len(c.Series) - 1}})) {
				t.Errorf("%s at %d px: %s", c.ID, width, fault)
			}
		}
	}
}

func TestNoTextsCollideInTheExamples(t *testing.T) {
	for _, w := range calc.Workspaces() {
		r, _ := w.Example()
		t.Run(string(w), func(t *testing.T) { checkCharts(t, r) })
	}
}

var realData = []struct {
	workspace calc.Workspace
	files     map[string]string
	options   map[string]string
}{
	{calc.Defaults, map[string]string{"data": "sp-defaults-by-rating-1981-2000.csv", "macro": "us-real-gdp-quarterly.csv"},
		map[string]string{"model": "recommended"}},
	{calc.Defaults, map[string]string{"data": "moodys-default-rates-1920-2014.csv"}, nil},
	{calc.Migrations, map[string]string{"data": "moodys-migrations-1998-2016.csv"}, nil},
	{calc.Returns, map[string]string{"data": "sp500-weekly-prices-2000-2015.csv", "sectors": "sp500-sectors.csv"},
		map[string]string{"from": "2006", "to": "2010"}},
}

func TestNoTextsCollideOnRealData(t *testing.T) {
	for _, c := range realData {
		r := calc.Request{Workspace: c.workspace, Options: c.options}.Clone()
		for slot, name := range c.files {
			r.Inputs[slot] = calc.Input{Name: name, Text: testenv.ReadShared(t, "data/"+name)}
		}
		t.Run(c.files["data"], func(t *testing.T) { checkCharts(t, r) })
	}
}
