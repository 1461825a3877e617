package counts

import (
	"math"
	"strconv"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
)

// rival is one way to make the series a factor, with the loadings that it gives.
type rival struct {
	scenario.Recipe
	cycle    *Cycle
	err      error     // why the series does not allow it
	loadings []float64 // by group
}

// compareTransforms queues the loadings for each transform at lags 0 and 1.
// The transform in use keeps its filter. Of the others, only the logarithm has one.
func (f Fitter) compareTransforms() {
	m, s := f.Macro, f.Calibration.Settings.Macro
	var rivals []rival
	for _, transform := range []macro.Transform{macro.Logarithm, macro.Growth, macro.Untransformed} {
		r := rival{Recipe: s.Recipe}
		if transform != s.Transform {
			r.Transform, r.Filter = transform, scenario.Unfiltered
			if transform == macro.Logarithm {
				r.Filter = scenario.HodrickPrescott
			}
		}
		for lag := range 2 {
			r.Lag = lag
			r.cycle, r.err = newCycle(r.Recipe, m.averaged, f.Periods, m.stride)
			rivals = append(rivals, r)
		}
	}
	n := len(f.Groups)
	f.Collect("Comparing the macro transforms", len(rivals)*n, 2*f.Cost, func(task int) []float64 {
		r := rivals[task/n]
		fit, err := f.Groups[task%n].Fit()
		if err == nil && r.err == nil {
			if fit, err = fit.Condition(r.cycle.Standard, s.JointLoading); err == nil {
				return []float64{fit.Loading}
			}
		}
		return []float64{math.NaN()}
	}, func(results [][]float64) {
		for task, result := range results {
			rivals[task/n].loadings = append(rivals[task/n].loadings, result[0])
		}
		m.rivals = rivals
	})
}

func (c *Calibration) rivalBlocks() []report.Block {
	if c.Macro.rivals == nil {
		return nil
	}
	var titles []string
	for _, r := range c.Macro.rivals {
		titles = append(titles, figure.Capital(r.Short())+", lag "+strconv.Itoa(r.Lag))
	}
	t := draw.NewTable("macro-transforms", "The loading b for each transform and lag", c.GroupColumn(), draw.Titles(titles...))
	for g, name := range c.Names {
		var cells []report.Cell
		for _, r := range c.Macro.rivals {
			cell := draw.Number(report.Decimal, r.loadings[g])
			if r.err != nil {
				cell.Notes = []string{figure.Sentence(r.err.Error())}
			}
			cells = append(cells, cell)
		}
		t.Row(name, cells...)
	}
	return []report.Block{t.Block(), draw.Paragraph("Picking the best of these flatters it: the largest of several loadings is too large " +
		"on average, and its interval takes no account of the choice. Choose the transform and the lag on economic grounds.")}
}
