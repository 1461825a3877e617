package losses

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

// rounded is a cell that shows no more digits than its error supports, and no cents of 500 or more.
func rounded(f *figure.Figure) report.Cell {
	cell := f.Cell()
	cell.Step = 0.01
	if math.Abs(f.Value) >= 500 {
		cell.Step = 1
	}
	if f.SE > 0 {
		cell.Step = max(cell.Step, step(f.Value, f.SE))
		if finer := cell.Step / 10; finer >= 1 && math.Abs(math.Remainder(f.Value, finer)) < 1e-6 {
			cell.Step = finer // a loss that the book can have exactly must look the same wherever it stands
		}
	}
	return cell
}

// step is the power of ten at or below twice an error, but leaves a value two digits.
func step(value, se float64) float64 {
	return math.Pow(10, math.Floor(math.Log10(min(2*se, math.Abs(value)/10))))
}

// errorOf is a figure's Monte Carlo error, to two digits.
func errorOf(f *figure.Figure) report.Cell {
	cell := f.Bare(f.SE)
	if f.SE > 0 {
		cell.Step = max(0.01, math.Pow(10, math.Floor(math.Log10(f.SE))-1))
	}
	return cell
}

// known is an amount that has no error.
func known(v float64) report.Cell {
	return rounded(figure.New(figure.Key{Quantity: totalExposure}, estimate.Point(v)))
}

// shareOf is a figure as a share of some whole, rounded likewise.
func shareOf(f *figure.Figure, whole float64) report.Cell {
	cell := draw.Number(report.Fine, f.Value/whole)
	if se := f.SE / math.Abs(whole); se > 5e-5 {
		cell.Step = min(0.01, step(cell.Value, se))
	}
	return cell
}

// several is table.Several with thousands marks.
func several(n int, noun string) string {
	return strings.Replace(table.Several(n, noun), strconv.Itoa(n), report.Count.Show(float64(n)), 1)
}

func level(tail int) string { return draw.Level(1 - tailShares[tail]).String() }

// Answer says what can be lost, and answers the other questions in a sentence each. origin is a sentence on the ρs.
func (r *Result) Answer(origin string) []report.Block {
	obligors := 0
	for _, p := range r.Positions {
		obligors += p.Count
	}
	about := several(obligors, r.noun())
	if len(r.Sectors) > 1 {
		about += " in " + table.Several(len(r.Sectors), "sector")
	}
	lead := work.Basis(report.Fact{Label: "Book", Text: about + ", over " + table.Several(r.Model.Horizon, "year")},
		report.Fact{Label: "Correlation", Text: strings.TrimSuffix(origin, ".")}, report.Fact{Label: "Stress", Text: r.Scenario})
	if r.Outcome == nil {
		return []report.Block{lead, draw.Paragraph(waiting)}
	}
	blocks := []report.Block{lead, r.lossTable()}
	if text := strings.TrimSpace(r.sourceText() + r.surenessText() + r.reverseText()); text != "" {
		blocks = append(blocks, draw.Paragraph(text))
	}
	for _, b := range r.histograms() {
		blocks = append(blocks, draw.As(report.Sequel, b))
	}
	return blocks
}

const waiting = "The results appear when the simulation is complete."

// whole names what losses are counted from.
func (b Book) whole() string {
	if b.Rated {
		return "Value today"
	}
	return "Exposure"
}

func (r *Result) lossTable() report.Block {
	columns := []*Losses{&r.Outcome.Losses[stress.Baseline], &r.Outcome.Losses[stress.Stressed]}
	titles, shares := []string{"Measure", "Baseline", "Stressed"}, []string{"Baseline share", "Stressed share"}
	if r.Uncertain != nil {
		columns, titles, shares = append(columns, r.Uncertain), append(titles, "Baseline, uncertain parameters"),
			append(shares, "Its share")
	}
	whole := r.whole()
	t := draw.NewTable("losses", "Losses, in money and as a share of the "+strings.ToLower(whole), draw.Titles(titles...),
		draw.Titles(shares...))
	t.Roles[1] = report.PointEstimate
	row := func(label string, of func(*Losses) *figure.Figure) {
		cells := make([]report.Cell, 2*len(columns))
		for i, l := range columns {
			cells[i], cells[len(columns)+i] = rounded(of(l)), shareOf(of(l), r.Exposure.Value)
		}
		t.Row(label, cells...)
	}
	row(whole, func(*Losses) *figure.Figure { return r.Exposure })
	row(expectedLoss.Name, func(l *Losses) *figure.Figure { return l.Expected })
	if r.Rated {
		row("The same before interest", func(l *Losses) *figure.Figure { return l.Credit })
	}
	for tail := Tail99; tail <= Tail999; tail++ {
		row(level(tail)+" loss", func(l *Losses) *figure.Figure { return l.Loss[tail] })
		row(level(tail)+" shortfall", func(l *Losses) *figure.Figure { return l.Shortfall[tail] })
	}
	row("99.9% loss beyond the baseline's mean", func(l *Losses) *figure.Figure { return l.Excess[Tail999] })
	return t.Block()
}

