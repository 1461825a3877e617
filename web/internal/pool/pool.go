package pool

import (
	"slices"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// Port is the page's end of a worker.
type Port interface {
	Post(message []byte) // copies the message
	Close()
}

// Spawn starts a worker, which calls receive with each of its messages, and
// with nil if it dies.
type Spawn func(receive func(message []byte)) Port

// Listener hears how a run is going.
type Listener struct {
	Report   func(r *report.Report, final bool)
	Progress func(stage string, done, total int)
	Died     func()
}

// Pool runs one request at a time. It is driven by its workers' messages and
// is not safe for concurrent use.
type Pool struct {
	spawn    Spawn
	later    func(func())
	cores    int
	now      func() time.Time
	workers  []*worker
	run      *run
	arriving *arrival // the report that is still being taken in; it may outlast its run
}

type worker struct {
	port    Port
	pending []kind // the messages that it has still to answer
	started bool   // it has been given the current request
}

type run struct {
	Listener
	request    []byte
	workers    int
	stages     []stage
	next, done int
	pace
	samples int
	kept    []message // the results of those parts, which outlive a worker that is ended
}

// New returns a pool of at most so many workers, started when needed. With later it leaves work for a task of its own.
func New(spawn Spawn, cores int, later func(do func())) *Pool {
	return &Pool{spawn: spawn, later: later, cores: max(1, cores), now: time.Now}
}

// Start runs a request, superseding any that is under way.
func (p *Pool) Start(r calc.Request, l Listener) {
	p.Cancel()
	// Every worker holds its own copy of the data, so large data get fewer.
	p.run = &run{Listener: l, request: startMessage(r), workers: max(1, min(p.cores, (24<<20)/(r.Size()+1)))}
	p.enlist(0, startLead)
}

// Cancel ends the run. A busy worker cannot be interrupted, so it is ended too.
func (p *Pool) Cancel() {
	p.run, p.arriving = nil, nil
	p.workers = slices.DeleteFunc(p.workers, func(w *worker) bool {
		if w.started = false; len(w.pending) > 0 {
			w.port.Close()
		}
		return len(w.pending) > 0
	})
}

// Conclude ends the run, and reports whether it had finished any samples. If so, a worker sums them up for done.
func (p *Pool) Conclude(done func(*report.Report)) (summing bool) {
	r := p.run
	if p.Cancel(); r == nil || r.kept == nil {
		return false
	}
	p.run = &run{request: r.request, stages: r.stages, next: r.parts(), Listener: Listener{
		Report: func(r *report.Report, _ bool) { done(r) }, Progress: func(string, int, int) {}, Died: r.Died}}
	p.enlist(0, startHelper)
	for _, m := range r.kept {
		p.workers[0].send(m)
	}
	p.workers[0].send(message{kind: conclude})
	return true
}

func (p *Pool) enlist(i int, start kind) {
	if i == len(p.workers) {
		w := &worker{}
		w.port = p.spawn(func(data []byte) { p.receive(w, data) })
		p.workers = append(p.workers, w)
	}
	p.workers[i].started, p.run.request[0] = true, byte(start)
	p.workers[i].post(p.run.request)
}

func (w *worker) send(m message) { w.post(m.encode()) }

func (w *worker) post(data []byte) {
	w.pending = append(w.pending, kind(data[0]))
	w.port.Post(data)
}

func (p *Pool) receive(w *worker, data []byte) {
	r := p.run
	if !slices.Contains(p.workers, w) {
		return
	}
	if data == nil {
		w.pending = append(w.pending, compute) // so that Cancel removes it
		if p.Cancel(); r != nil {
			r.Died()
		}
		return
	}
	m, asked := decode(data), w.pending[0]
	if w.pending = w.pending[1:]; asked == compute {
		r.done++
	}
	switch m.kind {
	case computed:
		if m.kind = absorb; m.part < r.samples {
			r.kept = append(r.kept, m)
		}
		p.workers[0].send(m)
	case updated:
		a, err := openUpdate(m.payload)
		if err != nil {
			p.receive(w, nil)
			return
		}
		u := a.Update
		if r.stages, r.samples = u.Stages, u.Samples; u.Done {
			p.Cancel()
			p.deliver(r, a)
			return
		}
		if u.Ready && len(w.pending) == 0 {
			w.send(message{kind: resume})
		}
		if asked == startLead {
			p.grow(max(firstWorkers, len(p.workers))) // those that are there cost nothing more
		}
		p.dispatch()
		p.deliver(r, a)
	}
	if p.run == r {
		if r.short(p.now()) {
			p.grow(2 * r.enlisted)
		}
		p.dispatch()
		at := slices.IndexFunc(r.stages, func(s stage) bool { return s.End > min(r.done, r.parts()-1) })
		r.Progress(r.stages[at].Label, r.done, r.parts())
	}
}

func (r *run) parts() int { return r.stages[len(r.stages)-1].End }

// dispatch keeps a second part queued at each worker, so that none waits for the page.
func (p *Pool) dispatch() {
	for depth := 1; depth <= 2; depth++ {
		for _, w := range p.workers {
			queued := 0
			for _, k := range w.pending {
				if k == compute {
					queued++
				}
			}
			// The lead takes nothing new while it has the first stage's results to gather, since they are the answer.
			gathering := w == p.workers[0] && p.run.workers > 1 && p.run.done < p.run.stages[0].End && p.run.next >= p.run.stages[0].End
			if w.started && !gathering && queued < depth && p.run.next < p.run.parts() && !slices.Contains(w.pending, startHelper) {
				w.send(message{kind: compute, part: p.run.next})
				p.run.next++
			}
		}
	}
}
