package calc

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/rhoscope/rhoscope/core/calc/internal/analysis"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Run computes the request's report on all cores. Refused input is returned as
// a *report.Problem, beside a report that says how the inputs were read.
func Run(ctx context.Context, r Request) (*report.Report, error) {
	job := Start(r)
	var lock sync.Mutex
	var workers sync.WaitGroup
	next := 0
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for ctx.Err() == nil {
				lock.Lock()
				part, failed := next, job.problem != nil
				next++
				lock.Unlock()
				if part >= job.Parts() || failed {
					return
				}
				result := job.Compute(part)
				lock.Lock()
				job.Absorb(part, result)
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	out := job.Report()
	if out.Problem != nil {
		return out, out.Problem
	}
	return out, nil
}

// Job is a calculation whose slow work is cut into parts, for a caller that
// has its own workers. Jobs started from equal requests have the same parts, so
// each worker can start its own and hand the results to one of them.
type Job struct {
	request Request
	work    *analysis.Work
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
	s, problem := settingsOf(r)
	if j.problem = problem; problem != nil {
		return j
	}
	sources := map[string]table.Source{}
	for name, in := range r.Inputs {
		sources[name] = table.Source{Text: in.Text, Workbook: in.Workbook, Overrides: in.Overrides}
	}
	j.work = analysis.Start(string(r.Workspace), sources, s)
	for i, b := range j.work.Batches {
		for from := 0; from == 0 || from < b.Tasks; from += max(1, b.Grain) {
			j.parts = append(j.parts, part{i, from, min(b.Tasks, from+b.Grain)})
		}
	}
	return j
}

// check refuses a request that no workspace could take.
func (r Request) check() *report.Problem {
	if !slices.Contains(Workspaces(), r.Workspace) {
		return &report.Problem{Message: "there is no workspace " + table.Quote(string(r.Workspace)) + "; it may come from a newer Rhoscope"}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Inputs)) {
		if !slices.ContainsFunc(r.Workspace.Slots(), func(s Slot) bool { return s.Name == name }) {
			return &report.Problem{Message: fmt.Sprintf("%s has no input %s; it may come from a newer Rhoscope", r.Workspace, table.Quote(name))}
		}
	}
	if r.Size() > MaxInputBytes {
		return &report.Problem{Message: table.ErrTooLarge.Error()}
	}
	return nil
}

const internalFault = "Rhoscope met an internal fault and gives no result rather than a wrong one. Please report it with the saved calibration"

// survive turns a panic into the job's problem.
func (j *Job) survive() {
	if cause := recover(); cause != nil {
		j.problem = &report.Problem{Message: fmt.Sprintf("%s (%v)", internalFault, cause)}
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
	advanced = true // also if it ends in a fault
	defer j.survive()
	if result == nil && j.problem == nil {
		j.problem = &report.Problem{Message: internalFault}
	}
	j.waiting[part] = result
	ended := false
	for j.problem == nil && j.waiting[j.done] != nil {
		p := j.parts[j.done]
		batch := j.work.Batches[p.batch]
		for _, task := range j.waiting[j.done] {
			batch.Take(task)
		}
		delete(j.waiting, j.done)
		if j.done++; p.to == batch.Tasks {
			batch.Done()
			ended = ended || j.done == len(j.parts) || j.Stage(j.done) != batch.Label
		}
	}
	return ended || j.problem != nil
}

// Done reports whether the report is final.
func (j *Job) Done() bool { return j.problem != nil || j.done == len(j.parts) }

// Report returns the results so far.
func (j *Job) Report() *report.Report {
	var out *report.Report
	if j.problem == nil {
		func() {
			defer j.survive()
			out = j.work.Report()
		}()
	}
	if j.problem != nil {
		return &report.Report{Problem: j.problem}
	}
	if madeUp := j.request.madeUp(); madeUp != nil && j.request.Workspace == Stress {
		out.Notes = append(slices.Clip(out.Notes), "These inputs are illustrative, so the results are too: "+strings.Join(madeUp, ", ")+".")
	}
	out.Readings = slices.Clone(out.Readings)
	for i, reading := range out.Readings {
		if encoding := j.request.Inputs[reading.Input].Encoding; encoding != "" {
			out.Readings[i].Summary = append(slices.Clip(reading.Summary), encoding)
		}
	}
	return out
}
