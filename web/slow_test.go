package web

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// beginSlowly opens the page as it runs without WebAssembly.
func beginSlowly(t *testing.T) session {
	h := &fakeHost{regions: map[string]string{}, storage: map[string]string{}, downloads: map[string]string{}}
	s := session{Start(h, Setting{Cores: 8, Width: 900, Decimal: ",", Fallback: true, Slow: true}), h, t}
	s.step(1 << 30)
	return s
}

func (s session) isIn(phase view.Phase) {
	s.t.Helper()
	s.shows("status", `data-phase="`+string(phase)+`"`)
}

func (s session) rows() string {
	s.do(view.DownloadRows, "", "")
	return s.downloads["rhoscope-defaults.csv"]
}

func TestSlowPageComputesNoExampleUnasked(t *testing.T) {
	s := beginSlowly(t)
	s.shows("slow", "Slow mode")
	for _, w := range calc.Workspaces() {
		s.do(view.SwitchTab, string(w), "")
		s.isIn(view.Unasked)
	}
	if s.spawned != 0 {
		t.Errorf("%d workers were started", s.spawned)
	}
	s.do(view.SwitchTab, string(calc.Returns), "")
	s.do(view.Restart, "", "")
	s.isIn(view.Paused)
	s.shows("results", "data-pending", unfinished)
}

func TestSlowPagePausesAndThenGivesTheUsualNumbersOnOneWorker(t *testing.T) {
	s, usual := beginSlowly(t), begin(t, 3, counts)
	s.do(view.OpenLink, "", usual.active.request.Link())
	s.isIn(view.Paused)
	for _, row := range lines(s.rows())[1:] {
		if !strings.Contains(row, unfinished) {
			t.Errorf("%s passes for complete", row)
		}
	}
	s.do(view.DownloadDoc, view.AsDocument, "")
	if !strings.Contains(s.downloads["rhoscope-defaults-report.html"], unfinished) {
		t.Error("the report passes for complete")
	}
	s.do(view.SwitchTab, string(calc.Returns), "")
	s.do(view.Restart, "", "")
	s.do(view.SwitchTab, string(calc.Defaults), "")
	s.isIn(view.Paused)
	s.do(view.Resume, "", "")
	s.isIn(view.Finished)
	if s.rows() != usual.rows() || s.spawned != 1 {
		t.Errorf("%d workers gave\n%s\nand not\n%s", s.spawned, s.rows(), usual.rows())
	}
}

func TestCancellingTheRestKeepsThePointEstimates(t *testing.T) {
	s := beginSlowly(t)
	s.do(view.EditText, "data", counts)
	before := s.rows()
	s.Handle(Event{Action: string(view.Resume)})
	s.Handle(Event{Action: string(view.Cancel)})
	s.step(1 << 30)
	s.isIn(view.Cancelled)
	if after := s.rows(); after != before {
		t.Errorf("the rows became\n%s", after)
	}
}

func TestCalibrationOfAPausedRunSaysSo(t *testing.T) {
	s := beginSlowly(t)
	s.do(view.EditText, "data", counts)
	s.do(view.SwitchTab, string(calc.Stress), "")
	s.do(view.Follow, s.offers()[0].Address, "")
	s.do(view.Resume, "", "")
	s.isIn(view.Finished)
	s.shows("results", "handed over before its calculation had finished")
}

func TestWorkerThatDiesDuringAPauseIsReplaced(t *testing.T) {
	s := beginSlowly(t)
	s.do(view.EditText, "data", counts)
	s.kill[0]()
	s.do(view.Resume, "", "")
	s.isIn(view.Finished)
}
