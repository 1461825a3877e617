package calc

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// Job is a calculation whose slow work is cut into parts, for a caller that
// has its own workers. Jobs started from equal requests have the same parts, so
// each worker can start its own and hand the results to one of them.
type Job struct {
	request Request
	work    *work.Work
	layout  func() []report.Section
	refusal error // of the workspace
	problem *report.Problem
	parts   []part
	waiting map[int]Result
	done    int
}

// part is a run of tasks of one batch.
type part struct{ batch, from, to int }

// Result is the outcome of one part. It holds numbers only, and is nil if the
// part failed.
type Result [][]float64

// Start reads the inputs and computes the point estimates.
func Start(r Request) (j *Job) {
	j = &Job{request: r, waiting: map[int]Result{}}
	defer j.survive()
	if j.problem = r.check(); j.problem != nil {
		return j
	}
	j.work = work.New(r.setup())
	if j.layout, j.refusal = r.Workspace.find().Start(j.work, r.Options); j.refusal != nil {
		return j
	}
	for i, b := range j.work.Batches {
		for from := 0; from == 0 || from < b.Tasks; from += max(1, b.Grain) {
			j.parts = append(j.parts, part{i, from, min(b.Tasks, from+b.Grain)})
		}
	}
	return j
}

func (r Request) setup() work.Setup {
	s := work.Setup{Name: string(r.Workspace), Title: r.Workspace.Title(), Home: home}
	for _, slot := range r.Workspace.find().Describe().Inputs {
		in := r.Inputs[slot.Name].forWork()
		in.Slot, in.SheetWords = slot.Slot, slot.SheetWords
		s.Inputs = append(s.Inputs, in)
	}
	return s
}

// check refuses a request that no workspace could take.
func (r Request) check() *report.Problem {
	if r.Workspace.find() == nil {
		return &report.Problem{Message: "there is no workspace " + table.Quote(string(r.Workspace)) + "; it may come from a newer Rhoscope"}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Inputs)) {
		if !slices.ContainsFunc(r.Workspace.Slots(), func(s Slot) bool { return s.Name == name }) {
			return &report.Problem{Message: fmt.Sprintf("%s has no input %s; it may come from a newer Rhoscope", r.Workspace, table.Quote(name))}
		}
	}
	if r.Size() > MaxInputBytes {
		return &report.Problem{Message: table.ErrTooLarge.Error(), Cause: report.OverLimit}
	}
	return nil
}

const internalFault = "Rhoscope met an internal fault and gives no result rather than a wrong one. Please report it with the saved calibration"

// survive turns a panic into the job's problem.
func (j *Job) survive() {
	if cause := recover(); cause != nil {
		j.problem = &report.Problem{Message: fmt.Sprintf("%s (%v)", internalFault, cause), Cause: report.Fault}
	}
}

// Parts is the number of parts.
func (j *Job) Parts() int { return len(j.parts) }

// Stage says what the job is doing while the given part is under way.
func (j *Job) Stage(part int) string { return j.work.Batches[j.parts[part].batch].Label }

// Compute runs one part. It may be called concurrently.
func (j *Job) Compute(part int) (result Result) {
	defer func() {
		if recover() != nil {
			result = nil
		}
	}()
	p := j.parts[part]
	result = make(Result, p.to-p.from)
	for i := range result {
		result[i] = j.work.Batches[p.batch].Run(p.from + i)
	}
	return result
}

// Absorb takes a part's result, in any order. It reports whether a stage has
// ended, so that Report has more to show.
func (j *Job) Absorb(part int, result Result) (advanced bool) {
	j.Deliver(part, result)
	for j.Ready() {
		advanced = j.Advance() || advanced
	}
	return advanced || j.problem != nil
}

// Deliver keeps a part's result for Advance. The two are Absorb for a caller that shows every stage.
func (j *Job) Deliver(part int, result Result) {
	if result == nil && j.problem == nil {
		j.problem = &report.Problem{Message: internalFault, Cause: report.Fault}
	}
	j.waiting[part] = result
}

// Ready reports whether the result that comes next has been delivered.
func (j *Job) Ready() bool { return j.problem == nil && j.waiting[j.done] != nil }

// Advance takes in the results that are next, up to the end of a stage. It reports whether Report has more to show.
func (j *Job) Advance() (advanced bool) {
	advanced = true // also if it ends in a fault
	defer j.survive()
	for j.Ready() {
		p := j.parts[j.done]
		batch := j.work.Batches[p.batch]
		for _, task := range j.waiting[j.done] {
			batch.Take(task)
		}
		delete(j.waiting, j.done)
		j.done++
		if p.to == batch.Tasks {
			if batch.Done(); j.done == len(j.parts) || j.Stage(j.done) != batch.Label {
				return true
			}
		}
	}
	return j.problem != nil
}

// Samples is the number of leading parts, such as a study's trials, whose results Stop can sum up without the rest.
func (j *Job) Samples() (parts int) {
	for parts < len(j.parts) && j.parts[parts].batch == 0 && j.work.Batches[0].Cut != nil {
		parts++
	}
	return parts
}

// Stop ends the job early. Report then shows what follows from the results that were delivered, up to the first that is missing.
func (j *Job) Stop() {
	defer j.survive()
	for j.Ready() {
		j.Advance()
	}
	if j.problem == nil && j.done < j.Samples() {
		j.work.Batches[0].Cut()
	}
	j.parts = j.parts[:j.done]
}

// Done reports whether the report is final.
func (j *Job) Done() bool { return j.problem != nil || j.done == len(j.parts) }

// Report returns the results so far.
func (j *Job) Report() *report.Report {
	var out *report.Report
	if j.problem == nil {
		func() {
			defer j.survive()
			if j.refusal != nil {
				out = j.work.Refusal(j.refusal)
			} else {
				out = j.work.Report(j.layout)
			}
		}()
	}
	if j.problem != nil {
		return &report.Report{Problem: j.problem}
	}
	return out
}
