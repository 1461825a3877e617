package counts

import (
	"cmp"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/stress"
)

// QueueDoubts has the law of a group's parameters condensed for Stress, about the ρ that is handed over.
func (f Fitter) QueueDoubts(g int, law func() (history.Law, error), rho *figure.Figure) {
	if m := f.Macro; m != nil && m.JointRhos != nil && m.JointRhos[g].Defined() {
		rho = m.JointRhos[g]
	}
	if !(rho.Value >= 0 && rho.Value < 1) {
		return
	}
	if f.doubts == nil {
		f.doubts = make([][]stress.Doubt, len(f.Groups))
	}
	fitted := history.Point{Rho: rho.Value, Phi: f.Phi(g)}
	f.Soon(PredictiveLabel, func() []float64 {
		packed := []float64{}
		for _, d := range f.condense(g, law, fitted) {
			packed = append(packed, d.Weight, d.Rho, d.Shift, d.Error)
		}
		return packed
	}, func(packed []float64) {
		for d := range slices.Chunk(packed, 4) {
			f.doubts[g] = append(f.doubts[g], stress.Doubt{Weight: d[0], Rho: d[1], Shift: d[2], Error: d[3]})
		}
	})
}

// condense returns nil where there is no law. A grade counts by how well its cutoff is known, which goes with its events.
func (c *Calibration) condense(g int, law func() (history.Law, error), fitted history.Point) []stress.Doubt {
	points, err := law()
	var fit *history.Fit
	if c.Lead != nil {
		fit = c.Lead.Fits[g]
	} else if err == nil {
		fit, err = c.Groups[g].Spread(c.Clock.Steps).History(c.Model(false))
	}
	if err != nil || fit == nil || len(points) == 0 {
		return nil
	}
	likeliest := slices.MaxFunc(points, func(a, b history.Point) int { return cmp.Compare(a.Weight, b.Weight) })
	weights := make([]float64, len(fit.Cutoffs))
	for grade, cutoffs := range fit.Cutoffs {
		fitted.Down = append(fitted.Down, history.Normal{Mean: cutoffs.Down / math.Sqrt(1-fitted.Rho)})
		if down := likeliest.Down[grade]; numeric.Finite(cutoffs.Down + down.Mean) {
			weights[grade] = 1 / max(1e-8, down.SD*down.SD-likeliest.Shared*likeliest.Shared)
		}
	}
	doubts, err := stress.NewDoubts(points, fitted, weights, c.Clock.Compounded())
	if err != nil {
		return nil
	}
	return doubts
}
