package estimation

import (
	"math"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
)

// The quantities of a likelihood-ratio test. A row's Other names the hypothesis.
var (
	TestStatistic = &figure.Quantity{Code: "lr", Name: "Likelihood-ratio statistic", Format: report.Amount}
	TestPValue    = &figure.Quantity{Code: "lr-p", Name: "p-value of the likelihood-ratio test", Format: report.Decimal}
)

// Test is a likelihood-ratio test's figures.
type Test struct {
	Statistic, P *figure.Figure
	Degrees      int
}

// PutTest enters a test, or the reason why there is none.
func (r Recorder) PutTest(key figure.Key, t history.Test, err error) Test {
	out := Test{r.PutValue(key.Of(TestStatistic), t.Statistic, err), r.PutValue(key.Of(TestPValue), t.PValue, err), t.Degrees}
	if err == nil {
		out.Statistic.Annotate("p " + draw.PValue(t.PValue) + " on " + table.Several(t.Degrees, "degree") + " of freedom.")
	}
	return out
}

// Cells are the statistic, the degrees of freedom and the p-value.
func (t Test) Cells() []report.Cell {
	if !t.Statistic.Defined() {
		return []report.Cell{t.Statistic.Cell(), draw.Number(report.Count, math.NaN()), t.P.Brief()}
	}
	return []report.Cell{t.Statistic.Brief(), draw.Count(t.Degrees), draw.PCell(t.P.Value)}
}
