package analysis

import (
	"fmt"
	"math"
	"strings"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/probit"
)

// recording says how a result enters the report.
type recording struct {
	method string
	names  []string // of the groups that its numbers refer to
	label  string   // of its resampling, for the progress bar
	cost   float64  // of one replicate, roughly, in microseconds
	aside  bool     // for comparison only: no rows and no resampling
	// slow puts its intervals and resampling on request.
	slow bool
	// heavy moves its likelihood intervals, which must be safe to ask for
	// concurrently, into the background.
	heavy  bool
	signed bool // its ρs may be negative
}

// maxStored limits the resampled values of one estimator that are held at once.
const maxStored = 20_000_000

const onRequest = "Switch on “All errors” (--all-errors) for this method's intervals and bias adjustment; they take a while."

// record enters a result's numbers, and queues their resampling.
func (w *Work) record(r calibrate.Result, how recording) []*entry {
	name := func(g int) string {
		if g == calibrate.None {
			return ""
		}
		return how.names[g]
	}
	skip := how.slow && !w.settings.FullErrors
	entries, defined, approximate := make([]*entry, len(r.Numbers)), false, false
	for i, n := range r.Numbers {
		e := estimate.Point(n.Value)
		switch {
		case n.Err != nil:
			e = estimate.Undefined(n.Err)
		case n.Exact != nil && !how.heavy && !(how.aside && n.Quantity == calibrate.PD):
			e = n.Exact(w.settings.Inference)
		}
		x := w.put(key{string(n.Quantity), how.method, name(n.Group), name(n.Other), ""}, e)
		x.aside, entries[i] = how.aside, x
		if note := boundaryNote(n); note != "" {
			x.notes = append(x.notes, note)
		}
		if skip && n.Err == nil && (how.heavy || w.settings.Replicates > 0) {
			x.resampleNotes = append(x.resampleNotes, onRequest)
		}
		defined, approximate = defined || n.Err == nil, approximate || n.Err == nil && n.Exact == nil
	}
	if how.aside || skip || !defined {
		return entries
	}
	if how.heavy {
		w.profileLater(r, entries, how)
	}
	if w.settings.Replicates > 0 {
		w.resampleLater(r, entries, how, approximate)
	}
	return entries
}

func boundaryNote(n calibrate.Number) string {
	lo, hi := n.Quantity.Range()
	switch {
	case n.Quantity == calibrate.PD || n.Quantity == calibrate.Mass || n.Err != nil:
	case lo == 0 && n.Value == 0 && n.Quantity != calibrate.RhoBetween:
		return "ρ is on its boundary of 0: the periods differ no more than chance alone would make them. That does not show the correlation to be zero; read the interval's upper end."
	case n.Value == lo:
		return fmt.Sprintf("The estimate is on its boundary of %s; read the interval.", strings.ReplaceAll(fmt.Sprint(lo), "-", "−"))
	case n.Value == hi || lo == 0 && math.Abs(n.Value-probit.MaxRho) < 1e-9:
		return "The estimate is on its upper boundary; read the interval."
	}
	return ""
}

func (w *Work) profileLater(r calibrate.Result, entries []*entry, how recording) {
	w.collect("Intervals of "+how.method, len(r.Numbers), math.Inf(1), func(i int) []float64 {
		e := estimate.Point(math.NaN())
		if exact := r.Numbers[i].Exact; exact != nil {
			e = exact(w.settings.Inference)
		}
		return []float64{e.SE, e.Lower, e.Upper}
	}, func(results [][]float64) {
		for i, e := range entries {
			e.SE, e.Lower, e.Upper = results[i][0], results[i][1], results[i][2]
		}
	})
}

func (w *Work) plan(purpose string, intervals bool) resample.Plan {
	s := w.settings
	return resample.Plan{Scheme: s.Scheme, Replicates: s.Replicates, Block: s.Block, Intervals: intervals,
		Level: s.Inference.Level, Seed: s.Seed, Purpose: purpose}
}

func (w *Work) resampleLater(r calibrate.Result, entries []*entry, how recording, approximate bool) {
	plan := w.plan(how.label+" "+how.method+" "+strings.Join(how.names, " "), approximate)
	if plan.Tasks(r.Sample)*len(entries) > maxStored {
		w.note(fmt.Sprintf("%s was not resampled: replicates × estimates would pass the limit of 20,000,000.", how.method))
		return
	}
	w.explain("adjusted")
	w.collect(how.label, plan.Tasks(r.Sample), how.cost, func(i int) []float64 { return plan.Task(r.Sample, i) }, func(results [][]float64) {
		for k, n := range r.Numbers {
			if n.Err != nil {
				continue
			}
			lo, hi := n.Quantity.Range()
			if how.signed {
				lo = -1
			}
			s, e := plan.Summarise(r.Sample, results, k, lo, hi), entries[k]
			if e.Adjusted = s.Adjusted; n.Other == calibrate.None {
				e.replicates = s.Replicates
			}
			if s.Adjusted != n.Value && (s.Adjusted == lo || s.Adjusted == hi) {
				e.resampleNotes = append(e.resampleNotes, "The adjustment would pass the boundary and was cut off there; the data say little about this number.")
			}
			if s.Undefined > 0 {
				e.resampleNotes = append(e.resampleNotes, fmt.Sprintf("%d of %d replicates gave no estimate and were left out.", s.Undefined, s.Undefined+len(s.Replicates)))
			}
			if n.Exact != nil {
				continue
			}
			e.SE, e.Lower, e.Upper = s.SE, s.Lower, s.Upper
			e.notes = append(e.notes, intervalNote(plan, r.Sample, s))
		}
	})
}

func intervalNote(plan resample.Plan, s resample.Sample, summary resample.Summary) string {
	switch {
	case len(summary.Replicates) < 2 && plan.Scheme == resample.Jackknife:
		return "The jackknife gives no interval: without one of its periods the data give no estimate."
	case len(summary.Replicates) < resample.MinForInterval && plan.Scheme != resample.Jackknife:
		return fmt.Sprintf("An interval needs at least %d replicates that give an estimate.", resample.MinForInterval)
	case math.IsNaN(summary.Lower):
		return "Every replicate gave the same value, so resampling gives no interval."
	case summary.Rough && math.IsNaN(summary.Adjusted):
		return "One of the two shows no factor (its ρ is 0), so this γ may be noise. It has no adjusted value, and its interval is a rough normal one."
	case summary.Rough:
		return "This method is strongly biased on data like these, so its interval is a rough normal one and may cover far less often than stated."
	case plan.Scheme == resample.Jackknife:
		return "The interval is approximate (jackknife)."
	case s.Simulate == nil && plan.Scheme != resample.Periods:
		return fmt.Sprintf("The interval is approximate (BCa bootstrap over blocks of %d), and too narrow where tails are heavy or dates few.", plan.BlockLength(s.Periods))
	case plan.Scheme == resample.Blocks:
		return fmt.Sprintf("The interval is approximate (BCa bootstrap over blocks of %d).", plan.BlockLength(s.Periods))
	}
	return "The interval is approximate (BCa bootstrap)."
}
