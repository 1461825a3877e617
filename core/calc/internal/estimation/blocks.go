package estimation

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/report"
)

// BlockInterval is one estimate with its likelihood's interval, and again with that from blocks of periods.
type BlockInterval struct{ Likelihood, Blocks *figure.Figure }

// BlockIntervals holds a calculation's.
type BlockIntervals []BlockInterval

// besideBlocks reports whether blocks are resampled, and their intervals are wanted beside those of likelihoods.
func (r Recorder) besideBlocks() bool { return r.Scheme == resample.Blocks && r.Blocked != nil }

// putBlockTwins enters a second figure for each number that has a likelihood interval, if that is wanted.
// It returns them by the number's position.
func (r Recorder) putBlockTwins(result calibrate.Result, figures []*figure.Figure, method *figure.Method) map[int]*figure.Figure {
	if !r.besideBlocks() {
		return nil
	}
	twins := map[int]*figure.Figure{}
	byBlocks := &figure.Method{Code: method.Code + "-blocks", Name: method.Name + ", with the interval from blocks"}
	for k, n := range result.Numbers {
		if n.Err == nil && n.Exact != nil {
			twins[k] = r.Put(figures[k].By(byBlocks), estimate.Point(n.Value))
			*r.Blocked = append(*r.Blocked, BlockInterval{figures[k], twins[k]})
		}
	}
	return twins
}

// Table sets the two intervals side by side: those of pairs, or those of single groups. It is empty where there are none.
func (all BlockIntervals) Table(pairs bool, level draw.Level) []report.Block {
	id, at := "block-intervals", level.String()
	if pairs {
		id = "block-intervals-pairs"
	}
	t := draw.NewTable(id, "Intervals from blocks of periods, beside the likelihood's", draw.Titles("Of", "Quantity", "Method"),
		draw.Interval("Estimate", "Likelihood, "+at+" lower", "Likelihood, "+at+" upper"),
		draw.Titles("Blocks, "+at+" lower", "Blocks, "+at+" upper"))
	for _, both := range all {
		f, b, name := both.Likelihood, both.Blocks, both.Likelihood.Group
		if pairs != (f.Other != "") {
			continue
		}
		if pairs {
			name += " and " + f.Other
		}
		t.Row(name, draw.Text(f.Quantity.Name), f.Method.Cell(), b.Cell(), f.Bare(f.Lower), f.Bare(f.Upper),
			b.Bare(b.Lower), b.Bare(b.Upper))
	}
	if t.Rows == nil {
		return nil
	}
	return []report.Block{t.Block(), draw.Paragraph("Blocks keep the dependence within each run of periods, and lose that between runs. In a short history their interval is too narrow as well, and can be narrower than the likelihood's: go by the wider of the two, or let the factor persist.")}
}
