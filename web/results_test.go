package web

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/web/internal/view"
)

// stagingHost takes each piece of markup for one node.
type stagingHost struct {
	*fakeHost
	nodes []string
	steps int
}

func (h *stagingHost) Show(id, markup string) {
	if h.fakeHost.Show(id, markup); id == "results" {
		h.nodes = []string{markup}
	}
}

func (h *stagingHost) ShowAfter(id string, placed int, markup string, last bool) int {
	if h.steps++; placed == len(h.nodes) {
		h.nodes = append(h.nodes, "")
	}
	if h.nodes[placed] = markup; last {
		h.nodes = h.nodes[:placed+1]
	}
	h.regions[id] = strings.Join(h.nodes, "")
	return placed + 1
}

func TestResultsInStepsAreWholeEvenAfterAnInterruption(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(1 << 30)
	closed := s.regions["results"]
	s.do(view.Fold, view.Explained, "true")
	open := s.regions["results"]
	if len(closed) < taskMarkup || open == closed {
		t.Fatalf("%d and %d bytes do not test this", len(closed), len(open))
	}

	host := &stagingHost{fakeHost: s.fakeHost, nodes: []string{open}}
	s.App.host = host
	s.Handle(Event{Action: string(view.Fold), Key: view.Explained, Value: "false"})
	for host.steps == 0 && len(s.tasks) > 0 {
		s.step(1)
	}
	if host.steps != 1 || s.regions["results data-drawn"] != "false" {
		t.Fatalf("%d steps came in one task", host.steps)
	}
	s.Handle(Event{Action: string(view.Fold), Key: view.Explained, Value: "true"})
	if s.step(1 << 30); s.regions["results"] != open || s.regions["results data-drawn"] != "true" {
		t.Error("the page was left with a mixture")
	}
	if s.do(view.Fold, view.Explained, "false"); s.regions["results"] != closed {
		t.Error("the steps do not add up to the whole")
	}
}
