package pool

import "github.com/rhoscope/rhoscope/core/calc"

// Worker is the state of one worker between messages.
type Worker struct {
	job  *calc.Job
	lead bool
}

// Answer handles a message from the page.
func (w *Worker) Answer(data []byte) []byte {
	m := decode(data)
	switch m.kind {
	case startLead, startHelper:
		w.job = nil // let the last one be collected first
		request, err := unpackRequest(m.payload)
		if err != nil {
			panic(err) // the page reports a worker that dies
		}
		w.job, w.lead = calc.Start(request), m.kind == startLead
	case compute:
		result := w.job.Compute(m.part)
		if !w.lead || m.part < w.job.Samples() { // the page keeps a copy of these
			return message{computed, m.part, packResult(result)}.encode()
		}
		w.job.Deliver(m.part, result)
	case absorb:
		w.job.Deliver(m.part, unpackResult(m.payload))
	case conclude:
		w.job.Stop()
		return message{updated, 0, packUpdate(update{Report: w.job.Report(), Done: true})}.encode()
	}
	if !w.lead || m.kind != startLead && !w.job.Advance() {
		return message{kind: idle}.encode()
	}
	u := update{Report: w.job.Report(), Done: w.job.Done(), Ready: w.job.Ready(), Samples: w.job.Samples()}
	for part := 0; !u.Done && part < w.job.Parts(); part++ {
		if part == 0 || w.job.Stage(part) != w.job.Stage(part-1) {
			u.Stages = append(u.Stages, stage{Label: w.job.Stage(part)})
		}
		u.Stages[len(u.Stages)-1].End = part + 1
	}
	return message{updated, 0, packUpdate(u)}.encode()
}
