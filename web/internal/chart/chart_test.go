package chart

import (
	"encoding/xml"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// Every kind must give well-formed SVG whose text stays inside it: for one
// group and thirty, with long and hostile names, and with awkward values.
func TestChartsStayInBounds(t *testing.T) {
	for _, groups := range []int{1, 30} {
		for _, values := range [][]float64{{0.1, 0.5, 0.3}, {0, 0, 0}, {math.NaN(), math.NaN(), math.NaN()}, {-4e9, 1e-9, 2e9}} {
			for kind := report.Lines; kind <= report.Bars; kind++ {
				c := &report.Chart{Kind: kind, Title: "<b>&", Y: report.Axis{Log: true},
					Marks: []report.Mark{{Label: "a", At: 2}, {Label: "b", At: 2}}}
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
	for _, fault := range collisions(t, d) {
		t.Fatal(fault)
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

func TestALogScaleSpacesRatiosEvenlyAndKeepsZeros(t *testing.T) {
	var e extent
	e.add(0, 0.0004, 0.3)
	y := vertical(report.Axis{Log: true, Format: report.Fine}, e, 5, 30)
	y.from, y.to = 230, 0
	for v, want := range map[float64]float64{1: 0, 0.1: 50, 0.001: 150, 0.0001: 200} {
		testenv.Near(t, "pixel", y.at(v), want, 1e-9)
	}
	if y.at(0) <= 200 || y.at(0) >= 230 {
		t.Errorf("zero lies at %v", y.at(0))
	}
	svg := Draw(&report.Chart{Kind: report.Lines, Y: report.Axis{Log: true, Format: report.Fine}, Series: []report.Series{
		{Name: "A", X: []float64{0, 1, 2, 3, 4}, Y: []float64{0, 0.0004, math.NaN(), 0, 0.3}}}}, Options{Width: 600}).SVG
	for phrase, times := range map[string]int{"a2 2 0 1 0 4 0": 2, "A: 0.00%": 2, ">0<": 2, ">0.01%<": 1, "Rings mark zeros": 1} {
		if got := strings.Count(svg, phrase); got != times {
			t.Errorf("%q appears %d times in %s", phrase, got, svg)
		}
	}
}

func TestManyLinesGetAPanelEachOnTheSameAxes(t *testing.T) {
	c := &report.Chart{Kind: report.Lines, Y: report.Axis{Format: report.Count}}
	for g := range 10 {
		v := float64(g)
		c.Series = append(c.Series, report.Series{Name: "Sector " + strconv.Itoa(g), X: []float64{0, 1}, Y: []float64{5, v},
			Lower: []float64{4, v - 1}, Upper: []float64{6, v + 1}})
	}
	svg := Draw(c, Options{Width: 900}).SVG
	starts := map[string]int{} // every line starts at 5, so those of one row start at one height
	for _, m := range regexp.MustCompile(`d="M[\d.]+ ([\d.]+)L[\d. ]+" class="s-c0"`).FindAllStringSubmatch(svg, -1) {
		starts[m[1]]++
	}
	if len(starts) != 2 || strings.Count(svg, `Z" class="f-c0"`) != 10 || !strings.Contains(svg, "\nSector 9: 9 (8 to 10)\"") {
		t.Errorf("lines start at %v in %s", starts, svg)
	}
}

func TestLongLabelsAreWrappedWhole(t *testing.T) {
	const label = "Stressed, with a standard Telecommunications/Media book"
	for _, width := range []float64{70, 120, 400} {
		lines := wrap(label, width)
		if longest(lines) > width || strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(label, " ", "") {
			t.Errorf("at %v: %q", width, lines)
		}
	}
}

func TestLargeAmountsGetShortDistinctTicks(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"0 2bn 4bn 6bn 8bn": {0, 8e9}, "5.000bn 5.001bn 5.002bn 5.003bn 5.004bn": {5e9, 5.004e9},
		"0 1tn 2tn 3tn 4tn": {0, 4e12}, "−20m −10m 0 10m 20m": {-2e7, 2e7},
	} {
		var labels []string
		for _, tick := range newScale(report.Axis{Format: report.Amount}, extent{lo: ends[0], hi: ends[1]}, 4, true).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestACellsColourFadesWithItsInterval(t *testing.T) {
	opacity := func(lower, upper float64) float64 {
		svg := Draw(&report.Chart{Kind: report.HeatMap, Labels: []string{"A", "B"}, Series: []report.Series{
			{Y: []float64{0.9, 0.5}, Lower: []float64{lower, 0.4}, Upper: []float64{upper, 0.6}}, {Y: []float64{0.5, 1}}}}, Options{}).SVG
		return testenv.Must(strconv.ParseFloat(regexp.MustCompile(`fill-opacity="(.*?)"`).FindStringSubmatch(svg)[1], 64))
	}
	narrow, wide, all, none := opacity(0.85, 0.95), opacity(0, 1), opacity(-1, 1), opacity(math.NaN(), math.NaN())
	if narrow <= wide || wide <= 0 || all != 0 || none != 0 {
		t.Errorf("opacities %v, %v, %v, %v", narrow, wide, all, none)
	}
}

func TestAHugeHeatMapDrawsEveryCellInAFewElements(t *testing.T) {
	const n = mostWithTips + 1
	c := &report.Chart{Kind: report.HeatMap}
	for i := range n {
		row := slices.Repeat([]float64{-0.5}, n)
		row[i] = 1
		c.Labels, c.Series = append(c.Labels, "S"+strconv.Itoa(i)), append(c.Series, report.Series{Y: row})
	}
	cells := map[string]int{}
	for _, path := range regexp.MustCompile(`<path d="(.*?)"(.*?)/>`).FindAllStringSubmatch(Draw(c, Options{}).SVG, -1) {
		cells[path[2]] = strings.Count(path[1], "z")
	}
	if len(cells) != 2 || cells[shade(1, 1)] != n || cells[shade(-0.5, 1)] != n*(n-1) {
		t.Errorf("cells by style: %v", cells)
	}
}

func TestPeriodsAreTickedAtRoundYears(t *testing.T) {
	var quarters []string
	for q := 2; q < 90; q++ {
		quarters = append(quarters, strconv.Itoa(1998+q/4)+"Q"+strconv.Itoa(q%4+1))
	}
	if got := yearTicks(quarters, 3); !slices.Equal(got, []tick{{6, "2000"}, {46, "2010"}, {86, "2020"}}) {
		t.Errorf("ticks at %v", got)
	}
	if got := yearTicks(quarters[:5], 3); got != nil {
		t.Errorf("one turn of the year gives %v", got)
	}
}
