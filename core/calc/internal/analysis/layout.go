package analysis

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
)

// The small pieces from which every workspace lays out its results.

func label(text string) report.Cell { return report.Cell{Text: text} }

func number(format report.Format, v float64) report.Cell {
	return report.Cell{Value: v, Format: format}
}

func percent(v float64) string { return report.Percent.Show(v) }

// cell is the entry's value with its footnotes.
func (e *entry) cell(format report.Format) report.Cell {
	return report.Cell{Value: e.Value, Format: format, Notes: e.notes}
}

// cells are the entry's value, interval, standard error and adjusted value.
func (e *entry) cells(format report.Format) []report.Cell {
	return []report.Cell{e.cell(format), number(format, e.Lower), number(format, e.Upper), number(format, e.SE),
		{Value: e.Adjusted, Format: format, Notes: e.resampleNotes}}
}

// level is the confidence level as it is written, such as 95%.
func (w *Work) level() string {
	return strconv.FormatFloat(100*w.settings.Inference.Level, 'g', 6, 64) + "%"
}

// columns are the titles of entry.cells.
func (w *Work) columns(title string) []string {
	return []string{title, w.level() + " lower", w.level() + " upper", "Std. error", "Bias-adjusted"}
}

func row(first string, rest ...[]report.Cell) []report.Cell {
	return slices.Concat(append([][]report.Cell{{label(first)}}, rest...)...)
}

func list(cells ...report.Cell) []report.Cell { return cells }

func paragraph(text string) report.Block { return report.Block{Text: text} }

func warning(text string) report.Block { return report.Block{Text: text, Warning: true} }

func tableBlock(t *report.Table) report.Block { return report.Block{Table: t} }

func chartBlock(c *report.Chart) report.Block { return report.Block{Chart: c} }

// setOption is a button that repeats the calculation with one option changed.
func setOption(text, option, value string) report.Block {
	return report.Block{Action: &report.Action{Label: text, Options: map[string]string{option: value}}}
}

// among marks blocks as one choice of several.
func among(key, title, choice string, blocks ...report.Block) []report.Block {
	for i := range blocks {
		blocks[i].View = report.View{Key: key, Label: title, Choice: choice}
	}
	return blocks
}

func periodNames(periods []table.Period) []string {
	names := make([]string, len(periods))
	for t, p := range periods {
		names[t] = p.String()
	}
	return names
}

// overTime is a chart of one line for each name, over the periods.
func overTime(id, title string, periods []table.Period, y report.Axis, names []string, values func(i int) []float64) *report.Chart {
	c := &report.Chart{ID: id, Title: title, Kind: report.Lines, X: report.Axis{Title: sentenceCase(periods[0].Unit.Noun()), Names: periodNames(periods)}, Y: y}
	positions := make([]float64, len(periods))
	for t := range positions {
		positions[t] = float64(t)
	}
	for i, name := range names {
		c.Series = append(c.Series, report.Series{Name: name, X: positions, Y: values(i)})
	}
	return c
}

func sentenceCase(word string) string { return strings.TrimSuffix(sentence(word), ".") }

// intervalSeries plots entries with their intervals.
func intervalSeries(name string, entries []*entry) report.Series {
	s := report.Series{Name: name}
	for _, e := range entries {
		s.X, s.Lower, s.Upper = append(s.X, e.Value), append(s.Lower, e.Lower), append(s.Upper, e.Upper)
	}
	return s
}

// intervalChart plots entries with their intervals and adjusted values, and benchmarks if any.
func (w *Work) intervalChart(id, title, axis string, names []string, entries []*entry, benchmark []float64) *report.Chart {
	c := &report.Chart{ID: id, Title: title, Kind: report.Intervals, X: report.Axis{Title: axis, Format: report.Percent}, Labels: names,
		Series: []report.Series{intervalSeries("Estimate, "+w.level()+" interval", entries)}}
	adjusted := report.Series{Name: "Bias-adjusted"}
	for _, e := range entries {
		adjusted.X = append(adjusted.X, e.Adjusted)
	}
	for _, s := range []report.Series{adjusted, {Name: "Basel", X: benchmark, Reference: true}} {
		if len(numeric.Defined(s.X)) > 0 {
			c.Series = append(c.Series, s)
		}
	}
	return c
}

