package pool

import "time"

// Every worker holds a module and a copy of the data, so a run starts on two, and doubles them while it has long to go.
// Each doubling takes twice the memory of the last, and so must promise to save twice the time.
const (
	firstWorkers = 2
	patience     = time.Second / 2 // for which a pace is watched, for each worker so far
	longWay      = 3 * patience    // of work left at that pace, likewise
)

// pace is what a run has done since it last took on workers.
type pace struct {
	enlisted int
	since    time.Time
	doneThen int
}

// grow brings the run to so many workers, as far as its limit and its remaining parts allow.
func (p *Pool) grow(workers int) {
	r := p.run
	for r.enlisted = max(1, r.enlisted); r.enlisted < min(workers, r.workers, r.parts()-r.done); r.enlisted++ {
		p.enlist(r.enlisted, startHelper)
	}
	r.since, r.doneThen = p.now(), r.done
}

// short reports whether the run could do with more workers.
func (r *run) short(now time.Time) bool {
	watched, workers := now.Sub(r.since), time.Duration(r.enlisted)
	if r.enlisted == 0 || r.enlisted >= r.workers || watched < workers*patience || r.next >= r.parts() {
		return false
	}
	return watched*time.Duration(r.parts()-r.done) > workers*longWay*time.Duration(r.done-r.doneThen)
}
