package estimation

import (
	"cmp"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
)

// maxStored limits the resampled values of one estimator that are held at once.
const maxStored = 20_000_000

// ResampleLater queues the resampling of a result whose numbers are the given figures.
func (r Recorder) ResampleLater(result calibrate.Result, figures []*figure.Figure, how Recording) {
	plan := resample.Plan{
		Scheme: r.Scheme, Replicates: r.Replicates, Block: r.Block, Level: r.Level, Seed: r.Seed,
		Purpose:   how.Stream.Purpose(cmp.Or(how.StreamCode, how.Method.Code), how.Names),
		Intervals: slices.ContainsFunc(result.Numbers, func(n calibrate.Number) bool { return n.Err == nil && n.Exact == nil }),
	}
	plan.Intervals = plan.Intervals || r.besideBlocks()
	tasks := plan.Tasks(result.Sample)
	if tasks*len(figures) > maxStored {
		r.Find(notResampled(how.Method, figures[0].Quantity))
		return
	}
	r.Explain(adjustment)
	twins, done := r.putBlockTwins(result, figures, how.Method), r.Await()
	r.Collect(how.Label, tasks, how.Cost, func(i int) []float64 { return plan.Task(result.Sample, i) }, func(results [][]float64) {
		done()
		for k, n := range result.Numbers {
			if n.Err != nil {
				continue
			}
			lo, hi := n.Quantity.Range()
			if how.Signed {
				lo = -1
			}
			s, f := plan.Summarise(result.Sample, results, k, lo, hi), figures[k]
			adjust(f, s, lo, hi)
			if n.Other == calibrate.None {
				f.Replicates = s.Replicates
			}
			if n.Exact != nil {
				f = twins[k]
			}
			if f != nil {
				f.SE, f.Lower, f.Upper = s.SE, s.Lower, s.Upper
				f.Annotate(intervalNote(plan, result.Sample, s))
			}
		}
	})
}

// adjust gives a figure its adjusted value, unless most replicates failed: the rest are then no fair sample of them.
func adjust(f *figure.Figure, s resample.Summary, lo, hi float64) {
	if s.Undefined > len(s.Replicates) {
		f.AdjustedNotes = append(f.AdjustedNotes, mostFailedNote(s))
		return
	}
	f.Adjusted = s.Adjusted
	cutOff := s.Adjusted != f.Value && (s.Adjusted == lo || s.Adjusted == hi)
	f.AdjustedNotes = append(f.AdjustedNotes, adjustmentNotes(s, cutOff)...)
}
