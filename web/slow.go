package web

import (
	"time"

	"github.com/rhoscope/rhoscope/web/internal/pool"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// Without WebAssembly the module runs as JavaScript, hundreds of times slower. The page then computes no
// example unasked, and pauses each run at its first report until the user asks for the rest.

// slowTypingPause is longer than typingPause, since a keystroke ends a busy worker and the next takes seconds to start.
const slowTypingPause = 800 * time.Millisecond

// resting is the phase of a tab whose results nobody has asked for yet.
func (a *App) resting(t *tab) view.Phase {
	if a.setting.Slow && differing(t.request, t.example) == nil {
		return view.Unasked
	}
	return view.Waiting
}

// pause ends the run at the report that has just come.
func (a *App) pause(t *tab) {
	a.pool.Cancel()
	t.status.Phase = view.Paused
	a.announce(t)
}

// keeper starts workers, and keeps one that the pool closes before it has begun on its next messages.
// The pool posts those before it passes on a report, so every pause would otherwise cost a worker.
type keeper struct {
	host  Host
	spare *keptWorker
}

type keptWorker struct {
	port
	keeper     *keeper
	receive    func([]byte)
	unanswered int
	receiving  bool
	held       [][]byte // what was posted meanwhile
	dead       bool
}

func (k *keeper) spawn(receive func([]byte)) pool.Port {
	w := k.spare
	if k.spare = nil; w == nil {
		w = &keptWorker{keeper: k}
		w.post, w.end = k.host.Spawn(w.answered)
	}
	w.receive = receive
	return w
}

func (w *keptWorker) answered(message []byte) {
	if w.dead = message == nil; w.dead && w.keeper.spare == w {
		w.keeper.spare = nil
		w.end()
		return
	}
	w.unanswered--
	w.receiving = true
	w.receive(message)
	held := w.held
	w.receiving, w.held = false, nil
	for _, next := range held {
		w.Post(next)
	}
}

func (w *keptWorker) Post(message []byte) {
	if w.receiving {
		w.held = append(w.held, append([]byte(nil), message...))
		return
	}
	w.unanswered++
	w.post(message)
}

func (w *keptWorker) Close() {
	if w.held = nil; w.dead || w.unanswered > 0 || w.keeper.spare != nil {
		w.end()
	} else {
		w.keeper.spare = w
	}
}
