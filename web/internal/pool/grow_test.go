package pool

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

type queued struct{ post func([]byte) }

func (q queued) Post(message []byte) { q.post(message) }
func (queued) Close()                {}

// runAt computes a request on a clock by which every answer takes so long, and returns the workers started, the rows and the time.
func runAt(each time.Duration) (workers int, rows []report.Row, took time.Duration) {
	var tasks []func()
	var now time.Time
	p := New(func(receive func([]byte)) Port {
		w := new(Worker)
		workers++
		return queued{func(message []byte) {
			message = slices.Clone(message)
			tasks = append(tasks, func() { receive(w.Answer(message)) })
		}}
	}, 32, func(do func()) { tasks = append(tasks, do) })
	p.now = func() time.Time { return now }
	p.Start(calc.Request{Workspace: calc.Stress, Options: map[string]string{"rho": "10%", "paths": "200000"},
		Inputs: map[string]calc.Input{"portfolio": {Text: "PD,exposure,LGD,count\n1%,1,45%,1000"}}},
		Listener{Report: func(r *report.Report, _ bool) { rows = r.Rows }, Progress: func(string, int, int) {}})
	for ; len(tasks) > 0; tasks = tasks[1:] {
		now = now.Add(each)
		tasks[0]()
	}
	return workers, rows, now.Sub(time.Time{})
}

func TestWorkersStartOnlyWhileThereIsLongToGo(t *testing.T) {
	few, quick, _ := runAt(5 * time.Millisecond)
	many, slow, _ := runAt(time.Second)
	if few != firstWorkers || many != 32 || len(quick) == 0 || fmt.Sprint(quick) != fmt.Sprint(slow) {
		t.Errorf("%d and %d workers give %d and %d rows", few, many, len(quick), len(slow))
	}
}

// The clock's pace does not rise with the workers, as where other users hold the cores that a browser reports.
func TestSecondsOfWorkDoNotTakeEveryCore(t *testing.T) {
	const each = 25 * time.Millisecond
	workers, _, took := runAt(each)
	if took < 5*time.Second || took > 15*time.Second || workers <= firstWorkers || workers > 8 {
		t.Errorf("a run of %v has %d workers", took, workers)
	}
}