// each returns a quantity's entry for every group.
func (w *Work) each(quantity, method string, groups []string) []*entry {
	entries := make([]*entry, len(groups))
	for g, name := range groups {
		entries[g] = w.get(quantity, method, name, "")
	}
	return entries
}

// binned is the histogram of a sorted sample, as shares.
func binned(name string, sorted []float64, lo, hi float64, bins int) report.Series {
	if !(hi > lo) {
		hi = lo + 0.01
	}
	s := report.Series{Name: name, Y: make([]float64, bins)}
	for i := range bins + 1 {
		s.X = append(s.X, lo+(hi-lo)*float64(i)/float64(bins))
	}
	for _, v := range sorted {
		s.Y[int(numeric.Clamp((v-lo)/(hi-lo)*float64(bins), 0, float64(bins-1)))] += 1 / float64(len(sorted))
	}
	return s
}

// marks keeps those that are defined.
func marks(all ...report.Mark) []report.Mark {
	return slices.DeleteFunc(all, func(m report.Mark) bool { return math.IsNaN(m.At) })
}

// replicateChart is the histogram of an entry's resampled values, or nil.
func replicateChart(e *entry) *report.Chart {
	r := e.replicates
	if len(r) < 2 {
		return nil
	}
	return &report.Chart{ID: "bootstrap", Title: "Resampled estimates: " + e.Group, Kind: report.Histogram, Half: true,
		X: report.Axis{Title: "Asset correlation ρ", Format: report.Percent}, Y: report.Axis{Title: "Share of replicates", Format: report.Percent},
		Series: []report.Series{binned(table.Several(len(r), "replicate"), r, r[0], r[len(r)-1], 30)},
		Marks:  marks(report.Mark{Label: "estimate", At: e.Value, Series: -1}, report.Mark{Label: "adjusted", At: e.Adjusted, Series: 1})}
}

// comparison sets several methods' estimates of ρ side by side.
func (w *Work) comparison(groupTitle string, groups, methods []string) []report.Block {
	all := &report.Table{ID: "rho-methods", Title: "ρ by method", Columns: append([]string{"Method"}, groups...)}
	for _, m := range methods {
		cells := row(m)
		for _, e := range w.each("rho", m, groups) {
			cells = append(cells, e.cell(report.Percent))
		}
		all.Rows = append(all.Rows, cells)
	}
	blocks := []report.Block{tableBlock(all)}
	for _, group := range groups {
		detail := &report.Table{ID: "rho-methods-detail", Title: "Methods in detail: " + group, Columns: append([]string{"Method"}, w.columns("ρ")...)}
		var entries []*entry
		for _, m := range methods {
			e := w.get("rho", m, group, "")
			entries, detail.Rows = append(entries, e), append(detail.Rows, row(m, e.cells(report.Percent)))
		}
		chart := w.intervalChart("rho-methods-chart", "ρ by method: "+group, "Asset correlation ρ", methods, entries, nil)
		blocks = append(blocks, among("group", groupTitle, group, chartBlock(chart), tableBlock(detail))...)
	}
	return blocks
}

// headline says in a sentence what the estimates of ρ mean.
func (w *Work) headline(noun string, entries []*entry) string {
	defined := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !e.Defined() })
	if len(defined) == 0 {
		return "No correlation can be estimated from these data; the notes under the table say why."
	}
	byValue := func(a, b *entry) int { return int(math.Copysign(1, a.Value-b.Value)) }
	low, high := slices.MinFunc(defined, byValue), slices.MaxFunc(defined, byValue)
	text := "About " + percent(high.Value) + " of the variation in an obligor's asset value is shared with the rest of its " + noun
	if len(defined) > 1 {
		text = "The share of asset-value variation that obligors have in common runs from " + percent(low.Value) + " (" + low.Group + ") to " + percent(high.Value) + " (" + high.Group + ")"
	}
	if numeric.Finite(high.Lower) {
		if text += "; "; len(defined) > 1 {
			text += "for " + high.Group + " "
		}
		text += "the data are consistent with anything from " + percent(high.Lower) + " to " + percent(high.Upper)
	}
	return text + "."
}
