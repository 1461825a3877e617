package work

import "slices"

// Batch is slow work in independent tasks.
type Batch struct {
	Label string // for the progress bar; the report is worth refreshing when it changes
	Tasks int
	Grain int                   // tasks that take about as long as a frame or two
	Run   func(i int) []float64 // safe for concurrent use
	Take  func([]float64)       // receives each result, in order
	Done  func()                // follows the last; a batch with no tasks does its work here
	// Cut takes the place of Done if the work is stopped. Only a first batch whose tasks are of use without the rest has one.
	Cut func()
}

// Later queues work for after the point estimates have been shown. That work may queue none itself.
func (w *Work) Later(label string, do func()) {
	w.Batches = append(w.Batches, Batch{Label: label, Done: do})
}

// Collect queues tasks whose results are wanted all together. cost is a rough
// time for one, in microseconds.
func (w *Work) Collect(label string, tasks int, cost float64, run func(int) []float64, done func([][]float64)) {
	var results [][]float64
	w.Batches = append(w.Batches, Batch{
		Label: label, Tasks: tasks, Grain: int(max(1, min(250, 40_000/cost))), Run: run,
		Take: func(result []float64) { results = append(results, result) },
		Done: func() {
			done(results)
			results = nil
		},
	})
}

// Sample is Collect for tasks of which any first few can be summed up: if the work is stopped, done receives those.
func (w *Work) Sample(label string, tasks int, cost float64, run func(int) []float64, done func([][]float64)) {
	w.Collect(label, tasks, cost, run, done)
	last := &w.Batches[len(w.Batches)-1]
	last.Cut = last.Done
}

// Soon queues one task after any others with its label, or else before all that waits.
func (w *Work) Soon(label string, run func() []float64, take func([]float64)) {
	at := 0
	for i, b := range w.Batches {
		if b.Label == label {
			at = i + 1
		}
	}
	w.Batches = slices.Insert(w.Batches, at, Batch{
		Label: label, Tasks: 1, Grain: 1, Run: func(int) []float64 { return run() }, Take: take, Done: func() {},
	})
}

// Ahead puts the batches that queue adds before those that are waiting already.
func (w *Work) Ahead(queue func()) {
	waiting := w.Batches
	w.Batches = nil
	queue()
	w.Batches = append(w.Batches, waiting...)
}
