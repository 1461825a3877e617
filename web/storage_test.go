package web

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/web/internal/view"
)

func TestALongTextSurvivesAReload(t *testing.T) {
	long := counts + strings.Repeat("\n", view.LongText)
	s := begin(t, 1, long)
	s.step(1 << 30)
	again := Start(s.fakeHost, Setting{Cores: 1, Width: 900})
	if again.active.request.Inputs["data"].Text != long || len(s.storage["defaults"]) > 1000 {
		t.Errorf("%d bytes came back", again.active.request.Size())
	}
}
