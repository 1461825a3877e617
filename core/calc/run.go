package calc

import (
	"context"
	"runtime"
	"sync"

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