// sourceText names the largest contributor of the first split that has several parts.
func (r *Result) sourceText() string {
	for _, s := range r.Shares {
		if risk := s.risk(); len(s.Parts) > 1 && risk > 0 && s.noise() < tolerableNoise {
			top := slices.MaxFunc(s.Parts[:min(len(s.Parts), s.named())], func(a, b Part) int { return cmp.Compare(a.Risk(), b.Risk()) })
			return table.Quote(top.Name) + " brings the most risk: " + wholePercent(top.Risk()/risk) + " of it, with " +
				wholePercent(top.Exposure/r.Exposure.Value) + " of the exposure. "
		}
	}
	return ""
}

func wholePercent(v float64) string {
	if math.Abs(v) < 0.01 {
		return report.Fine.Show(v)
	}
	return report.Cell{Value: v, Format: report.Percent, Step: 0.01}.String()
}

func (r *Result) surenessText() string {
	var others []string
	for _, v := range r.Variants {
		if v.Loss[1].Defined() && v.Telling != "" {
			others = append(others, rounded(v.Loss[1]).String()+" "+v.Telling)
		}
	}
	if others == nil {
		return ""
	}
	if last := len(others) - 1; last > 0 {
		others[last] = "and " + others[last]
	}
	return "The baseline's 99.9% loss would be " + strings.Join(others, ", ") + ". "
}

func (r *Result) reverseText() string {
	if r.Reverse == nil || r.Settings.Reverse.Amount == 0 {
		return ""
	}
	a := r.Reverse.Answers[0]
	if !a.Shock.Defined() {
		return "No macro shock makes a loss of " + a.Amount.String() + " expected in the first year."
	}
	return "A loss of " + a.Amount.String() + " is expected in the first year at a macro shock of " + a.Shock.Cell().String() +
		" standard deviations."
}

// Overview is the histogram with its tail zoom, and a sentence, for a workspace that tries a sample portfolio.
func (r *Result) Overview(origin string) []report.Block {
	if r.Outcome == nil {
		return []report.Block{draw.Paragraph(waiting)}
	}
	change := func(before, after *figure.Figure) string {
		return " from " + rounded(before).String() + " to " + rounded(after).String()
	}
	base, stressed := r.Outcome.Portfolio[stress.Baseline], r.Outcome.Portfolio[stress.Stressed]
	text := "With " + r.Scenario + ", the portfolio's expected value goes" + change(base.Mean, stressed.Mean)
	if before := base.Tails[Tail99].ValueAtRisk; before.Defined() {
		text += ", and its 99% value at risk" + change(before, stressed.Tails[Tail99].ValueAtRisk)
	}
	return append(r.histograms(), draw.Paragraph(text+". "+origin))
}

var zoomView = draw.View{Key: "zoom", Label: "View"}

func (r *Result) histograms() []report.Block {
	title, zoom := "Loss, baseline and stressed", "The largest losses"
	if r.Rated {
		title, zoom = "Portfolio value, baseline and stressed", "The lower tail"
	}
	blocks := zoomView.Choice("Whole distribution", r.histogram("stress-histogram", title, r.Outcome.Whole))
	if tail := r.Outcome.LowerTail; tail != nil {
		blocks = append(blocks, zoomView.Choice("Tail zoom", r.histogram("stress-tail", zoom, *tail))...)
	}
	return blocks
}

// histogram shows bonds by their value, and loans by their loss.
func (r *Result) histogram(id, title string, h Histogram) report.Block {
	c := &report.Chart{ID: id, Title: title, Kind: report.Histogram,
		X: report.Axis{Title: "Portfolio value after " + table.Several(r.Model.Horizon, "year"), Format: report.Amount},
		Y: report.Axis{Title: "Probability", Format: report.Fine}}
	labels, place := [...]string{"mean", "1%", "0.1%"}, func(value float64) float64 { return value }
	if !r.Rated {
		c.X.Title, labels = "Loss over "+table.Several(r.Model.Horizon, "year"), [...]string{"mean", "99%", "99.9%"}
		place = func(value float64) float64 { return max(0, r.Exposure.Value-value) }
	}
	for i, m := range r.Outcome.Portfolio {
		s := report.Series{Name: figure.Capital(scenarios[i].Name), Y: slices.Clone(h.Shares[i])}
		for _, edge := range h.Edges {
			s.X = append(s.X, place(edge))
		}
		if !r.Rated {
			slices.Reverse(s.X)
			slices.Reverse(s.Y)
		}
		c.Series = append(c.Series, s)
		for k, f := range []*figure.Figure{m.Mean, m.Tails[Tail99].Quantile, m.Tails[Tail999].Quantile} {
			if f.Value >= h.From && f.Value <= h.To {
				c.Marks = append(c.Marks, report.Mark{Label: labels[k], At: place(f.Value), Series: i})
			}
		}
	}
	return draw.Chart(c)
}
