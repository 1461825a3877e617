package web

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/web/internal/view"
)

func TestARemarksRemedyIsAButton(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.SetModel, "", "classical")
	s.do(view.Fold, "remarks", "true")
	_, after, found := strings.Cut(s.regions["results"], `data-on="heed" data-key="`)
	if !found {
		t.Fatalf("no remark has a remedy in %.4000s", s.regions["results"])
	}
	address, _, _ := strings.Cut(after, `"`)
	before := len(s.active.report.Notes)
	if s.do(view.Heed, address, ""); len(s.active.report.Notes) != before-1 {
		t.Errorf("%d remarks became %q", before, s.active.report.Notes)
	}
}
