package chart

import (
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

// Every kind must give well-formed SVG whose text stays inside it: for one
// group and thirty, with long and hostile names, and with awkward values.
func TestChartsStayInBounds(t *testing.T) {
	for _, groups := range []int{1, 30} {
		for _, values := range [][]float64{{0.1, 0.5, 0.3}, {0, 0, 0}, {math.NaN(), math.NaN(), math.NaN()}, {-4e9, 1e-9, 2e9}} {
			for kind := report.Lines; kind <= report.Pairs; kind++ {
				c := &report.Chart{Kind: kind, Title: "<b>&", Marks: []report.Mark{{Label: "a", At: 2}, {Label: "b", At: 2}}}
				y := slices.Repeat(values, groups)[:max(groups, 3)]
				if kind == report.HeatMap {
					y = y[:groups]
				}
				x := make([]float64, len(y)+1)
				for i := range x {
					x[i] = float64(i)
				}
				for g := range groups {
					name := `"></text><script>` + strings.Repeat("Long name ", 9) + strconv.Itoa(g)
					c.Labels, c.Series = append(c.Labels, name), append(c.Series, report.Series{Name: name, X: x, Y: y, Lower: y, Upper: y})
				}
				if kind == report.Pairs {
					c.Labels = make([]string, len(y))
				}
				for _, width := range []int{320, 900} {
					inspect(t, Draw(c, Options{Width: width, Standalone: true}))
				}
			}
		}
	}
}

func inspect(t *testing.T, d Drawing) {
	if strings.Contains(d.SVG, "NaN") || strings.Contains(d.SVG, "Inf") || strings.Contains(d.SVG, "<script") {
		t.Fatalf("bad content in %.600s", d.SVG)
	}
	for decoder := xml.NewDecoder(strings.NewReader(d.SVG)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		var text struct {
			X         float64 `xml:"x,attr"`
			Y         float64 `xml:"y,attr"`
			Anchor    string  `xml:"text-anchor,attr"`
			Transform string  `xml:"transform,attr"`
			Content   string  `xml:",chardata"`
		}
		start, ok := token.(xml.StartElement)
		if ok && start.Name.Local == "text" && decoder.DecodeElement(&text, &start) == nil && text.Transform == "" {
			left := text.X - textWidth(text.Content)*map[string]float64{"middle": 0.5, "end": 1}[text.Anchor]
			if left < -12 || left+textWidth(text.Content) > float64(d.Width) || text.Y > float64(d.Height) {
				t.Fatalf("%q at %v, %v leaves a chart of %d × %d", text.Content, left, text.Y, d.Width, d.Height)
			}
		}
	}
}

func TestAnyNameGivesWellFormedXML(t *testing.T) {
	for _, name := range []string{"a\uffffb", "a\ufffe", "\x00\x01\x0b\x1f", "\xff\xed\xa0\x80"} {
		c := &report.Chart{Kind: report.Lines, Title: name, Marks: []report.Mark{{Label: name, At: 1}}, Series: []report.Series{
			{Name: name, X: []float64{1, 2}, Y: []float64{1, 2}}, {Name: "b", X: []float64{1, 2}, Y: []float64{2, 1}}}}
		if err := xml.Unmarshal([]byte(Draw(c, Options{Width: 600, Standalone: true}).SVG), new(struct{})); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestABandIsDrawnAndReadOutAlsoInAForecast(t *testing.T) {
	c := &report.Chart{Kind: report.Lines, Y: report.Axis{Format: report.Count}, Series: []report.Series{
		{Name: "Past", X: []float64{0, 1}, Y: []float64{1, 2}, Lower: []float64{0, 1}, Upper: []float64{2, 3}},
		{Name: "Ahead", X: []float64{1, 2}, Y: []float64{2, 5}, Lower: []float64{1, -40}, Upper: []float64{3, 50}}}}
	svg := Draw(c, Options{Width: 600}).SVG
	for phrase, times := range map[string]int{`Z" class="f-c0"`: 1, `Z" class="f-c1"`: 1, "Past: 2 (1 to 3)": 1,
		"Ahead: 5 (−40 to 50)": 1, "Ahead: ": 1, ">−40<": 1} {
		if got := strings.Count(svg, phrase); got != times {
			t.Errorf("%q appears %d times in %s", phrase, got, svg)
		}
	}
}
